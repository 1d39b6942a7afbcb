//! A drawing as a list of shapes, written as SVG for pages and as PDF for TeX.

use maud::{Markup, html};
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref, Str};
use std::fmt::Write;

/// From the top left.
pub type Point = (i32, i32);

/// `0xRRGGBB`.
pub type Colour = u32;

pub enum Shape {
    /// Lines through points, with round ends; a line that stays at one point is a dot.
    Lines {
        lines: Vec<Vec<Point>>,
        width: i32,
        colour: Colour,
        dashed: bool,
    },
    /// Squares, by their top left corners.
    Squares {
        corners: Vec<Point>,
        side: i32,
        colour: Colour,
    },
    /// ASCII, in bold, centred on a point.
    Text {
        at: Point,
        text: String,
        size: i32,
        colour: Colour,
    },
}

pub struct Picture {
    pub width: i32,
    pub height: i32,
    /// For readers who cannot see it.
    pub description: String,
    /// Each with its offset; later ones cover earlier ones.
    pub shapes: Vec<(Point, Shape)>,
}

/// A capital or a digit is centred when its baseline is this far below the middle.
fn baseline(size: i32) -> i32 {
    (size * 36 + 50) / 100
}

impl Picture {
    /// Puts pictures side by side, `per_row` to a row.
    pub fn arrange(pictures: Vec<Picture>, per_row: usize, description: String) -> Picture {
        let width = pictures
            .iter()
            .map(|picture| picture.width)
            .max()
            .unwrap_or(0)
            + 12;
        let height = pictures
            .iter()
            .map(|picture| picture.height)
            .max()
            .unwrap_or(0);
        let (columns, rows) = (
            per_row.min(pictures.len()) as i32,
            pictures.len().div_ceil(per_row) as i32,
        );
        let mut shapes = Vec::new();
        for (picture, index) in pictures.into_iter().zip(0..) {
            let (left, top) = (index % columns * width + 6, index / columns * height);
            shapes.extend(
                picture
                    .shapes
                    .into_iter()
                    .map(|((x, y), shape)| ((x + left, y + top), shape)),
            );
        }
        Picture {
            width: columns * width,
            height: rows * height,
            description,
            shapes,
        }
    }

    pub fn svg(&self) -> Markup {
        let hex = |colour: &Colour| format!("#{colour:06x}");
        html! {
            svg xmlns="http://www.w3.org/2000/svg" width=(self.width) height=(self.height) role="img"
                viewBox={ "0 0 " (self.width) " " (self.height) } {
                title { (self.description) }
                rect width=(self.width) height=(self.height) fill="#fff" {}
                @for ((left, top), shape) in &self.shapes {
                    @match shape {
                        Shape::Lines { lines, width, colour, dashed } => {
                            path d=(svg_lines(lines, (*left, *top))) fill="none" stroke=(hex(colour)) stroke-width=(width)
                                stroke-linecap="round" stroke-linejoin="round"
                                stroke-dasharray=[dashed.then(|| format!("{width} {}", 2 * width))] {}
                        }
                        Shape::Squares { corners, side, colour } => {
                            path fill=(hex(colour)) d={
                                @for (x, y) in corners { "M" (x + left) " " (y + top) "h" (side) "v" (side) "h-" (side) "z" }
                            } {}
                        }
                        Shape::Text { at: (x, y), text, size, colour } => {
                            text x=(x + left) y=(y + top + baseline(*size)) font-size=(size) fill=(hex(colour)) text-anchor="middle"
                                font-family="Helvetica, Arial, Liberation Sans, DejaVu Sans, sans-serif" font-weight="bold" { (text) }
                        }
                    }
                }
            }
        }
    }

    /// Text is set in Courier, which every reader has and whose letters are all equally wide.
    pub fn pdf(&self) -> Vec<u8> {
        let mut content = Content::new();
        content
            .set_line_cap(LineCapStyle::RoundCap)
            .set_line_join(LineJoinStyle::RoundJoin);
        for ((left, top), shape) in &self.shapes {
            let place = |&(x, y): &Point| ((x + left) as f32, (self.height - y - top) as f32);
            let (Shape::Lines { colour, .. }
            | Shape::Squares { colour, .. }
            | Shape::Text { colour, .. }) = shape;
            let [_, red, green, blue] = colour.to_be_bytes().map(|part| f32::from(part) / 255.0);
            content
                .set_stroke_rgb(red, green, blue)
                .set_fill_rgb(red, green, blue);
            match shape {
                Shape::Lines {
                    lines,
                    width,
                    dashed,
                    ..
                } => {
                    let dashes = [*width as f32, 2.0 * *width as f32];
                    content
                        .set_line_width(*width as f32)
                        .set_dash_pattern(dashes.into_iter().filter(|_| *dashed), 0.0);
                    for (index, (x, y)) in lines
                        .iter()
                        .flat_map(|line| line.iter().map(place).enumerate())
                    {
                        _ = if index == 0 {
                            content.move_to(x, y)
                        } else {
                            content.line_to(x, y)
                        };
                    }
                    content.stroke();
                }
                Shape::Squares { corners, side, .. } => {
                    for (x, y) in corners.iter().map(place) {
                        content.rect(x, y - *side as f32, *side as f32, *side as f32);
                    }
                    content.fill_nonzero();
                }
                Shape::Text { at, text, size, .. } => {
                    let ((x, y), size) = (place(at), *size as f32);
                    content
                        .begin_text()
                        .set_font(Name(b"F"), size)
                        .next_line(x - 0.3 * size * text.len() as f32, y - 0.3 * size);
                    content.show(Str(text.as_bytes())).end_text();
                }
            }
        }
        let [catalog, pages, page, font, stream] = [1, 2, 3, 4, 5].map(Ref::new);
        let mut pdf = Pdf::new();
        pdf.set_version(1, 4);
        pdf.catalog(catalog).pages(pages);
        pdf.pages(pages).kids([page]).count(1);
        let mut sheet = pdf.page(page);
        sheet
            .media_box(Rect::new(0.0, 0.0, self.width as f32, self.height as f32))
            .parent(pages)
            .contents(stream);
        sheet.resources().fonts().pair(Name(b"F"), font);
        sheet.finish();
        pdf.type1_font(font).base_font(Name(b"Courier-Bold"));
        pdf.stream(stream, &content.finish());
        pdf.finish()
    }
}

fn svg_lines(lines: &[Vec<Point>], (left, top): Point) -> String {
    let mut path = String::new();
    for line in lines {
        // Typst drops a line of no length, which browsers draw as a dot.
        let (points, tail) = match line[..] {
            [from, to] if from == to => (&line[..1], "h.01"),
            _ => (&line[..], ""),
        };
        for (index, (x, y)) in points.iter().enumerate() {
            write!(
                path,
                "{}{} {}",
                if index == 0 { 'M' } else { ' ' },
                x + left,
                y + top
            )
            .expect("a string takes any text");
        }
        path += tail;
    }
    path
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_dot_is_a_line_with_some_length() {
        assert_eq!(
            super::svg_lines(&[vec![(1, 2); 2], vec![(0, 0), (0, 5)]], (10, 10)),
            "M11 12h.01M10 10 10 15"
        );
    }
}
