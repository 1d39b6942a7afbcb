//! The names by which a user means one of the package's tests.

use crate::package::test::Test;
use crate::pipeline::archive;
use anyhow::{Context, Result};
use std::path::Path;

/// 37 for `037`, `37` and `tests.zip:037.in`, unless a real file has that name or is that zip.
pub fn number(name: &Path) -> Option<usize> {
    let text = name.to_str().filter(|_| !name.exists() || name.is_dir())?;
    let digits = match text.split_once(':') {
        Some((archive::FILE, entry)) if !Path::new(archive::FILE).exists() => {
            entry.strip_suffix(".in")?
        }
        _ => text,
    };
    let is_number = digits.bytes().all(|byte| byte.is_ascii_digit());
    digits.parse().ok().filter(|_| is_number)
}

/// The place among `tests` of the one that `name` means by `number`.
pub fn find(tests: &[Test], name: &Path, number: usize) -> Result<usize> {
    let has_number = |test: &Test| test.name.parse() == Ok(number);
    let found = tests.iter().position(has_number);
    found.with_context(|| {
        let [first, last] =
            [tests.first(), tests.last()].map(|end| end.map_or("", |end| &end.name));
        let name = name.display();
        format!("cannot read {name}: there is no such file, and the tests are {first} to {last}")
    })
}
