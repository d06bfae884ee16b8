//! Which attribute is the label. The first graph that settles it does so for the whole input.

use std::collections::BTreeSet;

use super::item::Item;
use crate::context::{Choice, Context, Topic};
use crate::error::{Origin, quote, quote_all};
use crate::side::Side;
use crate::{ErrorKind, Result};

const LABEL: &str = "label";

/// The attributes that label these items, or `None` if they are unlabelled. `incidental` lists,
/// between spaces, those that are labels only if the user names them.
pub fn choose<'a>(
    side: Side,
    items: &[Item],
    incidental: &str,
    origin: &Origin,
    context: &'a Context,
) -> Result<Option<&'a Choice>> {
    let Some(first) = items.first().filter(|_| !context.options.ignores(side)) else {
        return Ok(None);
    };
    let (settled, named) = (context.choice(side), context.options.attribute(side));
    let is_present = |name: &str| items.iter().any(|item| item.value(side, name).is_some());
    if let Some(choice) =
        (settled.get()).filter(|choice| named.is_some() || is_present(&choice.name))
    {
        return Ok(Some(choice));
    }
    let attributes = items.iter().flat_map(|item| item.values.iter());
    let given = attributes.filter(|(name, value)| !value.is_empty() || *name == LABEL);
    // Collecting would first list every default once for each item.
    let mut found = BTreeSet::new();
    found.extend(given.map(|(name, _)| name.as_str()));
    if named.is_none() {
        found.retain(|name| !incidental.split(' ').any(|other| other == *name));
    }
    let (side_name, list) = (side.name(), quote_all(&found));
    let fail = |fault: String| {
        let cause = format!(
            "{fault}; choose one with --{side_name}-label, or several as `a,b`, or pass --ignore-{side_name}-labels"
        );
        Err(origin.error(ErrorKind::AmbiguousLabel, first.line, cause))
    };
    let warn = |text: String| {
        context.warn(Topic::GuessedLabel(side), || {
            origin.warning(first.line, text)
        });
    };
    // NetworkX writes each node's own name as the `label` of GML.
    let is_id = |item: &Item| item.value(side, LABEL) == Some(&item.ids[0]);
    let repeats_ids = side == Side::Vertex && found.contains(LABEL) && items.iter().all(is_id);
    if repeats_ids && found.len() > 1 {
        found.remove(LABEL);
    }
    let settle = |name: &str, parts: &[&str]| {
        Ok(Some(settled.get_or_init(|| Choice {
            name: name.into(),
            parts: parts.iter().map(|&part| part.into()).collect(),
        })))
    };

    let name = match (named, settled.get(), found.first()) {
        (Some(name), ..) if is_present(name) => name,
        (Some(name), ..) => {
            let parts: Vec<&str> = name.split(',').map(str::trim).collect();
            return match parts.iter().find(|part| !is_present(part)) {
                None => settle(name, &parts),
                Some(absent) => fail(format!(
                    "no {side_name} has the attribute {} (found: {list})",
                    quote(absent)
                )),
            };
        }
        (None, earlier, None) => return Ok(earlier),
        (None, Some(earlier), _) => {
            let earlier = quote(&earlier.name);
            return fail(format!(
                "earlier graphs have the {side_name} attribute {earlier}, and this one has {list}"
            ));
        }
        (None, None, Some(only)) if found.len() == 1 => {
            let is_label = side == Side::Vertex && *only == LABEL;
            if is_label && repeats_ids && items.len() > 1 {
                warn(
                    "the vertex labels only repeat the ids; --ignore-vertex-labels drops them"
                        .into(),
                );
            } else if is_label && seem_named(items) {
                warn("no two vertices share a `label`, so it may only name them, as in the GML of NetworkX; \
                      --ignore-vertex-labels drops it".into());
            }
            only
        }
        _ if found.contains(LABEL) => {
            warn(format!(
                "of the {side_name} attributes {list}, `label` is used; --{side_name}-label chooses another"
            ));
            LABEL
        }
        _ => {
            return fail(format!(
                "the {side_name} label could be any of the attributes {list}"
            ));
        }
    };
    settle(name, &[name])
}

/// Whether vertices are numbered from 0 and each has a `label` of its own, and they are too many
/// for that to be chance.
fn seem_named(vertices: &[Item]) -> bool {
    let mut seen = BTreeSet::new();
    vertices.len() >= 4
        && vertices.iter().enumerate().all(|(position, vertex)| {
            let label = vertex.value(Side::Vertex, LABEL);
            vertex.ids[0].parse() == Ok(position) && label.is_some_and(|label| seen.insert(label))
        })
}
