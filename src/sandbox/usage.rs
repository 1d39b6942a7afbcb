//! Samples the CPU time and the memory of a running program and its descendants, from `/proc` where
//! that exists and from `ps` elsewhere.

use super::sys;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

#[derive(Default)]
pub struct Usage {
    pub pids: Vec<i32>,
    /// This includes the time of the children that these processes have waited for.
    pub cpu: Duration,
    /// Each thread's id, with its own CPU time.
    pub threads: Vec<(i32, Duration)>,
    /// A page that several processes share is counted once for each of them.
    pub resident_bytes: u64,
    /// Whether some thread is on a CPU, or waiting for one.
    pub is_awake: bool,
}

/// Identifies the processes of one run among the supervisor's children.
#[derive(Clone, Copy)]
pub struct RunProcesses {
    /// The pid of the program, which is also the id of its process group.
    pub leader: i32,
    /// The pid of the fork server, the one child that is not a part of the run.
    pub fork_server: Option<i32>,
}

pub fn sample(run: RunProcesses) -> Usage {
    let own_pid = std::process::id();
    if Path::new(&format!("/proc/{own_pid}/task/{own_pid}/children")).exists() {
        let mut own = children(own_pid as i32, own_pid as i32);
        own.retain(|&pid| Some(pid) != run.fork_server);
        sample_from_proc(own)
    } else {
        sample_from_ps(run.leader)
    }
}

/// Samples these processes and all their descendants. One that ends meanwhile is left out.
fn sample_from_proc(mut pending: Vec<i32>) -> Usage {
    let page = rustix::param::page_size() as u64;
    let tick = Duration::from_secs(1) / rustix::param::clock_ticks_per_second() as u32;
    let mut usage = Usage::default();
    while let Some(pid) = pending.pop() {
        let stat = Stat::read(&format!("/proc/{pid}/stat"));
        // Fields 14 to 17 are utime, stime, cutime and cstime. Field 24 is rss, and 3 the state.
        usage.cpu += tick * (14..=17).map(|field| stat.number(field)).sum();
        usage.resident_bytes += page * u64::from(stat.number(24));
        usage.pids.push(pid);
        for thread in threads(pid) {
            let folder = format!("/proc/{pid}/task/{thread}");
            usage.is_awake =
                usage.is_awake || Stat::read(&format!("{folder}/stat")).field(3) == "R";
            let nanoseconds = numbers(&format!("{folder}/schedstat")).first().copied();
            let cpu = Duration::from_nanos(nanoseconds.unwrap_or(0));
            usage.threads.push((thread, cpu));
            pending.extend(children(pid, thread));
        }
    }
    usage
}

/// The fields of a `stat` file after the name, which may hold anything.
struct Stat(String);

impl Stat {
    fn read(path: &str) -> Stat {
        let bytes = fs::read(path).unwrap_or_default();
        let after_name = bytes.rsplit(|&byte| byte == b')').next();
        Stat(String::from_utf8_lossy(after_name.unwrap_or_default()).into())
    }

    /// Fields are numbered as in proc(5).
    fn field(&self, number: usize) -> &str {
        self.0.split_whitespace().nth(number - 3).unwrap_or("")
    }

    fn number(&self, field: usize) -> u32 {
        self.field(field).parse().unwrap_or(0)
    }
}

fn numbers<T: std::str::FromStr>(path: &str) -> Vec<T> {
    let text = fs::read_to_string(path).unwrap_or_default();
    text.split_whitespace().flat_map(str::parse).collect()
}

fn threads(pid: i32) -> impl Iterator<Item = i32> {
    let folders = fs::read_dir(format!("/proc/{pid}/task")).into_iter();
    let folders = folders.flatten().flatten();
    folders.filter_map(|folder| folder.file_name().to_str()?.parse().ok())
}

fn children(pid: i32, thread: i32) -> Vec<i32> {
    numbers(&format!("/proc/{pid}/task/{thread}/children"))
}

/// Returns the proportional set size (PSS) of these processes, in which a shared page counts once.
/// This is slow, because the kernel walks their page tables. The result is `None` if the system has
/// no such figure, or if one of the processes has just ended.
pub fn proportional_bytes(pids: &[i32]) -> Option<u64> {
    let mut kib = 0;
    for (index, &pid) in pids.iter().enumerate() {
        let shares_memory = |&earlier: &i32| sys::share_all_memory([earlier, pid]);
        let has_ended = || Stat::read(&format!("/proc/{pid}/stat")).number(24) == 0;
        if has_ended() || pids[..index].iter().rev().take(8).any(shares_memory) {
            continue;
        }
        let totals = fs::read_to_string(format!("/proc/{pid}/smaps_rollup")).ok()?;
        let (_, after) = totals.split_once("\nPss:")?;
        kib += after.split_whitespace().next()?.parse::<u64>().ok()?;
    }
    Some(kib << 10)
}

/// Samples a process group with `ps`. CPU time is not sampled, and is left to the kernel's limit.
fn sample_from_ps(group: i32) -> Usage {
    let mut ps = Command::new("ps");
    ps.args("-A -o pgid= -o pid= -o rss= -o state=".split(' '));
    ps.stdin(Stdio::null());
    let listing = ps.output().map(|listing| listing.stdout);
    let mut usage = Usage::default();
    for line in String::from_utf8_lossy(&listing.unwrap_or_default()).lines() {
        let numbers: Vec<i32> = line.split_whitespace().flat_map(str::parse).collect();
        if let [pgid, pid, kib] = numbers[..]
            && pgid == group
        {
            usage.pids.push(pid);
            usage.resident_bytes += 1024 * kib as u64;
            usage.is_awake |= line.contains('R');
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
        let usage = sample_from_ps(child.id() as i32);
        child.wait().unwrap();
        assert_eq!(usage.pids, [child.id() as i32]);
        assert!(usage.resident_bytes > 0);
    }
}
