//! The sandbox gives the right verdict to submissions that misbehave. `tests/programs/rogue.rs`
//! does what each test's input says.

use crate::support::{DAB, Folder, ROOT, Run, sha256};
use std::fs;
use std::process::Command;
use std::sync::LazyLock;

/// The path of the compiled rogue. Test processes share it, and the sandbox refuses a program that
/// is replaced while it is judged. So each version of the source is compiled once, to its own name.
static ROGUE: LazyLock<String> = LazyLock::new(|| {
    let folder = env!("CARGO_TARGET_TMPDIR");
    let source = format!("{ROOT}/tests/programs/rogue.rs");
    let path = format!("{folder}/rogue-{}", sha256(fs::read(&source).unwrap()));
    // While one process compiles, the others wait for its lock on the source file.
    let lock = fs::File::open(&source).unwrap();
    lock.lock().unwrap();
    if !fs::exists(&path).unwrap() {
        let fresh = tempfile::tempdir_in(folder).unwrap();
        let mut rustc = Command::new("rustc");
        rustc
            .args(["--edition=2021", &source, "--out-dir"])
            .arg(fresh.path());
        Run::of(&mut rustc).exits(0);
        fs::rename(fresh.path().join("rogue"), &path).unwrap();
    }
    path
});

/// Returns a package with one test, whose input tells the rogue what to do.
fn package(action: &str) -> Folder {
    let package = Folder::tiny();
    let manifest = package.text("subtasks.toml");
    let head = manifest.split_once("[generators]").unwrap().0;
    let rest = "[[subtask]]\nid = 1\npoints = 100\n[[solution]]\nsource = 'ok.sh'\nexpect = ['AC']\n\
                [[test]]\nwhy = 'the action'\nfile = 'action.in'\n";
    ["solutions", "generators"]
        .iter()
        .for_each(|name| fs::remove_dir_all(package.at(name)).unwrap());
    package
        .write("subtasks.toml", format!("{head}{rest}"))
        .write("validator.sh", "echo n 1");
    package
        .write("ok.sh", "echo ok")
        .write("action.in", format!("{action}\n"));
    package
}

fn judge(package: &Folder) -> Run {
    package.dab(&["judge", &ROGUE, "--json"])
}

#[track_caller]
fn assert_verdict(verdict: &str, run: Run) -> Run {
    assert_eq!(run.json()["subtasks"][0]["verdict"], verdict, "{run:?}");
    run.exits(i32::from(verdict != "AC"))
}

#[test]
fn a_sleeper_meets_the_wall_limit() {
    assert_verdict(
        "TLE",
        judge(package("sleep").edit("time_ms = 1000", "time_ms = 100")),
    )
    .prints("wall-clock limit");
}

#[test]
fn a_spinner_meets_the_cpu_limit() {
    assert_verdict(
        "TLE",
        judge(package("spin").edit("time_ms = 1000", "time_ms = 100")),
    )
    .prints("limit on CPU time");
}

#[test]
fn endless_stdout_is_ole() {
    assert_verdict("OLE", judge(&package("flood-stdout")));
}

#[test]
fn endless_stderr_is_dropped_until_the_time_is_up() {
    let run = assert_verdict(
        "TLE",
        judge(package("flood-stderr").edit("time_ms = 1000", "time_ms = 100")),
    );
    assert!(run.stdout.len() + run.stderr.len() < 2000);
}

#[test]
fn an_endless_file_is_cut_off_and_removed() {
    let package = package("flood-a-file");
    assert_verdict("RE", judge(&package)).prints("SIGXFSZ");
    assert_eq!(fs::read_dir(package.scratch()).unwrap().count(), 0);
}

#[test]
fn memory_is_judged_by_what_the_program_itself_uses() {
    assert_verdict("MLE", judge(&package("hog 80")));
    assert_verdict("AC", judge(&package("hog 40")));
}

