//! Search time against radius, beside the peer.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use embassi_figures::{Figure, Marker, Panel, Scale, Series, Style};

use crate::data::Dataset;
use crate::race::Race;

const OURS: Style = Style::new(1, Marker::Circle);
const PEER: Style = Style::new(0, Marker::Square).dashed();

/// The seconds at each radius in one data set.
pub struct Curve {
    set: Dataset,
    ours: Vec<(f64, f64)>,
    peer: Vec<(f64, f64)>,
}

impl Curve {
    pub fn new(set: Dataset) -> Self {
        let (ours, peer) = Default::default();
        Self { set, ours, peer }
    }

    /// A search that was stopped has no time to show.
    pub fn add(&mut self, radius: u32, race: &Race) {
        let finished = race.peer.filter(|peer| peer.stopped == 0);
        self.ours.push((radius.into(), race.ours.seconds()));
        self.peer
            .extend(finished.map(|peer| (radius.into(), peer.seconds)));
    }

    fn panel(&self) -> Panel {
        let (x, y) = (("Radius", Scale::Whole), ("Seconds", Scale::Log));
        let mut panel = Panel::new(self.set.name, x, y);
        panel.series = vec![
            Series::line(OURS, self.ours.iter().copied()),
            Series::line(PEER, self.peer.iter().copied()),
        ];
        panel
    }
}

pub fn draw(curves: &[Curve], file: &Path) -> Result<()> {
    let legend = [("EmbAssi", OURS), ("AStar-BMao", PEER)];
    let mut figure = Figure::new("Search time against radius", legend);
    figure.panels = curves.iter().map(Curve::panel).collect();
    fs::write(file, figure.to_svg()?).with_context(|| format!("cannot write {}", file.display()))
}
