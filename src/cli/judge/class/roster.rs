//! Who handed in what: each loose program is a student's, and so is each folder.

use super::folder::{Choice, Folder};
use super::unpack::{HandedIn, Unpacked};
use crate::pipeline::compile::{Member, Scope};
use crate::support::console;
use crate::toolchain::FileKind;
use serde::Serialize;
use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

#[derive(Default)]
pub struct Roster {
    /// In the natural order of their names.
    pub students: Vec<Student>,
    pub skipped: Vec<Skipped>,
}

pub struct Student {
    pub name: String,
    /// With its path in the class. `None` where the note says why there is none.
    pub program: Option<(String, Member)>,
    pub note: Option<String>,
}

/// A loose file that is no program.
#[derive(Serialize)]
pub struct Skipped {
    pub name: String,
    pub reason: String,
}

impl Roster {
    /// `stem` decides among several programs in a student's folder.
    pub fn of(class: &Unpacked, stem: Option<&str>) -> Roster {
        let mut roster = Roster::default();
        let files = class.files.iter().collect();
        roster.add_all(
            Folder {
                class: &class.folder,
                path: "",
                files,
            },
            stem,
        );
        let by_name = |a: &Student, b: &Student| natord::compare_ignore_case(&a.name, &b.name);
        roster.students.sort_by(by_name);
        roster
    }

    fn add_all(&mut self, top: Folder, stem: Option<&str>) {
        let (loose, folders) = split(&top);
        let has_loose_programs = loose.iter().any(|file| file.kind != FileKind::Unknown);
        let is_alone = folders.len() == 1 && !has_loose_programs;
        for file in loose {
            self.add_loose(top.class, &file.path[top.path.len()..], file);
        }
        for folder in folders {
            let name = folder.path[top.path.len()..].trim_end_matches('/');
            let is_class = is_alone && !folder.looks_personal(stem);
            if is_alone && folder.programs().len() > 1 {
                let whose = if is_class {
                    "the whole class's"
                } else {
                    "one student's"
                };
                console::notice(format_args!(
                    "{name} is the only folder, and is taken as {whose}"
                ));
            }
            if is_class {
                self.add_all(folder, stem);
            } else {
                self.students.push(Student::of_folder(name, &folder, stem));
            }
        }
    }

    fn add_loose(&mut self, class: &Path, name: &str, file: &HandedIn) {
        let is_program = file.kind != FileKind::Unknown;
        // A broken zip, or a link to a folder.
        let may_hold_one = file.is_zip() || !name.contains('.');
        let (name, note) = (name.to_string(), file.obstacle.clone());
        if is_program || (may_hold_one && note.is_some()) {
            let program = program(class, &file.path, Scope::AmongRivals);
            let program = note.is_none().then_some(program);
            self.students.push(Student {
                name,
                program,
                note,
            });
        } else {
            let reason = note.unwrap_or("no known language".into());
            self.skipped.push(Skipped { name, reason });
        }
    }
}

impl fmt::Display for Skipped {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "skipped {}: {}", self.name, self.reason)
    }
}

impl Student {
    fn of_folder(name: &str, folder: &Folder, stem: Option<&str>) -> Student {
        let scope = Scope::OwnFolder(folder.class.join(folder.path));
        let (program, note) = match folder.choose(stem) {
            Choice::Program { path, note } => (Some(program(folder.class, path, scope)), note),
            Choice::None(reason) => (None, Some(reason)),
        };
        Student {
            name: name.into(),
            program,
            note,
        }
    }
}

fn program(class: &Path, path: &str, scope: Scope) -> (String, Member) {
    let main = class.join(path);
    (path.into(), Member { main, scope })
}

/// The files and the folders directly in `top`.
fn split<'a>(top: &Folder<'a>) -> (Vec<&'a HandedIn>, Vec<Folder<'a>>) {
    let (mut loose, mut folders) = (Vec::new(), BTreeMap::<&str, Vec<_>>::new());
    for &file in &top.files {
        match file.path[top.path.len()..].split_once('/') {
            // A path that leads out of the zip is in nobody's folder.
            None | Some(("" | "..", _)) => loose.push(file),
            Some((first, _)) => {
                let path = &file.path[..=top.path.len() + first.len()];
                folders.entry(path).or_default().push(file);
            }
        }
    }
    let folder = |(path, files)| Folder {
        class: top.class,
        path,
        files,
    };
    (loose, folders.into_iter().map(folder).collect())
}
