//! The writers.

mod graphml;
mod gspan;

use std::io::{self, BufWriter, Write};

use crate::{Format, Record};

/// Writes records as gSpan text or GraphML. Reading the output gives the same graphs and names.
///
/// gSpan text holds neither class labels nor whether a graph is directed or a multigraph. Space around a label
/// does not survive GraphML.
///
/// ```
/// use embassi_core::Graph;
/// use embassi_io::{Format, Record, Writer};
///
/// let graph = Graph::undirected_from(["C".into(), "O".into()], [(0, 1, "2".into())])?;
/// let mut writer = Writer::new(Vec::new(), Format::Gspan)?;
/// writer.write(&Record::new(graph).with_name("carbonyl"))?;
/// assert_eq!(writer.finish()?, b"t # carbonyl\nv 0 C\nv 1 O\ne 0 1 2\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[must_use = "the output is complete only after `finish`"]
pub struct Writer<W: Write> {
    out: BufWriter<W>,
    format: Format,
    written: usize,
}

impl<W: Write> Writer<W> {
    /// Begins the output, which is buffered here.
    ///
    /// # Errors
    ///
    /// If writing fails, or the format is neither [`Format::Gspan`] nor [`Format::GraphMl`].
    pub fn new(out: W, format: Format) -> io::Result<Self> {
        let mut out = BufWriter::new(out);
        match format {
            Format::Gspan => {}
            Format::GraphMl => out.write_all(graphml::HEADER.as_bytes())?,
            _ => {
                let cause = format!("graphs can be written as gspan or graphml, not as {format}");
                return Err(io::Error::new(io::ErrorKind::Unsupported, cause));
            }
        }
        Ok(Self {
            out,
            format,
            written: 0,
        })
    }

    /// Writes a record under its [`Record::name`], with its vertices numbered from 0.
    ///
    /// # Errors
    ///
    /// If writing fails, or GraphML is to hold a control character that XML forbids. In the
    /// second case none of the record is written, and the writer can go on.
    pub fn write(&mut self, record: &Record) -> io::Result<()> {
        if self.format == Format::Gspan {
            return gspan::write(&mut self.out, record);
        }
        let mut element = Vec::new();
        graphml::write(&mut element, record, self.written + 1)?;
        self.written += 1;
        self.out.write_all(&element)
    }

    /// Ends and flushes the output, and hands it back.
    ///
    /// # Errors
    ///
    /// If writing fails.
    pub fn finish(mut self) -> io::Result<W> {
        if self.format == Format::GraphMl {
            self.out.write_all(graphml::FOOTER.as_bytes())?;
        }
        self.out.flush()?;
        self.out
            .into_inner()
            .map_err(io::IntoInnerError::into_error)
    }
}
