//! Makes the PDF of a document, and explains the failures that an organiser can mend.

use super::document::Document;
use super::figure::ImageFormats;
use super::typeset::Typesetter;
use crate::support::text;
use anyhow::{Result, anyhow};

impl Typesetter {
    pub fn pdf(&self, document: &Document) -> Result<Vec<u8>> {
        let mut images = Vec::new();
        for figure in document.figures() {
            let formats = ImageFormats::PngOrSvg;
            images.push((figure.file_name(formats), figure.file_bytes(formats)?));
        }
        let pdf = self.source_to_pdf(&document.typst(), &images);
        pdf.map_err(|error| {
            let (language, message) = (&document.language, format!("{error:#}"));
            let is_about_a_glyph = |line: &&str| line.contains("could not be displayed");
            match message.lines().find(is_about_a_glyph) {
                Some(line) => anyhow!(
                    "a font is missing for the `{language}` PDF; for Chinese, install Noto Serif \
                     CJK (`apt-get install fonts-noto-cjk`). Typst says: {}",
                    text::excerpt(line.as_bytes(), 160)
                ),
                None => anyhow!("Typst could not set the `{language}` PDF:\n{message}"),
            }
        })
    }
}
