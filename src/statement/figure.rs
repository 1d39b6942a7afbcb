//! A figure of a document, and its file in each image format that an output may need.

use super::picture_file::PictureFile;
use super::typeset::Typesetter;
use crate::package::problem::Playable;
use crate::picture::Picture;
use crate::support::digest::Digest;
use anyhow::{Context, Result};
use base64::prelude::{BASE64_STANDARD, Engine};
use maud::{Markup, html};

/// An author's picture is scaled down to this many pixels, so that it fits on a page.
const MAX_WIDTH: f32 = 720.0;
const MAX_HEIGHT: f32 = 800.0;

/// The image formats that an output accepts.
#[derive(Clone, Copy, PartialEq)]
pub enum ImageFormats {
    Png,
    PngOrPdf,
    PngOrSvg,
}

pub struct Figure {
    /// The name of the exported file, without an extension. It has only ASCII letters, digits and
    /// hyphens, so no output needs to escape it.
    stem: String,
    content: FigureContent,
    /// An interactive version of the figure. Only the editorial has these.
    pub(super) playable: Option<Playable>,
}

enum FigureContent {
    Drawn(Picture),
    File(PictureFile),
}

impl Figure {
    /// Wraps a picture that the problem's code drew for an address such as `figure:play-1`.
    pub(super) fn drawn(address: &str, picture: Picture) -> Figure {
        Figure {
            stem: safe_name(address),
            content: FigureContent::Drawn(picture),
            playable: None,
        }
    }

    /// Wraps an author's picture. A hash keeps names apart that differ only in unsafe characters.
    pub(super) fn from_file(file: PictureFile) -> Figure {
        let name = file.path.file_stem().unwrap_or_default().to_string_lossy();
        let name: String = safe_name(&name).chars().take(40).collect();
        let hash = Digest::of_bytes(&file.bytes).to_string();
        Figure {
            stem: format!("picture-{name}-{}", &hash[..8]),
            content: FigureContent::File(file),
            playable: None,
        }
    }

    pub(super) fn source_file(&self) -> Option<&PictureFile> {
        match &self.content {
            FigureContent::Drawn(_) => None,
            FigureContent::File(file) => Some(file),
        }
    }

    /// Returns the width in pixels at which the figure is shown.
    pub(super) fn width(&self) -> i32 {
        match &self.content {
            FigureContent::Drawn(picture) => picture.width,
            FigureContent::File(file) => {
                let widest = MAX_WIDTH.min(MAX_HEIGHT * file.width / file.height);
                file.width.min(widest).max(2.0) as i32
            }
        }
    }

    /// Returns an element that holds the whole image, so that the page needs no other file.
    pub(super) fn html(&self) -> Markup {
        match &self.content {
            FigureContent::Drawn(picture) => picture.svg(),
            // Browsers run no script of an SVG that is shown through `img`.
            FigureContent::File(file) => {
                let media_type = if file.is_svg { "svg+xml" } else { "png" };
                let data = BASE64_STANDARD.encode(&file.bytes);
                let address = format!("data:image/{media_type};base64,{data}");
                html! { img alt="" width=(self.width()) src=(address); }
            }
        }
    }

    pub fn file_name(&self, accepted: ImageFormats) -> String {
        let extension = match (&self.content, accepted) {
            (FigureContent::Drawn(_), ImageFormats::PngOrPdf) => "pdf",
            (FigureContent::Drawn(_), ImageFormats::PngOrSvg) => "svg",
            (FigureContent::File(file), ImageFormats::PngOrSvg) if file.is_svg => "svg",
            _ => "png",
        };
        format!("{}.{extension}", self.stem)
    }

    /// Returns the contents of the file that `file_name` names.
    pub fn file_bytes(&self, accepted: ImageFormats) -> Result<Vec<u8>> {
        match &self.content {
            FigureContent::Drawn(picture) => match accepted {
                ImageFormats::Png => picture.png(),
                ImageFormats::PngOrPdf => Ok(picture.pdf()),
                ImageFormats::PngOrSvg => Ok(picture.svg().into_string().into()),
            },
            FigureContent::File(file) if file.is_svg && accepted != ImageFormats::PngOrSvg => {
                let typesetter = Typesetter::find().context(
                    "save it as PNG, or run `pip install typst` so that dab can convert it",
                );
                let png = typesetter.and_then(|typst| typst.svg_to_png(&file.bytes, self.width()));
                png.with_context(|| format!("this judge cannot take {}", file.path.display()))
            }
            FigureContent::File(file) => Ok(file.bytes.clone()),
        }
    }
}

fn safe_name(name: &str) -> String {
    name.replace(|sign: char| !sign.is_ascii_alphanumeric(), "-")
}
