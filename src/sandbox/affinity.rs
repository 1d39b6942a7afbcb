//! CPU affinity, which pins a supervisor to one CPU.
//!
//! A supervisor wakes several times during a short run. Unpinned, it often queues behind another
//! supervisor's program while its own CPU is idle. The programs themselves may use every CPU.

use std::io;

#[cfg(target_os = "linux")]
use rustix::thread::{CpuSet, sched_getaffinity, sched_setaffinity};

/// The affinity mask from before pinning. Child processes restore it.
#[cfg(target_os = "linux")]
static ORIGINAL_MASK: std::sync::OnceLock<CpuSet> = std::sync::OnceLock::new();

/// Pins this process to one of its allowed CPUs. Consecutive numbers choose different CPUs. A
/// failure is ignored, because it only costs time.
#[cfg(target_os = "linux")]
pub fn pin_to_cpu(number: usize) {
    let Ok(allowed) = sched_getaffinity(None) else {
        return;
    };
    let mut cpus = (0..CpuSet::MAX_CPU).filter(|&cpu| allowed.is_set(cpu));
    let index = number % allowed.count().max(1) as usize;
    let mut pinned = CpuSet::new();
    pinned.set(cpus.nth(index).unwrap_or(0));
    if sched_setaffinity(None, &pinned).is_ok() {
        ORIGINAL_MASK.get_or_init(|| allowed);
    }
}

/// Undoes the pinning. A child calls this before `exec`, so it must not allocate or take a lock.
#[cfg(target_os = "linux")]
pub fn restore() -> io::Result<()> {
    if let Some(mask) = ORIGINAL_MASK.get() {
        sched_setaffinity(None, mask)?;
    }
    Ok(())
}

#[cfg(not(target_os = "linux"))]
pub fn pin_to_cpu(_number: usize) {}

#[cfg(not(target_os = "linux"))]
pub fn restore() -> io::Result<()> {
    Ok(())
}
