//! What GCC and Clang say of themselves with `-v -E`.

use std::path::{Path, PathBuf};

/// Empty for other tools.
#[derive(Default)]
pub struct Report(pub String);

impl Report {
    pub fn is_clangs(&self) -> bool {
        self.0.contains("clang version")
    }

    pub fn is_gccs(&self) -> bool {
        self.0.contains("gcc version")
    }

    /// The rest of the line that starts with a label.
    pub fn value(&self, label: &str) -> Option<&str> {
        self.0.lines().find_map(|line| line.strip_prefix(label))
    }

    /// Those of its headers, its programs and its libraries.
    pub fn folders(&self) -> Vec<PathBuf> {
        let headers = self.0.lines().filter_map(|line| line.strip_prefix(' '));
        let mut folders = Vec::from_iter(headers.filter_map(real_if_full));
        folders.extend(self.list("COMPILER_PATH="));
        folders.extend(self.list("LIBRARY_PATH="));
        folders.extend(self.list("Selected GCC installation: "));
        folders
    }

    /// Where it keeps run-time libraries that the system does not know.
    pub fn library_folders(&self) -> Vec<PathBuf> {
        let mut folders = self.list("LIBRARY_PATH=");
        // Another C library would not suit the system's loader.
        folders.retain(|folder| !folder.join("libc.so.6").exists());
        folders.retain(|folder| !folder.starts_with("/usr/lib") && !folder.starts_with("/lib"));
        folders
    }

    fn list(&self, label: &str) -> Vec<PathBuf> {
        let folders = self.value(label).unwrap_or_default().split(':');
        folders.filter_map(real_if_full).collect()
    }
}

fn real_if_full(path: &str) -> Option<PathBuf> {
    let path = Path::new(path);
    path.is_absolute().then(|| path.canonicalize().ok())?
}
