//! Compilers, interpreters and libraries work when they lie outside the system's folders.

use super::{dab_with, gcc_after, has_gcc, has_python, including, judge, write_script};
use crate::support::{DAB, Folder, Run};

#[test]
fn a_wrapper_keeps_its_headers_and_its_library() {
    if !has_gcc() {
        return;
    }
    let (package, kit) = (Folder::tiny(), Folder::empty());
    kit.write("include/two.h", "int two(void);\n#define TWO two()");
    kit.write("lib/two.c", "int two(void) { return 2; }");
    let library = ["-shared", "-fPIC", "-o", "lib/libtwo.so", "lib/two.c"];
    Run::of(&mut kit.command("gcc", &library)).exits(0);
    let root = kit.path.display();
    let tools = gcc_after(&format!(
        "set -- \"$@\" '-I{root}/include' '-L{root}/lib' -ltwo"
    ));
    package.write("a.c", including("two.h"));
    let mut dab = package.command(DAB, &["judge", "a.c"]);
    dab.env(
        "PATH",
        format!("{}:{}", tools.at("bin").display(), env!("PATH")),
    );
    Run::of(dab.env("LD_LIBRARY_PATH", kit.at("lib"))).exits(0);

    kit.write("a.c", including("include/two.h"));
    let link = [
        "-o",
        "built",
        "a.c",
        "-Llib",
        "-ltwo",
        "-Wl,-rpath,$ORIGIN/lib",
    ];
    Run::of(&mut kit.command("gcc", &link)).exits(0);
    judge(&package, kit.at("built")).exits(0);
}

#[test]
#[cfg(target_os = "linux")]
fn a_wrapper_that_must_write_a_cache_is_bypassed() {
    if has_gcc() {
        let (package, cache) = (Folder::tiny(), Folder::empty());
        let note = format!("touch '{}' || exit 1", cache.at("entry").display());
        let tools = gcc_after(&format!("if [ -f main.c ]; then {note}; fi"));
        package.write("a.c", format!("#define TWO 2\n{}", super::C_MAIN));
        let run = dab_with(&package, &tools.at("bin"), &["judge", "a.c"]);
        run.exits(0).says("cannot be confined");
        assert!(!cache.at("entry").exists());
    }
}

#[test]
fn a_version_managers_shim_leads_to_its_interpreter() {
    let (package, manager) = (Folder::tiny(), Folder::empty());
    let root = manager.path.display();
    let shim =
        format!("#!/bin/sh\nexec \"{root}/versions/$(cat '{root}/version')/bin/mine\" \"$@\"");
    write_script(&manager, "shims/mine", &shim);
    write_script(&manager, "versions/1/bin/mine", "#!/bin/sh\nexec sh \"$@\"");
    manager.write("version", "1");
    let language = "[languages.mine]\nextensions = ['mine']\nrun = ['mine', '{source}']";
    package.edit("[validator]", &format!("{language}\n[validator]"));
    for name in ["a.mine", "script"] {
        write_script(
            &package,
            name,
            "#!/usr/bin/env mine\nread n; echo $((2 * n))",
        );
        dab_with(&package, &manager.at("shims"), &["judge", name]).exits(0);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn readable_opens_what_a_tool_finds_by_itself() {
    let (package, tools, data) = (Folder::tiny(), Folder::empty(), Folder::empty());
    data.write("runtime", "read n;");
    write_script(
        &tools,
        "bin/mine",
        "#!/bin/sh\ncat \"$RUNTIME\" \"$1\" > \"$2\"",
    );
    let language = "[languages.mine]\nextensions = ['mine']\nrun = ['sh', '{binary}']";
    let compile = format!(
        "compile = [{:?}, '{{source}}', '{{binary}}']",
        tools.at("bin/mine")
    );
    package.edit(
        "[validator]",
        &format!("{language}\n{compile}\n[validator]"),
    );
    package.write("a.mine", "echo $((2 * n))");
    let judge = || {
        let mut dab = package.command(DAB, &["judge", "a.mine"]);
        Run::of(dab.env("RUNTIME", data.at("runtime")))
    };
    judge().exits(2).says("`readable`");
    package.edit(
        "[validator]",
        &format!("readable = [{:?}]\n[validator]", data.path),
    );
    judge().exits(0);
}

#[test]
fn the_users_python_packages_can_be_imported() {
    if !has_python() {
        return;
    }
    let (package, base) = (Folder::tiny(), Folder::empty());
    let run = |program, arguments: &[&str]| {
        Run::of(
            package
                .command(program, arguments)
                .env("PYTHONUSERBASE", &base.path),
        )
    };
    let site = run("python3", &["-m", "site", "--user-site"]);
    if site.code != Some(0) {
        return eprintln!("skipped: this Python has no folder for the user's packages");
    }
    base.write(format!("{}/two.py", site.stdout.trim_end()), "TWO = 2");
    let source = "#!/usr/bin/env python3\nfrom two import TWO\nprint(TWO * int(input()))";
    for name in ["a.py", "script"] {
        write_script(&package, name, source);
        run(DAB, &["judge", name]).exits(0);
    }
}
