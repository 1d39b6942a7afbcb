//! A seccomp filter that keeps solutions off the network. Landlock restricts only plain TCP, so
//! MPTCP or UDP would get past it. This filter refuses to create any socket but a Unix one.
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
    /// These calls can also create a socket, and a filter cannot read their arguments.
    refused: &'static [u32],
}

const IO_URING_SETUP: u32 = 425;
const SOCKETCALL: u32 = 102;

/// The entries are for x86-64, x86, AArch64 and ARM, in that order.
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

// These three are offsets in the kernel's `seccomp_data`.
const CALL: u32 = 0;
const ARCHITECTURE: u32 = 4;
const FIRST_ARGUMENT: u32 = 16;
/// This bit is set in the call numbers of x32, a variant of x86-64.
const X32: u32 = 1 << 30;

/// Installs the filter for this process and all that it starts.
pub fn refuse_network() -> io::Result<()> {
    if !cfg!(any(
        target_arch = "x86_64",
        target_arch = "x86",
        target_arch = "aarch64",
        target_arch = "arm"
    )) {
        return Err(io::ErrorKind::Unsupported.into());
    }
    let allow = instruction(BPF_RET | BPF_K, libc::SECCOMP_RET_ALLOW);
    let refuse = instruction(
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
        let mut calls = vec![load(CALL), instruction(BPF_ALU | BPF_AND | BPF_K, !X32)];
        for &call in refused {
            calls.extend(if_equal(call, &[refuse]));
        }
        let local = if_equal(libc::AF_UNIX as u32, &[allow]);
        let by_family = [&[load(FIRST_ARGUMENT)], &local[..], &[refuse]].concat();
        calls.extend(if_equal(socket, &by_family));
        calls.push(allow);
        filter.extend(if_equal(id, &calls));
    }
    filter.push(refuse);
    super::sys::install_seccomp_filter(&mut filter)
}

fn instruction(code: u32, k: u32) -> sock_filter {
    sock_filter {
        code: code as u16,
        jt: 0,
        jf: 0,
        k,
    }
}

fn load(offset: u32) -> sock_filter {
    instruction(BPF_LD | BPF_W | BPF_ABS, offset)
}

/// Returns code that runs `body` if the loaded word equals `value`, and otherwise skips it.
fn if_equal(value: u32, body: &[sock_filter]) -> Vec<sock_filter> {
    let mut test = instruction(BPF_JMP | BPF_JEQ | BPF_K, value);
    test.jf = body.len() as u8;
    [&[test], body].concat()
}
