//! Figures as table cells.

/// Three significant digits, or all those before the point.
pub fn figure(value: f64) -> String {
    let decimals = [99.95, 9.995]
        .iter()
        .filter(|&&limit| value < limit)
        .count();
    format!("{value:.decimals$}")
}

pub fn time(seconds: f64) -> String {
    match seconds {
        0.9995.. => format!("{} s", figure(seconds)),
        0.000_999_5.. => format!("{} ms", figure(seconds * 1e3)),
        _ => format!("{} µs", figure(seconds * 1e6)),
    }
}

pub fn ratio(numerator: f64, denominator: f64) -> String {
    format!("{}×", figure(numerator / denominator))
}

pub fn megabytes(bytes: f64) -> String {
    format!("{} MB", figure(bytes / 1e6))
}

pub fn count(count: usize) -> String {
    let mut text = count.to_string();
    for at in (1..text.len()).rev().skip(2).step_by(3) {
        text.insert(at, ',');
    }
    text
}

/// The least value that `percent` of the values do not exceed.
pub fn percentile(values: &[f64], percent: usize) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let rank = (sorted.len() * percent).div_ceil(100);
    sorted
        .get(rank.saturating_sub(1))
        .copied()
        .unwrap_or(f64::NAN)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_keep_three_digits() {
        assert_eq!(
            [254.4, 0.9999, 0.01234, 0.000_004_56].map(time),
            ["254 s", "1.00 s", "12.3 ms", "4.56 µs"]
        );
        assert_eq!(
            [0, 999, 1000, 1_936_962].map(count),
            ["0", "999", "1,000", "1,936,962"]
        );
    }

    #[test]
    fn percentiles_are_nearest_ranks() {
        let values: Vec<_> = (1..=50).rev().map(f64::from).collect();
        assert_eq!(
            [50, 95, 100].map(|percent| percentile(&values, percent) as u32),
            [25, 48, 50]
        );
    }
}
