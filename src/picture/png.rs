//! Draws a picture as PNG, with the tiny-skia rasteriser.

use super::glyphs::{self, Polyline};
use super::{Picture, Point, Shape};
use anyhow::{Context, Result};
use tiny_skia::{
    Color, FillRule, LineCap, LineJoin, Paint, PathBuilder, Pixmap, Rect, Stroke, StrokeDash,
    Transform,
};

const PIXELS_PER_UNIT: i32 = 2;

impl Picture {
    /// Fails if the picture has a character that `glyphs` cannot draw.
    pub fn png(&self) -> Result<Vec<u8>> {
        let [width, height] = [self.width, self.height].map(|side| side * PIXELS_PER_UNIT);
        let pixmap = Pixmap::new(width as u32, height as u32);
        let mut pixmap = pixmap.context("the figure is empty or too large")?;
        pixmap.fill(Color::WHITE);
        let scale = Transform::from_scale(PIXELS_PER_UNIT as f32, PIXELS_PER_UNIT as f32);
        for ((left, top), shape) in &self.shapes {
            let transform = scale.pre_translate(*left as f32, *top as f32);
            draw(&mut pixmap, shape, transform)?;
        }
        Ok(pixmap.encode_png()?)
    }
}

fn draw(pixmap: &mut Pixmap, shape: &Shape, transform: Transform) -> Result<()> {
    let [red, green, blue] = shape.rgb();
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, 255);
    let mut path = PathBuilder::new();
    let pen = match shape {
        Shape::Lines {
            lines,
            width,
            dashed,
            ..
        } => {
            for line in lines {
                add_polyline(&mut path, &line.iter().map(to_floats).collect());
            }
            Some(round_pen(*width as f32, *dashed))
        }
        Shape::Squares { corners, side, .. } => {
            let square = |(x, y)| Rect::from_xywh(x, y, *side as f32, *side as f32);
            for square in corners.iter().map(to_floats).filter_map(square) {
                path.push_rect(square);
            }
            None
        }
        Shape::Text { at, text, size, .. } => {
            for line in glyphs::polylines(text, to_floats(at), *size as f32)? {
                add_polyline(&mut path, &line);
            }
            Some(round_pen(glyphs::PEN_WIDTH * *size as f32, false))
        }
    };
    match (path.finish(), pen) {
        (Some(path), Some(pen)) => pixmap.stroke_path(&path, &paint, &pen, transform, None),
        (Some(path), None) => pixmap.fill_path(&path, &paint, FillRule::Winding, transform, None),
        (None, _) => {}
    }
    Ok(())
}

fn to_floats(&(x, y): &Point) -> (f32, f32) {
    (x as f32, y as f32)
}

fn add_polyline(path: &mut PathBuilder, points: &Polyline) {
    for (index, &(x, y)) in points.iter().enumerate() {
        match index {
            0 => path.move_to(x, y),
            _ => path.line_to(x, y),
        }
    }
}

fn round_pen(width: f32, dashed: bool) -> Stroke {
    Stroke {
        width,
        line_cap: LineCap::Round,
        line_join: LineJoin::Round,
        dash: StrokeDash::new(vec![width, 2.0 * width], 0.0).filter(|_| dashed),
        ..Stroke::default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const INK: [u8; 3] = [0x10, 0x20, 0x30];
    const PAPER: [u8; 3] = [255; 3];

    fn picture(shape: Shape) -> Picture {
        Picture {
            width: 10,
            height: 5,
            description: String::new(),
            shapes: vec![((1, 0), shape)],
        }
    }

    /// Draws a line of width 2, and returns the colours of the given pixels.
    fn colours<const N: usize>(line: [Point; 2], pixels: [(u32, u32); N]) -> [[u8; 3]; N] {
        let line = Shape::Lines {
            lines: vec![line.into()],
            width: 2,
            colour: 0x10_20_30,
            dashed: false,
        };
        let image = Pixmap::decode_png(&picture(line).png().unwrap()).unwrap();
        assert_eq!((image.width(), image.height()), (20, 10));
        pixels.map(|(x, y)| {
            let pixel = image.pixel(x, y).unwrap();
            [pixel.red(), pixel.green(), pixel.blue()]
        })
    }

    #[test]
    fn a_line_colours_the_pixels_under_it_and_no_others() {
        let line = [(2, 2), (6, 2)];
        assert_eq!(colours(line, [(6, 2), (13, 5)]), [INK; 2]);
        assert_eq!(colours(line, [(3, 4), (16, 4), (9, 6)]), [PAPER; 3]);
    }

    #[test]
    fn a_line_of_no_length_is_a_dot() {
        assert_eq!(colours([(2, 2); 2], [(6, 4), (9, 4)]), [INK, PAPER]);
    }

    #[test]
    fn a_character_without_a_glyph_is_an_error() {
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
