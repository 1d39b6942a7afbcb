//! A submission's compiler gets its own files, and nobody else's.

use super::{RUST_MAIN, has_gcc, has_python, including, judge};
use crate::support::{Folder, has};
use serde_json::json;
use std::os::unix::fs::symlink;

const TWO: &str = "#define TWO 2\n";

/// Judges the class, and returns the score of each submission by its name.
fn scores(package: &Folder, class: &str) -> serde_json::Value {
    let result = package.dab(&["judge", class, "--json"]).json();
    let rows = result["submissions"].as_array().unwrap().iter();
    rows.map(|row| (row["name"].as_str().unwrap(), row["score"].clone()))
        .collect()
}

#[test]
#[cfg(target_os = "linux")]
fn the_package_and_its_results_are_out_of_reach() {
    if !has_gcc() {
        return;
    }
    let (package, home) = (Folder::tiny(), Folder::empty());
    for secret in ["solutions/two.h", "dist/two.h", "two.txt"] {
        package.write(secret, TWO);
        let full = package.at(secret);
        let link = home.at(secret.replace('/', "_"));
        symlink(&full, &link).unwrap();
        let upwards = format!("../../../../../../..{}", full.display());
        for name in [full.to_str().unwrap(), link.to_str().unwrap(), &upwards] {
            let run = judge(&package, home.write("a.c", including(name)).at("a.c"));
            run.exits(1).prints("CE").prints("out of reach");
        }
        package.write("inside.c", including(secret));
        judge(&package, "inside.c")
            .exits(1)
            .prints("belongs to the package");
    }
    // No scan of the source finds this file, so only confinement keeps it from the compiler.
    let secret = package.at("dist/two.h").display().to_string();
    let source = format!(
        "{TWO}__asm__(\".incbin \\\"{secret}\\\"\");\n{}",
        super::C_MAIN
    );
    judge(package.write("a.c", source), "a.c")
        .exits(1)
        .prints("CE");
}

#[test]
#[cfg(target_os = "linux")]
fn rust_gets_no_further_with_paths_and_macros() {
    let package = Folder::tiny();
    package.write("solutions/two.rs", "pub const TWO: i32 = 2;");
    let sample = package.at("sample.in");
    for start in [
        "#[path = \"solutions/two.rs\"] mod two; use two::TWO;".into(),
        "const TWO: i32 = include_str!(\"sample.in\").len() as i32;".into(),
        format!("const TWO: i32 = include_str!(concat!({sample:?}, \"\")).len() as i32;"),
    ] {
        package.write("a.rs", start + RUST_MAIN);
        judge(&package, "a.rs").exits(1).prints("CE");
    }
}

#[test]
fn a_new_solution_may_use_what_the_solutions_share() {
    let package = Folder::tiny();
    let source = format!("#[path = \"../two.rs\"] mod two; use two::TWO;\n{RUST_MAIN}");
    package.write("solutions/two.rs", "pub const TWO: i32 = 2;");
    package.write("solutions/new/a.rs", source);
    judge(&package, "solutions/new/a.rs").exits(0);
}

#[test]
fn a_single_source_gets_neither_answers_nor_other_programs() {
    if has_gcc() {
        let (package, class) = (Folder::tiny(), Folder::empty());
        class.write("ann/1.ans", TWO).write("bob/two.h", TWO);
        class.write("ann/old.c", format!("{TWO}int main() {{}}"));
        for (name, reason) in [
            ("1.ans", "looks like test data"),
            ("../bob/two.h", "may be someone else's"),
            ("old.c", "is another program"),
        ] {
            class.write("ann/a.c", including(name));
            judge(&package, class.at("ann/a.c")).exits(1).prints(reason);
        }
    }
}

#[test]
fn classmates_cannot_use_each_other() {
    if !has_gcc() || !has_python() {
        return;
    }
    let package = Folder::tiny();
    package
        .write("loose/bob.c", including("bob.h"))
        .write("loose/bob.h", TWO)
        .write("loose/common.h", TWO)
        .write("loose/ann.c", including("common.h"))
        .write("loose/eve.c", "#include \"bob.c\"")
        .write("loose/ida.c", including("bob.h"))
        .write("loose/joe.py", "print(2 * int(input()))")
        .write("loose/kim.py", "import joe");
    let expected = json!({"ann.c": 100, "bob.c": 100, "eve.c": 0, "ida.c": 0, "joe.py": 100,
        "kim.py": 0});
    assert_eq!(scores(&package, "loose"), expected);

    package
        .write("folders/ann/src/main.c", including("two.h"))
        .write("folders/ann/include/two.h", TWO)
        .write("folders/eve/main.c", including("../ann/include/two.h"))
        .write("folders/ida/main.c", including("two.h"));
    symlink("../ann/include/two.h", package.at("folders/ida/two.h")).unwrap();
    assert_eq!(
        scores(&package, "folders"),
        json!({"ann": 100, "eve": 0, "ida": 0})
    );
}

#[test]
fn a_students_own_files_may_have_any_name() {
    if !has_gcc() || !has(&["javac", "-version"]) {
        return;
    }
    let package = Folder::tiny();
    package.edit("memory_mib = 64", "memory_mib = 256");
    package.edit("time_ms = 1000", "time_ms = 5000");
    let java = "class Main { public static void main(String[] a) {
        System.out.println(Two.IS * new java.util.Scanner(System.in).nextInt()); } }";
    package
        .write("class/ann/main.cpp", including("two.h"))
        .write("class/ann/two.h", "int two();\n#define TWO two()")
        .write(
            "class/ann/all.cpp",
            "#include \"two.h\"\nint two() { return 2; }",
        )
        .write("class/ann/notes.cpp", "no code")
        .write("class/bob/Main.java", java)
        .write("class/bob/Helpers.java", "class Two { static int IS = 2; }");
    assert_eq!(scores(&package, "class"), json!({"ann": 100, "bob": 100}));
}

#[test]
fn the_packages_own_solutions_keep_their_modules_in_a_class() {
    let package = Folder::tiny();
    let source = format!("#[path = \"../two.rs\"] mod two; use two::TWO;\n{RUST_MAIN}");
    package
        .write("solutions/two.rs", "pub const TWO: i32 = 2;")
        .write("solutions/good/a.rs", &source)
        .write(
            "solutions/good/b.rs",
            format!("{source}// not the package's"),
        )
        .edit("solutions/right.sh", "solutions/good/a.rs");
    assert_eq!(
        scores(&package, "solutions/good"),
        json!({"a.rs": 100, "b.rs": 0})
    );
}
