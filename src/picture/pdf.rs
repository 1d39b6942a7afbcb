//! Writes a picture as a PDF of one page.

use super::{Picture, Point, Shape};
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref, Str};

const FONT: Name = Name(b"F");

impl Picture {
    /// Text is set in Courier. Every PDF reader has that font, and its equal widths make centring
    /// easy.
    pub fn pdf(&self) -> Vec<u8> {
        let mut content = Content::new();
        content.set_line_cap(LineCapStyle::RoundCap);
        content.set_line_join(LineJoinStyle::RoundJoin);
        for ((left, top), shape) in &self.shapes {
            let place = |&(x, y): &Point| ((x + left) as f32, (self.height - y - top) as f32);
            draw(&mut content, shape, place);
        }
        let [catalog, pages, page, font, stream] = [1, 2, 3, 4, 5].map(Ref::new);
        let mut pdf = Pdf::new();
        pdf.set_version(1, 4);
        pdf.catalog(catalog).pages(pages);
        pdf.pages(pages).kids([page]).count(1);
        let mut sheet = pdf.page(page);
        sheet.media_box(Rect::new(0.0, 0.0, self.width as f32, self.height as f32));
        sheet.parent(pages).contents(stream);
        sheet.resources().fonts().pair(FONT, font);
        sheet.finish();
        pdf.type1_font(font).base_font(Name(b"Courier-Bold"));
        pdf.stream(stream, &content.finish());
        pdf.finish()
    }
}

/// Draws one shape. `place` converts a point to PDF coordinates, in which y grows upwards.
fn draw(content: &mut Content, shape: &Shape, place: impl Fn(&Point) -> (f32, f32)) {
    let [red, green, blue] = shape.rgb().map(|part| f32::from(part) / 255.0);
    content.set_stroke_rgb(red, green, blue);
    content.set_fill_rgb(red, green, blue);
    match shape {
        Shape::Lines {
            lines,
            width,
            dashed,
            ..
        } => {
            let width = *width as f32;
            let dashes = [width, 2.0 * width].into_iter().filter(|_| *dashed);
            content.set_line_width(width).set_dash_pattern(dashes, 0.0);
            for line in lines {
                for (index, (x, y)) in line.iter().map(&place).enumerate() {
                    match index {
                        0 => content.move_to(x, y),
                        _ => content.line_to(x, y),
                    };
                }
            }
            content.stroke();
        }
        Shape::Squares { corners, side, .. } => {
            let side = *side as f32;
            for (x, y) in corners.iter().map(place) {
                content.rect(x, y - side, side, side);
            }
            content.fill_nonzero();
        }
        Shape::Text { at, text, size, .. } => {
            let ((x, y), size) = (place(at), *size as f32);
            content.begin_text().set_font(FONT, size);
            content.next_line(x - 0.3 * size * text.len() as f32, y - 0.3 * size);
            content.show(Str(text.as_bytes())).end_text();
        }
    }
}
