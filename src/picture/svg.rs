//! Writes a picture as SVG.

use super::{Picture, Point, Shape};
use crate::support::text::join;
use maud::{Markup, html};

const FONTS: &str = "Helvetica, Arial, Liberation Sans, DejaVu Sans, sans-serif";

impl Picture {
    pub fn svg(&self) -> Markup {
        html! {
            svg xmlns="http://www.w3.org/2000/svg" width=(self.width) height=(self.height)
                role="img" viewBox={ "0 0 " (self.width) " " (self.height) } {
                title { (self.description) }
                rect width=(self.width) height=(self.height) fill="#fff" {}
                @for (offset, shape) in &self.shapes { (element(shape, *offset)) }
            }
        }
    }
}

fn element(shape: &Shape, (left, top): Point) -> Markup {
    let [red, green, blue] = shape.rgb();
    let colour = format!("#{red:02x}{green:02x}{blue:02x}");
    match shape {
        Shape::Lines {
            lines,
            width,
            dashed,
            ..
        } => html! {
            path d=(path(lines, (left, top))) fill="none" stroke=(colour) stroke-width=(width)
                stroke-linecap="round" stroke-linejoin="round"
                stroke-dasharray=[dashed.then(|| format!("{width} {}", 2 * width))] {}
        },
        Shape::Squares { corners, side, .. } => {
            let square =
                |(x, y): &Point| format!("M{} {}h{side}v{side}h-{side}z", x + left, y + top);
            html! { path fill=(colour) d=(join(corners.iter().map(square), "")) {} }
        }
        Shape::Text { at, text, size, .. } => {
            // A capital or a digit is centred when its baseline is this far below the middle.
            let baseline = (size * 36 + 50) / 100;
            html! {
                text x=(at.0 + left) y=(at.1 + top + baseline) font-size=(size) fill=(colour)
                    text-anchor="middle" font-family=(FONTS) font-weight="bold" { (text) }
            }
        }
    }
}

fn path(lines: &[Vec<Point>], (left, top): Point) -> String {
    let point = |(x, y): &Point| format!("{} {}", x + left, y + top);
    let line = |line: &Vec<Point>| match line[..] {
        [] => String::new(),
        // Typst drops a line of no length, which browsers draw as a dot.
        [from, to] if from == to => format!("M{}h.01", point(&from)),
        _ => format!("M{}", join(line.iter().map(point), " ")),
    };
    lines.iter().map(line).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_dot_is_a_line_with_some_length() {
        let lines = [vec![(1, 2); 2], vec![(0, 0), (0, 5)]];
        assert_eq!(super::path(&lines, (10, 10)), "M11 12h.01M10 10 10 15");
    }
}
