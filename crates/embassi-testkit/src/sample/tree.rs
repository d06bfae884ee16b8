//! Random weighted trees.

use embassi_assign::{NodeId, Tree};

use super::{Dice, Draw, Shape, without_each};

const MOST_NODES: usize = 12;

/// A tree of up to 12 nodes with weights from 0 to 9, and two multisets of its nodes.
///
/// The multisets may differ in size. Each is no larger than a generated graph.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TestTree {
    /// The tree.
    pub tree: Tree<i64>,
    /// One multiset.
    pub left: Vec<NodeId>,
    /// The other.
    pub right: Vec<NodeId>,
}

/// The parent and the weight of each node after the root.
type Links = Vec<(usize, i64)>;

impl TestTree {
    fn new(links: &Links, left: &[usize], right: &[usize]) -> Self {
        let mut tree = Tree::new();
        let mut nodes = vec![NodeId::ROOT];
        for &(parent, weight) in links {
            nodes.push(
                tree.add_child(nodes[parent], weight)
                    .expect("the parent exists and the weight is valid"),
            );
        }
        let [left, right] =
            [left, right].map(|points| points.iter().map(|&point| nodes[point]).collect());
        Self { tree, left, right }
    }

    fn parts(&self) -> (Links, Vec<usize>, Vec<usize>) {
        let link = |node| Some((self.tree.parent(node)?.index(), self.tree.weight(node)));
        let indices = |points: &[NodeId]| points.iter().map(|point| point.index()).collect();
        (
            self.tree.nodes().filter_map(link).collect(),
            indices(&self.left),
            indices(&self.right),
        )
    }
}

impl Draw for TestTree {
    fn draw(dice: &mut Dice<'_>, shape: &Shape) -> Self {
        let nodes = 1 + dice.below(MOST_NODES);
        // A short reach makes paths, and a long one bushes.
        let reach = 1 + dice.below(nodes);
        let links = (1..nodes)
            .map(|node| {
                (
                    node - 1 - dice.below(reach.min(node)),
                    dice.between(0, 9) as i64,
                )
            })
            .collect();
        let [left, right]: [Vec<_>; 2] = [(); 2].map(|()| {
            (0..dice.below(shape.max_vertices + 1))
                .map(|_| dice.below(nodes))
                .collect()
        });
        Self::new(&links, &left, &right)
    }

    fn simpler(&self) -> Vec<Self> {
        let (links, left, right) = self.parts();
        let mut simpler: Vec<_> = without_each(&left)
            .map(|left| Self::new(&links, &left, &right))
            .collect();
        simpler.extend(without_each(&right).map(|right| Self::new(&links, &left, &right)));
        for (gone, mut rest) in (1..).zip(without_each(&links)) {
            // The node's children and points move up to its parent.
            let moved = |&node: &usize| {
                if node == gone {
                    links[gone - 1].0
                } else {
                    node - usize::from(node > gone)
                }
            };
            for (parent, _) in &mut rest {
                *parent = moved(parent);
            }
            let [left, right]: [Vec<_>; 2] =
                [&left, &right].map(|points| points.iter().map(moved).collect());
            simpler.push(Self::new(&rest, &left, &right));
        }
        for (link, &(_, weight)) in links.iter().enumerate() {
            for lighter in 0..weight {
                let mut links = links.clone();
                links[link].1 = lighter;
                simpler.push(Self::new(&links, &left, &right));
            }
        }
        simpler
    }

    fn describe(&self) -> String {
        let (links, left, right) = self.parts();
        format!("(parent, weight) of nodes 1, 2, …: {links:?}\nleft:  {left:?}\nright: {right:?}")
    }
}
