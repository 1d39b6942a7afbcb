//! Reads the names in Moodle's "Download all submissions".
//!
//! Moodle makes a folder `NAME_ID_assignsubmission_TYPE` for each student and each type of
//! submission, such as `file` or `onlinetext`. Some versions end the name with `_`. In a download
//! without folders, that name and `_` start the name of each file.

use serde::Serialize;

const MARK: &str = "_assignsubmission_";

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct MoodleStudent {
    #[serde(rename = "student")]
    pub name: String,
    /// Moodle's participant number. The default team of a group assignment has none.
    pub id: Option<String>,
}

impl MoodleStudent {
    pub fn of_folder(folder: &str) -> Option<MoodleStudent> {
        let (prefix, _) = folder.split_once(MARK)?;
        let is_number = |id: &str| id.parse::<u64>().is_ok();
        let (name, id) = match prefix.rsplit_once('_') {
            Some((name, id)) if is_number(id) => (name, Some(id.into())),
            _ => (prefix, None),
        };
        let name = name.into();
        Some(MoodleStudent { name, id })
    }
}

/// Tells whether this is the folder with a student's uploaded files.
pub fn is_file_folder(folder: &str) -> bool {
    let kind = folder.split_once(MARK).map(|(_, kind)| kind);
    kind.is_some_and(|kind| kind.starts_with("file"))
}

/// Moves a file of a download without folders into the folder that it would otherwise have had.
pub fn with_folder(path: String) -> String {
    let moved = path.split_once(MARK).and_then(|(student, rest)| {
        let (kind, file) = rest.split_once('_')?;
        let is_kind = kind.bytes().all(|byte| byte.is_ascii_lowercase());
        let is_loose = is_kind && !file.is_empty() && !file.starts_with(['/', '.']);
        is_loose.then(|| format!("{student}{MARK}{kind}_/{file}"))
    });
    moved.unwrap_or(path)
}
