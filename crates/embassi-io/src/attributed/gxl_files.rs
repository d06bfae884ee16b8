//! Many GXL documents as one input: a folder, or the files that a collection lists.
//!
//! Each graph is named after its file, as in the IAM database, whose graph ids are often all alike.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::gxl::Gxl;
use super::xml::Xml;
use crate::context::Context;
use crate::error::{Origin, WHOLE_FILE, quote};
use crate::input::{Text, files_in};
use crate::reader::Source;
use crate::{ErrorKind, Label, Record, Result};

struct Member {
    path: PathBuf,
    class: Option<Label>,
}

/// A document being read.
struct Current {
    member: Member,
    document: Gxl,
    graphs: usize,
}

pub struct Files {
    context: Arc<Context>,
    members: std::vec::IntoIter<Result<Member>>,
    current: Option<Current>,
}

impl Files {
    /// The `.gxl` files of a folder in the order of their names, if it has any.
    pub fn in_folder(folder: &Path, context: &Arc<Context>) -> Result<Option<Self>> {
        let paths = files_in(folder)?
            .into_iter()
            .filter(|path| stem(path).is_some());
        let members: Vec<_> = paths.map(|path| Ok(Member { path, class: None })).collect();
        Ok((!members.is_empty()).then(|| Self::new(members, context)))
    }

    /// The files that the elements below the root name, relative to the collection at `path`.
    pub fn of_collection(mut xml: Xml, path: Option<&Path>) -> Result<Self> {
        let Some(folder) = path.and_then(Path::parent) else {
            let cause = "a collection names the files beside it, so it must be opened by its path";
            return Err(xml.origin.error(ErrorKind::Unsupported, WHOLE_FILE, cause));
        };
        let mut members = Vec::new();
        while !xml.is_outside_root() {
            let Some(element) = xml.child()? else {
                continue;
            };
            let Some(file) = element.attribute("file") else {
                continue;
            };
            let relative = PathBuf::from(file.replace('\\', "/"));
            let inside = relative
                .components()
                .all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
            let path = folder.join(relative);
            members.push(if inside && path.is_file() {
                Ok(Member {
                    path,
                    class: element.attribute("class"),
                })
            } else {
                let cause = format!(
                    "{} is not a file in or below the collection's folder",
                    quote(&file)
                );
                Err(xml.origin.invalid(element.line, cause))
            });
        }
        Ok(Self::new(members, &xml.context))
    }

    fn new(members: Vec<Result<Member>>, context: &Arc<Context>) -> Self {
        context.add_files(members.iter().flatten().map(|member| member.path.clone()));
        Self {
            context: context.clone(),
            members: members.into_iter(),
            current: None,
        }
    }

    fn next_graph(&mut self) -> Result<Option<Record>> {
        loop {
            if let Some(Current {
                member,
                document,
                graphs,
            }) = &mut self.current
            {
                *graphs += 1;
                match document.next_record()? {
                    Some(record) => return Ok(Some(member.describe(record, *graphs))),
                    None if *graphs == 1 => {
                        return Err(Origin::of(&member.path).malformed(1, "it holds no graph"));
                    }
                    None => self.current = None,
                }
            }
            let Some(member) = self.members.next().transpose()? else {
                return Ok(None);
            };
            let document = Gxl::new(Text::open(&member.path, &self.context)?);
            self.current = Some(Current {
                member,
                document,
                graphs: 0,
            });
        }
    }
}

impl Source for Files {
    fn next_record(&mut self) -> Result<Option<Record>> {
        self.next_graph().map_err(|error| match error.kind() {
            // A broken file costs only its own graph.
            ErrorKind::Io | ErrorKind::Malformed | ErrorKind::Unsupported => {
                self.current = None;
                error.into_invalid_record()
            }
            _ => error,
        })
    }
}

impl Member {
    /// Names the `number`-th graph of the file.
    fn describe(&self, mut record: Record, number: usize) -> Record {
        if let Some(class) = &self.class {
            record = record.with_class(class);
        }
        let file = self.path.file_name().unwrap_or_default().to_string_lossy();
        let name = stem(&self.path).unwrap_or(&file);
        match number {
            1 => record.with_name(name),
            _ => record.with_name(&format!("{name}#{number}")),
        }
    }
}

/// What precedes `.gxl` or `.gxl.gz` in a file's name.
fn stem(path: &Path) -> Option<&str> {
    let name = path.file_name()?.to_str()?;
    let (stem, extension) = name.strip_suffix(".gz").unwrap_or(name).rsplit_once('.')?;
    extension.eq_ignore_ascii_case("gxl").then_some(stem)
}
