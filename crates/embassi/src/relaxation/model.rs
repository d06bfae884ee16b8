//! One query, prepared for meeting the subtrees of a forest.

use alloc::vec::Vec;

use embassi_core::{CodedGraph, CostTable};
use fearless_simd::Level;

use super::layout::Layout;
use super::links::{Class, Links};
use super::subtrees::ClassId;
use super::units::{Rate, Side, UnitCosts, Units};

/// The profits of each class of vertices, or of links, at each lane or dart of the query.
pub(super) struct Profits {
    pub(super) most: u8,
    width: usize,
    /// How far each profit falls short of `most`. Saturating only raises one, and so keeps the bound.
    shortfalls: Vec<u8>,
    insertions: Vec<Units>,
    /// The greatest profit of each class.
    best: Vec<Units>,
}

impl Profits {
    /// A class with no labels in `query` pads the row, and falls short by `padding`.
    fn new(costs: &Side<'_>, most: Units, query: &[Class], classes: &[Class], padding: u8) -> Self {
        let mut profits = Self {
            most: most as u8,
            width: query.len(),
            shortfalls: Vec::with_capacity(classes.len() * query.len()),
            insertions: classes.iter().map(|&class| costs.insert(class)).collect(),
            best: Vec::with_capacity(classes.len()),
        };
        for &class in classes {
            let row = profits.shortfalls.len();
            profits.shortfalls.extend(query.iter().map(|&own| {
                if own == Class::NONE {
                    return padding;
                }
                let shortfall = most - costs.profit(own, class);
                debug_assert!(shortfall >= 0, "a profit exceeds the most that fits a byte");
                shortfall.min(u8::MAX.into()) as u8
            }));
            let least = profits.shortfalls[row..].iter().min();
            profits
                .best
                .push(least.map_or(0, |&least| most - Units::from(least)));
        }
        profits
    }

    #[inline]
    pub(super) fn shortfalls(&self, class: ClassId) -> &[u8] {
        &self.shortfalls[class.index() * self.width..][..self.width]
    }

    #[inline]
    pub(super) fn insertion(&self, class: ClassId) -> Units {
        self.insertions[class.index()]
    }

    #[inline]
    pub(super) fn best(&self, class: ClassId) -> Units {
        self.best[class.index()]
    }
}

pub(super) struct Model {
    pub(super) layout: Layout,
    pub(super) vertex: Profits,
    pub(super) link: Profits,
    pub(super) rate: Rate,
    /// By lane: the cost of deleting the vertex, and half of that of its links.
    pub(super) deletions: Vec<Units>,
    pub(super) instructions: Level,
}

impl Model {
    /// `classes` are those of the forest's vertices and links.
    pub(super) fn new(query: &CodedGraph, costs: &CostTable, classes: [&[Class]; 2]) -> Self {
        let mut links = Links::default();
        links.fill(query);
        let (layout, costs) = (Layout::new(&links), UnitCosts::new(query, costs));
        let (vertex, link) = (costs.vertex(), costs.link());

        let lanes: Vec<_> = layout.vertices.iter().map(|own| own.class).collect();
        let mut darts: Vec<_> = layout.darts.iter().map(|dart| dart.class).collect();
        darts.resize(layout.stride(), Class::NONE);
        let deletions = layout.vertices.iter().map(|own| {
            let links = own
                .darts
                .iter()
                .map(|&dart| link.delete(darts[dart as usize]));
            vertex.delete(own.class) + links.sum::<Units>() / 2
        });
        let most_link = costs.most_link;
        Self {
            vertex: Profits::new(&vertex, costs.most_vertex, &lanes, classes[0], u8::MAX),
            link: Profits::new(&link, most_link, &darts, classes[1], most_link as u8),
            rate: costs.rate,
            deletions: deletions.collect(),
            layout,
            instructions: Level::try_detect().unwrap_or(Level::baseline()),
        }
    }

    /// About what one edit costs.
    pub(super) fn edit(&self) -> Units {
        let profits = [self.vertex.most, self.link.most].into_iter();
        (Units::from(profits.filter(|&most| most > 0).min().unwrap_or(0)) / 2).max(1)
    }
}
