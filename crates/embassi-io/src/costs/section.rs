//! The `[vertex]` and `[edge]` sections of the TOML.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use embassi_core::{Costs, Table, Uniform};
use hashbrown::{HashMap, HashSet};
use toml::Spanned;
use toml::de::{DeInteger, DeTable, DeValue};

use super::entry::{Pair, enter_pairs, parse_cost, relabelling};
use super::matrix;
use super::model::{CostModel, SectionCosts};
use crate::context::{Context, Topic};
use crate::error::{Origin, WHOLE_FILE, quote, quote_all};
use crate::input::Text;
use crate::side::Side;
use crate::{Error, Label, Result};

type Value<'a> = Spanned<DeValue<'a>>;

pub struct Document<'a> {
    pub source: &'a str,
    pub origin: &'a Origin,
    pub folder: &'a Path,
    pub context: &'a Arc<Context>,
}

impl Document<'_> {
    pub fn costs(&self) -> Result<CostModel> {
        let root = DeTable::parse(self.source).map_err(|error| self.syntax_error(&error))?;
        let root = Spanned::new(root.span(), DeValue::Table(root.into_inner()));
        let [vertex, edge] = self.fields(&root, "the file", ["vertex", "edge"])?;
        if vertex.is_none() && edge.is_none() {
            let text = "it gives no costs, so every operation costs 1";
            self.context
                .warn(Topic::Empty, || self.origin.warning(WHOLE_FILE, text));
        }
        Ok(Costs::new(
            self.section(Side::Vertex, vertex)?,
            self.section(Side::Edge, edge)?,
        ))
    }

    fn section(&self, side: Side, section: Option<&Value<'_>>) -> Result<SectionCosts> {
        let Some(section) = section else {
            return Ok(Table::new(Uniform::new(1.0, 1.0)).into());
        };
        let side = side.name();
        let keys = [
            "insert",
            "delete",
            "relabel",
            "pairs",
            "labels",
            "matrix",
            "euclidean",
        ];
        let [insert, delete, relabel, pairs, labels, matrix, euclidean] =
            self.fields(section, &format!("[{side}]"), keys)?;
        let or_one = |value: Option<&Value<'_>>, key: &str| {
            value.map_or(Ok(1.0), |value| {
                self.cost(value, || format!("`{side}.{key}`"))
            })
        };
        let mut table = Table::new(Uniform::asymmetric(
            or_one(insert, "insert")?,
            or_one(delete, "delete")?,
            or_one(relabel, "relabel")?,
        ));
        if let Some(matrix) = matrix {
            table = enter_pairs(table, &self.matrix(matrix)?);
        }
        table = enter_pairs(table, &self.pairs(pairs)?);
        table = self.enter_labels(table, labels)?;
        match (euclidean, relabel) {
            (None, _) => Ok(table.into()),
            (Some(_), None) => Ok(SectionCosts::euclidean(
                or_one(euclidean, "euclidean")?,
                table,
            )),
            (Some(_), Some(relabel)) => Err(self.error(
                relabel.span(),
                "`relabel` and `euclidean` price the same edits; keep one",
            )),
        }
    }

    fn matrix(&self, path: &Value<'_>) -> Result<Vec<Pair>> {
        let Some(name) = path.get_ref().as_str() else {
            return Err(self.error(
                path.span(),
                "`matrix` must be the name of a file, in quotes",
            ));
        };
        let file = self.folder.join(name);
        let text = Text::open(&file, self.context);
        self.context.add_files([file]);
        matrix::read(text.map_err(|error| self.error(path.span(), format!("the matrix {error}")))?)
    }

    fn pairs(&self, list: Option<&Value<'_>>) -> Result<Vec<Pair>> {
        let mut pairs = Vec::new();
        let mut costs = HashMap::new();
        for entry in self.entries(list, "pairs")? {
            let [Some(from), Some(to), cost] =
                self.fields(entry, "a pair", ["from", "to", "cost"])?
            else {
                return Err(self.error(entry.span(), "a pair needs `from` and `to`"));
            };
            let (from, to) = (self.label(from)?, self.label(to)?);
            let cost = cost.map_or(Ok(1.0), |cost| self.cost(cost, || relabelling(&from, &to)))?;
            let earlier = costs.insert((from.clone(), to.clone()), cost.to_bits());
            if earlier.is_some_and(|earlier| earlier != cost.to_bits()) {
                let cause = format!("{} has two different costs", relabelling(&from, &to));
                return Err(self.error(entry.span(), cause));
            }
            pairs.push(Pair { from, to, cost });
        }
        Ok(pairs)
    }

    fn enter_labels(
        &self,
        mut table: Table<Label>,
        list: Option<&Value<'_>>,
    ) -> Result<Table<Label>> {
        let mut seen = HashSet::new();
        for entry in self.entries(list, "labels")? {
            let keys = ["label", "insert", "delete"];
            let [Some(label), insert, delete] = self.fields(entry, "an entry of `labels`", keys)?
            else {
                return Err(self.error(entry.span(), "an entry of `labels` needs `label`"));
            };
            let label = self.label(label)?;
            for (value, operation) in [(insert, "inserting"), (delete, "deleting")] {
                let Some(value) = value else { continue };
                let what = || format!("{operation} {}", quote(&label));
                if !seen.insert((label.clone(), operation)) {
                    return Err(self.error(value.span(), format!("{} is listed twice", what())));
                }
                let cost = self.cost(value, what)?;
                table = match operation {
                    "inserting" => table.with_insert(label.clone(), cost),
                    _ => table.with_delete(label.clone(), cost),
                };
            }
        }
        Ok(table)
    }

    /// The values of the `keys` of a table that may have no others.
    fn fields<'v, 'a, const N: usize>(
        &self,
        value: &'v Value<'a>,
        what: &str,
        keys: [&str; N],
    ) -> Result<[Option<&'v Value<'a>>; N]> {
        let Some(table) = value.get_ref().as_table() else {
            let cause = format!("{what} must be a table with the keys {}", quote_all(keys));
            return Err(self.error(value.span(), cause));
        };
        let mut values = [None; N];
        for (key, value) in table {
            let Some(at) = keys.iter().position(|known| known == key.get_ref()) else {
                let (unknown, known) = (quote(key.get_ref()), quote_all(keys));
                let cause = format!("unknown key {unknown}: {what} takes {known}");
                return Err(self.error(key.span(), cause));
            };
            values[at] = Some(value);
        }
        Ok(values)
    }

    fn entries<'v, 'a>(&self, list: Option<&'v Value<'a>>, key: &str) -> Result<&'v [Value<'a>]> {
        let Some(list) = list else { return Ok(&[]) };
        match list.get_ref() {
            DeValue::Array(entries) => Ok(entries),
            _ => Err(self.error(
                list.span(),
                format!("`{key}` must be a list, in square brackets"),
            )),
        }
    }

    fn label(&self, value: &Value<'_>) -> Result<Label> {
        match value.get_ref() {
            DeValue::String(text) => Ok(text.trim().into()),
            DeValue::Integer(number) => Ok(decimal(number).into()),
            _ => Err(self.error(
                value.span(),
                "a label must be text in quotes, or a whole number",
            )),
        }
    }

    fn cost(&self, value: &Value<'_>, what: impl FnOnce() -> String) -> Result<f64> {
        let text = match value.get_ref() {
            DeValue::Float(number) => number.as_str(),
            DeValue::Integer(number) => &decimal(number),
            _ => self.source.get(value.span()).unwrap_or_default(),
        };
        parse_cost(text, what).map_err(|cause| self.error(value.span(), cause))
    }

    fn syntax_error(&self, error: &toml::de::Error) -> Error {
        let span = error.span().unwrap_or_default();
        let line = self
            .source
            .lines()
            .nth(self.line(&span) - 1)
            .unwrap_or_default();
        let decimal_comma =
            |w: &[u8]| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit();
        let hint = if !self.source.contains('=') && line.contains([',', ';', '\t']) {
            "; name a CSV matrix in a TOML file, as `matrix = \"FILE\"` under `[vertex]` or `[edge]`"
        } else if line.as_bytes().windows(3).any(decimal_comma) {
            "; write decimals with a point"
        } else if line.contains(['“', '”', '„', '‘', '’']) {
            "; use straight quotes"
        } else if line.contains('\u{A0}') {
            "; replace its no-break spaces by plain ones"
        } else if !line.contains(['=', '[', ']', '{', '}']) {
            "; begin a title or a comment with `#`"
        } else {
            ""
        };
        let (line, cause) = (quote(line.trim()), error.message());
        self.error(span, format!("{line} is not valid TOML: {cause}{hint}"))
    }

    fn line(&self, span: &Range<usize>) -> usize {
        1 + self
            .source
            .bytes()
            .take(span.start)
            .filter(|&byte| byte == b'\n')
            .count()
    }

    #[allow(clippy::needless_pass_by_value, reason = "spans are returned by value")]
    fn error(&self, span: Range<usize>, cause: impl Into<String>) -> Error {
        self.origin.malformed(self.line(&span), cause)
    }
}

/// TOML also spells whole numbers as `+5` and `0x05`.
fn decimal(number: &DeInteger<'_>) -> String {
    let parsed = i128::from_str_radix(number.as_str(), number.radix());
    parsed.map_or_else(|_| number.to_string(), |whole| whole.to_string())
}
