//! Writes a parsed formula as LaTeX, MathML or Typst.

use super::Math;
use super::parse::{FUNCTIONS, SPACES};
use crate::statement::symbols;
use crate::support::text::join;
use maud::html;

/// These take their subscripts and superscripts below and above them in a displayed formula.
const LARGE_OPERATORS: &str = "∑∏⋃⋂⨁";

impl Math {
    /// Writes LaTeX. Spaces separate all items, so that Markdown finds no tag, link or emphasis.
    pub fn tex(&self) -> String {
        match self {
            Math::Row(items) => join(items.iter().map(Math::tex), " "),
            Math::Number(digits) => digits.clone(),
            Math::Letter(sign) | Math::Operator(sign) => tex_sign(*sign),
            Math::Function(name) if name == "mod" => r"\bmod".into(),
            Math::Function(name) if FUNCTIONS.contains(&&**name) => format!("\\{name}"),
            Math::Function(name) => format!("\\operatorname{{{name}}}"),
            Math::Text(text) => format!("\\text{{{text}}}"),
            // Markdown would not let a formula start or end with `\ `.
            Math::Space(6) => r"\;".into(),
            Math::Space(width) => {
                let space = SPACES.iter().find(|(_, known)| known == width);
                format!(
                    "\\{}",
                    space.expect("the parser takes every width from SPACES").0
                )
            }
            Math::Scripts { base, below, above } => {
                let base = match **base {
                    Math::Row(_) | Math::Scripts { .. } => format!("{{{}}}", base.tex()),
                    _ => base.tex(),
                };
                let below = below.as_ref().map(|math| format!("_{{{}}}", math.tex()));
                let above = above.as_ref().map(|math| format!("^{{{}}}", math.tex()));
                base + &below.unwrap_or_default() + &above.unwrap_or_default()
            }
            Math::Fraction(parts) => format!("\\frac{{{}}}{{{}}}", parts[0].tex(), parts[1].tex()),
            Math::Binomial(parts) => format!("\\binom{{{}}}{{{}}}", parts[0].tex(), parts[1].tex()),
            Math::Root(inside) => format!("\\sqrt{{{}}}", inside.tex()),
            Math::Overline(inside) => format!("\\overline{{{}}}", inside.tex()),
            Math::Fenced(open, inside, close) => {
                let (open, close) = (tex_sign(*open), tex_sign(*close));
                format!("\\left{open} {} \\right{close}", inside.tex())
            }
        }
    }

    /// Writes exactly one MathML element.
    pub fn mathml(&self) -> String {
        let element = |math: &Math| maud::PreEscaped(math.mathml());
        let markup = match self {
            Math::Row(items) => html! { mrow { @for item in items { (element(item)) } } },
            Math::Number(digits) => html! { mn { (digits) } },
            Math::Letter(letter) => html! { mi { (letter) } },
            Math::Operator(sign) if "()[]{}|‖⌊⌋⌈⌉⟨⟩/".contains(*sign) => {
                html! { mo stretchy="false" lspace="0" rspace="0" { (sign) } }
            }
            Math::Operator(sign) => html! { mo { (sign) } },
            Math::Function(name) => html! { mo lspace="0.17em" rspace="0.17em" { (name) } },
            Math::Text(text) => html! { mtext { (text.replace(' ', "\u{a0}")) } },
            Math::Space(width) => html! { mspace width=(em(*width)) {} },
            Math::Scripts { base, below, above } => {
                let is_large =
                    matches!(**base, Math::Operator(sign) if LARGE_OPERATORS.contains(sign));
                let [only_below, only_above, both] = match is_large {
                    true => ["munder", "mover", "munderover"],
                    false => ["msub", "msup", "msubsup"],
                };
                let tag = match (below, above) {
                    (_, None) => only_below,
                    (None, _) => only_above,
                    _ => both,
                };
                let parts = [base].into_iter().chain(below).chain(above);
                let parts = join(parts.map(|part| part.mathml()), "");
                return format!("<{tag}>{parts}</{tag}>");
            }
            Math::Fraction(parts) => html! { mfrac { (element(&parts[0])) (element(&parts[1])) } },
            Math::Binomial(parts) => html! {
                mrow {
                    mo { "(" }
                    mfrac linethickness="0" { (element(&parts[0])) (element(&parts[1])) }
                    mo { ")" }
                }
            },
            Math::Root(inside) => html! { msqrt { (element(inside)) } },
            Math::Overline(inside) => {
                html! { mrow style="border-top:1px solid" { (element(inside)) } }
            }
            Math::Fenced(open, inside, close) => {
                html! { mrow { mo { (open) } (element(inside)) mo { (close) } } }
            }
        };
        markup.into_string()
    }

    /// Writes code for Typst's math mode.
    pub fn typst(&self) -> String {
        match self {
            Math::Row(items) if items.is_empty() => "\"\"".into(),
            // Typst would show the spaces around a bar.
            Math::Row(items) => {
                let row = join(items.iter().map(Math::typst), " ");
                let bars = ['|', '‖'].map(typst_sign);
                bars.iter().fold(row, |row, bar| {
                    row.replace(&format!(" {bar}"), bar)
                        .replace(&format!("{bar} "), bar)
                })
            }
            Math::Number(digits) => digits.clone(),
            Math::Letter(letter) => letter.to_string(),
            Math::Operator(sign) => typst_sign(*sign),
            Math::Function(name) if name == "mod" => "mod".into(),
            Math::Function(name) => format!("op(\"{name}\")"),
            Math::Text(text) => format!("\"{text}\""),
            Math::Space(width) => format!("#h({})", em(*width)),
            Math::Scripts { base, below, above } => {
                let below = below.as_ref().map(|math| format!(", b: {}", math.typst()));
                let above = above.as_ref().map(|math| format!(", t: {}", math.typst()));
                let scripts = below.unwrap_or_default() + &above.unwrap_or_default();
                format!("attach({}{scripts})", base.typst())
            }
            Math::Fraction(parts) => format!("frac({}, {})", parts[0].typst(), parts[1].typst()),
            Math::Binomial(parts) => format!("binom({}, {})", parts[0].typst(), parts[1].typst()),
            Math::Root(inside) => format!("sqrt({})", inside.typst()),
            Math::Overline(inside) => format!("overline({})", inside.typst()),
            Math::Fenced(open, inside, close) => {
                let (open, close) = (typst_sign(*open), typst_sign(*close));
                format!("lr({open} {} {close})", inside.typst())
            }
        }
    }
}

fn em(eighteenths: u8) -> String {
    format!("{:.2}em", f32::from(eighteenths) / 18.0)
}

fn tex_sign(sign: char) -> String {
    match sign {
        '{' => r"\lbrace".into(),
        '}' => r"\rbrace".into(),
        '%' | '#' | '&' => format!("\\{sign}"),
        _ => symbols::tex_of(sign).unwrap_or(sign.into()),
    }
}

/// Writes a symbol as a Unicode escape, because many symbols are syntax in Typst.
fn typst_sign(sign: char) -> String {
    format!("\\u{{{:x}}}", u32::from(sign))
}
