//! Text from input files, made harmless for each place where it is shown.

use std::borrow::Cow;

/// Whether a character could move the cursor, end a line or reorder the text around it.
pub fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(
            character,
            '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}'
            // XML forbids these two.
            | '\u{fffe}' | '\u{ffff}'
        )
}

/// Spells out unprintable characters, as `\t` or `\u{1b}`.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    let mut spelled = String::new();
    for character in text.chars() {
        if is_unprintable(character) {
            spelled.extend(character.escape_default());
        } else {
            spelled.push(character);
        }
    }
    spelled.into()
}

/// A field of a TSV row. Many readers take a leading quote to open a field that spans columns.
pub fn tsv_field(text: &str) -> Cow<'_, str> {
    let text = printable(text);
    if is_formula(&text) || text.trim_start().starts_with('"') {
        return format!("'{text}").into();
    }
    text
}

/// A field of a CSV row. Semicolons are quoted too, since some locales split on them.
pub fn csv_field(text: &str) -> Cow<'_, str> {
    let mut text = printable(text);
    if is_formula(&text) {
        text = format!("'{text}").into();
    }
    if text.contains([',', ';', '"']) {
        text = format!("\"{}\"", text.replace('"', "\"\"")).into();
    }
    text
}

/// Character data or an attribute value of an XML document.
pub fn xml(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// At most `length` characters, the last an ellipsis if some were cut.
pub fn shorten(text: &str, length: usize) -> Cow<'_, str> {
    if text.chars().nth(length).is_none() {
        return text.into();
    }
    text.chars().take(length - 1).chain(['…']).collect()
}

/// A number and its noun, such as `1 graph` or `2 graphs`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Whether a spreadsheet would evaluate the text. A signed number is only a number.
fn is_formula(text: &str) -> bool {
    text.trim_start()
        .starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
        && !text.parse().is_ok_and(f64::is_finite)
}
