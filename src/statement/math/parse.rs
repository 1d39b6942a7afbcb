//! Parses a LaTeX formula into `Math`, by recursive descent.

use super::Math;
use crate::statement::quote;
use crate::statement::symbols::{self, SymbolClass};
use anyhow::{Context, Result, bail, ensure};

pub const FUNCTIONS: [&str; 15] = [
    "min", "max", "log", "ln", "lg", "exp", "gcd", "deg", "det", "lim", "sin", "cos", "tan", "inf",
    "sup",
];
/// Each spacing command is listed with its width in eighteenths of an em.
pub const SPACES: [(&str, u8); 6] = [
    (",", 3),
    (":", 4),
    (";", 5),
    (" ", 6),
    ("quad", 18),
    ("qquad", 36),
];
const FENCES: &str = "()[]{}|‖⌊⌋⌈⌉⟨⟩";
const MAX_DEPTH: usize = 40;

pub fn parse(formula: &str) -> Result<Math> {
    let mut parser = FormulaParser {
        rest: formula,
        depth: 0,
    };
    let row = parser.row()?;
    if let Some(extra) = parser.rest.split_whitespace().next() {
        bail!("`{}` closes nothing", quote(extra));
    }
    ensure!(row != Math::Row(Vec::new()), "it is empty");
    Ok(row)
}

struct FormulaParser<'a> {
    rest: &'a str,
    depth: usize,
}

impl<'a> FormulaParser<'a> {
    fn next(&mut self) -> Result<char> {
        let mut letters = self.rest.chars();
        let next = letters.next().context("the formula ends too early")?;
        self.rest = letters.as_str();
        Ok(next)
    }

    /// Consumes `expected` if it comes next, and tells whether it did.
    fn skip(&mut self, expected: &str) -> bool {
        self.rest = self.rest.trim_start();
        let after = self.rest.strip_prefix(expected);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn expect(&mut self, expected: &str) -> Result<()> {
        if !self.skip(expected) {
            bail!("expected `{expected}`, found `{}`", self.next()?);
        }
        Ok(())
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let end = self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len());
        let taken;
        (taken, self.rest) = self.rest.split_at(end);
        taken
    }

    fn is_at_end_of_row(&mut self) -> bool {
        self.rest = self.rest.trim_start();
        let after_right = self.rest.strip_prefix(r"\right");
        let is_right = after_right.is_some_and(|rest| !rest.starts_with(char::is_alphabetic));
        self.rest.is_empty() || self.rest.starts_with('}') || is_right
    }

    /// Parses items up to a closing brace, a `\right` or the end of the formula.
    fn row(&mut self) -> Result<Math> {
        let mut items = Vec::new();
        while !self.is_at_end_of_row() {
            let base = match self.number() {
                Some(number) => number,
                None if self.rest.starts_with(['^', '_']) => Math::Row(Vec::new()),
                None => self.atom()?,
            };
            items.push(self.with_scripts(base)?);
        }
        Ok(match items.len() {
            1 => items.remove(0),
            _ => Math::Row(items),
        })
    }

    fn number(&mut self) -> Option<Math> {
        let is_digit = |c: char| c.is_ascii_digit();
        let mut digits = self.take_while(is_digit).to_string();
        if digits.is_empty() {
            return None;
        }
        let decimals = self.rest.strip_prefix('.');
        if let Some(decimals) = decimals.filter(|rest| rest.starts_with(is_digit)) {
            self.rest = decimals;
            digits = format!("{digits}.{}", self.take_while(is_digit));
        }
        Some(Math::Number(digits))
    }

    fn with_scripts(&mut self, base: Math) -> Result<Math> {
        let (mut below, mut above) = (None, None);
        loop {
            let (sign, script) = if self.skip("_") {
                ('_', &mut below)
            } else if self.skip("^") {
                ('^', &mut above)
            } else if self.skip("'") {
                ensure!(above.is_none(), "a `'` cannot follow a `^`");
                let primes = 0..=self.take_while(|c| c == '\'').len();
                let primes = primes.map(|_| Math::Operator('′')).collect();
                above = Some(Box::new(Math::Row(primes)));
                continue;
            } else {
                break;
            };
            ensure!(script.is_none(), "two `{sign}` on one base need braces");
            *script = Some(Box::new(self.atom()?));
        }
        if below.is_none() && above.is_none() {
            return Ok(base);
        }
        let base = Box::new(base);
        Ok(Math::Scripts { base, below, above })
    }

