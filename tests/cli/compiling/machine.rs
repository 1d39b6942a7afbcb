//! A fault of the machine is exit 2 with its cause, and is not remembered.

use super::{C_MAIN, dab_with, gcc_after, has_gcc, judge};
use crate::support::{DAB, Folder, Run};

fn package_with_source() -> Folder {
    let package = Folder::tiny();
    package.write("a.c", format!("#define TWO 2\n{C_MAIN}"));
    package
}

#[test]
fn a_compiler_that_the_machine_stops_gives_no_verdict() {
    if !has_gcc() {
        return;
    }
    let package = package_with_source();
    // Only this source meets the fault, so the compiler seems to work.
    let tools = gcc_after("if grep -qs TWO main.c; then eval \"$FAULT\"; fi");
    let path = format!("{}:{}", tools.at("bin").display(), env!("PATH"));
    let with_fault = |fault: &str| {
        let mut dab = package.command(DAB, &["judge", "a.c"]);
        Run::of(dab.env("PATH", &path).env("FAULT", fault))
    };
    let saying = |message: &str| format!("echo '{message}' >&2; exit 1");
    for (fault, cause) in [
        ("kill -9 $$".into(), "killed"),
        ("exit 137".into(), "killed"),
        ("ulimit -f 1".into(), "limits the size of files"),
        (
            saying("gcc: fatal error: Killed signal terminated program cc1"),
            "killed",
        ),
        (
            saying("main.c:3:1: fatal error: error writing to x.s: No space left on device"),
            "full",
        ),
        (
            saying("virtual memory exhausted: Cannot allocate memory"),
            "too little memory",
        ),
    ] {
        with_fault(&fault).exits(2).says(cause);
    }
    with_fault("").exits(0);
}

#[test]
fn a_source_cannot_pose_as_the_machine() {
    let package = Folder::tiny();
    package.write("a.rs", "#![crate_type = \"lib\"]");
    judge(&package, "a.rs").exits(1).prints("it is a library");
    if has_gcc() {
        for source in [
            "#error error writing: No space left on device",
            "_Static_assert(0, \"No space left\" \" on device\");",
        ] {
            judge(package.write("a.c", source), "a.c")
                .exits(1)
                .prints("CE");
        }
    }
}

#[test]
fn a_compiler_that_compiles_nothing_gives_no_verdict() {
    if has_gcc() {
        let tools = gcc_after("echo 'the licence has expired' >&2; exit 1");
        dab_with(&package_with_source(), &tools.at("bin"), &["judge", "a.c"])
            .exits(2)
            .says("cannot compile even the smallest program")
            .says("the licence has expired");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_temporary_folder_that_is_full_or_noexec_gives_no_verdict() {
    let package = package_with_source();
    let with_mount = |options: &str, program: &str| {
        let script =
            format!("mount -t tmpfs -o {options} none \"$TMPDIR\" && exec \"$0\" judge a.c");
        Run::of(&mut package.command("unshare", &["-rm", "sh", "-c", &script, program]))
    };
    let may_mount = which::which("unshare").is_ok() && with_mount("rw", "true").code == Some(0);
    if !may_mount || !has_gcc() {
        return eprintln!("skipped: this needs gcc and a private mount");
    }
    with_mount("size=12k", DAB).exits(2).says("space");
    with_mount("noexec", DAB).exits(2).says("noexec");
    judge(&package, "a.c").exits(0);
}
