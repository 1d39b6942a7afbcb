//! Folders to work in, and two packages: a tiny one of shell scripts, and the real one.

use serde_json::Value;
use sha2::{Digest, Sha256};
use std::collections::BTreeMap;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use toml_edit::DocumentMut;

pub const DAB: &str = env!("CARGO_BIN_EXE_dab");
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
pub const SAMPLE: &str = include_str!("../cases/sample1.in");
/// One output folder for the tests that only need the real package built, so that it is built once.
pub const SHARED_OUT: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/dist");

/// Plain `cargo test` needs only Rust. CI sets the variable, so that nothing is skipped there.
pub fn has(command: &[&str]) -> bool {
    let found = Command::new(command[0])
        .args(&command[1..])
        .output()
        .is_ok_and(|output| output.status.success());
    assert!(
        found || std::env::var_os("DAB_TEST_EVERYTHING").is_none(),
        "{command:?} does not run"
    );
    if !found {
        eprintln!("skipped: {command:?} does not run");
    }
    found
}

pub fn has_typst() -> bool {
    Command::new("typst").arg("--version").output().is_ok()
        || has(&["python3", "-c", "import typst"])
}

pub fn sha256(bytes: impl AsRef<[u8]>) -> String {
    let digest = Sha256::digest(bytes);
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}

#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        let output = command.output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run {
            code: output.status.code(),
            stdout,
            stderr,
        }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Run {
        assert_eq!(self.code, Some(code), "{}{}", self.stdout, self.stderr);
        self
    }

    /// Asserts that stdout contains this text.
    #[track_caller]
    pub fn prints(self, text: &str) -> Run {
        assert!(
            self.stdout.contains(text),
            "no `{text}` in:\n{}{}",
            self.stdout,
            self.stderr
        );
        self
    }

    /// Asserts that stderr contains this text.
    #[track_caller]
    pub fn says(self, text: &str) -> Run {
        assert!(
            self.stderr.contains(text),
            "no `{text}` in:\n{}",
            self.stderr
        );
        self
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}

/// A temporary folder. Its name has a space and a non-ASCII letter, so every test tries such paths.
pub struct Folder {
    pub path: PathBuf,
    home: tempfile::TempDir,
}

const TINY: &str = r#"format = 1
[problem]
short_name = "twice"
title = "Twice"
[limits]
time_ms = 1000
memory_mib = 64
input = { n = { min = 1, max = 99 } }
[languages.sh]
extensions = ["sh"]
run = ["sh", "{source}"]
[validator]
source = "validator.sh"
[generators]
echo = "generators/echo.sh"
[[subtask]]
id = 1
points = 30
condition = { n = { max = 5 } }
[[subtask]]
id = 2
points = 70
[[solution]]
source = "solutions/right.sh"
expect = ["AC", "AC"]
[[solution]]
source = "solutions/small.sh"
expect = ["AC", "WA"]
[[test]]
why = "small"
generate = "echo 3"
[[test]]
why = "large"
generate = "echo 50"
[[test]]
why = "the sample"
file = "sample.in"
sample = true
"#;

impl Folder {
    /// Here `dab` uses its built-in package.
    pub fn empty() -> Folder {
        let home = tempfile::tempdir().unwrap();
        let path = home.path().canonicalize().unwrap().join("çalışma alanı");
        fs::create_dir(&path).unwrap();
        fs::create_dir(home.path().join("tmp ğ")).unwrap();
        Folder { path, home }
    }

    /// The input is a number, and the answer is twice that.
    pub fn tiny() -> Folder {
        let folder = Folder::empty();
        folder
            .write("subtasks.toml", TINY)
            .write("sample.in", "1\n");
        folder
            .write("validator.sh", "read n; echo \"n $n\"")
            .write("generators/echo.sh", "echo \"$3\"");
        folder.write("solutions/right.sh", "read n; echo $((2 * n))");
        folder.write("solutions/small.sh", "read n; echo $((2 * n % 16))");
        folder
    }

    /// The tiny package, with this as its English statement.
    pub fn with_statement(body: &str) -> Folder {
        let folder = Folder::tiny();
        folder.write(
            "statement/en.md",
            format!("+++\ntitle = 'Twice'\n[facts]\nn = 'n'\n+++\n{body}"),
        );
        folder
    }

    /// A copy of the real package that may be changed. It has no Cargo project, so the programs
    /// inside `dab` stand in for its own.
    pub fn real() -> Folder {
        let folder = Folder::empty();
        let parts = "subtasks.toml checker generators solutions statement validator tests/cases tests/hashes.txt tests/plan.toml";
        for entry in parts
            .split(' ')
            .flat_map(|part| walkdir::WalkDir::new(Path::new(ROOT).join(part)))
        {
            let path = entry.unwrap().into_path();
            if path.is_file() {
                folder.write(path.strip_prefix(ROOT).unwrap(), fs::read(&path).unwrap());
            }
        }
        folder
    }

