//! Right programs are accepted in the forms in which people write and save them.

use super::{C_MAIN, RUST_MAIN, has_gcc, has_python, including, judge, write_script};
use crate::support::{Folder, column, has};
use serde_json::json;

#[test]
fn online_judge_is_defined() {
    let package = Folder::tiny();
    let rust = format!("#[cfg(ONLINE_JUDGE)] const TWO: i32 = 2;\n{RUST_MAIN}");
    judge(package.write("a.rs", rust), "a.rs").exits(0);
    if has_gcc() {
        let source = format!("#ifdef ONLINE_JUDGE\n#define TWO 2\n#endif\n{C_MAIN}");
        judge(package.write("a.c", &source), "a.c").exits(0);
        judge(package.write("a.cpp", &source), "a.cpp").exits(0);
    }
    if has_python() {
        let source = "import os\nif 'ONLINE_JUDGE' in os.environ: print(2 * int(input()))";
        judge(package.write("a.py", source), "a.py").exits(0);
    }
}

#[test]
fn cpp20_is_tried_after_cpp17() {
    if has_gcc() {
        let package = Folder::tiny();
        let new = format!("consteval int two() {{ return 2; }}\n#define TWO two()\n{C_MAIN}");
        judge(package.write("new.cpp", &new), "new.cpp").exits(0);
        let old = format!("int requires = 2;\n#define TWO requires\n{C_MAIN}");
        judge(package.write("old.cpp", old), "old.cpp").exits(0);

        package.write("typo.cpp", format!("{new}int x = mistyped;"));
        let run = judge(&package, "typo.cpp").exits(1).prints("mistyped");
        assert!(!run.stdout.contains("consteval"), "{}", run.stdout);

        let only_17 =
            "[languages.cpp]\ncompile = ['g++', '-std=c++17', '-o', '{binary}', '{source}']";
        package.edit("[validator]", &format!("{only_17}\n[validator]"));
        judge(&package, "new.cpp").exits(1).prints("CE");
    }
}

#[test]
fn files_beside_a_source_are_found() {
    let (package, home) = (Folder::tiny(), Folder::empty());
    home.write("util/mod.rs", "pub mod deep;")
        .write(
            "util/deep.rs",
            "pub const TWO: i32 = include_str!(\"pair.txt\").len() as i32;",
        )
        .write("util/pair.txt", "ab")
        .write(
            "a.rs",
            format!("mod util; // why\nuse util::deep::TWO;\n{RUST_MAIN}"),
        );
    judge(&package, home.at("a.rs")).exits(0);
    if has_gcc() {
        home.write(
            "main/two.h",
            "#include \"../one.h\"\n#define TWO (one() + one())",
        )
        .write("one.h", "int one(void);")
        .write("one.c", "#include \"one.h\"\nint one(void) { return 1; }");
        for name in ["a.c", "a.cpp"] {
            judge(&package, home.write(name, including("main/two.h")).at(name)).exits(0);
        }
        package.write("two.hpp", "const int TWO = 2;");
        judge(package.write("a.cpp", including("two.hpp")), "a.cpp").exits(0);
    }
    if has_python() {
        home.write("kit/__init__.py", "from .two import TWO")
            .write("kit/two.py", "from main import ONE\nTWO = ONE + ONE")
            .write("main.py", "ONE = 1")
            .write("a.py", "import kit\nprint(kit.TWO * int(input()))");
        judge(&package, home.at("a.py")).exits(0);
    }
}

#[test]
fn a_local_code_page_does_no_harm() {
    let package = Folder::tiny();
    let turkish = [
        b"// \xf0\xfc\xfe\r\nconst TWO: i32 = 2;\r\n",
        RUST_MAIN.as_bytes(),
    ];
    judge(package.write("a.rs", turkish.concat()), "a.rs").exits(0);
    if has_gcc() {
        // Each comment ends in a character whose second byte is that of `\`.
        let start = b"// \x94\x5c\r\n#define TWO (sizeof \"\x95\x5c\" - 1) // \xd5\x5c\n";
        package.write("a.cpp", [start, C_MAIN.as_bytes()].concat());
        judge(&package, "a.cpp").exits(0);
    }
    if has_python() {
        package.write("a.py", b"# \xc1\xbd\xb1\xb6\nprint(2 * int(input()))");
        judge(&package, "a.py").exits(0);
    }
}

