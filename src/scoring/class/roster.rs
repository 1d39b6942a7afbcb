//! Divides a class's files among the students. Each loose program is one student's submission, and
//! so is each folder.

use super::folder::{ChoiceRules, Folder};
use super::main_name::MainName;
use super::moodle::{self, MoodleStudent};
use super::only_folder;
use super::options::{ClassOptions, Several};
use super::unpack::{ClassFile, unpack};
use crate::pipeline::compile::{ClassSubmission, SubmissionFolder};
use crate::support::console;
use crate::support::text::some_of;
use crate::toolchain::{FileKind, Languages};
use anyhow::{Result, bail, ensure};
use serde::Serialize;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct Roster {
    /// The temporary folder to which the class was copied.
    pub(super) folder: PathBuf,
    /// The students, in the natural order of their names.
    pub(super) students: Vec<Student>,
    pub(super) skipped: Vec<Skipped>,
}

pub struct Student {
    /// The name of the student's file or folder.
    pub name: String,
    pub moodle: Option<MoodleStudent>,
    /// The best of these programs counts. If there is none, the notes say why.
    pub candidates: Vec<Candidate>,
    pub notes: Vec<String>,
}

pub struct Candidate {
    /// The path of the program in the class.
    pub path: String,
    /// The path of the program in the student's folder.
    pub own_path: String,
    pub submission: ClassSubmission,
}

/// A loose file that is not a program.
#[derive(Serialize)]
pub struct Skipped {
    pub name: String,
    pub reason: String,
}

impl Roster {
    /// Reads the class in a folder or a zip. A class without any submission is an error.
    pub fn read(path: &Path, options: &ClassOptions, languages: &Languages) -> Result<Roster> {
        let class = unpack(path, options.names, &options.ignored, languages)?;
        let main = options.main.as_deref();
        let main = main.and_then(|name| MainName::new(name, options.several.is_some()));
        let top = Folder {
            class: &class.folder,
            path: "",
            files: class.files.iter().collect(),
        };
        let mut roster = Roster {
            folder: class.folder.clone(),
            ..Roster::default()
        };
        roster.add_class(&top, main.as_ref(), options.several);
        let by_name = |a: &Student, b: &Student| natord::compare_ignore_case(&a.name, &b.name);
        roster.students.sort_by(by_name);

        if roster.students.is_empty() {
            let (name, skipped) = (path.display(), some_of(&roster.skipped, 4));
            ensure!(skipped.is_empty(), "{name} holds no submissions; {skipped}");
            bail!("{name} holds no submissions");
        }
        let is_main = |student: &Student| student.name.to_lowercase().starts_with("main.");
        if roster.students.len() > 1 && roster.students.iter().any(is_main) {
            console::notice(
                "each loose file is judged alone; name the main file of a larger program",
            );
        }
        Ok(roster)
    }

    /// Returns every program that will be compiled.
    pub fn submissions(&self) -> Vec<ClassSubmission> {
        let all = self.students.iter().flat_map(|student| &student.candidates);
        all.map(|candidate| candidate.submission.clone()).collect()
    }

    fn add_class(&mut self, top: &Folder, main: Option<&MainName>, several: Option<Several>) {
        let (loose, folders) = split(top);
        let has_loose_programs = loose.iter().any(|file| file.kind != FileKind::Unknown);
        if has_loose_programs && several.is_some() {
            console::notice(
                "--several chooses within a student's folder; each loose file is judged by itself",
            );
        }
        for file in loose {
            self.add_loose_file(top, file);
        }
        if let ([only], false) = (&folders[..], has_loose_programs) {
            let is_class = !only_folder::is_one_students(only, main, several);
            if only.runnable_files().len() > 1 {
                let whose = match is_class {
                    true => "the whole class's",
                    false => "one student's",
                };
                let name = only.name();
                console::notice(format_args!(
                    "{name} is the only folder, and is taken as {whose}"
                ));
            }
            if is_class {
                return self.add_class(only, main, several);
            }
        }
        let rules = ChoiceRules {
            main,
            several,
            other_tasks: main.map_or_else(BTreeSet::new, |main| other_tasks(&folders, main)),
        };
        for folder in &folders {
            if !is_extra_moodle_folder(folder, &folders) {
                self.students.push(Student::of_folder(folder, &rules));
            }
        }
    }

