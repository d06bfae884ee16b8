//! The files that a finished matrix becomes.

use std::io::{self, Write};
use std::path::Path;

use embassi_frontend::Named;

use crate::output::Form;

/// The bytes before the first cell of a `.npy` file, and those of a cell.
pub const HEADER: usize = 128;
pub const CELL: usize = size_of::<f64>();

#[derive(Clone, Copy)]
pub struct Shape {
    pub rows: usize,
    pub columns: usize,
}

impl Shape {
    pub fn of(rows: &[Named], columns: &[Named]) -> Self {
        Self {
            rows: rows.len(),
            columns: columns.len(),
        }
    }

    pub fn cells(self) -> u64 {
        (self.rows as u64).saturating_mul(self.columns as u64)
    }

    /// Version 1.0 of the format: a magic string, a length, and a padded Python literal.
    pub fn npy_header(self) -> Vec<u8> {
        const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";
        const LENGTH: usize = HEADER - MAGIC.len() - size_of::<u16>();
        let Self { rows, columns } = self;
        let literal =
            format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({rows}, {columns}), }}");
        let padded = format!("{literal:0$}\n", LENGTH - 1);
        [MAGIC, &(LENGTH as u16).to_le_bytes(), padded.as_bytes()].concat()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Npy,
    Table(Form),
}

impl Format {
    pub fn of(path: &Path) -> Self {
        match path.extension() {
            Some(ending) if ending.eq_ignore_ascii_case("csv") => Self::Table(Form::Csv),
            Some(ending) if ending.eq_ignore_ascii_case("tsv") => Self::Table(Form::Tsv),
            _ => Self::Npy,
        }
    }

    /// Whether the name promises a format that is none of these.
    pub fn is_foreign(path: &Path) -> bool {
        const FOREIGN: &str = "gz bz2 xz zst zip npz h5 hdf5 json parquet xlsx";
        let ending = path.extension().unwrap_or_default();
        FOREIGN
            .split(' ')
            .any(|foreign| ending.eq_ignore_ascii_case(foreign))
    }

    /// Whether the cells can become the file without a copy. An old file's links and owner must stay.
    pub fn can_be_renamed_to(self, path: &Path) -> bool {
        self == Self::Npy && path.symlink_metadata().is_err()
    }

    pub fn least_bytes(self, shape: Shape) -> u64 {
        match self {
            Self::Npy => shape
                .cells()
                .saturating_mul(CELL as u64)
                .saturating_add(HEADER as u64),
            Self::Table(_) => shape.cells().saturating_mul("0,".len() as u64),
        }
    }

    pub fn write(
        self,
        out: &mut impl Write,
        [rows, columns]: [&[Named]; 2],
        mut read: impl FnMut(usize, &mut [f64]) -> io::Result<()>,
    ) -> io::Result<()> {
        match self {
            Self::Npy => out.write_all(&Shape::of(rows, columns).npy_header())?,
            Self::Table(form) => {
                let names = columns.iter().map(|column| column.name.as_str());
                form.write_fields(out, &["query"].into_iter().chain(names).collect::<Vec<_>>())?;
            }
        }
        let mut values = vec![0.0; columns.len()];
        for (row, source) in rows.iter().enumerate() {
            read(row, &mut values)?;
            match self {
                Self::Npy => {
                    let bytes = values.iter().map(|value| value.to_le_bytes());
                    out.write_all(bytes.collect::<Vec<_>>().as_flattened())?;
                }
                Self::Table(form) => {
                    let numbers: Vec<_> = values.iter().map(f64::to_string).collect();
                    let fields = [&source.name]
                        .into_iter()
                        .chain(&numbers)
                        .map(String::as_str);
                    form.write_fields(out, &fields.collect::<Vec<_>>())?;
                }
            }
        }
        Ok(())
    }
}
