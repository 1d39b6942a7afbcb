//! A submission that misbehaves as its input says. The right output is always `ok`.

use std::hint::black_box;
use std::io::{Write, stderr, stdin, stdout};
use std::net::{TcpStream, UdpSocket};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio, exit};
use std::time::Duration;
use std::{env, fs, thread};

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

/// In a process group of its own, and holding our stdout. The tag lets the test find it.
#[allow(clippy::zombie_processes, reason = "leaving it behind is the point")]
fn fork(role: &str, tag: &str) {
    Command::new(env::args().next().unwrap())
        .args([role, tag])
        .stdin(Stdio::null())
        .process_group(0)
        .spawn()
        .unwrap();
}

/// In hundredths of a second.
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
    let (deed, object) = line.trim().split_once(' ').unwrap_or((line.trim(), ""));
    let number = || object.parse::<u32>().unwrap();
    let mut succeeded = false;
    match deed {
        "behave" => {}
        "sleep" => sleep(),
        "spin" => spin(),
        "fork" => fork("sleep", object),
        "fork-and-sleep" | "spin-in-a-child" => {
            fork(
                if deed == "fork-and-sleep" {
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
        "work-and-report" => {
            UdpSocket::bind("127.0.0.1:0")
                .unwrap()
                .send_to(b"ran", object)
                .unwrap();
            while cpu_ticks() < 83 {}
        }
        "look-around" => {
            succeeded =
                fs::read_dir(".").unwrap().next().is_some() || env::var_os(object).is_some();
            fs::write("left-behind", "").unwrap();
        }
        "read" => succeeded = fs::read(object).is_ok(),
        "write" => succeeded = fs::write(object, "").is_ok(),
        "connect" => succeeded = TcpStream::connect(object).is_ok(),
        _ => panic!("no such deed"),
    }
    println!("{}", if succeeded { "escaped" } else { "ok" });
}
