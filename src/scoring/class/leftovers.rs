//! Recognises the sources that editors and build tools leave among a student's own.

/// CMake keeps its probe programs in the first of these folders. The others hold installed
/// libraries and tools. A student's own program may lie directly in `venv`.
const TOOL_FOLDERS: [&str; 5] = [
    "/CMakeFiles/",
    "/node_modules/",
    "/site-packages/",
    "/venv/bin/",
    "/venv/Scripts/",
];

pub fn is_in_tool_folder(path: &str) -> bool {
    let path = format!("/{path}");
    TOOL_FOLDERS.iter().any(|folder| path.contains(folder))
}

/// Tells whether a file is a temporary copy of a source, made by VS Code's Code Runner, Emacs's
/// checkers or Jupyter.
pub fn is_scratch_file(path: &str) -> bool {
    let name = path.rsplit('/').next().unwrap_or_default();
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    stem == "tempCodeRunnerFile"
        || stem.starts_with("flycheck_")
        || stem.ends_with("_flymake")
        || stem.ends_with("-checkpoint")
}
