//! Resolves the names that a user may give for one of the package's tests.

use crate::package::test::Test;
use crate::pipeline::archive;
use anyhow::{Context, Result};
use std::path::Path;

/// Returns 37 for `037`, `37` and `tests.zip:037.in`. A real file of that name, or a real
/// `tests.zip`, takes precedence and gives `None`.
pub fn test_number(name: &Path) -> Option<usize> {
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

/// Returns the index of the test with this number. The error calls it `name`.
pub fn find_test(tests: &[Test], name: &Path, number: usize) -> Result<usize> {
    let has_number = |test: &Test| test.name.parse() == Ok(number);
    let found = tests.iter().position(has_number);
    found.with_context(|| {
        let [first, last] =
            [tests.first(), tests.last()].map(|end| end.map_or("", |end| &end.name));
        let name = name.display();
        format!("cannot read {name}: there is no such file, and the tests are {first} to {last}")
    })
}
