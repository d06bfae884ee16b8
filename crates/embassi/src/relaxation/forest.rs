//! The subtrees of all graphs of a database.

use alloc::vec::Vec;

use embassi_core::{CodedGraph, Error};
use smallvec::SmallVec;

use super::cut::Cutter;
use super::interner::{Classes, Interner};
use super::links::Class;
use super::subtrees::{Root, SubtreeId, Subtrees, UNCUT};
use super::tuning::{MOST_EDGES_PER_VERTEX, MOST_VERTICES};
use crate::store::Store;
use crate::{GraphId, threads};

/// The graphs that one task cuts. It finds most repeats among them, and leaves few to the merge.
const RUN: usize = 16_384;
/// The runs whose subtrees are held at once.
const RUNS_AT_ONCE: usize = 16;
/// The graphs that are looked at to tell how many are not cut.
const UNCUT_SAMPLE: usize = 512;

/// Has halves for each id, and each distinct subtree once.
#[derive(Clone, Default)]
pub(crate) struct Forest {
    vertex_classes: Classes,
    link_classes: Classes,
    subtrees: Subtrees,
    interner: Interner,
    /// The removals since subtrees that no graph needs were last dropped.
    removed: usize,
}

impl Forest {
    pub(crate) fn of(graphs: &Store) -> Result<Self, Error> {
        let cut_run = |&start: &usize| {
            let (mut part, mut cutter, mut graph) = <(Self, _, _)>::default();
            for id in (start..graphs.id_bound().min(start + RUN)).map(GraphId::new) {
                if graphs.contains(id) {
                    graphs.decode(id, &mut graph)?;
                    part.push_if_sparse(&graph, &mut cutter);
                } else {
                    part.subtrees.graphs_mut().push(UNCUT);
                }
            }
            Ok(part)
        };
        let mut forest = Self::default();
        let starts: Vec<_> = (0..graphs.id_bound()).step_by(RUN).collect();
        for starts in starts.chunks(RUNS_AT_ONCE) {
            for part in threads::map(starts, cut_run) {
                forest.append(&part?);
            }
        }
        forest.replace_subtrees(forest.subtrees.sorted());
        Ok(forest)
    }

    /// Adds the graph with the next id.
    pub(crate) fn insert(&mut self, graph: &CodedGraph) {
        self.push_if_sparse(graph, &mut Cutter::default());
    }

    pub(crate) fn remove(&mut self, id: GraphId) {
        self.subtrees.graphs_mut()[id.index()] = UNCUT;
        self.removed += 1;
        if self.removed > self.id_bound() / 2 {
            self.replace_subtrees(self.tidy_subtrees());
        }
    }

    pub(crate) fn id_bound(&self) -> usize {
        self.subtrees.graphs().len()
    }

    /// About how many of the graphs are not cut.
    pub(super) fn uncut_estimate(&self, graphs: &Store) -> usize {
        let step = self.id_bound().div_ceil(UNCUT_SAMPLE).max(1);
        let sample = self.subtrees.graphs().iter().enumerate().step_by(step);
        let uncut =
            sample.filter(|&(id, &halves)| halves == UNCUT && graphs.contains(GraphId::new(id)));
        uncut.count() * step
    }

    pub(crate) fn memory_usage(&self) -> usize {
        self.subtrees.memory_usage()
    }

    pub(super) fn subtrees(&self) -> &Subtrees {
        &self.subtrees
    }

    /// Those of the vertices, and those of the links.
    pub(super) fn classes(&self) -> [&[Class]; 2] {
        [self.vertex_classes.list(), self.link_classes.list()]
    }

    /// Adds a graph of any density.
    pub(super) fn push(&mut self, graph: &CodedGraph, cutter: &mut Cutter) {
        let halves = cutter.cut(graph, |vertex, link, children| {
            let root = Root {
                vertex: self.vertex_classes.intern(vertex),
                link: self.link_classes.intern(link),
            };
            self.interner.intern(&mut self.subtrees, root, children)
        });
        self.subtrees.graphs_mut().push(halves);
    }

