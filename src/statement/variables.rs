//! Finds the formulas that a source writes without dollars, such as `3 ≤ *N* ≤ 20`, for judges
//! whose statements have their variables in LaTeX.

use super::math;
use super::pieces::Piece;
use pulldown_cmark::{Event, Tag, TagEnd};

const OPERATORS: &str = "+-−×·/=≠<>≤≥";

/// One character of running text.
#[derive(Clone, Copy, PartialEq)]
pub enum Character {
    Plain(char),
    /// A single Latin letter in italics.
    Variable(char),
}

pub enum Span {
    Text(String),
    /// The formula is written in LaTeX.
    Formula(String),
}

/// Returns the running text at the start of `pieces`, and the number of pieces that it covers.
pub fn running_text(pieces: &[Piece]) -> (Vec<Character>, usize) {
    let (mut characters, mut taken) = (Vec::new(), 0);
    loop {
        let event = |ahead: usize| pieces.get(taken + ahead).and_then(Piece::markup);
        match (event(0), event(1), event(2)) {
            (Some(Event::Text(text)), ..) => {
                characters.extend(text.chars().map(Character::Plain));
                taken += 1;
            }
            // Some judges would keep the source's line breaks.
            (Some(Event::SoftBreak), ..) => {
                characters.push(Character::Plain(' '));
                taken += 1;
            }
            (
                Some(Event::Start(Tag::Emphasis)),
                Some(Event::Text(name)),
                Some(Event::End(TagEnd::Emphasis)),
            ) if name.len() == 1 && name.as_bytes()[0].is_ascii_alphabetic() => {
                characters.extend(name.chars().map(Character::Variable));
                taken += 3;
            }
            _ => return (characters, taken),
        }
    }
}

/// Splits running text into plain text and formulas. A formula must contain a variable.
pub fn spans(characters: &[Character]) -> Vec<Span> {
    let signs = |characters: &[Character]| {
        let sign = |&(Character::Plain(sign) | Character::Variable(sign)): &Character| sign;
        characters.iter().map(sign).collect::<String>()
    };
    let (mut spans, mut text_start, mut at) = (Vec::new(), 0, 0);
    while at < characters.len() {
        let found = &characters[at..at + expression_length(&characters[at..])];
        let is_variable = |character: &Character| matches!(character, Character::Variable(_));
        let has_variable = found.iter().any(is_variable);
        if let (true, Ok(math)) = (has_variable, math::parse(&signs(found))) {
            spans.push(Span::Text(signs(&characters[text_start..at])));
            spans.push(Span::Formula(math.tex()));
            text_start = at + found.len();
        }
        at += found.len().max(1);
    }
    spans.push(Span::Text(signs(&characters[text_start..])));
    spans
}

/// Measures the expression at the start: operands that are joined by operators between spaces.
fn expression_length(characters: &[Character]) -> usize {
    let mut length = operand_length(characters);
    while let [
        Character::Plain(' '),
        Character::Plain(sign),
        Character::Plain(' '),
        rest @ ..,
    ] = &characters[length..]
        && length > 0
        && OPERATORS.contains(*sign)
        && operand_length(rest) > 0
    {
        length += 3 + operand_length(rest);
    }
    length
}

fn operand_length(characters: &[Character]) -> usize {
    let is_part = |character: &&Character| match character {
        Character::Plain(sign) => sign.is_ascii_digit(),
        Character::Variable(_) => true,
    };
    characters.iter().take_while(is_part).count()
}
