//! A picture as PNG. Every shape is a square or a line with round ends, so the distance to a line
//! is all the geometry that it takes, and a graphics crate would only slow the first build.

use super::glyphs::{self, Stroke};
use super::{Picture, Point, Shape};
use anyhow::{Context, Result};
use flate2::write::ZlibEncoder;
use flate2::{Compression, Crc};
use std::collections::HashMap;
use std::io::Write;

/// Pixels to a unit of the picture.
const SCALE: i32 = 2;

/// How much of each pixel a shape covers, from 0 to 1.
#[derive(Default)]
struct Cover(HashMap<Point, f32>);

impl Picture {
    pub fn png(&self) -> Result<Vec<u8>> {
        let (width, height) = (self.width * SCALE, self.height * SCALE);
        let mut rows = vec![vec![[255u8; 3]; width as usize]; height as usize];
        for (offset, shape) in &self.shapes {
            for ((x, y), share) in Cover::of(shape, *offset)?.0 {
                let row = rows.get_mut(y as usize);
                let Some(pixel) = row.and_then(|row| row.get_mut(x as usize)) else {
                    continue;
                };
                for (old, new) in pixel.iter_mut().zip(shape.rgb()) {
                    *old = (f32::from(*old) * (1.0 - share) + f32::from(new) * share + 0.5) as u8;
                }
            }
        }
        encode(width, height, &rows)
    }
}

impl Cover {
    fn of(shape: &Shape, (left, top): Point) -> Result<Cover> {
        let place = |&(x, y): &Point| (((x + left) * SCALE) as f32, ((y + top) * SCALE) as f32);
        let mut cover = Cover::default();
        match shape {
            Shape::Lines {
                lines,
                width,
                dashed,
                ..
            } => {
                let width = (width * SCALE) as f32;
                for line in lines {
                    let stroke: Stroke = line.iter().map(place).collect();
                    match dashed {
                        true => cover.dashes(&stroke, width),
                        false => cover.stroke(&stroke, width),
                    }
                }
            }
            Shape::Squares { corners, side, .. } => {
                for (x, y) in corners.iter().map(place) {
                    let span = |start: f32| start as i32..start as i32 + side * SCALE;
                    let pixels = span(y).flat_map(|y| span(x).map(move |x| ((x, y), 1.0)));
                    cover.0.extend(pixels);
                }
            }
            Shape::Text { at, text, size, .. } => {
                cover.text(text, place(at), (size * SCALE) as f32)?;
            }
        }
        Ok(cover)
    }

    fn text(&mut self, text: &str, (x, y): (f32, f32), size: f32) -> Result<()> {
        for (index, sign) in text.chars().enumerate() {
            let strokes = glyphs::strokes(sign);
            let strokes = strokes.with_context(|| format!("a PNG figure cannot show `{sign}`"))?;
            let middle = x + (index as f32 - (text.len() - 1) as f32 / 2.0) * 0.58 * size;
            let wide = if sign.is_ascii_digit() { 0.36 } else { 0.5 };
            let place = |&(u, v): &(f32, f32)| (middle + u * wide * size, y + v * 0.6 * size);
            for stroke in strokes {
                self.stroke(&stroke.iter().map(place).collect::<Stroke>(), 0.13 * size);
            }
        }
        Ok(())
    }

    fn stroke(&mut self, points: &[(f32, f32)], width: f32) {
        for ends in points.windows(2) {
            self.line(ends[0], ends[1], width);
        }
    }

    /// Dashes as long as the line is wide, with gaps of twice that.
    fn dashes(&mut self, points: &[(f32, f32)], width: f32) {
        // Where the next dash starts, from the start of the segment; before it after a corner.
        let mut start = 0.0f32;
        for ends in points.windows(2) {
            let ((x, y), (dx, dy)) = (ends[0], (ends[1].0 - ends[0].0, ends[1].1 - ends[0].1));
            let length = dx.hypot(dy).max(f32::EPSILON);
            let at = |along: f32| {
                let share = (along / length).clamp(0.0, 1.0);
                (x + dx * share, y + dy * share)
            };
            while start < length {
                self.line(at(start), at(start + width), width);
                if start + width > length {
                    break;
                }
                start += 3.0 * width;
            }
            start -= length;
        }
    }

