//! The formats whose first lines say what they are.

use crate::Format;

/// The format that the start of a text announces. SMILES and edge lists announce nothing.
pub fn format(start: &str) -> Option<Format> {
    let text = start.trim_start();
    let lines = || text.lines().map(str::trim).filter(|line| !line.is_empty());
    Some(match xml_root(text) {
        Some("graphml") => Format::GraphMl,
        Some("gxl") => Format::Gxl,
        Some("gexf") => Format::Gexf,
        _ if text.is_empty() => Format::Gspan,
        _ if opens_json(text) => Format::Json,
        _ if opens_dot(text) => Format::Dot,
        _ if lines().any(marks_molfile) => Format::Sdf,
        _ if opens_gml(text) => Format::Gml,
        _ if lines().take(200).any(marks_gspan) => Format::Gspan,
        _ => return None,
    })
}

/// The name of the root element, if the text is XML.
pub fn xml_root(text: &str) -> Option<&str> {
    let mut rest = text.trim_start();
    while let Some(tag) = rest.strip_prefix('<') {
        if tag.starts_with("!--") {
            rest = tag.split_once("-->")?.1;
        } else if tag.starts_with(['?', '!']) {
            rest = tag;
        } else {
            let name = tag.split([' ', '\t', '\n', '/', '>']).next()?;
            return name.rsplit(':').next();
        }
        rest = &rest[rest.find('<')?..];
    }
    None
}

fn opens_dot(text: &str) -> bool {
    let word = |text: &'_ str, word: &str| {
        let ends = |rest: &&str| !rest.starts_with(|c: char| c.is_alphanumeric() || c == '_');
        let found = text.get(..word.len())?.eq_ignore_ascii_case(word);
        let rest = Some(&text[word.len()..]).filter(|rest| found && ends(rest))?;
        Some(text.len() - after_comments(rest).len())
    };
    let text = after_comments(text);
    let text = &text[word(text, "strict").unwrap_or(0)..];
    let Some(at) = word(text, "digraph").or_else(|| word(text, "graph")) else {
        return false;
    };
    let rest = &text[at..];
    let unnamed = rest.trim_start_matches(|c: char| !c.is_whitespace() && !"{[,;/".contains(c));
    rest.starts_with('"') && rest.contains('{') || after_comments(unnamed).starts_with('{')
}

fn after_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let end = match text.as_bytes() {
            [b'/', b'*', ..] => "*/",
            [b'/', b'/', ..] | [b'#', ..] => "\n",
            _ => return text,
        };
        text = text.split_once(end).map_or("", |(_, rest)| rest);
    }
}

fn opens_json(text: &str) -> bool {
    let inner = text.strip_prefix('[').unwrap_or(text).trim_start();
    let object = inner.strip_prefix('{').map(str::trim_start);
    object.is_some_and(|rest| rest.starts_with(['"', '}'])) || inner.trim_end() == "]"
}

fn marks_molfile(line: &str) -> bool {
    let numbers = line.strip_suffix(" V2000").or(line.strip_suffix(" V3000"));
    let counts = numbers.is_some_and(|numbers| {
        numbers
            .chars()
            .all(|c| c.is_ascii_digit() || c.is_whitespace())
    });
    counts || line.split_whitespace().eq(["M", "END"])
}

fn opens_gml(text: &str) -> bool {
    text.match_indices("graph").take(200).any(|(at, word)| {
        let before = text[..at].rsplit('\n').next().unwrap_or_default().trim();
        (before.is_empty()
            || ["Creator", "Version", "comment"]
                .iter()
                .any(|key| before.starts_with(key)))
            && text[at + word.len()..].trim_start().starts_with('[')
    })
}

fn marks_gspan(line: &str) -> bool {
    let mut words = line.split_whitespace();
    match (words.next(), words.next()) {
        (Some("t"), Some(word)) => word.starts_with('#'),
        (Some("v"), Some(word)) => word.parse::<u64>().is_ok(),
        _ => false,
    }
}
