//! Finds the formulas that a source writes without dollars, such as `3 ≤ *N* ≤ 20`, for judges
//! whose statements have their variables in LaTeX.

use super::{Piece, math};
use pulldown_cmark::{Event, Tag, TagEnd};

const OPERATORS: &str = "+-−×·/=≠<>≤≥";

/// What a stretch of running text is made of.
#[derive(Clone, Copy, PartialEq)]
pub enum Letter {
    Plain(char),
    /// One Latin letter in italics.
    Variable(char),
}

pub enum Span {
    Text(String),
    /// In LaTeX.
    Formula(String),
}

/// The running text at the start, and how many pieces it takes.
pub fn running_text(pieces: &[Piece]) -> (Vec<Letter>, usize) {
    let (mut letters, mut taken) = (Vec::new(), 0);
    loop {
        let event = |ahead: usize| pieces.get(taken + ahead).and_then(Piece::markup);
        match (event(0), event(1), event(2)) {
            (Some(Event::Text(text)), ..) => {
                letters.extend(text.chars().map(Letter::Plain));
                taken += 1;
            }
            // Some judges would keep the source's line breaks.
            (Some(Event::SoftBreak), ..) => {
                letters.push(Letter::Plain(' '));
                taken += 1;
            }
            (
                Some(Event::Start(Tag::Emphasis)),
                Some(Event::Text(name)),
                Some(Event::End(TagEnd::Emphasis)),
            ) if name.len() == 1 && name.as_bytes()[0].is_ascii_alphabetic() => {
                letters.extend(name.chars().map(Letter::Variable));
                taken += 3;
            }
            _ => return (letters, taken),
        }
    }
}

pub fn spans(letters: &[Letter]) -> Vec<Span> {
    let signs = |letters: &[Letter]| {
        let sign = |&(Letter::Plain(sign) | Letter::Variable(sign)): &Letter| sign;
        letters.iter().map(sign).collect::<String>()
    };
    let (mut spans, mut text_start, mut at) = (Vec::new(), 0, 0);
    while at < letters.len() {
        let found = &letters[at..at + expression(&letters[at..])];
        let is_variable = |letter: &Letter| matches!(letter, Letter::Variable(_));
        let has_variable = found.iter().any(is_variable);
        if let (true, Ok(math)) = (has_variable, math::parse(&signs(found))) {
            spans.push(Span::Text(signs(&letters[text_start..at])));
            spans.push(Span::Formula(math.tex()));
            text_start = at + found.len();
        }
        at += found.len().max(1);
    }
    spans.push(Span::Text(signs(&letters[text_start..])));
    spans
}

/// The length of the operands at the start, with an operator between each two.
fn expression(letters: &[Letter]) -> usize {
    let mut length = operand(letters);
    while let [
        Letter::Plain(' '),
        Letter::Plain(sign),
        Letter::Plain(' '),
        rest @ ..,
    ] = &letters[length..]
        && length > 0
        && OPERATORS.contains(*sign)
        && operand(rest) > 0
    {
        length += 3 + operand(rest);
    }
    length
}

fn operand(letters: &[Letter]) -> usize {
    let is_part = |letter: &&Letter| match letter {
        Letter::Plain(sign) => sign.is_ascii_digit(),
        Letter::Variable(_) => true,
    };
    letters.iter().take_while(is_part).count()
}
