//! `dab completions`: a completion script for a shell.

use super::shared::output::Output;
use anyhow::Result;
use serde::Serialize;
use std::fmt;

#[derive(clap::Args)]
pub struct Args {
    shell: clap_complete::Shell,
}

#[derive(Serialize)]
pub struct Completions {
    script: String,
}

pub fn run(args: Args, mut cli: clap::Command) -> Result<Completions> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut cli, "dab", &mut script);
    Ok(Completions {
        script: String::from_utf8(script)?,
    })
}

impl Output for Completions {}

impl fmt::Display for Completions {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.script)
    }
}
