//! Writes an `Upload` to the disk, as a folder and as a zip.
//!
//! It replaces or removes only files that an export wrote and nobody has changed since. Any other
//! file in the way stops it before it changes anything.

use super::record::{ExportRecord, FileDigests, digest};
use super::upload::Upload;
use crate::pipeline::zip_file::{self, Node};
use crate::support::digest::Digest;
use crate::support::{console, files};
use anyhow::{Context, Result, bail, ensure};
use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File, Permissions};
use std::io::{BufReader, Read};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Component, Path};

const ADVICE: &str = "move it or delete it, or choose another --out";

/// Writes `out/FORMAT/` and `out/FORMAT.zip`.
pub fn write(upload: &Upload, out: &Path, format: &str) -> Result<()> {
    let (folder, zip) = (out.join(format), out.join(format!("{format}.zip")));
    let record_path = out.join(format!(".{format}.written"));
    let (before, entries) = (ExportRecord::read(&record_path), upload.zip_entries());
    let mut after = ExportRecord::default();
    for (path, node) in &upload.on_disk {
        after.on_disk.insert(path.clone(), vec![digest(node)]);
    }
    for (path, node) in &entries {
        after.in_zip.insert(path.clone(), vec![digest(node)]);
    }
    let old_files = replaceable_files(&folder, &before, &after)?;
    let old_entries = replaceable_entries(&zip, &before, &after)?;

    // While files change, the record lists both versions. So an interrupted export can be redone.
    let mut transitional = ExportRecord::default();
    let parts = [
        (&mut transitional.on_disk, &after.on_disk, &old_files),
        (&mut transitional.in_zip, &after.in_zip, &old_entries),
    ];
    for (both, new, old) in parts {
        both.clone_from(new);
        for (path, digest) in old {
            both.entry(path.clone()).or_default().push(*digest);
        }
    }
    transitional.write(&record_path)?;

    let is_stale = |path: &&String| !upload.on_disk.contains_key(*path);
    for stale in old_files.keys().filter(is_stale) {
        remove(&folder, &folder.join(stale))?;
    }
    for (name, node) in &upload.on_disk {
        let path = folder.join(name);
        let lost_its_mode = matches!(node, Node::Script(_)) && !files::is_executable(&path);
        if old_files.get(name) != Some(&digest(node)) || lost_its_mode {
            replace_file(&folder, &path, node)
                .with_context(|| format!("cannot write {}", path.display()))?;
        }
    }
    let entries = entries.iter().map(|(path, node)| (&**path, *node));
    zip_file::write_with_newest(&zip, entries, upload.newest_zip_entry.as_deref())?;
    after.write(&record_path)
}

/// Returns the existing files that may be replaced, with their digests. Fails if another file is
/// in the way.
fn replaceable_files(
    folder: &Path,
    before: &ExportRecord,
    after: &ExportRecord,
) -> Result<BTreeMap<String, Digest>> {
    let is_inside = |name: &&String| {
        let mut parts = Path::new(name).components();
        parts.all(|part| matches!(part, Component::Normal(_)))
    };
    let recorded: BTreeSet<&String> = before.paths().filter(is_inside).collect();
    let mut ours = BTreeMap::new();
    for name in &recorded | &after.paths().collect() {
        let path = folder.join(name);
        let Ok(metadata) = path.symlink_metadata() else {
            continue;
        };
        let shown = path.display();
        let found =
            hash_file(&path, &metadata, before).with_context(|| format!("cannot read {shown}"))?;
        let is_ours =
            |found: &FileDigests| before.has_file(name, found) || after.has_file(name, found);
        match found.filter(is_ours) {
            Some(found) => _ = ours.insert(name.clone(), found.digest),
            None if !after.on_disk.contains_key(name) => console::notice(format_args!(
                "{shown} is no longer exported, but was edited, so it stays"
            )),
            None if recorded.contains(name) => bail!(
                "{shown} was edited after an export wrote it: make the change in the package, \
                 and then {ADVICE}"
            ),
            None => bail!("{shown} is in the way, and no export wrote it: {ADVICE}"),
        }
    }
    Ok(ours)
}

/// Hashes a file or a symbolic link. Returns `None` for anything else, such as a folder.
fn hash_file(
    path: &Path,
    metadata: &fs::Metadata,
    record: &ExportRecord,
) -> Result<Option<FileDigests>> {
    if metadata.is_symlink() {
        return Ok(FileDigests::of_link(fs::read_link(path)?.as_os_str().as_bytes()).ok());
    }
    let hash = |start: &[u8]| Digest::of_reader(start.chain(File::open(path)?));
    let read = || record.file_digests(metadata.len(), hash);
    metadata.is_file().then(read).transpose()
}

/// Returns the entries of the existing zip, with their digests. Fails unless an export wrote all.
fn replaceable_entries(
    path: &Path,
    before: &ExportRecord,
    after: &ExportRecord,
) -> Result<BTreeMap<String, Digest>> {
    let mut ours = BTreeMap::new();
    if path.symlink_metadata().is_err() {
        return Ok(ours);
    }
    let mut read = || {
        ensure!(path.is_file(), "it is not a file");
        let mut zip = zip::ZipArchive::new(BufReader::new(File::open(path)?))?;
        ensure!(!zip.is_empty(), "it is empty");
        for index in 0..zip.len() {
            let entry = zip.by_index(index)?;
            let (name, size, is_link) =
                (entry.name()?.to_string(), entry.size(), entry.is_symlink());
            // An export never compresses, so a foreign zip is refused without being unpacked.
            ensure!(entry.compressed_size() == size, "{name} is compressed");
            drop(entry);
            let found = match is_link {
                true => FileDigests::of_link(zip.by_index(index)?)?,
                false => before.file_digests(size, |start| {
                    Digest::of_reader(start.chain(zip.by_index(index)?.take(size)))
                })?,
            };
            let is_ours = before.has_entry(&name, &found) || after.has_entry(&name, &found);
            ensure!(is_ours, "it holds another {name}");
            ours.insert(name, found.digest);
        }
        Ok(())
    };
    if let Err(reason) = read() {
        let path = path.display();
        bail!("{path} is in the way, and is not as an export wrote it ({reason}): {ADVICE}");
    }
    Ok(ours)
}

/// Removes a file, and then each folder above it in `folder` that has become empty.
fn remove(folder: &Path, path: &Path) -> Result<()> {
    fs::remove_file(path).with_context(|| format!("cannot remove {}", path.display()))?;
    let is_inside = |parent: &&Path| *parent != folder;
    let mut parents = path.ancestors().skip(1).take_while(is_inside);
    // This fails, rightly, at the first folder that still holds something.
    let _ = parents.try_for_each(fs::remove_dir);
    Ok(())
}

/// Replaces a file by an atomic rename, because half a file would look like an edited one. The old
/// file is never opened, because it may be a link to another test.
fn replace_file(folder: &Path, path: &Path, node: &Node) -> Result<()> {
    files::create_folder(path.parent().expect("inside the export's folder"))?;
    let mut builder = tempfile::Builder::new();
    let mode = Permissions::from_mode(node.mode());
    builder.prefix(".dab-").permissions(mode);
    let new = match node {
        Node::Link(target) => {
            let link = builder.make_in(folder, |link| symlink(target, link))?;
            link.into_temp_path()
        }
        Node::File(bytes) | Node::Script(bytes) => {
            let mut file = builder.tempfile_in(folder)?;
            bytes.copy_to(file.as_file_mut())?;
            file.into_temp_path()
        }
    };
    Ok(new.persist(path)?)
}