#[test]
fn java_gets_its_classes_its_property_and_most_of_the_memory() {
    if has(&["javac", "-version"]) {
        let (package, home) = (Folder::tiny(), Folder::empty());
        package.edit("memory_mib = 64", "memory_mib = 256");
        package.edit("time_ms = 1000", "time_ms = 5000");
        let main = b"// \x95\\u\nimport kit.*;
            class First { void main() {} }
            class Second { public static void main(String[] a) {
                byte[] large = new byte[200 << 20];
                int n = new java.util.Scanner(System.in).nextInt() + large[7];
                if (Boolean.getBoolean(\"ONLINE_JUDGE\")) System.out.println(Twice.of(n));
            } }";
        home.write("any.java", main)
            .write(
                "kit/Twice.java",
                "package kit; public class Twice {
                public static int of(int n) { return Two.IS * n; } }",
            )
            .write(
                "kit/Two.java",
                "package kit; class Two { static int IS = 2; }",
            )
            .write("n.java", "class n { another program, and a broken one }");
        judge(&package, home.at("any.java")).exits(0);

        let wasteful = "class Main { public static void main(String[] a) {
                int[][] alive = new int[60][];
                for (int i = 0; i < 600; i++) alive[i % 60] = new int[1 << 18];
                System.out.println(2 * new java.util.Scanner(System.in).nextInt());
            } }";
        judge(package.write("garbage.java", wasteful), "garbage.java").exits(0);
    }
}

#[test]
fn only_real_executables_and_scripts_are_started() {
    let package = Folder::tiny();
    let script = "#!/bin/sh\nread n; echo $((2 * n))\n";
    for name in ["plain", "v1.final"] {
        write_script(&package, name, script);
        judge(&package, name).exits(0);
    }
    let refused = [
        ("a.kt", "fun main() {}", "extensions = [\"kt\"]"),
        ("game.sh.txt", "read n", "rename it to game.sh"),
        ("game.txt", "read n", "its language's extension"),
        ("nothing", "", "the file is empty"),
        ("notes", "read n", "needs a `#!` line"),
        ("windows", &script.replace('\n', "\r\n"), "carriage return"),
        ("marked", &format!("\u{feff}{script}"), "byte-order mark"),
        (
            "lost",
            "#!/usr/bin/env no-such-shell\n",
            "`no-such-shell` was not found",
        ),
    ];
    for (name, text, cause) in refused {
        write_script(&package, name, text);
        judge(&package, name).exits(2).says(cause);
    }
    judge(package.write("unmarked", script), "unmarked")
        .exits(2)
        .says("chmod +x");
}

#[test]
fn a_blank_source_is_called_empty() {
    let package = Folder::tiny();
    for (name, text) in [("a.rs", ""), ("b.rs", "\u{feff} \r\n"), ("a.sh", "\n")] {
        let run = judge(package.write(name, text), name);
        run.exits(1).prints("CE").prints("the file is empty");
    }
    package
        .write("solutions/small.rs", "")
        .edit("small.sh", "small.rs");
    let build = package.dab(&["build"]);
    build.exits(2).says("solutions/small.rs: the file is empty");
}

#[test]
fn solutions_with_one_stem_stay_apart() {
    if has_gcc() {
        let package = Folder::tiny();
        package.write("solutions/small.c", format!("#define TWO 2\n{C_MAIN}"));
        let entry = "[[solution]]\nsource = 'solutions/small.c'\nexpect = ['AC', 'AC']\n";
        package.write("subtasks.toml", package.text("subtasks.toml") + entry);
        let build = package.dab(&["build", "--json"]).exits(0).json();
        assert_eq!(column(&build["solutions"], "score"), json!([100, 30, 100]));
    }
}
