//! The errors that callers of the toolchain tell apart. Any other error is a fault of the machine.

use std::fmt;

#[derive(Debug)]
pub enum ProgramError {
    /// The compiler or interpreter of this name is not installed.
    MissingTool(String),
    /// The compiler has refused the source with this message.
    CompileError(String),
    /// The file cannot even be compiled or started, for this reason.
    BadFile(String),
}

impl fmt::Display for ProgramError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            ProgramError::MissingTool(tool) => write!(
                out,
                "`{tool}` was not found: install it, or name another under [languages]"
            ),
            ProgramError::CompileError(message) => write!(out, "it does not compile:\n{message}"),
            ProgramError::BadFile(reason) => out.write_str(reason),
        }
    }
}

impl std::error::Error for ProgramError {}

/// This replaces a compiler's message about a blank source, which is usually a linker error.
pub const EMPTY_FILE: &str = "the file is empty";
