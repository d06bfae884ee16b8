//! A fitted embedder as bytes. `docs/bounds.md` specifies them.

use alloc::vec;
use alloc::vec::Vec;

use embassi_assign::{NodeId, Tree};

use super::Fitted;
use super::layout::Layout;
use super::model::{LabelModel, MOST_CLUSTERED, MOST_STEPS};
use crate::DIMENSIONS;
use crate::tree::Recipe;
use crate::tree::features::Key;
use crate::tree::label_tree::SPARE_LEAVES;

/// The last byte is a version. It must change whenever a saved state would embed a graph differently.
const MAGIC: [u8; 4] = *b"EMB\x01";
/// Added to the recipe's number.
const RIGID: u8 = 0x80;

impl Fitted {
    pub(super) fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = MAGIC.to_vec();
        bytes.push(self.recipe as u8 | if self.is_rigid { RIGID } else { 0 });
        for LabelModel { tree, leaves, .. } in [&self.vertex, &self.edge] {
            let edges = tree
                .nodes()
                .filter_map(|node| Some((tree.parent(node)?, tree.weight(node))));
            write_list(&mut bytes, edges.collect(), |bytes, (parent, weight)| {
                write_index(bytes, parent.index());
                bytes.push(weight as u8);
            });
            write_list(&mut bytes, leaves.clone(), |bytes, leaf| {
                write_index(bytes, leaf.index());
            });
        }
        bytes.extend(self.layout.weights);
        let mut listed: Vec<_> = self.layout.listed.iter().collect();
        listed.sort_unstable();
        write_list(&mut bytes, listed, |bytes, (key, &coordinate)| {
            bytes.extend(key.0.to_le_bytes());
            bytes.push(coordinate);
        });
        write_list(&mut bytes, self.layout.spare.clone(), Vec::push);
        bytes
    }

    /// Accepts only states that give a valid bound.
    pub fn restore(recipe: Recipe, bytes: &[u8]) -> Option<Self> {
        let mut reader = Reader(bytes);
        let (magic, [number]) = (reader.array()?, reader.array()?);
        let is_rigid = recipe.can_be_rigid() && number == recipe as u8 | RIGID;
        if magic != MAGIC || number != recipe as u8 && !is_rigid {
            return None;
        }
        let (vertex, edge) = (reader.model()?, reader.model()?);
        let weights = reader.array()?;
        let listed = reader.list(|reader| {
            Some((
                Key(u64::from_le_bytes(reader.array()?)),
                reader.coordinate()?,
            ))
        })?;
        let spare = reader.list(Reader::coordinate)?;
        let layout = Layout {
            weights,
            listed: listed.into_iter().collect(),
            spare,
        };
        reader
            .0
            .is_empty()
            .then(|| Self::from_parts(recipe, is_rigid, vertex, edge, layout))
    }
}

fn write_index(bytes: &mut Vec<u8>, index: usize) {
    bytes.extend((index as u16).to_le_bytes());
}

fn write_list<T>(bytes: &mut Vec<u8>, items: Vec<T>, write: impl Fn(&mut Vec<u8>, T)) {
    write_index(bytes, items.len());
    for item in items {
        write(bytes, item);
    }
}

struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (array, rest) = self.0.split_first_chunk()?;
        self.0 = rest;
        Some(*array)
    }

    fn index(&mut self) -> Option<usize> {
        Some(u16::from_le_bytes(self.array()?).into())
    }

    fn coordinate(&mut self) -> Option<u8> {
        let [coordinate] = self.array()?;
        (usize::from(coordinate) < DIMENSIONS).then_some(coordinate)
    }

    fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.index()?).map(|_| read(self)).collect()
    }

    fn model(&mut self) -> Option<LabelModel> {
        let mut tree = Tree::new();
        // Each node with its depth, and whether it is a leaf.
        let mut nodes = vec![(NodeId::ROOT, 0, true)];
        for (parent, [weight]) in self.list(|reader| Some((reader.index()?, reader.array()?)))? {
            let (parent, depth, is_leaf) = nodes.get_mut(parent)?;
            *is_leaf = false;
            let depth = Some(*depth + u64::from(weight))
                .filter(|&depth| weight > 0 && depth <= 2 * MOST_STEPS)?;
            let child = tree.add_child(*parent, weight.into()).ok()?;
            nodes.push((child, depth, true));
        }
        let leaf = |reader: &mut Self| {
            nodes
                .get(reader.index()?)
                .filter(|node| node.2)
                .map(|node| node.0)
        };
        let leaves = self.list(leaf)?;
        let clustered = leaves.len().checked_sub(SPARE_LEAVES)?;
        (clustered <= MOST_CLUSTERED).then(|| LabelModel::new(tree, leaves))
    }
}
