//! The package's programs, linked into `dab` from their own sources.
//!
//! This list only saves compiling, so a program that is not on it works as well. A program on the
//! list must declare its `main` as `pub`.

#![allow(
    clippy::duplicate_mod,
    reason = "each solution brings its own copy of the module that they share"
)]

use crate::toolchain::BuiltInProgram;
use std::process::{ExitCode, Termination};

pub struct LinkedProgram {
    /// The path of the source, starting from this file's folder.
    path: &'static str,
    pub main: fn() -> ExitCode,
}

impl LinkedProgram {
    /// Returns the path of the source in the package.
    fn source(&self) -> &'static str {
        self.path.trim_start_matches("../")
    }
}

macro_rules! link {
    ($($name:ident $path:literal)*) => {
        $(#[path = $path] mod $name;)*
        const ALL: &[LinkedProgram] = &[$(LinkedProgram { path: $path, main: || $name::main().report() }),*];
    };
}

link! {
    validator "../../validator/main.rs"
    checker "../../checker/main.rs"
    gen1 "../../generators/gen1.rs"
    gen2 "../../generators/gen2.rs"
    gen3 "../../generators/gen3.rs"
    gen4 "../../generators/gen4.rs"
    gen5 "../../generators/gen5.rs"
    closed_form "../../solutions/accepted/closed_form.rs"
    dp "../../solutions/accepted/dp.rs"
    minimax "../../solutions/partial/minimax.rs"
    multisets "../../solutions/partial/multisets.rs"
    no_memo "../../solutions/partial/no_memo.rs"
    one_component "../../solutions/partial/one_component.rs"
    subsets "../../solutions/partial/subsets.rs"
    two_components "../../solutions/partial/two_components.rs"
    always_keep "../../solutions/wrong/always_keep.rs"
    border_loop "../../solutions/wrong/border_loop.rs"
    chains_first "../../solutions/wrong/chains_first.rs"
    cheap_loop "../../solutions/wrong/cheap_loop.rs"
    controlled_value "../../solutions/wrong/controlled_value.rs"
    decline_two "../../solutions/wrong/decline_two.rs"
    distinct_sizes "../../solutions/wrong/distinct_sizes.rs"
    finished_box "../../solutions/wrong/finished_box.rs"
    keep_if_more "../../solutions/wrong/keep_if_more.rs"
    loops_first "../../solutions/wrong/loops_first.rs"
    merged "../../solutions/wrong/merged.rs"
    take_all "../../solutions/wrong/take_all.rs"
}

pub use self::checker::compare::compare as compare_answers;

pub fn sources() -> impl Iterator<Item = &'static str> {
    ALL.iter().map(LinkedProgram::source)
}

pub fn is_generator(source: &str) -> bool {
    source.starts_with("generators/")
}

/// Returns the program that this process was started to run. The driver names it in a variable.
pub fn requested_program() -> Option<&'static LinkedProgram> {
    let name = std::env::var_os(BuiltInProgram::VARIABLE)?;
    ALL.iter().find(|program| name == program.source())
}
