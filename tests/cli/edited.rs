//! The package in front of `dab` decides: its limits, validator, reference and checker.

use crate::support::{DAB, Folder, Run, SAMPLE, unzip};
use std::os::unix::fs::PermissionsExt;

const SH: &str = "[languages.sh]\nextensions = ['sh']\nrun = ['sh', '{source}']\n[validator]";

/// The real programs, with a plan of two tests and no solution but the reference.
fn small_package() -> Folder {
    let package = Folder::real();
    let manifest = package.text("subtasks.toml");
    let head = &manifest[..manifest.find("[generators]").unwrap()];
    let rest = "[generators]\ngen5 = 'generators/gen5.rs'\n".to_string()
        + &(1..=5)
            .map(|id| format!("[[subtask]]\nid = {id}\npoints = 20\n"))
            .collect::<String>()
        + "[[solution]]\nsource = 'solutions/accepted/dp.rs'\nexpect = ['AC', 'AC', 'AC', 'AC', 'AC']\n\
           [[test]]\nwhy = 'sample'\nfile = 'in'\n\
           [[test]]\nwhy = 'large'\ngenerate = 'gen5 -n 20 -m 20'\n";
    package
        .write("subtasks.toml", head.to_string() + &rest)
        .write("in", SAMPLE);
    package.edit(
        "shared = [\"generators/shared\"]",
        "shared = ['generators', 'solutions']",
    );
    package
        .edit("[validator]", SH)
        .write("minus-five.sh", "echo -5");
    package
}

#[test]
fn generators_and_the_validator_get_the_packages_limits() {
    let package = small_package();
    package.edit("-n 20 -m 20", "-n 24 -m 24");
    package
        .dab(&["build"])
        .exits(1)
        .says("N is between 3 and 20");
    package
        .edit("max = 20", "max = 24")
        .edit("max = 20", "max = 24");
    package.dab(&["build"]).exits(0);
    assert!(unzip(&package.read("dist/tests.zip"))["002.in"].starts_with(b"24 24\n"));
    package.dab(&["validate", "dist/tests.zip"]).exits(0);
}

#[test]
fn every_command_asks_the_packages_validator() {
    let package = small_package();
    package
        .edit("validator/main.rs", "no.sh")
        .write("no.sh", "echo never >&2; exit 1");
    package.dab(&["validate", "in"]).exits(1).prints("never");
    for command in ["hack", "explain", "strength"] {
        package.dab(&[command, "in"]).exits(1).says("never");
    }
    let stress = package.dab(&["stress", "minus-five.sh", "--boards", "4"]);
    stress.exits(2).says("nothing was tried").says("never");
}

#[test]
fn every_command_asks_the_packages_reference() {
    let package = small_package();
    package
        .edit("solutions/accepted/dp.rs", "seven.sh")
        .write("seven.sh", "echo 7");
    package
        .dab(&["hack", "in", "minus-five.sh"])
        .exits(1)
        .prints("answer: 7");
    package
        .dab(&["stress", "seven.sh", "--boards", "10"])
        .exits(0)
        .prints("no difference on 10 boards");
    for command in ["explain", "strength"] {
        package
            .dab(&[command, "in"])
            .exits(2)
            .says("reference prints 7, but best play at Dots and Boxes gives -5");
    }
    package
        .dab(&["build"])
        .exits(0)
        .says("strength is not rated");
}

#[test]
fn every_command_asks_the_packages_checker() {
    let package = small_package();
    package
        .write("zero.sh", "echo 1000")
        .dab(&["hack", "in", "zero.sh"])
        .exits(1);
    package
        .edit("checker/main.rs", "yes.sh")
        .write("yes.sh", "exit 0");
    package.dab(&["hack", "in", "zero.sh"]).exits(0);
    package
        .dab(&["stress", "zero.sh", "--boards", "10"])
        .exits(0);
    package.dab(&["judge", "zero.sh"]).exits(0);
}

#[test]
fn an_edited_module_is_compiled_and_a_comment_is_not() {
    let package = small_package();
    let board = package.text("solutions/board.rs");
    let without_compilers = || {
        Run::of(
            package
                .command(DAB, &["hack", "in"])
                .env("PATH", "/nowhere"),
        )
    };
    package.write(
        "solutions/board.rs",
        format!("// mine\n{board}").replace('\n', "\r\n"),
    );
    package.write(
        "generators/gen5.rs",
        package.text("generators/gen5.rs") + "// mine\n",
    );
    without_compilers().exits(0).prints("answer: -5");
    package.write(
        "solutions/board.rs",
        board.replace("opened.size + rest", "opened.size + rest + 100"),
    );
    without_compilers().exits(2).says("`rustc` was not found");
    assert_ne!(
        package.dab(&["hack", "in", "--json"]).exits(0).json()["answer"],
        "-5"
    );
}

#[test]
fn a_program_beside_dab_supplies_no_answers() {
    let package = small_package();
    package.write("bin/dab-dp", "#!/bin/sh\necho 7\n");
    std::fs::set_permissions(package.at("bin/dab-dp"), PermissionsExt::from_mode(0o755)).unwrap();
    // By another process: a file that this one has open for writing could not be run.
    Run::of(&mut package.command("cp", &[DAB, "bin/dab"])).exits(0);
    let dab = package.at("bin/dab");
    Run::of(&mut package.command(dab.to_str().unwrap(), &["hack", "in"]))
        .exits(0)
        .prints("answer: -5");
}

#[test]
fn the_plan_is_not_searched_for_generators_that_dab_does_not_have() {
    let package = small_package();
    package.write("generators/gen5.rs", "fn main() {}");
    package
        .dab(&["plan"])
        .exits(2)
        .says("generators/gen5.rs is not the generator that this dab has inside");
}
