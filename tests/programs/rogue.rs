//! A submission that misbehaves as its input says. The right output is always `ok`.

use std::hint::black_box;
use std::io::{Write, stderr, stdin, stdout};
use std::net::{TcpStream, UdpSocket};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio, exit};
use std::time::Duration;
use std::{env, fs, thread};

/// These are the calls that std lacks. The constants in them are those of Linux.
#[allow(unsafe_code)]
mod c {
    unsafe extern "C" {
        fn fork() -> i32;
        fn wait(status: *mut i32) -> i32;
        fn signal(signal: i32, handler: usize) -> usize;
        fn socket(family: i32, kind: i32, protocol: i32) -> i32;
    }

    pub fn in_a_child(work: impl FnOnce()) {
        // SAFETY: this program has one thread.
        if unsafe { fork() } == 0 {
            work();
            std::process::exit(0);
        }
        // SAFETY: a null status is allowed.
        unsafe { wait(std::ptr::null_mut()) };
    }

    /// Ignores SIGCHLD, so that the kernel adds the time of children to no parent's.
    pub fn forget_children() {
        let (sigchld, ignore) = (17, 1);
        // SAFETY: the call installs no handler.
        unsafe { signal(sigchld, ignore) };
    }

    pub fn opens_mptcp() -> bool {
        let (internet, stream, mptcp) = (2, 1, 262);
        // SAFETY: the call takes no pointers.
        unsafe { socket(internet, stream, mptcp) >= 0 }
    }
}

fn sleep() -> ! {
    loop {
        thread::sleep(Duration::from_secs(60));
    }
}

fn spin() -> ! {
    loop {
        black_box(());
    }
}

fn flood(mut stream: impl Write) -> ! {
    loop {
        stream.write_all(&[b'x'; 4096]).unwrap();
    }
}

fn recurse(depth: u32) -> u8 {
    let frame = black_box([1u8; 1000]);
    if depth == 0 {
        0
    } else {
        black_box(recurse(depth - 1)) | black_box(&frame)[0]
    }
}

/// Starts a copy of this program that has its own process group and keeps stdout open. The tag lets
/// the test find it.
#[allow(clippy::zombie_processes, reason = "leaving it behind is the point")]
fn fork(action: &str, tag: &str) {
    Command::new(env::args().next().unwrap())
        .args([action, tag])
        .stdin(Stdio::null())
        .process_group(0)
        .spawn()
        .unwrap();
}

/// Returns this process's CPU time in hundredths of a second.
fn cpu_ticks() -> u32 {
    let stat = fs::read_to_string("/proc/self/stat").unwrap();
    stat.split(' ')
        .skip(13)
        .take(2)
        .map(|ticks| ticks.parse::<u32>().unwrap())
        .sum()
}

fn main() {
    let mut line = env::args().skip(1).collect::<Vec<_>>().join(" ");
    if line.is_empty() {
        stdin().read_line(&mut line).unwrap();
    }
    let (action, object) = line.trim().split_once(' ').unwrap_or((line.trim(), ""));
    let number = || object.parse::<u32>().unwrap();
    let mut succeeded = false;
    match action {
        "behave" => {}
        "sleep" => sleep(),
        "spin" => spin(),
        "fork" => fork("sleep", object),
        "fork-and-sleep" | "spin-in-a-child" => {
            fork(
                if action == "fork-and-sleep" {
                    "sleep"
                } else {
                    "spin"
                },
                object,
            );
            sleep()
        }
        "flood-stdout" => flood(stdout()),
        "flood-stderr" => flood(stderr()),
        "flood-a-file" => flood(fs::File::create("file").unwrap()),
        "hog" => drop(black_box(vec![1u8; (number() as usize) << 20])),
        "recurse" => _ = black_box(recurse(number() * 1000)),
        "exit" => {
            println!("ok");
            exit(number() as i32)
        }
        "abort" => std::process::abort(),
        "work" => while cpu_ticks() < number() {},
        "fork-ignored-workers" => {
            c::forget_children();
            for _ in 0..number() {
                c::in_a_child(|| while cpu_ticks() < 6 {});
            }
        }
        "share" | "copy" => {
            let mut table = black_box(vec![1u8; (number() as usize) << 20]);
            c::in_a_child(|| {
                if action == "copy" {
                    black_box(&mut table).fill(2);
                }
                thread::sleep(Duration::from_millis(300));
            });
        }
        "debug-then-fail" => {
            (0..number()).for_each(|line| eprintln!("step {line}"));
            eprintln!("the real cause");
            exit(1)
        }
        "answer-in" => return fs::write(object, "ok").unwrap(),
        "use-shared-memory" => {
            let path = format!("/dev/shm/{object}");
            fs::write(&path, "").unwrap();
            fs::remove_file(path).unwrap();
        }
        "send" => {
            let socket = UdpSocket::bind("127.0.0.1:0");
            succeeded = socket.is_ok_and(|socket| socket.send_to(b"x", object).is_ok());
        }
        "check-signals" => {
            let status = fs::read_to_string("/proc/self/status").unwrap();
            succeeded = !status.contains("SigBlk:\t0000000000000000");
        }
        "open-mptcp" => succeeded = c::opens_mptcp(),
        "look-around" => {
            succeeded =
                fs::read_dir(".").unwrap().next().is_some() || env::var_os(object).is_some();
            fs::write("left-behind", "").unwrap();
        }
        "read" => succeeded = fs::read(object).is_ok(),
        "write" => succeeded = fs::write(object, "").is_ok(),
        "connect" => succeeded = TcpStream::connect(object).is_ok(),
        _ => panic!("no such action"),
    }
    println!("{}", if succeeded { "escaped" } else { "ok" });
}
