//! Which attribute is the label. The first graph that settles it does so for the whole input.

use std::collections::BTreeSet;

use super::draft::Item;
use crate::context::{Context, Side, Topic};
use crate::error::{Origin, quote, quote_all};
use crate::{ErrorKind, Label, Result};

const LABEL: &str = "label";

/// The attribute that labels these items, or `None` if they are unlabelled.
pub fn choose(
    side: Side,
    items: &[Item],
    origin: &Origin,
    context: &Context,
) -> Result<Option<Label>> {
    let Some(first) = items.first().filter(|_| !context.options.ignores(side)) else {
        return Ok(None);
    };
    let (settled, named) = (context.attribute(side), context.options.attribute(side));
    let is_present = |name: &str| items.iter().any(|item| item.value(side, name).is_some());
    if let Some(name) = settled
        .get()
        .filter(|name| named.is_some() || is_present(name))
    {
        return Ok(Some(name.clone()));
    }
    let attributes = items.iter().flat_map(|item| &item.attributes);
    let found: BTreeSet<&str> = attributes
        .filter(|(name, value)| !value.is_empty() || *name == LABEL)
        .map(|(name, _)| name.as_str())
        .collect();
    let (side_name, list) = (side.name(), quote_all(&found));
    let fail = |fault: String| {
        let cause = format!(
            "{fault}; choose one with --{side_name}-label, or pass --ignore-{side_name}-labels"
        );
        Err(origin.error(ErrorKind::AmbiguousLabel, first.line, cause))
    };
    let warn = |text: String| {
        context.warn(Topic::GuessedLabel(side), || {
            origin.warning(first.line, text)
        });
    };
    // NetworkX writes each node's own name as the `label` of GML.
    let repeats_ids = side == Side::Vertex
        && items.len() > 1
        && items
            .iter()
            .all(|item| item.value(side, LABEL) == Some(&item.ids[0]));

    let name = match (named, settled.get(), found.first()) {
        (Some(name), ..) if is_present(name) => name,
        (Some(name), ..) => {
            return fail(format!(
                "no {side_name} has the attribute {} (found: {list})",
                quote(name)
            ));
        }
        (None, earlier, None) => return Ok(earlier.cloned()),
        (None, Some(earlier), _) => {
            let earlier = quote(earlier);
            return fail(format!(
                "earlier graphs have the {side_name} attribute {earlier}, and this one has {list}"
            ));
        }
        (None, None, Some(only)) if found.len() == 1 => {
            if repeats_ids {
                warn(
                    "the vertex labels only repeat the ids; --ignore-vertex-labels drops them"
                        .into(),
                );
            } else if side == Side::Vertex && seem_named(items) {
                warn("no two vertices share a `label`, so it may only name them, as in the GML of NetworkX; \
                      --ignore-vertex-labels drops it".into());
            }
            only
        }
        _ if found.contains(LABEL) && !repeats_ids => {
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
    Ok(Some(settled.get_or_init(|| name.into()).clone()))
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
