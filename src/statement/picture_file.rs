//! Reads an author's own PNG or SVG picture, and checks that every output will be able to show it.

use super::quote;
use crate::support::{files, text};
use anyhow::{Context, Result, bail, ensure};
use quick_xml::events::{BytesStart, Event};
use std::path::{Path, PathBuf};

const MAX_BYTES: usize = 16 << 20;
const MAX_PIXELS: u64 = 25_000_000;
const SVG_NAMESPACE: &str = "http://www.w3.org/2000/svg";

pub struct PictureFile {
    /// The path of the file in the package.
    pub path: PathBuf,
    pub is_svg: bool,
    pub bytes: Vec<u8>,
    /// The width and the height are in pixels, and are positive.
    pub width: f32,
    pub height: f32,
}

impl PictureFile {
    /// Reads the file at `path` in the package whose folder is `root`.
    pub fn read(root: &Path, path: PathBuf) -> Result<PictureFile> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let is_svg = extension == "svg";
        ensure!(
            is_svg || extension == "png",
            "a picture must be a PNG or SVG file"
        );
        ensure!(
            root.join(&path).is_file(),
            "there is no file {}",
            quote(&path.to_string_lossy())
        );
        let bytes = files::read(&root.join(&path), MAX_BYTES)?;
        let ([width, height], bytes) = match is_svg {
            true => read_svg(&text::normalise(&bytes)?)?,
            false => (png_size(&bytes)?, bytes),
        };
        Ok(PictureFile {
            path,
            is_svg,
            bytes,
            width,
            height,
        })
    }
}

/// Decodes the whole image, because a browser would show a damaged one without any error.
fn png_size(bytes: &[u8]) -> Result<[f32; 2]> {
    ensure!(
        bytes.starts_with(b"\x89PNG\r\n\x1a\n") && bytes.len() >= 24,
        "the file is not in the PNG format, whatever its name says"
    );
    // The header has the size at a fixed place. It is checked before any memory is reserved.
    let number_at = |at: usize| u32::from_be_bytes(std::array::from_fn(|byte| bytes[at + byte]));
    let (width, height) = (number_at(16), number_at(20));
    ensure!(
        u64::from(width) * u64::from(height) <= MAX_PIXELS,
        "the picture has {width} x {height} pixels, and the limit is {MAX_PIXELS} in all"
    );
    tiny_skia::Pixmap::decode_png(bytes).context("the PNG file is damaged")?;
    Ok([width as f32, height as f32])
}

/// Returns the size of an SVG picture, and its text as UTF-8 without comments.
fn read_svg(source: &str) -> Result<([f32; 2], Vec<u8>)> {
    let mut reader = quick_xml::Reader::from_str(source);
    let mut writer = quick_xml::Writer::new(Vec::new());
    let (mut size, mut open_elements) = (None, 0);
    loop {
        let event = reader.read_event();
        let event = event.map_err(|error| not_xml(&error.to_string()))?;
        if let Event::Start(element) | Event::Empty(element) = &event {
            check_is_self_contained(element)?;
            if size.is_none() {
                size = Some(svg_size(element)?);
            }
        }
        match event {
            Event::Eof => break,
            // The declaration may name an encoding that the text no longer has.
            Event::Comment(_) | Event::Decl(_) => continue,
            Event::Start(_) => open_elements += 1,
            Event::End(_) => open_elements -= 1,
            _ => {}
        }
        writer.write_event(event)?;
    }
    let size = size.filter(|_| open_elements == 0);
    let size = size.ok_or_else(|| not_xml("it ends too early"))?;
    Ok((size, writer.into_inner()))
}

fn not_xml(reason: &str) -> anyhow::Error {
    anyhow::anyhow!("the SVG file is not valid XML: {}", quote(reason))
}

/// Returns the value of an attribute, whatever namespace prefix its name has.
fn attribute(element: &BytesStart, name: &str) -> Result<Option<String>> {
    for attribute in element.attributes() {
        let attribute = attribute.map_err(|error| not_xml(&error.to_string()))?;
        if attribute.key.local_name().into_inner() == name {
            return Ok(Some(attribute.value.into_owned()));
        }
    }
    Ok(None)
}

