//! The folder that receives the pages. It may hold pages of an earlier run, and files of the user's.
//!
//! Each page ends with a checksum of its name and contents. Only a file with the right checksum is
//! ever replaced or removed, so a page that the user has edited or copied is safe.

use crate::support::digest::Digest;
use crate::support::{console, files};
use anyhow::{Context, Result, ensure};
use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

pub const INDEX: &str = "index.html";
const CHECKSUM_START: &str = "<!-- dab feedback ";
/// A character takes up to four bytes, and most file systems allow 255 bytes in a name.
const MOST_STEM_CHARACTERS: usize = 50;
/// Windows cannot store a file with one of these stems, even with a digit after it.
const DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "com", "lpt"];

pub struct FeedbackFolder {
    path: PathBuf,
    /// The names of the unchanged pages of an earlier run.
    old_pages: Vec<String>,
    /// The names of all other files, in lower case, since some file systems ignore case.
    users_files: HashSet<String>,
}

impl FeedbackFolder {
    /// Looks at what the folder holds. The folder need not exist yet.
    pub fn open(path: &Path) -> Result<FeedbackFolder> {
        let mut folder = FeedbackFolder {
            path: path.into(),
            old_pages: Vec::new(),
            users_files: HashSet::new(),
        };
        if path.exists() {
            let listed = folder.list();
            listed.with_context(|| format!("cannot write feedback into {}", path.display()))?;
        }
        ensure!(
            !folder.users_files.contains(INDEX),
            "{} was not written by --feedback, or has been edited since; \
             move it away, or name another folder",
            path.join(INDEX).display()
        );
        Ok(folder)
    }

    fn list(&mut self) -> Result<()> {
        for entry in fs::read_dir(&self.path)? {
            let entry = entry?;
            let name = entry.file_name().to_string_lossy().into_owned();
            if entry.file_type()?.is_file() && is_unchanged_page(&entry.path(), &name) {
                self.old_pages.push(name);
            } else {
                self.users_files.insert(name.to_lowercase());
            }
        }
        Ok(())
    }

    /// Returns the pages of an earlier run, which may lie among the class's files.
    pub fn old_pages(&self) -> impl Iterator<Item = PathBuf> {
        self.old_pages.iter().map(|name| self.path.join(name))
    }

    /// Gives each student a file name that is safe on any system, and that no other file has.
    pub(super) fn page_names(&self, students: impl Iterator<Item = String>) -> Vec<String> {
        let mut taken = HashSet::from([INDEX.to_string()]);
        let name_for = |student: String| {
            let stem = safe_stem(&student);
            let (mut name, mut number) = (format!("{stem}.html"), 1);
            loop {
                if self.users_files.contains(&name.to_lowercase()) {
                    console::notice(format_args!(
                        "{} was not written by --feedback, or has been edited since; it is kept",
                        self.path.join(&name).display()
                    ));
                } else if taken.insert(name.to_lowercase()) {
                    return name;
                }
                number += 1;
                name = format!("{stem}-{number}.html");
            }
        };
        students.map(name_for).collect()
    }

    pub(super) fn write_page(&self, name: &str, html: String) -> Result<PathBuf> {
        let (path, checksum) = (self.path.join(name), checksum_line(name, &html));
        files::write(&path, (html + &checksum).as_bytes())?;
        Ok(path)
    }

    /// Removes the pages of an earlier run that have not just been replaced.
    pub(super) fn remove_stale_pages(&self, current: &[String]) -> Result<()> {
        let is_stale = |name: &&String| *name != INDEX && !current.contains(name);
        for name in self.old_pages.iter().filter(is_stale) {
            // The user may have edited the page while the class was being judged.
            let path = self.path.join(name);
            if is_unchanged_page(&path, name) {
                let removed = fs::remove_file(&path);
                removed.with_context(|| format!("cannot remove {}", path.display()))?;
            }
        }
        Ok(())
    }
}

fn checksum_line(name: &str, html: &str) -> String {
    format!("{CHECKSUM_START}{} -->\n", Digest::of(&(name, html)))
}

fn is_unchanged_page(path: &Path, name: &str) -> bool {
    let has_right_checksum = || {
        let text = String::from_utf8(files::read(path, files::MAX_TEXT).ok()?).ok()?;
        let (html, line) = text.split_at(text.rfind(CHECKSUM_START)?);
        Some(line == checksum_line(name, html))
    };
    name.ends_with(".html") && has_right_checksum() == Some(true)
}

/// Keeps the letters and digits of any alphabet, with `-` between the words.
fn safe_stem(student: &str) -> String {
    let words = student.split(|character: char| !character.is_alphanumeric());
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    let stem: String = words.join("-").chars().take(MOST_STEM_CHARACTERS).collect();
    let letters = stem.trim_end_matches(char::is_numeric).to_lowercase();
    if stem.is_empty() {
        "student".into()
    } else if DEVICES.contains(&letters.as_str()) {
        format!("student-{stem}")
    } else {
        stem
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_student_gets_a_safe_name_of_their_own() {
        let folder = FeedbackFolder::open("no such folder".as_ref()).unwrap();
        let long = "王".repeat(200);
        let students = [
            "Ann Li", "ann_li", "Ann-Li-2", "../../x", "index", "COM1", "?#%", &long,
        ];
        let names = folder.page_names(students.into_iter().map(String::from));
        let expected = [
            "Ann-Li",
            "ann-li-2",
            "Ann-Li-2-2",
            "x",
            "index-2",
            "student-COM1",
            "student",
            &"王".repeat(50),
        ];
        assert_eq!(names, expected.map(|stem| format!("{stem}.html")));
    }
}
