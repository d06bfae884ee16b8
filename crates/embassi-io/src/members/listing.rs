//! Which files of a folder, an archive or a collection are its members.

use std::path::{Component, Path, PathBuf};

use hashbrown::HashMap;

use super::member::Member;
use crate::context::{Context, Topic};
use crate::error::{Origin, WHOLE_FILE, quote};
use crate::file_name::FileName;
use crate::input::{Text, files_in};
use crate::{Format, Result};

/// What lies beside graph files, and is passed over without a word.
const OTHER_EXTENSIONS: &str =
    "cxl dtd embassi html ipynb jpeg jpg log md pdf png py sh svg toml xsd yaml yml";
const OTHER_STEMS: [&str; 4] = ["readme", "license", "licence", "copying"];

pub type Members = Vec<Result<Member>>;

/// The files of a folder by name, or else those of its subfolders, such as `train` and `test`.
pub fn folder(folder: &Path, context: &Context) -> Result<Members> {
    let (folders, mut files): (Vec<_>, Vec<_>) = files_in(folder)?
        .into_iter()
        .partition(|path| path.is_dir());
    // A pipe or a device would be waited for.
    files.retain(|path| path.is_file() || !path.exists());
    let is_promising = |path: &PathBuf| promise(path).is_some_and(|format| format != Format::Json);
    let mut below = Vec::new();
    for inner in &folders {
        collect(inner, &mut below);
    }
    let has_own = files.iter().any(is_promising);
    // Where no name promises graphs, those below are as likely as the folder's own.
    let is_missed = |path: &&PathBuf| is_promising(path) || !has_own && !is_other(path);
    if !has_own && (below.iter().any(is_promising) || files.iter().all(|path| is_other(path))) {
        files.append(&mut below);
    } else if let Some(example) = below.iter().find(is_missed) {
        let example = quote(
            &example
                .strip_prefix(folder)
                .unwrap_or(example)
                .to_string_lossy(),
        );
        let text = format!(
            "it has graph files of its own, so those in subfolders, such as {example}, are not read"
        );
        context.warn(Topic::Subfolders, || {
            Origin::of(folder).warning(WHOLE_FILE, text)
        });
    }
    let members = select(files.into_iter().enumerate().collect(), folder, context);
    context.add_files(members.iter().flatten().map(|member| member.path.clone()));
    Ok(members)
}

/// Links to folders are not followed further, since they may lead in a circle.
fn collect(folder: &Path, files: &mut Vec<PathBuf>) {
    let Ok(paths) = files_in(folder) else {
        // It is reported as a file that cannot be read, if it is wanted at all.
        return files.push(folder.into());
    };
    for path in paths {
        if path.is_file() {
            files.push(path);
        } else if path.is_dir() && !path.is_symlink() {
            collect(&path, files);
        }
    }
}

/// The files of an archive by path, at any depth.
pub fn archive(names: &[String], context: &Context) -> Members {
    // Archives made on macOS shadow each file with one of metadata.
    let is_hidden = |part: &str| part.starts_with('.') && part != "." || part == "__MACOSX";
    let files = names.iter().enumerate();
    let files = files.filter(|(_, name)| !name.ends_with('/') && !name.split('/').any(is_hidden));
    let mut files: Vec<(usize, PathBuf)> =
        files.map(|(entry, name)| (entry, name.into())).collect();
    files.sort_by(|one, other| one.1.cmp(&other.1));
    select(files, Path::new(""), context)
}

/// The files that the elements below the root name, relative to the collection's folder.
#[cfg(feature = "gxl")]
pub fn collection(text: Text, folder: &Path) -> Result<Members> {
    let mut xml = crate::attributed::xml::Xml::new(text);
    xml.root("GraphCollection")?;
    let mut members = Vec::new();
    while !xml.is_outside_root() {
        let Some(element) = xml.child()? else {
            continue;
        };
        let Some(file) = element.attribute("file") else {
            continue;
        };
        let relative = PathBuf::from(file.replace('\\', "/"));
        let is_inside = |part| matches!(part, Component::Normal(_) | Component::CurDir);
        let path = folder.join(&relative);
        members.push(if relative.components().all(is_inside) && path.is_file() {
            xml.context.add_files([path.clone()]);
            Ok(Member {
                stem: stem(&path),
                path,
                entry: 0,
                class: element.attribute("class"),
                is_certain: true,
            })
        } else {
            let cause = format!(
                "{} is not a file in or below the collection's folder",
                quote(&file)
            );
            Err(xml.origin.invalid(element.line, cause))
        });
    }
    Ok(members)
}

fn select(mut files: Vec<(usize, PathBuf)>, root: &Path, context: &Context) -> Members {
    files.retain(|(_, path)| !is_other(path));
    let chosen = context.options.format;
    if chosen.is_some() && files.iter().any(|(_, path)| promise(path) == chosen) {
        files.retain(|(_, path)| promise(path) == chosen);
    }
    let mut namesakes = HashMap::new();
    for (_, path) in &files {
        let (folder, is_shared) = namesakes
            .entry(stem(path))
            .or_insert((path.parent(), false));
        *is_shared |= *folder != path.parent();
    }
    let member = |(entry, path): &(usize, PathBuf)| {
        let mut stem = stem(path);
        if namesakes[&stem].1 {
            let relative = path.strip_prefix(root).unwrap_or(path).to_string_lossy();
            stem = FileName::new(&relative).stem.into();
        }
        Ok(Member {
            path: path.clone(),
            entry: *entry,
            stem,
            class: None,
            // Much else is JSON too.
            is_certain: chosen.is_some()
                || promise(path).is_some_and(|format| format != Format::Json),
        })
    };
    files.iter().map(member).collect()
}

fn promise(path: &Path) -> Option<Format> {
    Format::of_extension(&FileName::new(&path.to_string_lossy()).extension)
}

fn stem(path: &Path) -> String {
    FileName::new(&path.file_name().unwrap_or_default().to_string_lossy())
        .stem
        .into()
}

fn is_other(path: &Path) -> bool {
    let extension = FileName::new(&path.to_string_lossy()).extension;
    OTHER_EXTENSIONS.split(' ').any(|other| other == extension)
        || promise(path).is_none() && OTHER_STEMS.contains(&stem(path).to_lowercase().as_str())
}
