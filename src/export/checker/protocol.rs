//! The ways in which judges call a checker, and the adapters that make our checkers follow them.

use crate::sandbox::{End, Outcome};
use anyhow::Result;

const ADAPTER: &str = include_str!("adapter.c");

#[derive(Clone, Copy, PartialEq)]
pub enum CheckerProtocol {
    /// The arguments are `INPUT OUTPUT ANSWER`. Exit code 0 accepts, and 1 or 2 rejects. A
    /// package's own checker follows this protocol.
    ExitCodes,
    /// This is `ExitCodes`, but stderr must also start with `ok ` if the output is right.
    Messages,
    /// The arguments are `INPUT ANSWER FEEDBACK_FOLDER`, and the output is on stdin. Exit code 42
    /// accepts, and 43 rejects.
    Kattis,
    /// The arguments are `INPUT ANSWER OUTPUT`, and the checker prints the score on stdout.
    Cms,
}

/// Returns `adapter.c`, to be put before a program's source. `mode` is one of its `ADAPT_` macros.
pub fn adapter(mode: &str) -> String {
    format!("#define {mode}\n{ADAPTER}")
}

/// Recognises DOMjudge's patched copy of testlib.h, which has Kattis's protocol built in.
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

impl CheckerProtocol {
    /// Returns C code to put before a C or C++ checker, or to link with a Rust checker.
    pub fn adapter(self) -> String {
        match self {
            CheckerProtocol::ExitCodes => String::new(),
            CheckerProtocol::Messages => adapter("ADAPT_MESSAGES"),
            CheckerProtocol::Kattis => adapter("ADAPT_KATTIS"),
            CheckerProtocol::Cms => adapter("ADAPT_CMS"),
        }
    }

    /// Returns one shell script that holds a checker's source, and runs it with `interpreter -c`.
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
            CheckerProtocol::ExitCodes => "check \"$@\"",
            CheckerProtocol::Messages => {
                "check \"$@\" >/dev/null 2>&1\ncase $? in\n\
                 0) echo 'ok accepted' >&2 ;;\n\
                 1 | 2) echo 'wrong answer rejected' >&2; exit 1 ;;\n\
                 *) exit 3 ;;\nesac"
            }
            CheckerProtocol::Kattis => {
                "cat >\"$3/output\" || exit 1\n\
                 check \"$1\" \"$3/output\" \"$2\" >\"$3/judgemessage.txt\" 2>&1\n\
                 code=$?\nrm \"$3/output\"\n\
                 case $code in 0) exit 42 ;; 1 | 2) exit 43 ;; *) exit 1 ;; esac"
            }
            CheckerProtocol::Cms => {
                "check \"$1\" \"$3\" \"$2\" >/dev/null 2>&1\ncase $? in\n\
                 0) echo 1.0; echo translate:success >&2 ;;\n\
                 1 | 2) echo 0.0; echo translate:wrong >&2 ;;\n\
                 *) exit 3 ;;\nesac"
            }
        };
        format!("#!/bin/sh\nsource='{quoted}'\n{check}\n{call}\n")
    }

    /// Returns the arguments for the files `input`, `output` and `answer` in the current folder.
    pub fn arguments(self) -> [&'static str; 3] {
        match self {
            CheckerProtocol::ExitCodes | CheckerProtocol::Messages => ["input", "output", "answer"],
            CheckerProtocol::Kattis => ["input", "answer", "./"],
            CheckerProtocol::Cms => ["input", "answer", "output"],
        }
    }

    /// Reads a checker's run as the judge would. Returns `None` if the judge would blame the
    /// checker.
    pub fn accepts(self, outcome: &Outcome) -> Result<Option<bool>> {
        let End::Exit(code) = outcome.end else {
            return Ok(None);
        };
        Ok(match (self, code) {
            (CheckerProtocol::ExitCodes, 0..=2) => Some(code == 0),
            (CheckerProtocol::Messages, 0..=2) => {
                Some(code == 0).filter(|&right| right == outcome.stderr.starts_with(b"ok "))
            }
            (CheckerProtocol::Kattis, 42 | 43) => Some(code == 42),
            (CheckerProtocol::Cms, 0) => match &outcome.stdout.read()?[..] {
                b"1.0\n" => Some(true),
                b"0.0\n" => Some(false),
                _ => None,
            },
            _ => None,
        })
    }
}
