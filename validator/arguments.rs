//! The validator's command line, and the limits that it gets from the environment.

use super::conditions::Conditions;
use std::env;

/// These limits and subtasks hold unless `DAB_LIMITS` and `DAB_SUBTASKS` give those of a package.
const LIMITS: &str = "n=3..20 m=3..20";
const SUBTASKS: &str = "components=1;area=..12;components=2;n=..7 m=..7;";

pub const USAGE: &str = "Usage: dab-validator [--subtask N] [--facts] [CONDITION]...";

const HELP: &str = "\
Checks the board on stdin. Exit 0: valid. Exit 1: invalid, with the reason on stderr.

  CONDITION      Such as n=3..20, in place of the limits
  --subtask N    Also check this subtask's condition
  --facts        Print facts about a valid board, one `NAME NUMBER` a line
  -h, --help     Print help
  -V, --version  Print the version
";

/// What the command line asks the validator to do.
pub enum Request {
    Check {
        conditions: Conditions,
        print_facts: bool,
    },
    /// Print this text, which is the help or the version.
    Print(String),
}

impl Request {
    pub fn from_arguments() -> Result<Request, String> {
        let mut arguments = env::args_os()
            .skip(1)
            .map(|word| word.to_string_lossy().into_owned());
        let (mut subtask, mut print_facts, mut words) = (None, false, Vec::new());
        while let Some(argument) = arguments.next() {
            match argument.as_str() {
                "-h" | "--help" => return Ok(Request::Print(format!("{}\n\n{}", USAGE, HELP))),
                "-V" | "--version" => return Ok(Request::Print(version())),
                "--facts" => print_facts = true,
                "--subtask" => subtask = Some(arguments.next().ok_or("--subtask needs a number")?),
                "--" => words.extend(arguments.by_ref()),
                flag if flag.starts_with("--subtask=") => {
                    subtask = Some(flag.replace("--subtask=", ""))
                }
                flag if flag.starts_with('-') => {
                    return Err(format!("unexpected argument `{}`", flag));
                }
                _ => words.push(argument),
            }
        }
        let limits = env::var("DAB_LIMITS").unwrap_or(LIMITS.into());
        let text = match subtask {
            None if words.is_empty() => limits,
            None => words.join(" "),
            Some(id) if words.is_empty() => format!("{} {}", limits, subtask_condition(&id)?),
            Some(_) => return Err("--subtask cannot be used with conditions".into()),
        };
        let conditions = Conditions::parse(&text)?;
        Ok(Request::Check {
            conditions,
            print_facts,
        })
    }
}

fn subtask_condition(id: &str) -> Result<String, String> {
    let all = env::var("DAB_SUBTASKS").unwrap_or(SUBTASKS.into());
    let all: Vec<&str> = all.split(';').collect();
    match id.parse::<usize>() {
        Ok(id) if (1..=all.len()).contains(&id) => Ok(all[id - 1].into()),
        _ => Err(format!(
            "there is no subtask {}: the package has 1 to {}",
            id,
            all.len()
        )),
    }
}

fn version() -> String {
    let version = option_env!("CARGO_PKG_VERSION").unwrap_or("(compiled alone)");
    format!("dab-validator {}\n", version)
}
