//! Measures the time and the peak memory of commands, and prints the rows of results.

use crate::support::{DAB, Folder};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

pub fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let started = Instant::now();
    work();
    started.elapsed().as_secs_f64()
}

/// Returns the median of each measurement. They are taken in turns, so a busy moment affects all.
pub fn medians<const N: usize>(rounds: usize, round: impl Fn() -> [f64; N]) -> [f64; N] {
    let rounds: Vec<[f64; N]> = (0..rounds).map(|_| round()).collect();
    std::array::from_fn(|index| {
        let mut values: Vec<f64> = rounds.iter().map(|round| round[index]).collect();
        values.sort_by(f64::total_cmp);
        values[values.len() / 2]
    })
}

pub fn row(name: &str, figures: impl std::fmt::Display) {
    println!("  {name:34} {figures}");
}

/// Prepares a silent command. Cargo's library path is removed, because it slows every start.
pub fn command(folder: &Folder, program: &str, arguments: &[&str]) -> Command {
    let mut command = folder.command(program, arguments);
    command.env_remove("LD_LIBRARY_PATH").stdout(Stdio::null());
    command
}

/// Returns the seconds that a command takes. It must succeed.
pub fn timed(mut command: Command) -> f64 {
    seconds(|| {
        let output = command.output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{command:?}: {said}");
    })
}

pub fn dab(folder: &Folder, arguments: &[&str]) -> f64 {
    timed(command(folder, DAB, &[arguments, &["-j2"]].concat()))
}

/// Returns the seconds, and the driver's peak memory in MiB without the programs that it runs. The
/// memory is read from `/proc`, so this needs Linux.
pub fn dab_with_peak(folder: &Folder, arguments: &[&str]) -> (f64, u64) {
    let mut command = command(folder, DAB, arguments);
    let started = Instant::now();
    let mut dab = command.arg("-j2").stderr(Stdio::null()).spawn().unwrap();
    let mut peak_kib = 0;
    while dab.try_wait().unwrap().is_none() {
        let status = std::fs::read_to_string(format!("/proc/{}/status", dab.id()));
        let kib = status.ok().and_then(|status| {
            let (_, after) = status.split_once("VmHWM:")?;
            after.split_whitespace().next()?.parse().ok()
        });
        peak_kib = peak_kib.max(kib.unwrap_or(0));
        std::thread::sleep(Duration::from_millis(2));
    }
    assert!(dab.wait().unwrap().success(), "{arguments:?}");
    (started.elapsed().as_secs_f64(), peak_kib >> 10)
}
