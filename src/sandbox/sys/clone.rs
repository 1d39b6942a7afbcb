//! Linux's `clone`, which std does not offer, with the precautions that `posix_spawn` takes: the
//! child gets a stack with a guard page, and starts with every signal blocked.

use libc::{c_int, c_void};
use std::io;
use std::ptr::null_mut;

const STACK_BYTES: usize = 64 << 10;

/// A stack for a child. Its lowest page cannot be touched, so an overflow kills the child instead
/// of overwriting other memory.
pub struct Stack {
    start: *mut c_void,
    length: usize,
}

impl Stack {
    pub fn new() -> io::Result<Stack> {
        let guard_bytes = rustix::param::page_size();
        let length = guard_bytes + STACK_BYTES;
        let protection = libc::PROT_READ | libc::PROT_WRITE;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_STACK;
        // SAFETY: a new anonymous mapping overlaps no memory that is in use.
        let start = unsafe { libc::mmap(null_mut(), length, protection, flags, -1, 0) };
        if start == libc::MAP_FAILED {
            return Err(io::Error::last_os_error());
        }
        let stack = Stack { start, length };
        // SAFETY: the page belongs to the new mapping, which nothing uses yet.
        match unsafe { libc::mprotect(start, guard_bytes, libc::PROT_NONE) } {
            0 => Ok(stack),
            _ => Err(io::Error::last_os_error()),
        }
    }
}

impl Drop for Stack {
    fn drop(&mut self) {
        // SAFETY: by the contract of `clone`, a child that still runs has its own copy of the
        // stack.
        unsafe { libc::munmap(self.start, self.length) };
    }
}

/// Runs `task` in a new process and returns its pid. The process exits with 127 when `task`
/// returns. It starts with every signal blocked, so none of this process's handlers can run in it.
///
/// # Safety
///
/// - `flags` may hold only `CLONE_FILES`, `CLONE_PARENT`, and `CLONE_VM` together with
///   `CLONE_VFORK`. The caller then sleeps for as long as the child uses its memory.
/// - `task` must be async-signal-safe: it may not allocate, take a lock or panic.
/// - `task` may unblock signals only after `reset_signal_handlers`.
/// - With `CLONE_FILES`, `task` may not close or replace a descriptor.
/// - With `CLONE_VM`, the child can be killed at any point, so each of its writes to memory must
///   leave that memory valid.
pub unsafe fn clone(
    flags: c_int,
    stack: &mut Stack,
    mut task: &mut dyn FnMut(),
) -> io::Result<i32> {
    extern "C" fn run(task: *mut c_void) -> c_int {
        // SAFETY: this points to `task`, in the child's own copy or in a frame that waits for it.
        unsafe { (*task.cast::<&mut dyn FnMut()>())() };
        127
    }
    let top = stack.start.wrapping_byte_add(stack.length);
    let previous_mask = set_signal_mask(&all_signals());
    // SAFETY: the stack is aligned and unused, and the caller vouches for the flags and the task.
    let result = match unsafe { libc::clone(run, top, flags, (&raw mut task).cast()) } {
        ..0 => Err(io::Error::last_os_error()),
        pid => Ok(pid),
    };
    set_signal_mask(&previous_mask);
    result
}

/// Gives every handled signal its default action, as `exec` would.
///
/// # Safety
///
/// Only a child of `clone` may call this, since the parent's code relies on its handlers.
pub unsafe fn reset_signal_handlers() {
    for signal in 1..=libc::SIGRTMAX() {
        // Rust ignores SIGPIPE, and a program must not inherit that.
        if signal == libc::SIGPIPE || !super::is_ignored(signal) {
            // SAFETY: this installs no handler. For a signal that cannot be caught it just fails.
            unsafe { libc::signal(signal, libc::SIG_DFL) };
        }
    }
}

/// A child must call this just before `exec`, because the program inherits the signal mask.
pub fn unblock_signals() {
    // SAFETY: a set of zeros is the empty set.
    set_signal_mask(&unsafe { std::mem::zeroed() });
}

fn all_signals() -> libc::sigset_t {
    // SAFETY: `sigset_t` is plain integers, and the pointer is to a live local.
    unsafe {
        let mut set = std::mem::zeroed();
        libc::sigfillset(&mut set);
        set
    }
}

/// Blocks exactly these signals in this thread, and returns the previous mask.
fn set_signal_mask(mask: &libc::sigset_t) -> libc::sigset_t {
    // SAFETY: `sigset_t` is plain integers, and both pointers are to live values.
    unsafe {
        let mut previous = std::mem::zeroed();
        libc::pthread_sigmask(libc::SIG_SETMASK, mask, &mut previous);
        previous
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Runs `task` in a child that shares this memory, and returns the child's wait status.
    fn status_after(stack: &mut Stack, task: &mut dyn FnMut()) -> c_int {
        let mut status = 0;
        // SAFETY: the tasks below only make system calls and write single bytes.
        unsafe {
            let pid = clone(libc::CLONE_VM | libc::CLONE_VFORK, stack, task).unwrap();
            assert_eq!(libc::waitpid(pid, &mut status, libc::__WALL), pid);
        }
        status
    }

    fn is_blocked(signal: c_int) -> bool {
        let mask = set_signal_mask(&all_signals());
        set_signal_mask(&mask);
        // SAFETY: the pointer is to a live local.
        unsafe { libc::sigismember(&mask, signal) == 1 }
    }

    #[test]
    fn signals_are_blocked_in_the_child_only() {
        let mut is_blocked_in_child = false;
        let mut task = || is_blocked_in_child = is_blocked(libc::SIGTERM);
        let status = status_after(&mut Stack::new().unwrap(), &mut task);
        assert_eq!(libc::WEXITSTATUS(status), 127);
        assert!(is_blocked_in_child);
        assert!(!is_blocked(libc::SIGTERM));
    }

    #[test]
    fn the_page_below_the_stack_is_a_guard() {
        let stack = Stack::new().unwrap();
        let maps = std::fs::read_to_string("/proc/self/maps").unwrap();
        let lowest_usable = stack.start.addr() + stack.length - STACK_BYTES;
        assert!(
            maps.contains(&format!("-{lowest_usable:08x} ---p")),
            "{maps}"
        );
    }
}
