//! Reads a C compiler's name and search paths from what GCC and Clang print for `-v -E`.

use std::path::{Path, PathBuf};

/// The compiler's output. It is empty for a tool that is no C or C++ compiler.
#[derive(Default)]
pub struct VerboseOutput(pub String);

impl VerboseOutput {
    pub fn is_clang(&self) -> bool {
        self.0.contains("clang version")
    }

    pub fn is_gcc(&self) -> bool {
        self.0.contains("gcc version")
    }

    /// Returns the rest of the line that starts with a label.
    pub fn value(&self, label: &str) -> Option<&str> {
        self.0.lines().find_map(|line| line.strip_prefix(label))
    }

    /// Returns the folders of the compiler's headers, programs and libraries.
    pub fn folders(&self) -> Vec<PathBuf> {
        let headers = self.0.lines().filter_map(|line| line.strip_prefix(' '));
        let mut folders = Vec::from_iter(headers.filter_map(real_if_absolute));
        folders.extend(self.list("COMPILER_PATH="));
        folders.extend(self.list("LIBRARY_PATH="));
        folders.extend(self.list("Selected GCC installation: "));
        folders
    }

    /// Returns the folders with run-time libraries that the system's loader does not know.
    pub fn library_folders(&self) -> Vec<PathBuf> {
        let mut folders = self.list("LIBRARY_PATH=");
        // Another C library would not suit the system's loader.
        folders.retain(|folder| !folder.join("libc.so.6").exists());
        folders.retain(|folder| !folder.starts_with("/usr/lib") && !folder.starts_with("/lib"));
        folders
    }

    fn list(&self, label: &str) -> Vec<PathBuf> {
        let folders = self.value(label).unwrap_or_default().split(':');
        folders.filter_map(real_if_absolute).collect()
    }
}

fn real_if_absolute(path: &str) -> Option<PathBuf> {
    let path = Path::new(path);
    path.is_absolute().then(|| path.canonicalize().ok())?
}
