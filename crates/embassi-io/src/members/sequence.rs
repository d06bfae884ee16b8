//! The records of one member after another.

use std::sync::Arc;

use super::listing::Members;
use super::member::{Member, Store};
use crate::context::{Context, Topic};
use crate::error::{Origin, WHOLE_FILE, quote_all};
use crate::source::{Opened, Source};
use crate::{Error, ErrorKind, Format, Record, Result, detect, parser};

/// A file being read.
struct Current {
    member: Member,
    origin: Origin,
    opened: Opened,
    records: usize,
}

pub struct Sequence {
    origin: Origin,
    context: Arc<Context>,
    store: Store,
    members: std::vec::IntoIter<Result<Member>>,
    /// Whether some file's name promises graphs, so that a mere list of pairs is likely other data.
    has_certain: bool,
    current: Option<Result<Current>>,
    /// The formats so far, with the latest last.
    formats: Vec<Format>,
    /// The files that hold no graphs, and why the first does not.
    passed_over: Vec<String>,
    first_refusal: Option<Error>,
}

impl Sequence {
    pub fn open(
        origin: &Origin,
        store: Store,
        members: Members,
        context: &Arc<Context>,
    ) -> Result<Opened> {
        let mut sequence = Self {
            origin: origin.clone(),
            context: context.clone(),
            store,
            has_certain: members.iter().flatten().any(|member| member.is_certain),
            members: members.into_iter(),
            current: None,
            formats: Vec::new(),
            passed_over: Vec::new(),
            first_refusal: None,
        };
        sequence.advance();
        match (&sequence.current, sequence.first_refusal.take()) {
            (None, Some(refusal)) => Err(refusal),
            (None, None) => Err(origin.unsupported("it holds no graph file")),
            _ => Ok(Opened::new(
                sequence.format().unwrap_or(Format::Gxl),
                sequence,
            )),
        }
    }

    /// Opens the next member that is a graph file.
    fn advance(&mut self) {
        while self.current.is_none() {
            let Some(member) = self.members.next() else {
                return self.warn();
            };
            self.current = member
                .and_then(|member| self.open_member(member))
                .transpose();
        }
    }

    fn open_member(&mut self, member: Member) -> Result<Option<Current>> {
        let found = self
            .store
            .text(&member, &self.context)
            .and_then(|mut text| {
                if !member.is_certain && detect::is_collection(&mut text) {
                    return Ok(None);
                }
                let chosen = self.context.options.format;
                let format = chosen.map_or_else(|| detect::format(&mut text), Ok)?;
                let is_suspect =
                    !member.is_certain && (self.has_certain || format != Format::EdgeList);
                if is_suspect && detect::is_doubtful(format, &mut text) {
                    return Err(text.origin().unsupported("it holds no graph"));
                }
                Ok(Some((format, text)))
            });
        let (format, text) = match found {
            Ok(Some(found)) => found,
            Ok(None) => return Ok(None),
            Err(error) if member.is_certain || error.kind() == ErrorKind::TooLarge => {
                return Err(error);
            }
            Err(error) => {
                let name = member.path.file_name().unwrap_or_default();
                self.passed_over.push(name.to_string_lossy().into());
                self.first_refusal.get_or_insert(error);
                return Ok(None);
            }
        };
        self.formats.retain(|&earlier| earlier != format);
        self.formats.push(format);
        Ok(Some(Current {
            member,
            origin: text.origin().clone(),
            opened: parser::open(format, text)?,
            records: 0,
        }))
    }

    fn warn(&self) {
        let warn = |topic, text| {
            self.context
                .warn(topic, || self.origin.warning(WHOLE_FILE, text));
        };
        if !self.passed_over.is_empty() {
            let files = quote_all(&self.passed_over);
            warn(
                Topic::PassedOver,
                format!("these files are in no format that is read, and were passed over: {files}"),
            );
        }
        if self.formats.len() > 1 {
            let formats = quote_all(self.formats.iter().map(|format| format.name()));
            warn(
                Topic::MixedFormats,
                format!(
                    "its files are in the formats {formats}, and all were read; --format picks one"
                ),
            );
        }
    }

    fn next_graph(&mut self) -> Result<Option<Record>> {
        loop {
            self.advance();
            let current = match &mut self.current {
                None => return Ok(None),
                Some(Ok(current)) => current,
                Some(Err(error)) => {
                    let error = error.clone();
                    self.current = None;
                    return Err(error);
                }
            };
            current.records += 1;
            match current.opened.source.next_record()? {
                Some(record) => return Ok(Some(current.describe(record))),
                None if current.records == 1 => {
                    return Err(current.origin.malformed(1, "it holds no graph"));
                }
                None => self.current = None,
            }
        }
    }
}

impl Source for Sequence {
    fn next_record(&mut self) -> Result<Option<Record>> {
        self.next_graph().map_err(|error| match error.kind() {
            // A broken file costs only its own graphs.
            ErrorKind::Io | ErrorKind::Malformed | ErrorKind::Unsupported => {
                self.current = None;
                error.into_kind(ErrorKind::InvalidRecord)
            }
            _ => error,
        })
    }

    fn format(&self) -> Option<Format> {
        self.formats.last().copied()
    }
}

impl Current {
    fn describe(&self, mut record: Record) -> Record {
        if let Some(class) = &self.member.class {
            record = record.with_class(class);
        }
        // In the IAM database the ids of the graphs are often all alike.
        if self.opened.format == Format::Gxl {
            record = record.with_name("");
        }
        record
            .with_position(self.records)
            .or_named(&self.member.stem)
    }
}
