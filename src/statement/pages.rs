//! Writes the HTML and PDF files of `dab statement`, and removes those whose source is gone.
//!
//! A record in the output folder holds the hash of each file that was written. A file is removed
//! only if it still has that hash, so a user's own or edited file always stays.

use super::document::Document;
use super::language::LanguageTag;
use super::typeset::Typesetter;
use crate::support::digest::Digest;
use crate::support::{console, files};
use anyhow::{Context, Error, Result};
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

const RECORD: &str = ".statement.written";
const STATEMENT_FOLDER: &str = "statement";
/// The editorial stays outside the folder that an organiser hands to contestants.
const EDITORIAL_STEM: &str = "editorial";

#[derive(Default)]
pub struct WrittenPages {
    pub files: Vec<String>,
    pub removed: Vec<String>,
    /// A PDF that cannot be made does not stop the other files.
    pub pdf_errors: Vec<Error>,
}

/// Writes each document into `out` as HTML, and also as PDF if there is a typesetter.
pub fn write_pages(
    out: &Path,
    statements: &[Document],
    editorial: Option<&Document>,
    typesetter: Option<&Typesetter>,
) -> Result<WrittenPages> {
    let mut documents = Vec::new();
    for statement in statements {
        let stem = format!("{STATEMENT_FOLDER}/{}", statement.language);
        documents.push((stem, statement));
    }
    documents.extend(editorial.map(|editorial| (EDITORIAL_STEM.into(), editorial)));

    let record = files::read(&out.join(RECORD), files::MAX_TEXT).unwrap_or_default();
    let mut writer = PageWriter {
        out,
        hashes: serde_json::from_slice(&record).unwrap_or_default(),
        written: WrittenPages::default(),
    };
    for (stem, document) in &documents {
        writer.write_document(stem, document, typesetter)?;
    }
    for stem in possible_stems(out)? {
        if !documents.iter().any(|(current, _)| *current == stem) {
            writer.remove_if_unchanged(&format!("{stem}.html"))?;
            writer.remove_if_unchanged(&format!("{stem}.pdf"))?;
        }
    }
    Ok(writer.written)
}

/// Lists the paths in `out`, without extensions, that an earlier run may have written.
fn possible_stems(out: &Path) -> Result<Vec<String>> {
    let mut stems = vec![EDITORIAL_STEM.to_string()];
    for path in files::list(&out.join(STATEMENT_FOLDER))? {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let language = LanguageTag::parse(&stem);
        stems.extend(language.map(|language| format!("{STATEMENT_FOLDER}/{language}")));
    }
    Ok(stems)
}

struct PageWriter<'a> {
    out: &'a Path,
    /// The record. It maps each path in `out` to the SHA-256 of what was written there.
    hashes: BTreeMap<String, String>,
    written: WrittenPages,
}

impl PageWriter<'_> {
    fn write_document(
        &mut self,
        stem: &str,
        document: &Document,
        typesetter: Option<&Typesetter>,
    ) -> Result<()> {
        self.write_file(&format!("{stem}.html"), document.html().as_bytes())?;
        let pdf = format!("{stem}.pdf");
        match typesetter.map(|typesetter| typesetter.pdf(document)) {
            Some(Ok(bytes)) => return self.write_file(&pdf, &bytes),
            Some(Err(error)) => self.written.pdf_errors.push(error),
            None => {}
        }
        let old_pdf = self.out.join(pdf);
        if old_pdf.exists() {
            console::notice(format_args!(
                "{} is from an earlier run, and may be out of date",
                old_pdf.display()
            ));
        }
        Ok(())
    }

    fn write_file(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        let path = self.out.join(name);
        files::write(&path, bytes)?;
        self.written.files.push(path.display().to_string());
        let hash = Digest::of_bytes(bytes).to_string();
        self.hashes.insert(name.into(), hash);
        self.save_record()
    }

    fn remove_if_unchanged(&mut self, name: &str) -> Result<()> {
        let path = self.out.join(name);
        if !path.is_file() {
            return Ok(());
        }
        let hash = Digest::of_file(&path).ok().map(|hash| hash.to_string());
        if hash.is_none() || hash.as_ref() != self.hashes.get(name) {
            console::notice(format_args!(
                "{} has no source in the package. It stays, because it may be your own work",
                path.display()
            ));
            return Ok(());
        }
        fs::remove_file(&path).with_context(|| format!("cannot remove {}", path.display()))?;
        self.written.removed.push(path.display().to_string());
        self.hashes.remove(name);
        self.save_record()
    }

    fn save_record(&self) -> Result<()> {
        let record = serde_json::to_vec_pretty(&self.hashes)?;
        files::write(&self.out.join(RECORD), &record)
    }
}
