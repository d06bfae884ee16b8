//! Numbers as labels.

use crate::Label;

/// One spelling for each number, so that `5`, `5.0` and `5e0` are the same label. Not-a-number
/// is how writers mark a missing value. Text that is no number stays as it is.
pub fn number(text: &str) -> Option<Label> {
    let text = text.trim();
    let is_digits = text.bytes().all(|byte| byte.is_ascii_digit());
    if is_digits && (text.len() == 1 || !text.starts_with('0')) {
        return Some(text.into());
    }
    if let Ok(whole) = text.parse::<i128>() {
        return Some(whole.to_string().into());
    }
    let is_word = !text.contains(|c: char| c.is_ascii_digit());
    match text.parse::<f64>() {
        Ok(real) if real.is_nan() => None,
        // Adding zero turns -0 into 0.
        Ok(real) if is_word || real.is_finite() && text.contains(['.', 'e', 'E']) => {
            Some((real + 0.0).to_string().into())
        }
        _ => Some(text.into()),
    }
}

/// The numbers of a label such as `2`, `0.5,1`, `[0.5, 1]` or `(0.5 1)`. A part that is no finite
/// number is `None`.
pub fn coordinates(label: &str) -> impl Iterator<Item = Option<f64>> {
    // A tuple within a tuple has its commas escaped.
    let is_separator = |c: char| matches!(c, ',' | ' ' | '\\' | '[' | ']' | '(' | ')');
    let parts = label.split(is_separator).filter(|part| !part.is_empty());
    parts.map(|part| part.parse().ok().filter(|number: &f64| number.is_finite()))
}

/// One label from several, such that different lists give different labels.
pub fn tuple<'a>(parts: impl Iterator<Item = &'a str>) -> Label {
    let escaped = parts.map(|part| part.replace('\\', "\\\\").replace(',', "\\,"));
    escaped.collect::<Vec<_>>().join(",").into()
}

/// For formats that have no types: `2.0` is the label `2`, but `02` may be a code.
pub fn decimal_or_text(text: &str) -> Label {
    let decimal = Some(text)
        .filter(|text| text.contains('.'))
        .and_then(number);
    decimal.unwrap_or_else(|| text.into())
}
