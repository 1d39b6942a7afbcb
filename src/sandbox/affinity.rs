//! Keeps a supervisor on one CPU. It wakes several times in a short run, and would else often
//! queue behind another's program while its own CPU stands idle. Its programs may use every CPU.

use std::io;

#[cfg(target_os = "linux")]
use rustix::thread::{CpuSet, sched_getaffinity, sched_setaffinity};

/// The CPUs that this process had before it sat down.
#[cfg(target_os = "linux")]
static ALL: std::sync::OnceLock<CpuSet> = std::sync::OnceLock::new();

/// Neighbouring numbers give different CPUs. A refusal only costs time.
#[cfg(target_os = "linux")]
pub fn take(number: usize) {
    let Ok(all) = sched_getaffinity(None) else {
        return;
    };
    let mut cpus = (0..CpuSet::MAX_CPU).filter(|&cpu| all.is_set(cpu));
    let mut own = CpuSet::new();
    own.set(cpus.nth(number % all.count().max(1) as usize).unwrap_or(0));
    if sched_setaffinity(None, &own).is_ok() {
        ALL.get_or_init(|| all);
    }
}

/// For a child, before it becomes the program.
#[cfg(target_os = "linux")]
pub fn leave() -> io::Result<()> {
    Ok(ALL
        .get()
        .map_or(Ok(()), |all| sched_setaffinity(None, all))?)
}

#[cfg(not(target_os = "linux"))]
pub fn take(_number: usize) {}

#[cfg(not(target_os = "linux"))]
pub fn leave() -> io::Result<()> {
    Ok(())
}
