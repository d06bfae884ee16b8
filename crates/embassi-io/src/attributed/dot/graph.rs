//! What the statements of DOT mean: scopes of defaults, and nodes and edges that are named twice.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use crate::assemble::check_count;
use crate::attributed::draft::Draft;
use crate::attributed::item::{Attributes, Values, value_of};
use crate::context::{Context, Topic};
use crate::error::Origin;
use crate::limits::DEFAULTS;
use crate::side::Side;
use crate::{Label, Record, Result};

/// The attributes by which Graphviz and TikZ draw, and `key`, which only tells edges apart.
const DRAWING: &str = WEIGHT_AND_DRAWING.split_at("weight ".len()).1;
const WEIGHT_AND_DRAWING: &str = "weight \
    _draw_ _hdraw_ _hldraw_ _ldraw_ _tdraw_ _tldraw_ area arrowhead arrowsize \
    arrowtail class color colorscheme comment constraint decorate dir distortion edgehref edgetarget \
    edgetooltip edgeURL fillcolor fixedsize fontcolor fontname fontsize gradientangle group head_lp \
    headclip headhref headlabel headport headtarget headtooltip headURL height href id image imagepos \
    imagescale key labelangle labeldistance labelfloat labelfontcolor labelfontname labelfontsize \
    labelhref labeljust labelloc labeltarget labeltooltip labelURL layer lblstyle len lhead lp ltail \
    margin minlen nojustify ordering orientation penwidth peripheries pin pos rects regular root \
    samearrowhead samearrowtail \
    samehead sametail samplepoints shape shapefile showboxes sides skew sortv style tail_lp tailclip \
    tailhref taillabel tailport tailtarget tailtooltip tailURL target tooltip URL vertices width \
    xlabel xlp z";

/// A node, by its position.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(usize);

/// A subgraph, by its position. The graph itself is the first.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Subgraph(usize);

#[derive(Default)]
struct Scope {
    members: HashSet<Node>,
    defaults: [Arc<Attributes>; 2],
}

struct Listed<Ids> {
    ids: Ids,
    values: Values,
    line: usize,
}

pub struct Graph {
    origin: Origin,
    context: Arc<Context>,
    is_strict: bool,
    pub is_directed: bool,
    attributes: Attributes,
    nodes: Vec<Listed<Label>>,
    edges: Vec<Listed<[Node; 2]>>,
    node_ids: HashMap<Label, Node>,
    /// The edges that a later statement can name again: all in a strict graph, or those with a key.
    edge_ids: HashMap<([Node; 2], Option<Label>), usize>,
    scopes: Vec<Scope>,
    subgraph_ids: HashMap<(Subgraph, Label), Subgraph>,
    /// The subgraphs that have been entered and not left.
    open: Vec<Subgraph>,
}

impl Graph {
    pub fn new(
        origin: &Origin,
        context: &Arc<Context>,
        is_strict: bool,
        is_directed: bool,
    ) -> Self {
        Self {
            origin: origin.clone(),
            context: context.clone(),
            is_strict,
            is_directed,
            attributes: Attributes::new(),
            nodes: Vec::new(),
            edges: Vec::new(),
            node_ids: HashMap::new(),
            edge_ids: HashMap::new(),
            scopes: vec![Scope::default()],
            subgraph_ids: HashMap::new(),
            open: Vec::new(),
        }
    }

    pub fn depth(&self) -> usize {
        self.open.len()
    }

    fn current(&self) -> Subgraph {
        self.open.last().copied().unwrap_or(Subgraph(0))
    }

    pub fn enter(&mut self, name: Option<Label>) -> Subgraph {
        let (parent, new) = (self.current(), Subgraph(self.scopes.len()));
        let subgraph = name.map_or(new, |name| {
            *self.subgraph_ids.entry((parent, name)).or_insert(new)
        });
        if subgraph == new {
            self.scopes.push(Scope {
                members: HashSet::new(),
                defaults: self.scopes[parent.0].defaults.clone(),
            });
        }
        self.open.push(subgraph);
        subgraph
    }

    pub fn leave(&mut self) {
        self.open.pop();
    }

    pub fn is_empty(&self, subgraph: Subgraph) -> bool {
        self.scopes[subgraph.0].members.is_empty()
    }

    pub fn members(&self, subgraph: Subgraph) -> Vec<Node> {
        let mut members: Vec<Node> = self.scopes[subgraph.0].members.iter().copied().collect();
        members.sort_unstable();
        members
    }

    pub fn set_attributes(&mut self, attributes: Attributes) {
        if self.open.is_empty() {
            self.attributes.extend(attributes);
        }
    }

    pub fn set_defaults(&mut self, side: Side, attributes: &Attributes, line: usize) -> Result<()> {
        let current = self.current();
        let defaults = Arc::make_mut(&mut self.scopes[current.0].defaults[side as usize]);
        assign(defaults, attributes);
        defaults.retain(is_set);
        if defaults.len() > DEFAULTS {
            return Err(self
                .origin
                .too_large(line, "attributes with a default", DEFAULTS));
        }
        Ok(())
    }

