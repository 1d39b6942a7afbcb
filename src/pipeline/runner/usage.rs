//! What a running program and its descendants use right now.

use super::sys;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

#[derive(Default)]
pub struct Usage {
    pub pids: Vec<i32>,
    pub cpu: Duration,
    pub memory_bytes: u64,
}

/// `leader` is the program's own process.
pub fn sample(leader: i32) -> Usage {
    let me = std::process::id();
    if Path::new(&format!("/proc/{me}/task/{me}/children")).exists() {
        below(me as i32)
    } else {
        of_group(leader)
    }
}

/// Every descendant of `ancestor`, from `/proc`. A process that ends meanwhile is left out.
fn below(ancestor: i32) -> Usage {
    let (page, tick) = sys::units();
    let (mut usage, mut pending) = (Usage::default(), children(ancestor));
    while let Some(pid) = pending.pop() {
        let stat = fs::read(format!("/proc/{pid}/stat")).unwrap_or_default();
        // The name in brackets may hold anything. Field 3 of proc(5) follows it.
        let fields =
            String::from_utf8_lossy(stat.rsplit(|&byte| byte == b')').next().unwrap_or_default());
        let field = |number: usize| {
            fields
                .split_whitespace()
                .nth(number - 3)
                .and_then(|text| text.parse().ok())
                .unwrap_or(0u32)
        };
        usage.cpu += tick * (14..=17).map(field).sum();
        usage.memory_bytes += page * u64::from(field(24));
        usage.pids.push(pid);
        pending.extend(children(pid));
    }
    usage
}

fn children(pid: i32) -> Vec<i32> {
    let threads = fs::read_dir(format!("/proc/{pid}/task"))
        .into_iter()
        .flatten()
        .flatten();
    let lists: Vec<String> = threads
        .filter_map(|thread| fs::read_to_string(thread.path().join("children")).ok())
        .collect();
    lists
        .iter()
        .flat_map(|list| list.split_whitespace())
        .filter_map(|pid| pid.parse().ok())
        .collect()
}

/// Without `/proc`, `ps` gives the memory of a process group. CPU time is left to the kernel's limit.
fn of_group(group: i32) -> Usage {
    let listing = Command::new("ps")
        .args(["-A", "-o", "pgid=", "-o", "pid=", "-o", "rss="])
        .stdin(Stdio::null())
        .output();
    let mut usage = Usage::default();
    for line in
        String::from_utf8_lossy(&listing.map(|listing| listing.stdout).unwrap_or_default()).lines()
    {
        let numbers: Vec<i32> = line
            .split_whitespace()
            .filter_map(|word| word.parse().ok())
            .collect();
        if let [pgid, pid, kib] = numbers[..]
            && pgid == group
        {
            usage.pids.push(pid);
            usage.memory_bytes += 1024 * kib as u64;
        }
    }
    usage
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::Read;
    use std::os::unix::process::CommandExt;

    #[test]
    fn ps_finds_a_process_group_and_its_memory() {
        if which::which("ps").is_err() {
            return eprintln!("skipped: no ps");
        }
        let mut shell = Command::new("sh");
        shell
            .args(["-c", "echo; read line"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .process_group(0);
        let mut child = shell.spawn().unwrap();
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        let usage = of_group(child.id() as i32);
        child.wait().unwrap();
        assert_eq!(usage.pids, [child.id() as i32]);
        assert!(usage.memory_bytes > 0);
    }
}