#[test]
fn a_small_program_is_not_charged_for_its_supervisor() {
    for limit in [6, 64] {
        let package = package("behave");
        package.edit("memory_mib = 64", &format!("memory_mib = {limit}"));
        let kib = &assert_verdict("AC", judge(&package)).json()["subtasks"][0]["memory_kib"];
        assert!(kib.as_u64().unwrap() < 6 << 10, "{kib}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn machine_code_that_the_system_cannot_start_gets_no_verdict() {
    let package = package("behave");
    // Another process writes the file, since one that this process has open could not be run.
    let cut = format!("head -c 30 '{}' > broken && chmod +x broken", *ROGUE);
    Run::of(&mut package.command("sh", &["-c", &cut])).exits(0);
    package
        .dab(&["judge", "broken"])
        .exits(2)
        .says("cannot start")
        .says("format");
}

#[test]
#[cfg(target_os = "linux")]
fn a_solution_may_use_every_cpu_that_dab_may() {
    let status = fs::read_to_string("/proc/self/status").unwrap();
    let cpus = status
        .lines()
        .find(|line| line.starts_with("Cpus_allowed_list"));
    let script = format!("grep -qx '{}' /proc/self/status && echo ok", cpus.unwrap());
    for limit in [6, 64] {
        let package = package("behave");
        package.edit("memory_mib = 64", &format!("memory_mib = {limit}"));
        assert_verdict(
            "AC",
            package
                .write("cpus.sh", &script)
                .dab(&["judge", "cpus.sh", "--json"]),
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_solution_starts_with_no_signal_blocked() {
    let package = package("check-signals");
    assert_verdict("AC", judge(&package));
}

#[test]
fn input_that_is_never_read_is_not_the_programs_memory() {
    let package = package(&format!("behave\n{}", "x".repeat(30 << 20)));
    package.edit("memory_mib = 64", "memory_mib = 16\ninput_kib = 32768");
    assert_verdict("AC", judge(&package));
}

#[test]
fn a_crash_is_shown_by_its_last_words() {
    assert_verdict("RE", judge(&package("debug-then-fail 9000"))).prints("the real cause");
}

#[test]
fn an_answer_in_a_file_gets_a_hint() {
    let hint = "it wrote out.txt, but the answer is expected on stdout";
    assert_verdict("WA", judge(&package("answer-in out.txt"))).prints(hint);
}

#[test]
fn the_stack_is_as_large_as_the_memory_limit_or_the_refusal_is_told() {
    let package = package("recurse 12");
    let run = judge(&package);
    if !run.stderr.contains("refuses a stack") {
        assert_verdict("AC", run);
    }
    let refused = package.dab_after("ulimit -s 8192", &["judge", &ROGUE, "--json"]);
    assert_verdict("RE", refused).says("the system refuses a stack above 8 MiB");
}

#[test]
fn leaving_stdin_unread_is_no_error() {
    let package = package(&"unread\n".repeat(100_000));
    assert_verdict("AC", package.dab(&["judge", "ok.sh", "--json"]));
}

#[test]
fn a_right_answer_with_a_bad_end_is_re() {
    assert_verdict("RE", judge(&package("exit 3"))).prints("exit code 3");
    assert_verdict("RE", judge(&package("abort"))).prints("killed by SIGABRT");
}

#[test]
fn each_run_has_an_empty_folder_and_a_clean_environment() {
    let package = package("look-around DAB_SECRET");
    package.write("again.in", "look-around DAB_SECRET\n\n");
    package.edit(
        "[[test]]",
        "[[test]]\nwhy = 'again'\nfile = 'again.in'\n[[test]]",
    );
    assert_verdict(
        "AC",
        Run::of(
            package
                .command(DAB, &["judge", &ROGUE, "--json", "-j1"])
                .env("DAB_SECRET", "1"),
        ),
    );
}

#[cfg(target_os = "linux")]
mod linux {
    use super::*;
    use std::net::{TcpListener, UdpSocket};
    use std::process::Stdio;
    use std::time::Duration;

    /// Says whether any process has this among its arguments.
    fn is_running(tag: &str) -> bool {
        let arguments = |process: fs::DirEntry| fs::read(process.path().join("cmdline")).ok();
        let mut lines = fs::read_dir("/proc")
            .unwrap()
            .flatten()
            .filter_map(arguments);
        lines.any(|line| {
            line.split(|&byte| byte == 0)
                .any(|word| word == tag.as_bytes())
        })
    }

    fn wait_until(holds: impl Fn() -> bool) {
        let mut pauses = (0..6000).map(|_| std::thread::sleep(Duration::from_millis(10)));
        assert!(pauses.any(|()| holds()), "it never happened");
    }

    fn tag(name: &str) -> String {
        format!("{name}-{}", std::process::id())
    }

    #[test]
    fn a_forked_child_is_gone_afterwards_and_cannot_hold_the_run_open() {
        assert_verdict("AC", judge(&package(&format!("fork {}", tag("orphan")))));
        assert!(!is_running(&tag("orphan")));
    }

    #[test]
    fn the_time_of_children_counts() {
        let package = package(&format!("spin-in-a-child {}", tag("spinner")));
        assert_verdict(
            "TLE",
            judge(package.edit("time_ms = 1000", "time_ms = 100")),
        )
        .prints("limit on CPU time");
        assert!(!is_running(&tag("spinner")));
    }

    #[test]
    fn children_are_gone_after_ctrl_c_a_closed_terminal_and_after_a_kill() {
        for signal in ["INT", "HUP", "KILL"] {
            let package = package(&format!("fork-and-sleep {}", tag(signal)));
            package.edit("time_ms = 1000", "time_ms = 100000");
            let mut dab = package
                .command(DAB, &["judge", &ROGUE])
                .stdout(Stdio::null())
                .spawn()
                .unwrap();
            wait_until(|| is_running(&tag(signal)));
            Run::of(Command::new("sh").args(["-c", &format!("kill -{signal} {}", dab.id())]))
                .exits(0);
            assert!(!dab.wait().unwrap().success());
            if signal != "KILL" {
                assert!(!is_running(&tag(signal)));
                assert_eq!(fs::read_dir(package.scratch()).unwrap().count(), 0);
            }
            wait_until(|| !is_running(&tag(signal)));
        }
    }

    #[test]
    fn a_time_close_to_the_limit_is_measured_again() {
        assert_verdict("AC", judge(&package("work 83"))).says("measured again, alone");
    }

    #[test]
    fn the_time_of_children_that_nobody_waits_for_counts() {
        let package = package("fork-ignored-workers 12");
        package.edit("time_ms = 1000", "time_ms = 200");
        assert_verdict("TLE", judge(&package)).prints("limit on CPU time");
    }

    #[test]
    fn pages_that_a_child_shares_count_once_and_its_copies_twice() {
        assert_verdict("AC", judge(&package("share 45")));
        assert_verdict("MLE", judge(&package("copy 45")));
    }

    #[test]
    fn processes_may_share_memory() {
        assert_verdict(
            "AC",
            judge(&package(&format!("use-shared-memory {}", tag("dab")))),
        );
    }

    /// Forty runs share one core. Each needs 0.1 s of it, and so waits far past the wall limit.
    #[test]
    fn waiting_for_a_cpu_is_not_the_programs_fault() {
        let package = package("work 10");
        package.edit("time_ms = 1000", "time_ms = 300");
        let allowed = rustix::thread::sched_getaffinity(None).unwrap();
        let mut one = rustix::thread::CpuSet::new();
        one.set((0..).find(|&cpu| allowed.is_set(cpu)).unwrap());
        let arguments = [&["hack", "action.in", "-j40"][..], &[ROGUE.as_str(); 40]].concat();
        std::thread::scope(|scope| {
            scope.spawn(|| {
                rustix::thread::sched_setaffinity(None, &one).unwrap();
                package.dab(&arguments).exits(0).prints("defeats: none");
            });
        });
    }

    #[test]
    fn no_kind_of_socket_reaches_the_network() {
        let server = UdpSocket::bind("127.0.0.1:0").unwrap();
        let send = format!("send {}", server.local_addr().unwrap());
        Run::of(Command::new(&*ROGUE).arg(&send)).prints("escaped");
        for action in [send.as_str(), "open-mptcp"] {
            assert_verdict("AC", judge(&package(action)));
        }
    }

    #[test]
    fn landlock_keeps_a_submission_from_answers_files_and_tcp() {
        let (package, listener) = (package("behave"), TcpListener::bind("127.0.0.1:0").unwrap());
        let notices = assert_verdict("AC", judge(&package)).stderr;
        let path = |name: &str| package.at(name).display().to_string();
        for (action, unavailable) in [
            (format!("read {}", path("dist/tests.zip")), "no Landlock"),
            (format!("read {}", path("ok.sh")), "no Landlock"),
            (format!("write {}", path("../escaped")), "no Landlock"),
            (
                format!("connect {}", listener.local_addr().unwrap()),
                "cannot filter sockets",
            ),
        ] {
            if notices.contains(unavailable) {
                assert!(
                    std::env::var_os("DAB_TEST_EVERYTHING").is_none(),
                    "{notices}"
                );
                assert_eq!(notices.matches(unavailable).count(), 1);
                continue;
            }
            assert_verdict(
                "AC",
                judge(package.write("action.in", format!("{action}\n"))),
            );
            // The same action succeeds without confinement, so it was Landlock that refused it.
            Run::of(Command::new(&*ROGUE).arg(&action)).prints("escaped");
        }
    }
}
