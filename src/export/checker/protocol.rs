//! How each judge calls a checker, and what makes a package's checker answer in that way.

use crate::sandbox::{End, Outcome};
use anyhow::Result;

const ADAPTER: &str = include_str!("adapter.c");

#[derive(Clone, Copy, PartialEq)]
pub enum Protocol {
    /// `INPUT OUTPUT ANSWER`; exit 0, or 1 or 2. This is the package's own.
    ExitCodes,
    /// The same, and stderr starts with `ok ` when the output is right.
    Words,
    /// `INPUT ANSWER FEEDBACK_FOLDER` with the output on stdin; exit 42 or 43.
    Kattis,
    /// `INPUT ANSWER OUTPUT`; the score on stdout.
    Cms,
}

/// C that goes before a program's source. `mode` is one of the macros that it names.
pub fn adapter(mode: &str) -> String {
    format!("#define {mode}\n{ADAPTER}")
}

/// That copy of testlib.h has Kattis's protocol built in.
pub fn has_domjudges_testlib(source: &[u8]) -> bool {
    String::from_utf8_lossy(source).contains("-DOMJUDGE\"")
}

/// Undoes DOMjudge's changes to testlib.h in a bundled source, and leaves any other as it is.
pub fn with_usual_testlib(source: Vec<u8>) -> Vec<u8> {
    if !has_domjudges_testlib(&source) {
        return source;
    }
    let codes = [
        ("OK", 0),
        ("WA", 1),
        ("PE", 2),
        ("DIRT", 2),
        ("UNEXPECTED_EOF", 2),
    ];
    let codes = codes.map(|(name, code)| format!("#define {name}_EXIT_CODE {code}\n"));
    let text = String::from_utf8_lossy(&source)
        .replace("resultName = make_new_file_in_a_dir(args[3]);", "")
        .replace("ouf.init(stdin, _output);", "ouf.init(argv[2], _output);")
        .replace("ans.init(args[2], _answer);", "ans.init(argv[3], _answer);");
    (codes.concat() + &text).into()
}

impl Protocol {
    /// To put before a C or C++ checker, or to link with another.
    pub fn adapter(self) -> String {
        match self {
            Protocol::ExitCodes => String::new(),
            Protocol::Words => adapter("ADAPT_WORDS"),
            Protocol::Kattis => adapter("ADAPT_KATTIS"),
            Protocol::Cms => adapter("ADAPT_CMS"),
        }
    }

    /// One shell script that holds a checker's source, and runs it with `interpreter -c`.
    pub fn script(self, interpreter: &str, source: &str) -> String {
        let quoted = source.replace('\'', r"'\''");
        // A shell takes the word after the source for its own name.
        let name = if interpreter.ends_with("sh") {
            " checker"
        } else {
            ""
        };
        let check = format!("check() {{ {interpreter} -c \"$source\"{name} \"$@\"; }}");
        let call = match self {
            Protocol::ExitCodes => "check \"$@\"",
            Protocol::Words => {
                "check \"$@\" >/dev/null 2>&1\ncase $? in\n\
                 0) echo 'ok accepted' >&2 ;;\n\
                 1 | 2) echo 'wrong answer rejected' >&2; exit 1 ;;\n\
                 *) exit 3 ;;\nesac"
            }
            Protocol::Kattis => {
                "cat >\"$3/output\" || exit 1\n\
                 check \"$1\" \"$3/output\" \"$2\" >\"$3/judgemessage.txt\" 2>&1\n\
                 code=$?\nrm \"$3/output\"\n\
                 case $code in 0) exit 42 ;; 1 | 2) exit 43 ;; *) exit 1 ;; esac"
            }
            Protocol::Cms => {
                "check \"$1\" \"$3\" \"$2\" >/dev/null 2>&1\ncase $? in\n\
                 0) echo 1.0; echo translate:success >&2 ;;\n\
                 1 | 2) echo 0.0; echo translate:wrong >&2 ;;\n\
                 *) exit 3 ;;\nesac"
            }
        };
        format!("#!/bin/sh\nsource='{quoted}'\n{check}\n{call}\n")
    }

    /// For files of these names in the current folder.
    pub fn arguments(self) -> [&'static str; 3] {
        match self {
            Protocol::ExitCodes | Protocol::Words => ["input", "output", "answer"],
            Protocol::Kattis => ["input", "answer", "./"],
            Protocol::Cms => ["input", "answer", "output"],
        }
    }

    /// Whether the judge would take the output as right; `None` for a fault of the jury.
    pub fn accepts(self, outcome: &Outcome) -> Result<Option<bool>> {
        let End::Exit(code) = outcome.end else {
            return Ok(None);
        };
        Ok(match (self, code) {
            (Protocol::ExitCodes, 0..=2) => Some(code == 0),
            (Protocol::Words, 0..=2) => {
                Some(code == 0).filter(|&right| right == outcome.stderr.starts_with(b"ok "))
            }
            (Protocol::Kattis, 42 | 43) => Some(code == 42),
            (Protocol::Cms, 0) => match &outcome.stdout.read()?[..] {
                b"1.0\n" => Some(true),
                b"0.0\n" => Some(false),
                _ => None,
            },
            _ => None,
        })
    }
}
