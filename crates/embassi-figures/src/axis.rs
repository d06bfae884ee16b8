//! Axes that fit their data.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

/// The share of an axis that stays free at each end, so that markers do not sit on the frame.
const MARGIN: f64 = 0.05;

#[derive(Clone, Copy)]
pub enum Scale {
    /// Linear, with a tick at each whole number.
    Whole,
    /// Linear, from zero.
    Linear,
    Log,
    /// Logarithmic in one plus the value, since a count may be zero.
    LogFromZero,
}

pub struct Axis {
    scale: Scale,
    ticks: Vec<f64>,
    span: Range<f64>,
}

impl Axis {
    pub fn fit(scale: Scale, values: impl Iterator<Item = f64> + Clone) -> Self {
        let least = values
            .clone()
            .filter(|&value| value > 0.0)
            .reduce(f64::min)
            .unwrap_or(1.0);
        let most = values.fold(least, f64::max);
        let powers = |from: f64| {
            let from = from.log10().floor() as i32;
            (from..=(most.log10().ceil() as i32).max(from + 1)).map(|power| 10_f64.powi(power))
        };
        let ticks: Vec<_> = match scale {
            Scale::Whole => (least as u32..=(most as u32).max(least as u32 + 1))
                .map(f64::from)
                .collect(),
            Scale::Linear => {
                let unit = 10_f64.powf((most / 6.0).log10().floor());
                let step = [1.0, 2.0, 5.0]
                    .into_iter()
                    .find(|step| 6.0 * step * unit >= most)
                    .unwrap_or(10.0)
                    * unit;
                (0..=(most / step).ceil() as u32)
                    .map(|tick| f64::from(tick) * step)
                    .collect()
            }
            Scale::Log => powers(least).collect(),
            Scale::LogFromZero => [0.0].into_iter().chain(powers(1.0)).collect(),
        };
        Self {
            scale,
            span: ticks[0]..ticks[ticks.len() - 1],
            ticks,
        }
    }

    fn place(&self, value: f64) -> f64 {
        match self.scale {
            Scale::Whole | Scale::Linear => value,
            Scale::Log => value.max(self.span.start).ln(),
            Scale::LogFromZero => value.ln_1p(),
        }
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        let (start, end) = (self.place(self.span.start), self.place(self.span.end));
        let share = MARGIN + (1.0 - 2.0 * MARGIN) * (self.place(*value) - start) / (end - start);
        from + (f64::from(to - from) * share).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, _: Hint) -> Vec<f64> {
        self.ticks.clone()
    }

    fn range(&self) -> Range<f64> {
        self.span.clone()
    }
}

impl ValueFormatter<f64> for Axis {
    fn format(value: &f64) -> String {
        match *value {
            large if large >= 1e6 => format!("{}M", large / 1e6),
            large if large >= 1e3 => format!("{}k", large / 1e3),
            small => (small as f32).to_string(),
        }
    }
}
