//! Decides what it means when everything lies in one folder. That folder is either the whole class,
//! which was zipped with its folder, or the only student.

use super::folder::Folder;
use super::main_name::MainName;
use super::moodle::MoodleStudent;
use super::options::Several;
use super::source::{self, stem_of};
use super::unpack::ClassFile;
use super::versions::split_copy_number;
use std::collections::BTreeSet;

/// Students give their program one of these names when the folder bears their own name.
const USUAL_STEMS: [&str; 3] = ["main", "solution", "sol"];
/// Google Forms puts this between the name of an uploaded file and the name of its sender.
const BEFORE_SENDER: &str = " - ";

pub fn is_one_students(folder: &Folder, main: Option<&MainName>, several: Option<Several>) -> bool {
    if MoodleStudent::of_folder(folder.name()).is_some() {
        return true;
    }
    let Some(mut sources) = folder.sources() else {
        return false;
    };
    let programs = source::programs(&sources).into_iter();
    let programs: Vec<&ClassFile> = programs.map(|program| program.file).collect();
    let has_sender = |file: &&ClassFile| stem_of(file).contains(BEFORE_SENDER);
    if programs.len() > 1 && programs.iter().any(has_sender) {
        return false;
    }

    let is_loose = |file: &ClassFile| !folder.own_path(file).contains('/');
    let is_named =
        |file: &ClassFile| main.is_some_and(|main| main.names_file(folder.own_path(file)));
    let mut named = folder.runnable_files();
    named.retain(|file| is_named(file));
    if !named.is_empty() && named.iter().all(|file| is_loose(file)) {
        return true;
    }

    sources.retain(|source| is_loose(source.file));
    let loose = sources;
    let originals = programs.iter().map(|file| split_copy_number(&file.path).0);
    let distinct_programs = originals.collect::<BTreeSet<_>>().len();
    let has_modules = loose.iter().any(|source| source.is_used_among(&loose));
    let mut stems = loose
        .iter()
        .map(|source| stem_of(source.file).to_lowercase());
    if stems.any(|stem| USUAL_STEMS.contains(&stem.as_str())) {
        // With two or more unrelated programs beside it, `main` is likely one submission of many.
        return has_modules || distinct_programs <= 2;
    }
    let is_one_file = folder.files.len() == 1 && loose.len() == 1;
    let is_one_program = has_modules && source::programs(&loose).len() == 1;
    let are_versions = several.is_some() && distinct_programs == 1 && loose.len() > 1;
    is_one_file || is_one_program || are_versions
}
