//! A build notices all that can change what one of the package's programs does.

use super::{
    assert_build_follows, dab_with, gcc_after, has_gcc, has_python, package_with_generator,
};
use crate::support::Folder;

const PRINTS_N: &str = "#include <stdio.h>\nint main() { printf(\"%d\\n\", N); }\n";

#[test]
fn headers_are_found_and_watched() {
    if !has_gcc() {
        return;
    }
    for (include, header) in [
        ("\"n.h\"", "generators/n.h"),
        ("<n.h>", "n.h"),
        ("\"../common/n.h\"", "common/n.h"),
        ("\"n.c\"", "generators/n.c"),
        ("\"n.h\"", "kit/n.h"),
    ] {
        let package =
            package_with_generator("generators/a.c", &format!("#include {include}\n{PRINTS_N}"));
        package
            .write("kit/empty.h", "")
            .edit("[limits]", "shared = ['kit']\n[limits]");
        assert_build_follows(&package, |n| {
            package
                .write(header, format!("#define N {n}"))
                .dab(&["build"])
        });
    }
}

#[test]
fn a_header_that_only_the_compiler_knows_of_is_watched() {
    if has_gcc() {
        let elsewhere = Folder::empty();
        let source = format!("#include <n.h>\n{PRINTS_N}");
        let package = package_with_generator("generators/a.cpp", &source);
        let flags = format!(
            "'-I', {:?}, '-o', '{{binary}}', '{{source}}'",
            elsewhere.path
        );
        let language = format!("[languages.cpp]\ncompile = ['g++', {flags}]\n[validator]");
        package.edit("[validator]", &language);
        assert_build_follows(&package, |n| {
            elsewhere.write("n.h", format!("#define N {n}"));
            package.dab(&["build"])
        });
    }
}

#[test]
fn what_rust_includes_is_watched() {
    let elsewhere = Folder::empty();
    let path = format!("concat!({:?}, \"/n.txt\")", elsewhere.path);
    let source = format!("fn main() {{ println!(\"{{}}\", include_str!({path})); }}");
    let package = package_with_generator("generators/a.rs", &source);
    assert_build_follows(&package, |n| {
        elsewhere.write("n.txt", n.to_string());
        package.dab(&["build"])
    });
}

#[test]
fn modules_are_found_and_watched() {
    if !has_python() {
        return;
    }
    let package = package_with_generator("generators/a.py", "import n\nprint(n.N)");
    package.write("generators/n.py", "from kit.deep import N");
    assert_build_follows(&package, |n| {
        package
            .write("kit/deep.py", format!("N = {n}"))
            .dab(&["build"])
    });

    let elsewhere = Folder::empty();
    let source = format!(
        "import sys\nsys.path.append({:?})\nimport n\nprint(n.N)",
        elsewhere.path
    );
    let package = package_with_generator("generators/a.py", &source);
    assert_build_follows(&package, |n| {
        elsewhere.write("n.py", format!("N = {n}"));
        package.dab(&["build"])
    });
}

#[test]
fn the_compiler_behind_a_shim_is_watched() {
    if has_gcc() {
        let package = package_with_generator("generators/a.c", PRINTS_N);
        let tools = gcc_after("set -- -DN=$(cat \"$(dirname \"$0\")/../version\") \"$@\"");
        assert_build_follows(&package, |n| {
            tools.write("version", n.to_string());
            dab_with(&package, &tools.at("bin"), &["build"])
        });
    }
}

#[test]
fn the_values_of_placeholders_are_watched() {
    let package = package_with_generator("generators/a.mine", "echo $1");
    let language =
        "[languages.mine]\nextensions = ['mine']\nrun = ['sh', '{source}', '{memory_mib}']";
    package.edit("[validator]", &format!("{language}\n[validator]"));
    assert_build_follows(&package, |n| {
        let limit = format!("memory_mib = {n}");
        package.edit("memory_mib = 64", &limit).dab(&["build"])
    });
}

#[test]
fn judge_notices_an_edit_to_a_header_of_any_accepted_solution() {
    if !has_gcc() {
        return;
    }
    let package = Folder::tiny();
    let source = "#include <stdio.h>\n#include \"n.h\"\n\
                  int main() { long n; scanf(\"%ld\", &n); printf(\"%ld\\n\", N * n); }\n";
    let entry = "[[solution]]\nsource = 'solutions/also.c'\nexpect = ['AC', 'AC']\n";
    package.write("subtasks.toml", package.text("subtasks.toml") + entry);
    package.write("solutions/also.c", source);
    let judge = |n| {
        package.write("solutions/n.h", format!("#define N {n}"));
        package.dab(&["judge", "solutions/right.sh"])
    };
    judge(2).exits(0);
    judge(3).exits(2).says("accepted solutions disagree");
}

#[test]
fn python_prints_a_set_in_the_same_order_in_every_clean_build() {
    if !has_python() {
        return;
    }
    // Twenty strings have so many orders that two random ones are never the same.
    let source = "print(9)\nprint(*{str(n) for n in range(20)})";
    let archive = || {
        let package = package_with_generator("generators/a.py", source);
        package.dab(&["build"]).exits(0);
        package.read("dist/tests.zip")
    };
    assert!(archive() == archive(), "the archives differ");
}
