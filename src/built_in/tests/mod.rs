//! Tests of the package's programs, which `dab` has linked in. Their own sources hold only what is
//! shipped to judges.

mod checker;
mod proofs;
mod validator;

use super::{programs, stand_ins};
use crate::toolchain::used_files;
use std::path::Path;

/// Otherwise an edit to the file would go unnoticed, and the built-in program would stand in.
#[test]
fn every_module_of_a_linked_program_counts_as_part_of_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"))
        .canonicalize()
        .unwrap();
    for source in programs::ALL
        .iter()
        .map(|program| Path::new(program.source()))
    {
        for file in used_files(&root.join(source)).unwrap() {
            let file = file.strip_prefix(&root).unwrap();
            assert!(
                stand_ins::is_part_of(source, file),
                "{file:?} of {source:?}"
            );
        }
    }
}
