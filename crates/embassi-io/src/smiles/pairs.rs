//! A table with two SMILES in each row.

use std::collections::HashMap;
use std::io::Read;
use std::path::Path;

use super::extension::split_cell;
use super::layout::find_column;
use super::molecule;
use super::sample::{Row, Sample, are_rows, has_content, is_numbered_row, mentions_smiles};
use crate::context::{Context, Topic};
use crate::error::{Origin, WHOLE_FILE, quote};
use crate::input::Text;
use crate::molecule::Workspace;
use crate::molecule::headings::name_rank;
use crate::rows::Rows;
use crate::{Error, ErrorKind, ReadOptions, Record, Result, Warning};

/// The pairs of molecules that [`ReadOptions::read_pairs`] has read.
///
/// ```
/// use embassi_io::ReadOptions;
///
/// let table = ReadOptions::new().read_pairs_stream("example", &b"x,CCO,CCN\ny,CCO,CC\n"[..])?;
/// let last = &table.pairs()[1];
/// assert_eq!((&*last.names[0], table.molecules().len()), ("y", 3));
/// assert_eq!(table.molecules()[last.molecules[1]].name(), "CC");
/// # Ok::<(), embassi_io::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct PairTable {
    molecules: Vec<Record>,
    pairs: Vec<PairRow>,
    skipped: usize,
    warnings: Vec<Warning>,
}

/// One row of a [`PairTable`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PairRow {
    /// The cells before the two SMILES if each has one. Otherwise both are the row's id, or else its
    /// position, counted from 1.
    pub names: [Box<str>; 2],
    /// Their places in [`PairTable::molecules`].
    pub molecules: [usize; 2],
}

impl PairTable {
    /// One molecule for each distinct SMILES, named by it.
    pub fn molecules(&self) -> &[Record] {
        &self.molecules
    }

    /// The rows, in order.
    pub fn pairs(&self) -> &[PairRow] {
        &self.pairs
    }

    /// How many rows were passed over under [`ReadOptions::skip_invalid`].
    pub fn skipped(&self) -> usize {
        self.skipped
    }

    /// What was odd about the text, and the faults of the first skipped rows.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

impl ReadOptions {
    /// Reads a table with two SMILES columns, with or without a header and other columns.
    /// [`smiles_column`](Self::smiles_column) may name both, as `first,second`.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, it is unclear which two columns are meant, or a row is invalid.
    pub fn read_pairs(&self, path: impl AsRef<Path>) -> Result<PairTable, Error> {
        read(Text::open(path.as_ref(), &Context::new(self))?)
    }

    /// Reads a table of pairs from a stream, which messages call `name`.
    ///
    /// # Errors
    ///
    /// As for [`read_pairs`](Self::read_pairs).
    pub fn read_pairs_stream(
        &self,
        name: &str,
        input: impl Read + Send + 'static,
    ) -> Result<PairTable, Error> {
        read(Text::from_stream(
            Origin::new(name),
            Box::new(input),
            &Context::new(self),
        )?)
    }
}

fn read(mut text: Text) -> Result<PairTable> {
    let (origin, context) = (text.origin().clone(), text.context().clone());
    let sample = Sample::best(text.sample());
    text.check()?;
    let layout = Layout::new(&sample, &origin, &context)?;
    let mut rows = Rows::new(text, sample.delimiter, are_rows);
    let (mut table, mut line, mut molecules) =
        (PairTable::default(), String::new(), Molecules::default());
    // Joined files repeat their header.
    let is_pair = |text: &str, number| {
        (has_content(text) || is_numbered_row(text, sample.delimiter, &layout.smiles))
            && layout
                .header
                .is_none_or(|header| number > header.line && text != header.text)
    };
    while let Some(span) = rows.next(&mut line, is_pair)? {
        let cells: Vec<_> = sample.delimiter.cells(&line).collect();
        let cell = |column: usize| cells.get(column).map_or("", |cell| &**cell);
        let mut find = |column| {
            let found = molecules.find(cell(column), &context.options);
            found.map_err(|cause| origin.invalid(span.first, cause))
        };
        let found = span
            .check(&origin, &context)
            .and_then(|()| Ok([find(layout.smiles[0])?, find(layout.smiles[1])?]));
        match found {
            Ok(molecules) => {
                let position = table.pairs.len() + table.skipped + 1;
                let name = |column: Option<usize>| {
                    let given = column.map(cell).filter(|name| !name.is_empty());
                    given.map_or_else(|| position.to_string().into(), Into::into)
                };
                let names = layout.names.map(name);
                table.pairs.push(PairRow { names, molecules });
            }
            Err(error) if context.options.skip_invalid => {
                table.skipped += 1;
                context.warn_of_skip(table.skipped, error);
            }
            Err(error) => return Err(error),
        }
        if let Some(doubt) = molecules.doubt.take() {
            context.warn(Topic::Alias, || origin.warning(span.first, doubt));
        }
        line.clear();
    }
    if table.pairs.is_empty() {
        context.warn(Topic::Empty, || {
            origin.warning(WHOLE_FILE, "it holds no pair")
        });
    }
    (table.molecules, table.warnings) = (molecules.records, context.warnings());
    Ok(table)
}

/// Such tables repeat each molecule many times.
#[derive(Default)]
struct Molecules {
    records: Vec<Record>,
    places: HashMap<Box<str>, usize>,
    workspace: Workspace,
    /// A warning about a molecule of the current row.
    doubt: Option<String>,
}

impl Molecules {
    fn find(&mut self, cell: &str, options: &ReadOptions) -> Result<usize, String> {
        if let Some(&place) = self.places.get(cell) {
            return Ok(place);
        }
        let (smiles, extension) = split_cell(cell);
        let record = molecule(smiles, extension, options, &mut self.workspace)?;
        if self.doubt.is_none() {
            self.doubt = self.workspace.molecule.doubt();
        }
        self.places.insert(cell.into(), self.records.len());
        self.records.push(record.with_name(smiles));
        Ok(self.records.len() - 1)
    }
}

struct Layout<'a> {
    header: Option<&'a Row>,
    smiles: [usize; 2],
    names: [Option<usize>; 2],
}

