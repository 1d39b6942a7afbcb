//! A supervisor's events. Signals are turned into readable descriptors (the self-pipe trick), so
//! that one `poll` waits for them, for the driver and for the program's output.

use rustix::event::{PollFd, PollFlags, Timespec};
use signal_hook::consts::{SIGCHLD, SIGHUP, SIGINT, SIGTERM};
use std::io::{self, Read};
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::net::UnixStream;
use std::time::Duration;

pub struct Events {
    child_ended: UnixStream,
    told_to_stop: UnixStream,
}

/// What has happened during a run.
pub struct Ready {
    /// Whether the program's stdout and stderr can be read.
    pub streams: [bool; 2],
    pub child_ended: bool,
    pub must_stop: bool,
}

impl Events {
    pub fn new() -> io::Result<Events> {
        let listen = |signals: &[i32]| {
            let (read, write) = UnixStream::pair()?;
            for &signal in signals {
                signal_hook::low_level::pipe::register(signal, write.try_clone()?)?;
            }
            io::Result::Ok(read)
        };
        Ok(Events {
            child_ended: listen(&[SIGCHLD])?,
            told_to_stop: listen(&[SIGTERM, SIGINT, SIGHUP])?,
        })
    }

    /// Waits for a message from the driver. Returns false if a signal to stop arrives first.
    pub fn wait_for_driver(&self) -> bool {
        let driver = io::stdin();
        loop {
            match poll([self.told_to_stop.as_fd(), driver.as_fd()].map(Some), None) {
                [true, _] => return false,
                [_, true] => return true,
                _ => {}
            }
        }
    }

    pub fn wait_during_run(&self, [out, err]: [Option<BorrowedFd>; 2], timeout: Duration) -> Ready {
        // The driver is silent during a run, so its pipe is ready only once it has closed.
        let driver = io::stdin();
        let ended = Some(self.child_ended.as_fd());
        let [stop, gone] = [self.told_to_stop.as_fd(), driver.as_fd()].map(Some);
        let [out, err, ended, stop, gone] = poll([out, err, ended, stop, gone], Some(timeout));
        Ready {
            streams: [out, err],
            child_ended: ended && (&self.child_ended).read(&mut [0; 64]).is_ok(),
            must_stop: stop || gone,
        }
    }
}

/// Waits until some descriptor can be read without blocking, and says which ones can.
pub fn poll<const N: usize>(
    descriptors: [Option<BorrowedFd>; N],
    timeout: Option<Duration>,
) -> [bool; N] {
    let open = descriptors.iter().flatten();
    let mut list: Vec<PollFd> = open.map(|fd| PollFd::new(fd, PollFlags::IN)).collect();
    let timeout = timeout.and_then(|timeout| Timespec::try_from(timeout).ok());
    // If a signal interrupts the call, no descriptor is marked and the caller polls again.
    let _ = rustix::event::poll(&mut list, timeout.as_ref());
    let mut ready = list.iter().map(|entry| !entry.revents().is_empty());
    descriptors.map(|descriptor| descriptor.is_some() && ready.next() == Some(true))
}
