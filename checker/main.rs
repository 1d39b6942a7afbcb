//! `dab-checker INPUT OUTPUT ANSWER` checks that a program's output is the expected integer. It has
//! testlib's exit codes.

pub mod compare;

use self::compare::{JURY_FAULT, MALFORMED, MAX_BYTES, compare};
use std::env;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

fn read(purpose: &str, path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| {
            format!(
                "cannot read the {} file {}: {}",
                purpose,
                path.display(),
                error
            )
        })?;
    Ok(bytes)
}

fn check(paths: &[PathBuf]) -> Result<(u8, String), String> {
    if paths.len() != 3 {
        return Err("usage: dab-checker INPUT OUTPUT ANSWER".to_string());
    }
    read("input", &paths[0])?;
    let answer = read("answer", &paths[2])?;
    Ok(match read("output", &paths[1]) {
        Ok(output) => compare(&output, &answer),
        // A missing output is the contestant's fault, unless the answer is bad as well.
        Err(reason) => match compare(b"", &answer) {
            (MALFORMED, _) => (MALFORMED, format!("wrong output format {}", reason)),
            fault => fault,
        },
    })
}

pub fn main() -> ExitCode {
    let paths: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    let (code, message) =
        check(&paths).unwrap_or_else(|reason| (JURY_FAULT, format!("FAIL {}", reason)));
    eprintln!("{}", message);
    ExitCode::from(code)
}
