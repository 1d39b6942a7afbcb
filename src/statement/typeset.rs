//! PDF through Typst, as an external program so that the driver stays quick to compile.

use super::Document;
use crate::sandbox::scratch;
use crate::support::{files, text};
use anyhow::{Context, Result, bail};
use std::path::PathBuf;
use std::process::{Command, Stdio};

/// PDF/A forbids the stand-in glyph, which turns a missing font into an error. The fixed date keeps
/// the bytes the same from run to run.
const PROGRAM_ARGUMENTS: [&str; 5] = [
    "compile",
    "--pdf-standard=a-2b",
    "--creation-timestamp=0",
    "main.typ",
    "main.pdf",
];
const MODULE_SCRIPT: &str = "import typst; \
    typst.compile('main.typ', output='main.pdf', pdf_standards=['a-2b'], timestamp=0)";

pub struct Typesetter {
    program: PathBuf,
    arguments: Vec<&'static str>,
}

impl Typesetter {
    pub const ABSENT: &str =
        "PDF needs Typst; get it with `pip install typst` (a `typst` program on PATH serves too)";

    /// The `typst` program, or else the Python module of that name.
    pub fn find() -> Option<Typesetter> {
        if let Ok(program) = which::which("typst") {
            return Some(Typesetter {
                program,
                arguments: PROGRAM_ARGUMENTS.into(),
            });
        }
        let program = which::which("python3").ok()?;
        let probe = Command::new(&program)
            .args(["-c", "from typst import compile"])
            .current_dir(scratch().ok()?)
            .output();
        probe.ok()?.status.success().then(|| Typesetter {
            program,
            arguments: vec!["-c", MODULE_SCRIPT],
        })
    }

    pub fn pdf(&self, document: &Document) -> Result<Vec<u8>> {
        let folder = tempfile::tempdir_in(scratch()?)?;
        files::write(&folder.path().join("main.typ"), document.typst().as_bytes())?;
        for (name, picture) in document.figures() {
            files::write(
                &folder.path().join(name + ".svg"),
                picture.svg().into_string().as_bytes(),
            )?;
        }
        let output = Command::new(&self.program)
            .args(&self.arguments)
            .current_dir(folder.path())
            .stdin(Stdio::null())
            .output();
        let output = output.with_context(|| format!("cannot run {}", self.program.display()))?;
        if output.status.success() {
            return files::read(&folder.path().join("main.pdf"), 16 * files::MAX_TEXT);
        }
        let (language, message) = (&document.language, text::message(&output.stderr));
        let is_about_a_glyph = |line: &&str| line.contains("could not be displayed");
        match message.lines().find(is_about_a_glyph) {
            Some(line) => bail!(
                "a font is missing for the `{language}` PDF; for Chinese, install Noto Serif CJK \
                 (`apt-get install fonts-noto-cjk`). Typst says: {}",
                text::excerpt(line.as_bytes(), 160)
            ),
            None => bail!("Typst could not set the `{language}` PDF:\n{message}"),
        }
    }
}
