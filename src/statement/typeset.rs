//! Finds and runs Typst. It is used as an external program, so that `dab` stays quick to compile.

use crate::sandbox::{scratch, scratch_subfolder};
use crate::support::{files, text};
use anyhow::{Context, Result, bail};
use std::path::PathBuf;
use std::process::{Command, Stdio};

/// One kind of output, with its options for both ways of running Typst.
struct TypstOutput {
    file: &'static str,
    program_flags: &'static [&'static str],
    python_options: &'static str,
}

/// PDF/A forbids the replacement glyph, which turns a missing font into an error. The fixed date
/// keeps the bytes the same from run to run.
const PDF: TypstOutput = TypstOutput {
    file: "main.pdf",
    program_flags: &["--pdf-standard=a-2b", "--creation-timestamp=0"],
    python_options: "pdf_standards=['a-2b'], timestamp=0",
};
/// This resolution gives two pixels for each point.
const PNG: TypstOutput = TypstOutput {
    file: "main.png",
    program_flags: &["--ppi=144"],
    python_options: "format='png', ppi=144",
};

pub enum Typesetter {
    Program(PathBuf),
    /// The path is that of a Python interpreter which has the module `typst`.
    PythonModule(PathBuf),
}

impl Typesetter {
    pub const ABSENT: &str =
        "PDF needs Typst; get it with `pip install typst` (a `typst` program on PATH serves too)";

    pub fn find() -> Option<Typesetter> {
        if let Ok(program) = which::which("typst") {
            return Some(Typesetter::Program(program));
        }
        let python = which::which("python3").ok()?;
        let probe = Command::new(&python)
            .args(["-c", "from typst import compile"])
            .current_dir(scratch().ok()?)
            .output();
        let has_module = probe.ok()?.status.success();
        has_module.then_some(Typesetter::PythonModule(python))
    }

    /// Compiles Typst source. `images` has the name and the contents of each file that it includes.
    pub(super) fn source_to_pdf(
        &self,
        source: &str,
        images: &[(String, Vec<u8>)],
    ) -> Result<Vec<u8>> {
        self.compile(source, images, &PDF)
    }

    /// Renders an SVG picture at twice the given width in pixels, so that it stays sharp.
    pub(super) fn svg_to_png(&self, svg: &[u8], width: i32) -> Result<Vec<u8>> {
        let source = format!(
            "#set page(width: auto, height: auto, margin: 0pt)\n\
             #image(\"picture.svg\", width: {width}pt)"
        );
        let png = self.compile(&source, &[("picture.svg".into(), svg.into())], &PNG);
        png.context("Typst could not convert it to PNG")
    }

    fn compile(
        &self,
        source: &str,
        images: &[(String, Vec<u8>)],
        output: &TypstOutput,
    ) -> Result<Vec<u8>> {
        let folder = scratch_subfolder()?;
        files::write(&folder.path().join("main.typ"), source.as_bytes())?;
        for (name, bytes) in images {
            files::write(&folder.path().join(name), bytes)?;
        }
        let (Typesetter::Program(program) | Typesetter::PythonModule(program)) = self;
        let mut command = Command::new(program);
        match self {
            Typesetter::Program(_) => {
                command.arg("compile").args(output.program_flags);
                command.args(["main.typ", output.file]);
            }
            Typesetter::PythonModule(_) => {
                command.arg("-c").arg(format!(
                    "import typst; typst.compile('main.typ', output='{}', {})",
                    output.file, output.python_options
                ));
            }
        }
        command.current_dir(folder.path()).stdin(Stdio::null());
        let run = command.output();
        let run = run.with_context(|| format!("cannot run {}", program.display()))?;
        if !run.status.success() {
            // Typst quotes lines of the source, which can be as long as a paragraph.
            let message = text::message(&run.stderr);
            let lines = message.lines().take(30);
            let lines = lines.map(|line| text::excerpt(line.as_bytes(), 300));
            bail!(text::join(lines, "\n"));
        }
        files::read(&folder.path().join(output.file), 16 * files::MAX_TEXT)
    }
}