    /// Starts the folder with the cache of the shared build. A build of the real package then need
    /// not wait again for the solutions that time out.
    pub fn with_shared_cache(self) -> Folder {
        Folder::empty().dab_built(&["build"]).exits(0);
        let cache = format!("{SHARED_OUT}/.cache");
        fs::create_dir(self.at("dist")).unwrap();
        // `dab` holds this lock while it changes the cache.
        let lock = fs::File::open(&cache).unwrap();
        lock.lock().unwrap();
        Run::of(&mut self.command("cp", &["-Rp", &cache, "dist"])).exits(0);
        self
    }

    /// Removes every solution but the reference from a copy of the real package. This suits a test
    /// that needs a build, but no verdicts.
    pub fn with_reference_only(self) -> Folder {
        self.with_solutions_where(|source, _| source == "solutions/accepted/dp.rs")
    }

    /// Keeps the solutions that `is_kept` accepts, given the source and the declared verdicts.
    pub fn with_solutions_where(self, is_kept: impl Fn(&str, &str) -> bool) -> Folder {
        let mut manifest: DocumentMut = self.text("subtasks.toml").parse().unwrap();
        let solutions = manifest["solution"].as_array_of_tables_mut().unwrap();
        solutions.retain(|solution| {
            let source = solution["source"].as_str().unwrap();
            let stays = is_kept(source, &solution["expect"].to_string());
            if !stays {
                fs::remove_file(self.at(source)).unwrap();
            }
            stays
        });
        self.write("subtasks.toml", manifest.to_string());
        self
    }

    /// Changes the upper limits on N and M in a copy of the real package. Small limits make a rating
    /// quick, because there is little to search for witnesses.
    pub fn with_sides_up_to(self, most: usize) -> Folder {
        self.edit(
            "max = 20 }, m = { min = 3, max = 20",
            &format!("max = {most} }}, m = {{ min = 3, max = {most}"),
        );
        self
    }

    pub fn at(&self, name: impl AsRef<Path>) -> PathBuf {
        self.path.join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> &Folder {
        fs::create_dir_all(self.at(&name).parent().unwrap()).unwrap();
        fs::write(self.at(name), bytes).unwrap();
        self
    }

    #[track_caller]
    pub fn read(&self, name: impl AsRef<Path>) -> Vec<u8> {
        fs::read(self.at(name)).unwrap()
    }

    #[track_caller]
    pub fn text(&self, name: impl AsRef<Path>) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// Changes the first `old` in `subtasks.toml`.
    #[track_caller]
    pub fn edit(&self, old: &str, new: &str) -> &Folder {
        let text = self.text("subtasks.toml");
        assert!(text.contains(old), "no `{old}` in the manifest");
        self.write("subtasks.toml", text.replacen(old, new, 1))
    }

    pub fn scratch(&self) -> PathBuf {
        self.home.path().join("tmp ğ")
    }

    pub fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command
            .args(arguments)
            .current_dir(&self.path)
            .env("TMPDIR", self.scratch())
            .stdin(Stdio::null());
        command.env_remove("CLICOLOR_FORCE");
        command
    }

    pub fn dab(&self, arguments: &[&str]) -> Run {
        Run::of(&mut self.command(DAB, arguments))
    }

    /// Runs `dab` with the shared output folder.
    pub fn dab_built(&self, arguments: &[&str]) -> Run {
        self.dab(&[arguments, &["--out", SHARED_OUT]].concat())
    }

    /// Runs `dab` after a shell command such as `ulimit`.
    pub fn dab_after(&self, setup: &str, arguments: &[&str]) -> Run {
        Run::of(
            self.command("sh", &["-c", &format!("{setup}; exec \"$@\""), "sh", DAB])
                .args(arguments),
        )
    }
}

pub fn unzip(bytes: &[u8]) -> BTreeMap<String, Vec<u8>> {
    let mut zip = zip::ZipArchive::new(std::io::Cursor::new(bytes)).unwrap();
    let count = zip.len();
    let entry = |index| {
        let (mut entry, mut bytes) = (zip.by_index(index).unwrap(), Vec::new());
        entry.read_to_end(&mut bytes).unwrap();
        (entry.name().unwrap().to_string(), bytes)
    };
    (0..count).map(entry).collect()
}

/// Collects the value of one key from each object of an array.
pub fn column(rows: &Value, key: &str) -> Value {
    rows.as_array()
        .unwrap()
        .iter()
        .map(|row| row[key].clone())
        .collect()
}
