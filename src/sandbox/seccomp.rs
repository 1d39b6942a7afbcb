//! Keeps solutions off the network. Landlock's rule knows only plain TCP, so MPTCP or UDP would
//! pass it; this refuses to create any socket but a local one.
//!
//! The filter is written out because seccomp crates kill a program of a second architecture, and a
//! 32-bit solution deserves a verdict.

use libc::{
    BPF_ABS, BPF_ALU, BPF_AND, BPF_JEQ, BPF_JMP, BPF_K, BPF_LD, BPF_RET, BPF_W, sock_filter,
};
use std::io;

/// The numbers of one architecture's system calls, as seccomp sees them.
struct Architecture {
    id: u32,
    socket: u32,
    /// Other ways to a socket, whose arguments a filter cannot read.
    refused: &'static [u32],
}

const IO_URING_SETUP: u32 = 425;
const SOCKETCALL: u32 = 102;

/// x86-64, x86, AArch64 and ARM.
const ARCHITECTURES: [Architecture; 4] = [
    Architecture {
        id: 0xC000_003E,
        socket: 41,
        refused: &[IO_URING_SETUP],
    },
    Architecture {
        id: 0x4000_0003,
        socket: 359,
        refused: &[IO_URING_SETUP, SOCKETCALL],
    },
    Architecture {
        id: 0xC000_00B7,
        socket: 198,
        refused: &[IO_URING_SETUP],
    },
    Architecture {
        id: 0x4000_0028,
        socket: 281,
        refused: &[IO_URING_SETUP],
    },
];

/// Offsets in the kernel's `seccomp_data`.
const CALL: u32 = 0;
const ARCHITECTURE: u32 = 4;
const FIRST_ARGUMENT: u32 = 16;
/// Marks the calls of x86-64's x32 variant.
const X32: u32 = 1 << 30;

pub fn refuse_network() -> io::Result<()> {
    if !cfg!(any(
        target_arch = "x86_64",
        target_arch = "x86",
        target_arch = "aarch64",
        target_arch = "arm"
    )) {
        return Err(io::ErrorKind::Unsupported.into());
    }
    let allow = step(BPF_RET | BPF_K, libc::SECCOMP_RET_ALLOW);
    let refuse = step(
        BPF_RET | BPF_K,
        libc::SECCOMP_RET_ERRNO | libc::EACCES as u32,
    );
    let mut filter = vec![load(ARCHITECTURE)];
    for Architecture {
        id,
        socket,
        refused,
    } in ARCHITECTURES
    {
        let mut calls = vec![load(CALL), step(BPF_ALU | BPF_AND | BPF_K, !X32)];
        for &call in refused {
            calls.extend(when(call, &[refuse]));
        }
        let local = when(libc::AF_UNIX as u32, &[allow]);
        let by_family = [&[load(FIRST_ARGUMENT)], &local[..], &[refuse]].concat();
        calls.extend(when(socket, &by_family));
        calls.push(allow);
        filter.extend(when(id, &calls));
    }
    filter.push(refuse);
    super::sys::filter_system_calls(&mut filter)
}

fn step(code: u32, k: u32) -> sock_filter {
    sock_filter {
        code: code as u16,
        jt: 0,
        jf: 0,
        k,
    }
}

fn load(offset: u32) -> sock_filter {
    step(BPF_LD | BPF_W | BPF_ABS, offset)
}

/// Runs `steps` if the loaded word is `value`, and else skips them.
fn when(value: u32, steps: &[sock_filter]) -> Vec<sock_filter> {
    let mut test = step(BPF_JMP | BPF_JEQ | BPF_K, value);
    test.jf = steps.len() as u8;
    [&[test], steps].concat()
}