    /// Parses one symbol, one command with its arguments, or one group in braces.
    fn atom(&mut self) -> Result<Math> {
        self.depth += 1;
        ensure!(self.depth < MAX_DEPTH, "the formula is nested too deep");
        self.rest = self.rest.trim_start();
        let atom = match self.next()? {
            '{' => {
                let row = self.row()?;
                self.expect("}")?;
                row
            }
            '\\' => self.command()?,
            '~' => Math::Space(6),
            '-' | '−' => Math::Operator('−'),
            '*' => Math::Operator('∗'),
            digit @ '0'..='9' => Math::Number(digit.into()),
            letter if letter.is_ascii_alphabetic() => Math::Letter(letter),
            sign if "+=<>/()[],.;:!?".contains(sign) => Math::Operator(sign),
            sign => symbol(sign).with_context(|| format!("`{sign}` cannot stand here"))?,
        };
        self.depth -= 1;
        Ok(atom)
    }

    fn command(&mut self) -> Result<Math> {
        let name = match self.take_while(|c| c.is_ascii_alphabetic()) {
            "" => self.next()?.to_string(),
            name => name.to_string(),
        };
        if let Some((_, width)) = SPACES.iter().find(|(known, _)| *known == name) {
            return Ok(Math::Space(*width));
        }
        Ok(match name.as_str() {
            "frac" | "dfrac" | "tfrac" => Math::Fraction(Box::new([self.atom()?, self.atom()?])),
            "binom" => Math::Binomial(Box::new([self.atom()?, self.atom()?])),
            "sqrt" if self.skip("[") => bail!(r"`\sqrt[n]` is not supported; write `x^{{1/n}}`"),
            "sqrt" => Math::Root(Box::new(self.atom()?)),
            "overline" | "bar" => Math::Overline(Box::new(self.atom()?)),
            "text" | "textrm" | "mathrm" => Math::Text(self.text()?),
            "operatorname" => Math::Function(self.text()?),
            "mathbb" => self.number_set()?,
            "bmod" | "mod" => Math::Function("mod".into()),
            "pmod" => {
                let inside = vec![Math::Function("mod".into()), self.atom()?];
                let fenced = Math::Fenced('(', Box::new(Math::Row(inside)), ')');
                Math::Row(vec![Math::Space(6), fenced])
            }
            "left" => {
                let (open, inside) = (self.fence()?, self.row()?);
                self.expect(r"\right")?;
                Math::Fenced(open, Box::new(inside), self.fence()?)
            }
            "lt" => Math::Operator('<'),
            "gt" => Math::Operator('>'),
            "|" => Math::Operator('‖'),
            "lbrace" => Math::Operator('{'),
            "rbrace" => Math::Operator('}'),
            "{" | "}" | "%" | "#" | "&" => Math::Operator(name.parse()?),
            name if FUNCTIONS.contains(&name) => Math::Function(name.into()),
            name => symbols::sign_of(name)
                .and_then(symbol)
                .with_context(|| format!("the command `\\{}` is not supported", quote(name)))?,
        })
    }

    fn fence(&mut self) -> Result<char> {
        match self.atom()? {
            Math::Operator(sign) if FENCES.contains(sign) => Ok(sign),
            _ => bail!(r"`\left` and `\right` need one of {FENCES}"),
        }
    }

    fn text(&mut self) -> Result<String> {
        self.expect("{")?;
        let text = self.take_while(|c| c.is_ascii_alphanumeric() || " .,:;-+=/()".contains(c));
        self.expect("}")?;
        Ok(text.into())
    }

    fn number_set(&mut self) -> Result<Math> {
        let inside = self.atom()?;
        let mut sets = "NZQRC".chars().zip("ℕℤℚℝℂ".chars());
        let set = sets.find(|(letter, _)| inside == Math::Letter(*letter));
        let (_, sign) = set.context(r"`\mathbb` takes one of N, Z, Q, R and C")?;
        Ok(Math::Letter(sign))
    }
}

fn symbol(sign: char) -> Option<Math> {
    if "ℕℤℚℝℂ".contains(sign) {
        return Some(Math::Letter(sign));
    }
    symbols::class_of(sign).map(|class| match class {
        SymbolClass::Letter => Math::Letter(sign),
        SymbolClass::Operator => Math::Operator(sign),
    })
}