fn check_is_self_contained(element: &BytesStart) -> Result<()> {
    let is_inside = |address: &str| address.starts_with('#') || address.starts_with("data:");
    let name = element.local_name().into_inner();
    match (name, attribute(element, "href")?) {
        ("script", _) => bail!("the picture has a script, which no output would run"),
        ("image" | "use", Some(address)) if !is_inside(&address) => bail!(
            "the picture needs the file `{}`, which no output would have; embed it",
            quote(&address)
        ),
        _ => Ok(()),
    }
}

fn svg_size(root: &BytesStart) -> Result<[f32; 2]> {
    ensure!(
        root.local_name().into_inner() == "svg" && root.attributes_raw().contains(SVG_NAMESPACE),
        "browsers show the picture only if it starts with <svg xmlns=\"{SVG_NAMESPACE}\">"
    );
    let length = |name| anyhow::Ok(attribute(root, name)?.and_then(|text| pixels(&text)));
    if let (Some(width), Some(height)) = (length("width")?, length("height")?) {
        return Ok([width, height]);
    }
    let view_box = attribute(root, "viewBox")?.unwrap_or_default();
    let view_box = view_box.replace(',', " ");
    let sides = view_box.split_whitespace().skip(2).filter_map(pixels);
    let size = sides.collect::<Vec<f32>>().try_into().ok();
    size.context("the <svg> element needs a `width` and a `height`, or a `viewBox`")
}

/// Converts a positive length such as `120` or `3cm` to CSS pixels.
fn pixels(length: &str) -> Option<f32> {
    let length = length.trim();
    let number = length.trim_end_matches(char::is_alphabetic);
    let pixels_per_unit = match &length[number.len()..] {
        "" | "px" => 1.0,
        "pt" => 96.0 / 72.0,
        "mm" => 96.0 / 25.4,
        "cm" => 96.0 / 2.54,
        "in" => 96.0,
        _ => return None,
    };
    let pixels = number.parse::<f32>().ok()? * pixels_per_unit;
    (pixels.is_finite() && pixels > 0.0).then_some(pixels)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn svg(attributes: &str, content: &str) -> String {
        format!("<svg xmlns='{SVG_NAMESPACE}' {attributes}>{content}</svg>")
    }

    #[test]
    fn an_svg_gives_its_size_and_loses_its_comments() {
        let (size, bytes) = read_svg(&svg("width='1in' height='20'", "<!--x--><g/>")).unwrap();
        assert_eq!(size, [96.0, 20.0]);
        assert_eq!(bytes, svg("width='1in' height='20'", "<g/>").as_bytes());
        let relative = svg("width='100%' viewBox='0,0, 30 40'", "");
        assert_eq!(read_svg(&relative).unwrap().0, [30.0, 40.0]);
    }

    #[test]
    fn an_svg_that_would_not_show_is_refused() {
        let sized = |content| svg("viewBox='0 0 1 1'", content);
        for (source, reason) in [
            (String::new(), "ends too early"),
            (sized("").replace("</svg>", ""), "ends too early"),
            (sized("<g>"), "not valid XML"),
            ("<svg viewBox='0 0 1 1'/>".into(), "xmlns"),
            (svg("width='0' height='1'", ""), "needs a `width`"),
            (sized("<script/>"), "has a script"),
            (sized("<image xlink:href='a.png'/>"), "the file `a.png`"),
        ] {
            let error = read_svg(&source).unwrap_err().to_string();
            assert!(error.contains(reason), "{source}: {error}");
        }
    }

    #[test]
    fn a_png_gives_its_size_unless_it_is_damaged_or_huge() {
        let mut png = tiny_skia::Pixmap::new(3, 2).unwrap().encode_png().unwrap();
        assert_eq!(png_size(&png).unwrap(), [3.0, 2.0]);
        let reason = |bytes: &[u8]| png_size(bytes).unwrap_err().to_string();
        assert!(reason(&png[..40]).contains("damaged"));
        assert!(reason(&png[1..]).contains("not in the PNG format"));
        png[16] = 1;
        assert!(reason(&png).contains("16777219 x 2 pixels"));
    }
}
