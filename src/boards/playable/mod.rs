//! A board in a web page, on which the reader plays against a perfect opponent.
//!
//! A page holds `ASSETS` once and an element for each board. The script, `play.mjs`, does all the
//! rest and needs no network. `.ci/play` lints and tests it.

use super::{draw, play};
use crate::support::html;
use dots_and_boxes::game::{Board, Position};
use maud::{Markup, PreEscaped, html};

/// The style and the script of all boards on a page. They may stand anywhere in it.
pub const ASSETS: &str = concat!(
    "<style>",
    include_str!("play.css"),
    "</style><script type=\"module\">",
    include_str!("play.mjs"),
    "</script>"
);

const PAGE_STYLE: &str = "body { font: 16px/1.5 system-ui, sans-serif; color: #1c1c1c; \
    background: #fff; max-width: 48em; margin: 0 auto; padding: 0 12px 32px; } \
    h1 { font-size: 1.4em; } summary { padding: 8px 0; cursor: pointer; } \
    details svg { max-width: 100%; height: auto; }";

/// A board that is ready to be played.
pub fn element(board: &Board) -> Markup {
    html! { dab-board data-board=(board) { "Playing this board needs JavaScript." } }
}

/// A button that unfolds into the board, for a page that shows a picture of it already.
pub fn folded_element(board: &Board) -> Markup {
    html! { dab-board data-board=(board) data-folded {} }
}

/// A whole page for one board. The solution is hidden until the reader asks for it.
pub fn page(position: &Position) -> String {
    let grid = position.board.grid();
    let title = format!("Dots and Boxes, {} x {}", grid.rows, grid.cols);
    let body = html! {
        (PreEscaped(ASSETS))
        h1 { (title) }
        p { "Players take turns to draw an edge. Whoever completes a box scores it and moves again." }
        (element(&position.board))
        details {
            summary { "The components and a best line of play" }
            (draw::portrait(position).svg())
            p { (draw::LEGEND) }
            ol { @for round in play::best_line_in_words(position) { li { (round) } } }
            p { "The answer is " (position.answer) "." }
        }
    };
    html::page("en", &title, PAGE_STYLE, body)
}
