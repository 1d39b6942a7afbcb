//! Lists the files of a folder or a zip, in one form for both. Hidden files are left out.

use super::code_page::{self, CodePage, RawName};
use super::listed_file::{ListedFile, Location};
use super::zip_reader::{self, Zip};
use crate::sandbox::scratch;
use crate::support::console;
use anyhow::{Context, Result, ensure};
use std::collections::HashMap;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use walkdir::{DirEntry, WalkDir};

/// This limit stops a walk through a whole disk that was named by mistake.
const MOST_FILES: usize = 200_000;
const MOST_LINK_BYTES: u64 = 4096;
const MAC_FOLDER: &str = "__MACOSX";

#[derive(Clone, Copy, PartialEq)]
pub enum Links {
    Follow,
    /// Links are listed, but cannot be read.
    Refuse,
}

pub struct Listing {
    pub entries: Vec<ListedFile>,
    /// The code page of the names, if it had to be guessed.
    pub guessed: Option<CodePage>,
    /// Whether macOS has left its `__MACOSX` folder.
    pub has_mac_folder: bool,
}

/// Tells whether `path` is a folder or a zip.
pub fn is_collection(path: &Path) -> bool {
    let starts_as_zip = || {
        let mut start = [0; 4];
        let read = File::open(path).and_then(|mut file| file.read_exact(&mut start));
        read.is_ok() && &start == b"PK\x03\x04"
    };
    let extension = path.extension().unwrap_or_default();
    path.is_dir() || extension.eq_ignore_ascii_case("zip") || (path.is_file() && starts_as_zip())
}

impl Listing {
    pub fn of(path: &Path, links: Links, names: Option<CodePage>) -> Result<Listing> {
        let name = path.display().to_string();
        if path.is_dir() {
            return of_folder(path, links, names).with_context(|| format!("cannot list {name}"));
        }
        let file = fs::metadata(path).with_context(|| format!("cannot read {name}"))?;
        ensure!(is_collection(path), "{name} is neither a folder nor a zip");
        let zip = Zip::open(path, &name, zip_reader::allowance(file.len()), names)?;
        of_zip(zip, &name, links)
    }

    /// Lists a zip that is itself a listed file. Its links are not followed.
    pub fn inside(entry: &ListedFile, names: Option<CodePage>) -> Result<Listing> {
        let Location::Zip(outer, index) = &entry.location else {
            let path = entry.on_disk().context("it is no file")?;
            return Listing::of(path, Links::Refuse, names);
        };
        let (mut file, copy) = tempfile::NamedTempFile::new_in(scratch()?)?.keep()?;
        entry.copy_to(&mut file, u64::MAX)?;
        // The inner zip gets only its share of the outer allowance. Otherwise each level of
        // nesting would multiply the limit.
        let share = outer.size(*index) as f64 / outer.expanded_size().max(1) as f64;
        let allowance = (outer.allowance as f64 * share) as u64;
        let zip = Zip::open(&copy, &entry.name, allowance, names)?;
        of_zip(zip, &entry.name, Links::Refuse)
    }

    /// DMOJ keeps a problem's tests in a zip beside its `init.yml`. This replaces that zip by its
    /// files.
    pub fn with_data_zip(mut self) -> Result<Listing> {
        let beside = |entry: &ListedFile| entry.path.strip_suffix("init.yml").map(String::from);
        let folders: Vec<String> = self.entries.iter().filter_map(beside).collect();
        let is_data = |entry: &mut ListedFile| {
            let folder = entry.path.strip_suffix(entry.file_name());
            entry.path.ends_with(".zip") && folders.iter().any(|known| Some(&**known) == folder)
        };
        let zips: Vec<ListedFile> = self.entries.extract_if(.., is_data).collect();
        for zip in zips {
            for inner in Listing::inside(&zip, None)?.entries {
                let path = format!("{}/{}", zip.path, inner.path);
                self.entries.push(ListedFile { path, ..inner });
            }
        }
        Ok(self)
    }
}

/// Tells whether a part of a path is hidden, or clutter that a system leaves behind.
fn is_hidden(part: &str) -> bool {
    let is_clutter = |name: &&str| part.eq_ignore_ascii_case(name);
    let clutter = [MAC_FOLDER, "Thumbs.db", "desktop.ini", "__pycache__"];
    (part.starts_with('.') && part != "..") || clutter.iter().any(is_clutter)
}

fn refused_link() -> Location {
    Location::Unreadable("it is a link, and links are not followed".into())
}

