//! Why there is no program, when the cause is not a fault of the machine.

use std::fmt;

#[derive(Debug)]
pub enum Unusable {
    /// A compiler or interpreter, by name.
    Missing(String),
    /// With the compiler's message.
    CompileError(String),
    /// It cannot even be compiled or started, for this reason.
    Unfit(String),
}

impl fmt::Display for Unusable {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Unusable::Missing(tool) => write!(
                out,
                "`{tool}` was not found: install it, or name another under [languages]"
            ),
            Unusable::CompileError(message) => write!(out, "it does not compile:\n{message}"),
            Unusable::Unfit(reason) => out.write_str(reason),
        }
    }
}

impl std::error::Error for Unusable {}
