//! Linux's ways to make a process, which std does not offer. For supervisors only.

use libc::{c_char, c_int, c_void};
use std::ffi::{CString, OsStr};
use std::io;
use std::os::fd::{AsRawFd, OwnedFd};
use std::process::Command;

const STACK_BYTES: usize = 64 << 10;

/// Runs `task` in a new process, which then exits, and gives its pid. `CLONE_VM` may be among the
/// flags only with `CLONE_VFORK`.
pub fn clone(flags: c_int, mut task: &mut dyn FnMut()) -> io::Result<i32> {
    extern "C" fn run(task: *mut c_void) -> c_int {
        // SAFETY: it points to `task`, in this process's own copy or in a frame that waits for it.
        unsafe { (*task.cast::<&mut dyn FnMut()>())() };
        127
    }
    assert!(flags & libc::CLONE_VM == 0 || flags & libc::CLONE_VFORK != 0);
    // Words of 16 bytes keep it aligned.
    let mut stack = Vec::<u128>::with_capacity(STACK_BYTES / 16);
    let top = stack.spare_capacity_mut().as_mut_ptr_range().end;
    // SAFETY: the caller has one thread, so no lock is held. The child has a copy of the memory, or
    // has it alone until it calls `execve` or ends, as a function called from here would.
    match unsafe { libc::clone(run, top.cast(), flags, (&raw mut task).cast()) } {
        ..0 => Err(io::Error::last_os_error()),
        pid => Ok(pid),
    }
}

/// Also for a child that sends no signal when it ends. A pid of 0 is none.
pub fn kill_and_reap(pid: i32) {
    if pid > 0 {
        // SAFETY: with no place for the status, neither call touches memory.
        unsafe {
            libc::kill(pid, libc::SIGKILL);
            libc::waitpid(pid, std::ptr::null_mut(), libc::__WALL);
        }
    }
}

/// A command as `execve` takes it, so that a child in borrowed memory need not allocate.
pub struct Executable {
    words: List,
    variables: List,
}

struct List {
    /// Into `_texts`, and then a null one.
    pointers: Vec<*const c_char>,
    _texts: Vec<CString>,
}

impl List {
    fn of(texts: impl Iterator<Item = impl AsRef<OsStr>>) -> io::Result<List> {
        let texts = texts.map(|text| CString::new(text.as_ref().as_encoded_bytes()));
        let texts = texts.collect::<Result<Vec<_>, _>>()?;
        let pointers = texts.iter().map(|text| text.as_ptr());
        Ok(List {
            pointers: pointers.chain([std::ptr::null()]).collect(),
            _texts: texts,
        })
    }
}

impl Executable {
    /// With only the variables that were set on the command.
    pub fn of(command: &Command) -> io::Result<Executable> {
        let words = [command.get_program()].into_iter();
        let assignment = |(name, value)| Some([name, value?].join(OsStr::new("=")));
        Ok(Executable {
            words: List::of(words.chain(command.get_args()))?,
            variables: List::of(command.get_envs().filter_map(assignment))?,
        })
    }

    /// With these descriptors, all above 2, as stdin, stdout and stderr. Returns only on failure.
    pub fn replace_this_process(&self, streams: [c_int; 3]) -> io::Error {
        let (words, variables) = (&self.words.pointers, &self.variables.pointers);
        // SAFETY: both lists end in a null pointer, and their texts are alive.
        unsafe {
            let is_moved = |(from, to)| libc::dup2(from, to) == to;
            if streams.into_iter().zip(0..).all(is_moved) {
                // Rust ignores this signal, and a program would inherit that.
                libc::signal(libc::SIGPIPE, libc::SIG_DFL);
                libc::execve(words[0], words.as_ptr(), variables.as_ptr());
            }
        }
        io::Error::last_os_error()
    }
}

/// For this process and all that it starts. The `landlock` crate would use the ruleset up.
pub fn enter_landlock(ruleset: &OwnedFd) -> io::Result<()> {
    rustix::thread::set_no_new_privs(true)?;
    // SAFETY: takes no pointers.
    match unsafe { libc::syscall(libc::SYS_landlock_restrict_self, ruleset.as_raw_fd(), 0) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}
