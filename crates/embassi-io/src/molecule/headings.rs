//! What the heading of a column or a data item promises.

use hashbrown::HashSet;

use crate::error::quote;

/// The titles, in lower case, of a column or data item that is taken for the class label.
pub const CLASS_TITLES: [&str; 4] = ["class", "label", "activity", "value"];
/// The heading that R gives its row names when it reads them back.
pub const ROW_NAMES: &str = "row.names";

/// How well a heading promises names, the lower the better, if it does.
pub fn name_rank(heading: &str) -> Option<u8> {
    let lower = heading.to_lowercase();
    let last_word = lower
        .rsplit([' ', '_', '-', '.'])
        .next()
        .unwrap_or_default();
    match (lower.trim_end_matches('s'), last_word) {
        ("name" | "title", _) => Some(0),
        ("id", _) => Some(1),
        (_, "id" | "cid" | "identifier" | "idnumber") => Some(2),
        _ if heading.ends_with("ID") && heading.contains(char::is_lowercase) => Some(2),
        _ if lower.ends_with("name") => Some(3),
        ("compound" | "molecule" | "drug" | "ligand" | "code", _) | (_, "cas") => Some(4),
        _ if heading == ROW_NAMES => Some(5),
        _ => None,
    }
}

/// A warning, if the first `names` are mostly blank or alike, and one of the other columns, each a
/// heading with the same records' values, tells the records apart.
pub fn doubt_names<'a>(
    names: &[&str],
    others: impl Iterator<Item = (&'a str, Vec<&'a str>)>,
) -> Option<String> {
    let distinct = |values: &[&str]| {
        let given = values
            .iter()
            .map(|value| value.trim())
            .filter(|value| !value.is_empty());
        given.collect::<HashSet<_>>().len()
    };
    let blank = names.iter().filter(|name| name.trim().is_empty()).count();
    let fault = match distinct(names) {
        _ if 2 * blank > names.len() => "blank",
        count if count == 1 && names.len() > 1 || 4 * count <= names.len() && count > 0 => {
            "the same"
        }
        _ => return None,
    };
    let ids = others.filter(|(_, values)| 10 * distinct(values) >= 9 * names.len());
    let is_code = |heading: &str| {
        ["nsc", "regno", "number", "no", "key"]
            .iter()
            .any(|word| heading.to_lowercase().rsplit([' ', '_']).next() == Some(word))
    };
    let ranked = ids.filter_map(|(heading, _)| {
        Some((
            name_rank(heading).or(is_code(heading).then_some(u8::MAX))?,
            heading,
        ))
    });
    let (_, heading) = ranked.min_by_key(|(rank, _)| *rank)?;
    let heading = quote(heading);
    Some(format!(
        "the names are mostly {fault}, and {heading} looks like the id; choose it with --name-column"
    ))
}
