//! Test graphs and their simpler forms.

use embassi_core::Graph;

use super::family::Family;
use super::{Dice, Draw, Shape, without_each};

pub const VERTEX_LABELS: &[char] = &['A', 'B', 'C', 'D', 'E'];
pub const EDGE_LABELS: &[char] = &['a', 'b', 'c'];

/// A generated graph. Vertex labels are `'A'` to `'E'`, and edge labels `'a'` to `'c'`.
pub type TestGraph = Graph<char, char>;

/// A [`TestGraph`] by itself. The wrapper lets it have the `Arbitrary` traits of other crates.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RandomGraph(pub TestGraph);

impl Draw for RandomGraph {
    fn draw(dice: &mut Dice<'_>, shape: &Shape) -> Self {
        Self(TestGraph::draw(dice, shape))
    }

    fn simpler(&self) -> Vec<Self> {
        self.0.simpler().into_iter().map(Self).collect()
    }

    fn describe(&self) -> String {
        self.0.describe()
    }
}

impl Draw for TestGraph {
    fn draw(dice: &mut Dice<'_>, shape: &Shape) -> Self {
        Family::draw(dice, shape).graph(dice).build()
    }

    fn simpler(&self) -> Vec<Self> {
        let draft = Draft::of(self);
        let fewer = (0..self.vertex_count()).map(|vertex| draft.without_vertex(vertex));
        let mut simpler: Vec<_> = fewer.chain(draft.plainer()).map(Draft::build).collect();
        simpler.extend(self.is_directed().then(|| undirected(self)));
        simpler
    }

    fn describe(&self) -> String {
        let Draft {
            directed,
            vertices,
            edges,
        } = Draft::of(self);
        let kind = if directed { "directed" } else { "undirected" };
        format!("Graph::{kind}_from({vertices:?}, {edges:?})")
    }
}

/// The graph without its directions. Of two opposite arcs the first stays.
pub fn undirected(graph: &TestGraph) -> TestGraph {
    let mut draft = Draft {
        directed: false,
        ..Draft::of(graph)
    };
    for (from, to, label) in std::mem::take(&mut draft.edges) {
        if !draft.joins(from, to) {
            draft.edges.push((from, to, label));
        }
    }
    draft.build()
}

/// Every way to replace one label, throughout a graph, by an earlier one.
pub fn renamings() -> impl Iterator<Item = impl Fn(&TestGraph) -> TestGraph> {
    let earlier = |labels: &'static [char]| {
        labels
            .iter()
            .flat_map(|&old| (labels[0]..old).map(move |new| (old, new)))
    };
    earlier(VERTEX_LABELS)
        .chain(earlier(EDGE_LABELS))
        .map(|(old, new)| {
            let rename = move |label| if label == old { new } else { label };
            move |graph: &TestGraph| graph.clone().map_labels(rename, rename)
        })
}

/// A graph that can be edited.
#[derive(Clone)]
pub struct Draft {
    pub directed: bool,
    pub vertices: Vec<char>,
    pub edges: Vec<(usize, usize, char)>,
}

impl Draft {
    pub fn of(graph: &TestGraph) -> Self {
        Self {
            directed: graph.is_directed(),
            vertices: graph.vertex_labels().to_vec(),
            edges: graph
                .edges()
                .iter()
                .map(|edge| (edge.from.index(), edge.to.index(), edge.label))
                .collect(),
        }
    }

    pub fn build(self) -> TestGraph {
        let graph = if self.directed {
            Graph::directed_from(self.vertices, self.edges)
        } else {
            Graph::undirected_from(self.vertices, self.edges)
        };
        graph.expect("a draft's edges join its vertices")
    }

    pub fn joins(&self, from: usize, to: usize) -> bool {
        self.edges.iter().any(|&(tail, head, _)| {
            (tail, head) == (from, to) || !self.directed && (head, tail) == (from, to)
        })
    }

    pub fn without_vertex(&self, gone: usize) -> Self {
        let mut draft = self.clone();
        draft.vertices.remove(gone);
        draft
            .edges
            .retain(|&(from, to, _)| from != gone && to != gone);
        for (from, to, _) in &mut draft.edges {
            *from -= usize::from(*from > gone);
            *to -= usize::from(*to > gone);
        }
        draft
    }

    /// The same vertices with one edge fewer, or with one label earlier in the alphabet.
    pub fn plainer(&self) -> Vec<Self> {
        let mut plainer: Vec<_> = without_each(&self.edges)
            .map(|edges| Self {
                edges,
                ..self.clone()
            })
            .collect();
        for (vertex, &label) in self.vertices.iter().enumerate() {
            for earlier in VERTEX_LABELS[0]..label {
                let mut draft = self.clone();
                draft.vertices[vertex] = earlier;
                plainer.push(draft);
            }
        }
        for (edge, &(_, _, label)) in self.edges.iter().enumerate() {
            for earlier in EDGE_LABELS[0]..label {
                let mut draft = self.clone();
                draft.edges[edge].2 = earlier;
                plainer.push(draft);
            }
        }
        plainer
    }

    /// An isomorphic copy, with vertices, edges and the ends of undirected edges in any order.
    pub fn shuffled(&self, dice: &mut Dice<'_>) -> Self {
        let mut draft = self.clone();
        let places = dice.permutation(self.vertices.len());
        for (&label, &place) in self.vertices.iter().zip(&places) {
            draft.vertices[place] = label;
        }
        for (&(from, to, label), place) in self.edges.iter().zip(dice.permutation(self.edges.len()))
        {
            let (from, to) = if !self.directed && dice.one_in(2) {
                (to, from)
            } else {
                (from, to)
            };
            draft.edges[place] = (places[from], places[to], label);
        }
        draft
    }
}
