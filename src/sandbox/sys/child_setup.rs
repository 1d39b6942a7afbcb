//! What is applied to a program between fork and exec.

use super::confine::Rules;
use super::seat;
use rustix::process::{Resource, Rlimit, getrlimit, setpgid, setrlimit};
use std::io;

#[derive(Default)]
pub struct Restraints {
    pub cpu_seconds: u64,
    pub stack_bytes: Option<u64>,
    pub file_bytes: Option<u64>,
    pub rules: Option<Rules>,
}

/// The largest stack that a child may be given.
pub fn largest_stack() -> u64 {
    getrlimit(Resource::Stack).maximum.unwrap_or(u64::MAX)
}

impl Restraints {
    /// On this process, for good.
    pub fn apply(&self) -> io::Result<()> {
        setpgid(None, None)?;
        seat::leave()?;
        limit(Resource::Core, Some(0));
        limit(Resource::Cpu, Some(self.cpu_seconds));
        limit(Resource::Stack, self.stack_bytes);
        limit(Resource::Fsize, self.file_bytes);
        #[cfg(target_os = "linux")]
        rustix::process::set_parent_process_death_signal(Some(rustix::process::Signal::KILL))?;
        self.rules.as_ref().map_or(Ok(()), Rules::enforce)
    }
}

fn limit(resource: Resource, value: Option<u64>) {
    if value.is_some() {
        // This fails only when a lower limit is in force already, which serves as well.
        let _ = setrlimit(
            resource,
            Rlimit {
                current: value,
                maximum: value,
            },
        );
    }
}
