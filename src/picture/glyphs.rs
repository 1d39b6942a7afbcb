//! A tiny stroke font for the characters in figures, so that a PNG needs no installed font.

use anyhow::{Context, Result};

pub type Polyline = Vec<(f32, f32)>;

// These sizes are fractions of the font size.
pub const PEN_WIDTH: f32 = 0.13;
const ADVANCE: f32 = 0.58;
const DIGIT_WIDTH: f32 = 0.36;
const LETTER_WIDTH: f32 = 0.5;
const HEIGHT: f32 = 0.6;

/// Commas separate the strokes of a glyph. Each pair of digits is the x and y of a point on a grid
/// of 7 by 10 points. A stroke that starts with `~` has its corners rounded.
const GLYPHS: [(char, &str); 13] = [
    ('0', "~30 60 64 65 69 39 09 05 04 00 30"),
    ('1', "12 40 49"),
    ('2', "~02 00 60 64 26 09,09 69"),
    ('3', "~01 10 60 64 24,~24 64 69 19 07"),
    ('4', "59 50 06 66"),
    ('5', "60 10 04,~04 33 64 69 19 07"),
    ('6', "~61 50 00 05 09 69 64 13 06"),
    ('7', "00 60 29"),
    ('8', "~34 04 00 60 64 34,~34 04 09 69 64 34"),
    ('9', "~08 19 69 64 60 00 05 56 63"),
    ('A', "09 30 69,16 56"),
    ('T', "00 60,30 39"),
    ('-', "15 55"),
];

/// Returns the pen strokes of `text`, centred on the given point.
pub fn polylines(text: &str, (x, y): (f32, f32), size: f32) -> Result<Vec<Polyline>> {
    let mut lines = Vec::new();
    for (index, sign) in text.chars().enumerate() {
        let strokes = glyph(sign).with_context(|| format!("a PNG figure cannot show `{sign}`"))?;
        let middle = x + (index as f32 - (text.len() - 1) as f32 / 2.0) * ADVANCE * size;
        let width = match sign.is_ascii_digit() {
            true => DIGIT_WIDTH,
            false => LETTER_WIDTH,
        };
        let place =
            |(right, down): (f32, f32)| (middle + right * width * size, y + down * HEIGHT * size);
        for stroke in strokes {
            lines.push(stroke.into_iter().map(place).collect());
        }
    }
    Ok(lines)
}

/// Returns the strokes of one character, with both coordinates between -0.5 and 0.5.
fn glyph(sign: char) -> Option<Vec<Polyline>> {
    let (_, strokes) = GLYPHS.iter().find(|(known, _)| *known == sign)?;
    let point = |digits: &str| {
        let digit = |at: usize| f32::from(digits.as_bytes()[at] - b'0');
        (digit(0) / 6.0 - 0.5, digit(1) / 9.0 - 0.5)
    };
    let stroke = |points: &str| {
        let stroke = points.trim_start_matches('~').split(' ').map(point);
        let rounds = if points.starts_with('~') { 3 } else { 0 };
        (0..rounds).fold(stroke.collect(), |stroke, _| cut_corners(stroke))
    };
    Some(strokes.split(',').map(stroke).collect())
}

/// Applies one step of Chaikin's corner-cutting algorithm.
fn cut_corners(stroke: Polyline) -> Polyline {
    let near = |a: (f32, f32), b: (f32, f32)| (0.75 * a.0 + 0.25 * b.0, 0.75 * a.1 + 0.25 * b.1);
    let cuts = stroke.windows(2);
    let cuts = cuts.flat_map(|ends| [near(ends[0], ends[1]), near(ends[1], ends[0])]);
    let (first, last) = (stroke[0], stroke[stroke.len() - 1]);
    [first].into_iter().chain(cuts).chain([last]).collect()
}