    fn defaults(&self, side: Side) -> &Arc<Attributes> {
        &self.scopes[self.current().0].defaults[side as usize]
    }

    /// The node with this id, which takes the present defaults if it is new.
    pub fn node(&mut self, id: Label, line: usize) -> Result<Node> {
        let new = Node(self.nodes.len());
        let node = *self.node_ids.entry(id.clone()).or_insert(new);
        if node == new {
            check_count(&self.origin, Side::Vertex, self.nodes.len(), line)?;
            let values = Values::new(Vec::new(), self.defaults(Side::Vertex));
            self.nodes.push(Listed {
                ids: id,
                values,
                line,
            });
        }
        for subgraph in &self.open {
            self.scopes[subgraph.0].members.insert(node);
        }
        Ok(node)
    }

    pub fn describe_node(
        &mut self,
        node: Node,
        attributes: &Attributes,
        line: usize,
    ) -> Result<()> {
        describe(
            &mut self.nodes[node.0].values,
            attributes,
            &self.origin,
            line,
        )
    }

    /// The attributes of the edges of one statement.
    pub fn edge_values(&self, attributes: &Attributes, line: usize) -> Result<Values> {
        let mut values = Values::new(Vec::new(), self.defaults(Side::Edge));
        describe(&mut values, attributes, &self.origin, line)?;
        if values
            .get("style")
            .is_some_and(|style| style.contains("invis"))
        {
            let text = "invisible edges, which only steer the layout, are read as any others";
            self.context
                .warn(Topic::Drawing, || self.origin.warning(line, text));
        }
        // Each edge copies its own attributes, so the longer list is the shared one.
        if values.own.len() > self.defaults(Side::Edge).len() {
            values = Values::new(Vec::new(), &Arc::new(values.iter().cloned().collect()));
        }
        Ok(values)
    }

    /// Adds an edge with `values`, or else gives one that is there the statement's `attributes`.
    pub fn edge(
        &mut self,
        ends: [Node; 2],
        values: &Values,
        attributes: &Attributes,
        line: usize,
    ) -> Result<()> {
        let key = value_of(attributes, "key").filter(|_| !self.is_strict);
        if self.is_strict || key.is_some() {
            let mut id = ends;
            if !self.is_directed {
                id.sort_unstable();
            }
            let at = *self
                .edge_ids
                .entry((id, key.cloned()))
                .or_insert(self.edges.len());
            if let Some(edge) = self.edges.get_mut(at) {
                return describe(&mut edge.values, attributes, &self.origin, line);
            }
        }
        check_count(&self.origin, Side::Edge, self.edges.len(), line)?;
        let values = values.clone();
        self.edges.push(Listed {
            ids: ends,
            values,
            line,
        });
        Ok(())
    }

    pub fn finish(mut self, name: Option<Label>) -> Result<Record> {
        let mut draft = Draft::new(&self.origin, &self.context);
        (draft.directed, draft.multigraph) = (self.is_directed, !self.is_strict);
        draft.set_incidental(Side::Vertex, DRAWING);
        // Where edges are laid out, as in the flow graphs of GCC, a weight only pulls them straight.
        let is_laid_out = |edge: &Listed<_>| {
            ["constraint", "style", "pos"]
                .iter()
                .any(|name| edge.values.get(name).is_some())
        };
        let is_drawing = self.edges.iter().any(is_laid_out);
        draft.set_incidental(
            Side::Edge,
            if is_drawing {
                WEIGHT_AND_DRAWING
            } else {
                DRAWING
            },
        );
        self.attributes.reverse();
        draft.describe(self.attributes);
        // `G` is the name of every example, so a title says more.
        if let Some(name) =
            name.filter(|name| !name.is_empty() && (*name != "G" || draft.name.is_empty()))
        {
            draft.name = name.into();
        }
        for edge in self.edges {
            let ends = edge.ids.map(|end| Some(self.nodes[end.0].ids.clone()));
            draft.add_edge(ends, None, edge.values, edge.line)?;
        }
        for (position, node) in self.nodes.into_iter().enumerate() {
            draft.add_vertex(position, Some(node.ids), node.values, node.line)?;
        }
        draft.finish()
    }
}

/// An empty value takes an attribute away, and so does `\N`, which shows a node's id.
fn is_set((_, value): &(Label, Label)) -> bool {
    !value.is_empty() && *value != "\\N"
}

fn assign(attributes: &mut Attributes, changes: &Attributes) {
    attributes.retain(|(name, _)| value_of(changes, name).is_none());
    attributes.extend(changes.iter().cloned());
}

fn describe(values: &mut Values, changes: &Attributes, origin: &Origin, line: usize) -> Result<()> {
    assign(&mut values.own, changes);
    values.own.retain(is_set);
    for (name, _) in changes.iter().filter(|change| !is_set(change)) {
        if let Some(defaults) = values
            .defaults
            .as_mut()
            .filter(|defaults| value_of(defaults, name).is_some())
        {
            Arc::make_mut(defaults).retain(|(other, _)| other != name);
        }
    }
    if values.own.len() > DEFAULTS {
        return Err(origin.too_large(line, "attributes of a node or an edge", DEFAULTS));
    }
    Ok(())
}
