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
