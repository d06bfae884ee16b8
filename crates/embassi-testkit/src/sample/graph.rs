//! Random graphs, random edits of them, and their simpler forms.

use embassi_core::Graph;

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
        let sketch = Sketch::of(self);
        let fewer = (0..self.vertex_count()).map(|vertex| sketch.without_vertex(vertex));
        let mut simpler: Vec<_> = fewer.chain(sketch.plainer()).map(Sketch::build).collect();
        simpler.extend(self.is_directed().then(|| undirected(self)));
        simpler
    }

    fn describe(&self) -> String {
        let Sketch {
            directed,
            vertices,
            edges,
        } = Sketch::of(self);
        let kind = if directed { "directed" } else { "undirected" };
        format!("Graph::{kind}_from({vertices:?}, {edges:?})")
    }
}

/// The graph without its directions. Of two opposite arcs the first stays.
pub fn undirected(graph: &TestGraph) -> TestGraph {
    let mut sketch = Sketch {
        directed: false,
        ..Sketch::of(graph)
    };
    for (from, to, label) in std::mem::take(&mut sketch.edges) {
        if !sketch.joins(from, to) {
            sketch.edges.push((from, to, label));
        }
    }
    sketch.build()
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
pub struct Sketch {
    directed: bool,
    vertices: Vec<char>,
    edges: Vec<(usize, usize, char)>,
}

impl Sketch {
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
        graph.expect("a sketch's edges join its vertices")
    }

    fn joins(&self, from: usize, to: usize) -> bool {
        self.edges.iter().any(|&(tail, head, _)| {
            (tail, head) == (from, to) || !self.directed && (head, tail) == (from, to)
        })
    }

    pub fn without_vertex(&self, gone: usize) -> Self {
        let mut sketch = self.clone();
        sketch.vertices.remove(gone);
        sketch
            .edges
            .retain(|&(from, to, _)| from != gone && to != gone);
        for (from, to, _) in &mut sketch.edges {
            *from -= usize::from(*from > gone);
            *to -= usize::from(*to > gone);
        }
        sketch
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
                let mut sketch = self.clone();
                sketch.vertices[vertex] = earlier;
                plainer.push(sketch);
            }
        }
        for (edge, &(_, _, label)) in self.edges.iter().enumerate() {
            for earlier in EDGE_LABELS[0]..label {
                let mut sketch = self.clone();
                sketch.edges[edge].2 = earlier;
                plainer.push(sketch);
            }
        }
        plainer
    }

    /// An isomorphic copy, with vertices, edges and the ends of undirected edges in any order.
    pub fn shuffled(&self, dice: &mut Dice<'_>) -> Self {
        let mut sketch = self.clone();
        let places = dice.permutation(self.vertices.len());
        for (&label, &place) in self.vertices.iter().zip(&places) {
            sketch.vertices[place] = label;
        }
        for (&(from, to, label), place) in self.edges.iter().zip(dice.permutation(self.edges.len()))
        {
            let (from, to) = if !self.directed && dice.one_in(2) {
                (to, from)
            } else {
                (from, to)
            };
            sketch.edges[place] = (places[from], places[to], label);
        }
        sketch
    }
}

/// What the graphs of one case have in common.
#[derive(Clone, Debug)]
pub struct Family {
    max_vertices: usize,
    directed: bool,
    loops: bool,
    vertex_labels: &'static [char],
    edge_labels: &'static [char],
}

impl Family {
    pub fn draw(dice: &mut Dice<'_>, shape: &Shape) -> Self {
        Self {
            max_vertices: shape.max_vertices,
            directed: shape.direction && dice.one_in(3),
            loops: shape.loops && dice.one_in(3),
            // Few labels make twins and ties; many make labels that only one graph has.
            vertex_labels: &VERTEX_LABELS[..=dice.below(VERTEX_LABELS.len())],
            edge_labels: &EDGE_LABELS[..=dice.below(shape.edge_labels)],
        }
    }

    pub fn graph(&self, dice: &mut Dice<'_>) -> Sketch {
        // The larger of two rolls, since tiny graphs have few ways to go wrong.
        let count = dice
            .below(self.max_vertices + 1)
            .max(dice.below(self.max_vertices + 1));
        let vertices = (0..count).map(|_| dice.pick(self.vertex_labels)).collect();
        let mut sketch = Sketch {
            directed: self.directed,
            vertices,
            edges: Vec::new(),
        };
        let eighths = dice.pick(&[0, 1, 2, 3, 3, 4, 4, 5, 7, 8]);
        for from in 0..count {
            for to in 0..count {
                let allowed = if from == to {
                    self.loops
                } else {
                    self.directed || from < to
                };
                if allowed && dice.below(8) >= 8 - eighths {
                    sketch.edges.push((from, to, dice.pick(self.edge_labels)));
                }
            }
        }
        sketch
    }

    /// A shuffled copy after at most `edits` operations of unit cost.
    pub fn near(&self, dice: &mut Dice<'_>, graph: &Sketch, edits: usize) -> Sketch {
        let mut sketch = graph.clone();
        for _ in 0..edits {
            self.edit(dice, &mut sketch);
        }
        sketch.shuffled(dice)
    }

    pub fn edit(&self, dice: &mut Dice<'_>, sketch: &mut Sketch) {
        let (vertices, edges) = (sketch.vertices.len(), sketch.edges.len());
        let is_isolated = |&vertex: &usize| {
            sketch
                .edges
                .iter()
                .all(|edge| edge.0 != vertex && edge.1 != vertex)
        };
        match (dice.below(6), (0..vertices).find(is_isolated)) {
            (0, Some(isolated)) => *sketch = sketch.without_vertex(isolated),
            (0 | 1, _) if edges > 0 => drop(sketch.edges.remove(dice.below(edges))),
            (2, _) if edges > 0 => sketch.edges[dice.below(edges)].2 = dice.pick(self.edge_labels),
            (3, _) if vertices > 0 => {
                sketch.vertices[dice.below(vertices)] = dice.pick(self.vertex_labels);
            }
            (4, _) if vertices < self.max_vertices => {
                sketch.vertices.push(dice.pick(self.vertex_labels));
            }
            _ if vertices > 0 => {
                let (from, to) = (dice.below(vertices), dice.below(vertices));
                if (self.loops || from != to) && !sketch.joins(from, to) {
                    sketch.edges.push((from, to, dice.pick(self.edge_labels)));
                }
            }
            _ => {}
        }
    }
}