impl<'a> Layout<'a> {
    fn new(sample: &'a Sample, origin: &Origin, context: &Context) -> Result<Self> {
        let (options, first) = (&context.options, sample.rows.first());
        let is_text = |row: &&Row| (0..row.cells.len()).all(|column| row.atoms(column) == 0);
        let leading = &sample.rows[..sample.rows.iter().take_while(is_text).count()];
        let line = first.map_or(WHOLE_FILE, |row| row.line);
        let fail = |cause| origin.error(ErrorKind::AmbiguousColumn, line, cause);
        let smiles = match &options.smiles_column {
            Some(titles) => chosen_columns(leading.last().or(first), titles),
            None => likely_columns(sample),
        };
        let smiles @ [left, right] = smiles.map_err(fail)?;

        let is_word = |row: &Row, column| {
            let cell = row.cell(column);
            mentions_smiles(cell) || !cell.is_empty() && !row.means_smiles(column)
        };
        let is_header = |row: &Row| {
            smiles.iter().any(|&column| is_word(row, column))
                && smiles.iter().all(|&column| row.atoms(column) <= 1)
        };
        // Under a title, only headings that say SMILES make a header.
        let titled = leading.iter().rfind(|row| {
            smiles
                .iter()
                .all(|&column| mentions_smiles(row.cell(column)))
        });
        let header = titled.or(first).filter(|row| is_header(row));
        // A failed export leaves such rows as `0,nan,nan`.
        let may_be_data = |row: &&Row| {
            row.atoms(left) + row.atoms(right) > 0
                || row.cell(left) == row.cell(right) && !mentions_smiles(row.cell(left))
                || row.cells.iter().any(|cell| cell.parse::<f64>().is_ok())
        };
        if let Some(row) = header.filter(may_be_data) {
            let text = format!("{} was taken for a header", quote(&row.text));
            context.warn(Topic::Title, || origin.warning(line, text));
        }

        let is_other = |column: &usize| !smiles.contains(column);
        let is_id = |column| header.is_some_and(|header| name_rank(header.cell(column)).is_some());
        let names = match (
            &options.name_column,
            smiles.map(|own| own.checked_sub(1).filter(is_other)),
        ) {
            (Some(title), _) => [Some(find_column(header, title).map_err(fail)?); 2],
            (None, before @ [Some(one), Some(other)]) if is_id(one) == is_id(other) => before,
            (None, _) => {
                let headings = header
                    .into_iter()
                    .flat_map(|header| header.cells.iter().enumerate());
                let ranked =
                    headings.filter_map(|(column, heading)| Some((name_rank(heading)?, column)));
                let likely = ranked.filter(|(_, column)| is_other(column)).min();
                [likely
                    .map(|(_, column)| column)
                    .or(Some(0).filter(is_other)); 2]
            }
        };
        Ok(Self {
            header,
            smiles,
            names,
        })
    }
}

fn chosen_columns(header: Option<&Row>, titles: &str) -> Result<[usize; 2], String> {
    let Some((left, right)) = titles.split_once(',') else {
        return Err("pairs need two SMILES columns, named as `first,second`".into());
    };
    Ok([
        find_column(header, left.trim())?,
        find_column(header, right.trim())?,
    ])
}

/// The two columns that look most like SMILES, unless a third looks nearly as much so.
fn likely_columns(sample: &Sample) -> Result<[usize; 2], String> {
    let mut columns: Vec<_> = (0..sample.scores.len()).collect();
    columns.sort_by_key(|&column| std::cmp::Reverse(sample.scores[column]));
    let score = |rank: usize| columns.get(rank).map_or(0, |&column| sample.scores[column]);
    if sample.rows.is_empty() {
        Ok([0, 1])
    } else if score(1) == 0 {
        Err("it does not have two SMILES columns".into())
    } else if 2 * score(2) > score(1) {
        Err(
            "more than two columns look like SMILES; choose with --smiles-column FIRST,SECOND"
                .into(),
        )
    } else {
        Ok([columns[0].min(columns[1]), columns[0].max(columns[1])])
    }
}
