//! Whether a package's checker is the one that `dab` also has in C++.

use crate::built_in;
use crate::package::Package;
use crate::support::digest::Digest;
use crate::support::{console, files};

const RUST: &str = "checker/main.rs";
const CPP: &str = "checker/checker.cpp";
const CPP_TEXT: &str = include_str!("../../../checker/checker.cpp");

/// The checker of release 0.1.0, which differs from today's only in its layout.
const FIRST_RELEASE: [(&str, &str); 2] = [
    (
        RUST,
        "8c932afd5393b73d7408987f42fb6e1bc59ba02499f679841ed7a4cc27d1d9d4",
    ),
    (
        "checker/compare.rs",
        "99b4672e0fda83b0ea1934942ec57779afab646e92e9da53a2d520ffe2f1a667",
    ),
];

/// The project's tests hold the two against each other, which says nothing about an edited one.
pub fn in_cpp(package: &Package) -> Option<&'static str> {
    let source = package.manifest.checker.as_ref()?.source.get_ref();
    let text = |path: &str| files::read_text(&package.root.join(path)).ok();
    let is_as_released = |(path, digest): (&str, &str)| {
        text(path).is_some_and(|text| Digest::of_bytes(text.as_bytes()).to_string() == digest)
    };
    if source != RUST {
        return None;
    }
    if text(CPP).is_some_and(|text| text != CPP_TEXT) {
        console::notice(format_args!(
            "the changes in {CPP} are not shipped, since the package's checker is {RUST}"
        ));
    }
    let is_ours = built_in::unedited(&package.root).contains(&RUST);
    (is_ours || FIRST_RELEASE.into_iter().all(is_as_released)).then_some(CPP_TEXT)
}