    fn push_if_sparse(&mut self, graph: &CodedGraph, cutter: &mut Cutter) {
        let (vertices, edges) = (graph.vertex_count(), graph.edge_count());
        if is_sparse(graph) && self.subtrees.has_room_for(vertices + 2 * edges) {
            self.push(graph, cutter);
        } else {
            self.subtrees.graphs_mut().push(UNCUT);
        }
    }

    fn append(&mut self, part: &Self) {
        let [vertices, links] = [
            (&mut self.vertex_classes, &part.vertex_classes),
            (&mut self.link_classes, &part.link_classes),
        ]
        .map(|(own, added)| {
            added
                .list()
                .iter()
                .map(|&class| own.intern(class))
                .collect::<Vec<_>>()
        });
        let (view, mut ids) = (part.subtrees.view(), Vec::<SubtreeId>::new());
        for id in part.subtrees.ids() {
            let (root, children) = view.get(id);
            if !self.subtrees.has_room_for(children.len() + 1) {
                break;
            }
            let root = Root {
                vertex: vertices[root.vertex.index()],
                link: links[root.link.index()],
            };
            let mut children: SmallVec<[_; 4]> =
                children.iter().map(|child| ids[child.index()]).collect();
            children.sort_unstable();
            ids.push(self.interner.intern(&mut self.subtrees, root, &children));
        }
        let renamed = |id: SubtreeId| ids.get(id.index()).copied().unwrap_or(UNCUT[0]);
        let graphs = part.subtrees.graphs().iter();
        self.subtrees
            .graphs_mut()
            .extend(graphs.map(|halves| halves.map(renamed)));
    }

    /// Only the subtrees that are needed, in their best order.
    fn tidy_subtrees(&self) -> Subtrees {
        self.subtrees.select(0..self.id_bound()).sorted()
    }

    fn replace_subtrees(&mut self, subtrees: Subtrees) {
        (self.subtrees, self.interner, self.removed) = (subtrees, Interner::default(), 0);
    }
}

/// Whether a spanning tree holds enough of a graph for the relaxation to pay.
pub(super) fn is_sparse(graph: &CodedGraph) -> bool {
    let vertices = graph.vertex_count();
    vertices <= MOST_VERTICES && graph.edge_count() <= MOST_EDGES_PER_VERTEX * vertices
}

#[cfg(feature = "serde")]
mod saved {
    use zerocopy::IntoBytes;

    use super::{Class, Classes, Forest, Root, Subtrees};
    use crate::file::sections::{CLASSES, Draft, SUBTREES, Sections};
    use crate::store::Store;

    impl Forest {
        pub(crate) fn save(&self, file: &mut Draft<'_>) {
            for (tag, classes) in CLASSES.into_iter().zip(self.classes()) {
                file.put(tag, classes.as_bytes().to_vec());
            }
            for (tag, bytes) in SUBTREES.into_iter().zip(self.tidy_subtrees().as_bytes()) {
                file.put(tag, bytes.to_vec());
            }
        }

        pub(crate) fn is_in(file: &Sections) -> bool {
            !file.get(SUBTREES[0]).is_empty()
        }

        /// `None` if the sections contradict each other or the graphs.
        pub(crate) fn open(file: &Sections, graphs: &Store) -> Option<Self> {
            let classes = |tag, counts: [usize; 2]| {
                let list = file.column::<Class>(tag)?.to_vec();
                let is_known = |class: &Class| {
                    let mut labels = class.labels().into_iter().zip(counts);
                    labels.all(|(label, count)| label.is_none_or(|label| label.index() < count))
                };
                (list.first() == Some(&Class::NONE) && list.iter().all(is_known)).then_some(list)
            };
            let labels = graphs.label_counts();
            let vertices = classes(CLASSES[0], [labels.vertex, labels.edge])?;
            let links = classes(CLASSES[1], [labels.edge; 2])?;
            let is_known = |root: Root| {
                root.vertex.index() < vertices.len() && root.link.index() < links.len()
            };
            let subtrees =
                Subtrees::from_bytes(SUBTREES.map(|tag| file.get(tag).clone()), is_known)?;
            (subtrees.graphs().len() == graphs.id_bound()).then(|| Self {
                vertex_classes: Classes::new(vertices),
                link_classes: Classes::new(links),
                subtrees,
                ..Self::default()
            })
        }
    }
}
