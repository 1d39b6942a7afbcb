//! A command in the form that `execve` takes. It is prepared beforehand, because a child that
//! shares its parent's memory must not allocate.

use libc::{c_char, c_int};
use std::ffi::{CString, OsStr};
use std::io;
use std::process::Command;

pub struct PreparedCommand {
    folder: CString,
    arguments: CStringArray,
    environment: CStringArray,
}

struct CStringArray {
    /// A pointer to each of `_strings`, followed by a null pointer.
    pointers: Vec<*const c_char>,
    _strings: Vec<CString>,
}

impl CStringArray {
    fn of(texts: impl Iterator<Item = impl AsRef<OsStr>>) -> io::Result<CStringArray> {
        let strings = texts.map(|text| CString::new(text.as_ref().as_encoded_bytes()));
        let strings = strings.collect::<Result<Vec<_>, _>>()?;
        let pointers = strings.iter().map(|string| string.as_ptr());
        Ok(CStringArray {
            pointers: pointers.chain([std::ptr::null()]).collect(),
            _strings: strings,
        })
    }
}

impl PreparedCommand {
    /// The program gets only the variables that were set on the command, and inherits none.
    pub fn of(command: &Command) -> io::Result<PreparedCommand> {
        let folder = command.get_current_dir().unwrap_or(".".as_ref());
        let program = std::iter::once(command.get_program());
        let assignment = |(name, value)| Some([name, value?].join(OsStr::new("=")));
        Ok(PreparedCommand {
            folder: CString::new(folder.as_os_str().as_encoded_bytes())?,
            arguments: CStringArray::of(program.chain(command.get_args()))?,
            environment: CStringArray::of(command.get_envs().filter_map(assignment))?,
        })
    }

    /// Replaces this process by the program, with `streams` as its stdin, stdout and stderr. All
    /// three must be above 2. The function is async-signal-safe, and returns only if it fails.
    ///
    /// # Safety
    ///
    /// The caller must be a child with its own table of descriptors, since 0, 1 and 2 are replaced.
    pub unsafe fn exec(&self, streams: [c_int; 3]) -> io::Error {
        let (arguments, environment) = (&self.arguments.pointers, &self.environment.pointers);
        // SAFETY: both arrays end in a null pointer, and all the strings are alive.
        unsafe {
            let redirect = |(from, to)| libc::dup2(from, to) == to;
            if libc::chdir(self.folder.as_ptr()) == 0 && streams.into_iter().zip(0..).all(redirect)
            {
                libc::execve(arguments[0], arguments.as_ptr(), environment.as_ptr());
            }
        }
        io::Error::last_os_error()
    }
}