fn of_folder(folder: &Path, links: Links, names: Option<CodePage>) -> Result<Listing> {
    let mut has_mac_folder = false;
    let is_visible = |entry: &DirEntry| {
        has_mac_folder |= entry.file_name() == MAC_FOLDER;
        entry.depth() == 0 || !is_hidden(&entry.file_name().to_string_lossy())
    };
    let walk = WalkDir::new(folder).follow_links(links == Links::Follow);
    let (steps, mut found) = (walk.sort_by_file_name().into_iter(), Vec::new());
    for step in steps.filter_entry(is_visible) {
        found.extend(file_at(step)?);
        ensure!(
            found.len() <= MOST_FILES,
            "it holds more than {MOST_FILES} files"
        );
    }

    let raw_names = found.iter().map(|(path, _)| {
        let below = path.strip_prefix(folder).unwrap_or(path).as_os_str();
        let (bytes, known_utf8) = (below.as_encoded_bytes(), below.to_str().is_some());
        RawName { bytes, known_utf8 }
    });
    let (paths, guessed) = code_page::decode_all(&raw_names.collect::<Vec<_>>(), names);
    let is_linked = |real: &Path| {
        let mut below = real.ancestors().take_while(|&part| part != folder);
        below.any(Path::is_symlink)
    };
    let named = found.into_iter().zip(paths);
    let entries = named.map(|((real, location), path)| ListedFile {
        name: folder.join(&path).display().to_string(),
        path,
        occurrence: 1,
        is_link: is_linked(&real),
        location,
    });
    Ok(Listing {
        entries: entries.collect(),
        guessed,
        has_mac_folder,
    })
}

/// Returns the file that one step of a walk found. An unreadable path is listed as such, so that
/// it does not stop the walk.
fn file_at(step: Result<DirEntry, walkdir::Error>) -> Result<Option<(PathBuf, Location)>> {
    let error = match step {
        Ok(entry) if entry.file_type().is_file() => {
            return Ok(Some((
                entry.path().into(),
                Location::Disk(entry.into_path()),
            )));
        }
        Ok(entry) if entry.file_type().is_symlink() && entry.depth() > 0 => {
            return Ok(Some((entry.into_path(), refused_link())));
        }
        Ok(_) => return Ok(None),
        Err(error) => error,
    };
    let Some(path) = error.path().filter(|_| error.depth() > 0) else {
        return Err(error.into());
    };
    if is_hidden(&path.file_name().unwrap_or_default().to_string_lossy()) {
        return Ok(None);
    }
    let Some(cause) = error.io_error() else {
        let link = path.display();
        console::notice(format_args!(
            "{link} is not followed: it leads to a folder above it"
        ));
        return Ok(None);
    };
    Ok(Some((path.into(), Location::Unreadable(cause.to_string()))))
}

fn of_zip(zip: Zip, name: &str, links: Links) -> Result<Listing> {
    let zip = Arc::new(zip);
    let paths: Vec<String> = zip.paths.iter().map(|path| without_dots(path)).collect();
    let index_of: HashMap<&str, usize> = paths.iter().map(String::as_str).zip(0..).collect();
    let (mut entries, mut occurrences) = (Vec::new(), HashMap::new());
    for (index, path) in paths.iter().enumerate() {
        // An absolute path must be reported, even if it passes through a hidden folder.
        let hidden = !path.starts_with('/') && path.split('/').any(is_hidden);
        if hidden || path.is_empty() || zip.paths[index].ends_with('/') {
            continue;
        }
        let seen = occurrences.entry(path).and_modify(|seen| *seen += 1);
        let occurrence = *seen.or_insert(1);
        let location = match (zip.is_link(index), links) {
            (false, _) => Location::Zip(zip.clone(), index),
            (true, Links::Follow) => link_target(&zip, index, &index_of)?,
            (true, Links::Refuse) => refused_link(),
        };
        let written = &zip.paths[index];
        entries.push(ListedFile {
            name: match occurrence {
                1 => format!("{name}:{written}"),
                _ => format!("{name}:{written}#{occurrence}"),
            },
            path: path.clone(),
            occurrence,
            is_link: zip.is_link(index),
            location,
        });
    }
    let mut parts = paths.iter().flat_map(|path| path.split('/'));
    let has_mac_folder = parts.any(|part| part == MAC_FOLDER);
    Ok(Listing {
        entries,
        guessed: zip.guessed,
        has_mac_folder,
    })
}

fn without_dots(path: &str) -> String {
    let parts: Vec<&str> = path.split('/').filter(|&part| part != ".").collect();
    parts.join("/")
}

/// Resolves a link to another entry of the same zip. It is never looked up on the disk.
fn link_target(zip: &Arc<Zip>, link: usize, index_of: &HashMap<&str, usize>) -> Result<Location> {
    let mut target = Vec::new();
    zip.copy_to(link, &mut target, MOST_LINK_BYTES)?;
    let target = String::from_utf8_lossy(&target);
    let resolve = || {
        let mut parts: Vec<&str> = zip.paths[link].split('/').collect();
        parts.pop();
        for part in target.split('/') {
            match part {
                ".." => drop(parts.pop()?),
                _ => parts.push(part),
            }
        }
        let index = *index_of.get(without_dots(&parts.join("/")).as_str())?;
        (!zip.is_link(index) && !zip.paths[index].ends_with('/')).then_some(index)
    };
    Ok(match resolve() {
        Some(index) => Location::Zip(zip.clone(), index),
        None => Location::Unreadable(format!(
            "it links to {target:?}, which is no file of the zip"
        )),
    })
}