    fn add_loose_file(&mut self, top: &Folder, file: &ClassFile) {
        let name = top.own_path(file).to_string();
        let is_program = file.kind != FileKind::Unknown;
        // A broken zip or a link to a folder may hold a student's program.
        let may_hold_program = file.is_zip() || !name.contains('.');
        let (candidate, note) = match (&file.obstacle, &file.renaming_advice) {
            (None, _) if is_program => (
                Some(Candidate::new(top, file, SubmissionFolder::Shared)),
                None,
            ),
            (Some(reason), _) if is_program || may_hold_program => (None, Some(reason.clone())),
            (_, Some(advice)) => (None, Some(advice.clone())),
            (obstacle, None) => {
                let reason = obstacle.clone().unwrap_or("no known language".into());
                return self.skipped.push(Skipped { name, reason });
            }
        };
        self.students.push(Student {
            name,
            moodle: None,
            candidates: Vec::from_iter(candidate),
            notes: Vec::from_iter(note),
        });
    }
}

impl fmt::Display for Skipped {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "skipped {}: {}", self.name, self.reason)
    }
}

impl Student {
    fn of_folder(folder: &Folder, rules: &ChoiceRules) -> Student {
        let moodle = MoodleStudent::of_folder(folder.name());
        let is_only_text = moodle.is_some() && !moodle::is_file_folder(folder.name());
        let (programs, notes) = match folder.choose(rules) {
            Ok(choice) => (choice.programs, choice.notes),
            Err(_) if is_only_text && folder.runnable_files().is_empty() => {
                let reason = "no file was handed in, only online text";
                (Vec::new(), vec![reason.into()])
            }
            Err(reason) => (Vec::new(), vec![reason]),
        };
        let own_files = SubmissionFolder::Own(folder.class.join(folder.path));
        let candidate = |file| Candidate::new(folder, file, own_files.clone());
        Student {
            name: folder.name().into(),
            moodle,
            candidates: programs.into_iter().map(candidate).collect(),
            notes,
        }
    }
}

impl Candidate {
    fn new(folder: &Folder, file: &ClassFile, own_files: SubmissionFolder) -> Candidate {
        let main = folder.class.join(&file.path);
        Candidate {
            path: file.path.clone(),
            own_path: folder.own_path(file).into(),
            submission: ClassSubmission {
                main,
                folder: own_files,
            },
        }
    }
}

/// Tells whether a folder holds only the online text of a student who also uploaded files.
fn is_extra_moodle_folder(folder: &Folder, all: &[Folder]) -> bool {
    let student = MoodleStudent::of_folder(folder.name());
    let has_their_files = |other: &Folder| {
        moodle::is_file_folder(other.name()) && MoodleStudent::of_folder(other.name()) == student
    };
    let is_text = !moodle::is_file_folder(folder.name()) && folder.runnable_files().is_empty();
    is_text && all.iter().any(has_their_files)
}

/// Returns the names of the folders that any student keeps beside the folder for this task.
fn other_tasks(folders: &[Folder], main: &MainName) -> BTreeSet<String> {
    let siblings = |folder: &Folder| {
        let files = folder.runnable_files();
        let paths: Vec<&str> = files.iter().map(|file| folder.own_path(file)).collect();
        main.sibling_folders(&paths)
    };
    folders.iter().flat_map(siblings).collect()
}

/// Returns the files and the folders that lie directly in `top`.
fn split<'a>(top: &Folder<'a>) -> (Vec<&'a ClassFile>, Vec<Folder<'a>>) {
    let (mut loose, mut folders) = (Vec::new(), BTreeMap::<&str, Vec<_>>::new());
    for &file in &top.files {
        match top.own_path(file).split_once('/') {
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