    fn line(&mut self, from: (f32, f32), to: (f32, f32), width: f32) {
        let reach = width / 2.0 + 0.5;
        let span = |a: f32, b: f32| (a.min(b) - reach).floor() as i32..=(a.max(b) + reach) as i32;
        let (dx, dy) = (to.0 - from.0, to.1 - from.1);
        let squared = (dx * dx + dy * dy).max(f32::EPSILON);
        for y in span(from.1, to.1) {
            for x in span(from.0, to.0) {
                let (u, v) = (x as f32 + 0.5 - from.0, y as f32 + 0.5 - from.1);
                let along = ((u * dx + v * dy) / squared).clamp(0.0, 1.0);
                let (u, v) = (u - along * dx, v - along * dy);
                let share = (reach - (u * u + v * v).sqrt()).clamp(0.0, 1.0);
                let known = self.0.entry((x, y)).or_default();
                *known = known.max(share);
            }
        }
    }
}

fn encode(width: i32, height: i32, rows: &[Vec<[u8; 3]>]) -> Result<Vec<u8>> {
    const EIGHT_BIT_RGB: [u8; 5] = [8, 2, 0, 0, 0];
    const NO_FILTER: [u8; 1] = [0];
    let header = [
        &width.to_be_bytes()[..],
        &height.to_be_bytes(),
        &EIGHT_BIT_RGB,
    ]
    .concat();
    let mut pixels = ZlibEncoder::new(Vec::new(), Compression::default());
    for row in rows {
        pixels.write_all(&NO_FILTER)?;
        pixels.write_all(row.as_flattened())?;
    }
    let mut png = b"\x89PNG\r\n\x1a\n".to_vec();
    for (name, data) in [
        (b"IHDR", header),
        (b"IDAT", pixels.finish()?),
        (b"IEND", Vec::new()),
    ] {
        let (chunk, mut crc) = ([name, &data[..]].concat(), Crc::new());
        crc.update(&chunk);
        png.extend((data.len() as u32).to_be_bytes());
        png.extend(chunk);
        png.extend(crc.sum().to_be_bytes());
    }
    Ok(png)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::Read;

    fn picture(shape: Shape) -> Picture {
        Picture {
            width: 10,
            height: 5,
            description: String::new(),
            shapes: vec![((1, 0), shape)],
        }
    }

    #[test]
    fn a_line_colours_the_pixels_under_it_and_no_others() {
        let line = Shape::Lines {
            lines: vec![vec![(2, 2), (6, 2)]],
            width: 2,
            colour: 0x10_20_30,
            dashed: false,
        };
        let png = picture(line).png().unwrap();
        assert_eq!(png[16..24], [0, 0, 0, 20, 0, 0, 0, 10]);
        let (mut decoder, mut rows) = (flate2::read::ZlibDecoder::new(&png[41..]), Vec::new());
        decoder.read_to_end(&mut rows).unwrap();
        let pixel = |x: usize, y: usize| &rows[y * 61 + 1 + 3 * x..][..3];
        assert_eq!([pixel(6, 2), pixel(13, 5)], [[0x10, 0x20, 0x30]; 2]);
        assert_eq!([pixel(3, 4), pixel(16, 4), pixel(9, 6)], [[255; 3]; 3]);
    }

    #[test]
    fn a_character_without_strokes_is_an_error() {
        let text = Shape::Text {
            at: (2, 2),
            text: "1?".into(),
            size: 4,
            colour: 0,
        };
        let error = picture(text).png().unwrap_err();
        assert!(error.to_string().contains("`?`"));
    }
}
