//! The built-in checker also exists in C++, for judges that cannot run the one in Rust.

use super::stand_ins;
use crate::package::Package;
use crate::support::digest::Digest;
use crate::support::{console, files};

const RUST_SOURCE: &str = "checker/main.rs";
const CPP_SOURCE: &str = "checker/checker.cpp";
const CPP_TEXT: &str = include_str!("../../checker/checker.cpp");
/// The digest of the same file in the second release. It differs only in its comments.
const RELEASED_CPP: &str = "734593b17f0339e0079d73bab974f5256d3b5334b6ef05f13cd582ee5036f76c";

/// Returns the C++ checker if the package uses the built-in one unedited. The project's tests
/// compare those two, which proves nothing about an edited checker.
pub fn checker_in_cpp(package: &Package) -> Option<&'static str> {
    if package.manifest.checker.as_ref()?.source.get_ref() != RUST_SOURCE {
        return None;
    }
    let is_edited = |text: String| {
        text != CPP_TEXT && Digest::of_bytes(text.as_bytes()).to_string() != RELEASED_CPP
    };
    if files::read_text(&package.root.join(CPP_SOURCE)).is_ok_and(is_edited) {
        console::notice(format_args!(
            "the changes in {CPP_SOURCE} are not shipped, since the package's checker is {RUST_SOURCE}"
        ));
    }
    let is_built_in = stand_ins::unedited(&package.root).contains(&RUST_SOURCE);
    is_built_in.then_some(CPP_TEXT)
}
