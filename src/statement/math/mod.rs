//! `$math$`: the part of LaTeX that statements use. A formula is parsed once and written afresh for
//! each output, so what one output cannot show is refused for all, and no command reaches a
//! judge's TeX unseen.

mod parse;
mod write;

pub use self::parse::parse;

#[derive(Debug, PartialEq)]
pub enum Math {
    Row(Vec<Math>),
    Number(String),
    Letter(char),
    Operator(char),
    /// Such as `max`.
    Function(String),
    Text(String),
    /// In eighteenths of an em.
    Space(u8),
    Scripts {
        base: Box<Math>,
        below: Option<Box<Math>>,
        above: Option<Box<Math>>,
    },
    Fraction(Box<[Math; 2]>),
    Binomial(Box<[Math; 2]>),
    Root(Box<Math>),
    Overline(Box<Math>),
    /// Between signs that grow with it.
    Fenced(char, Box<Math>, char),
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn a_formula_is_written_for_each_output() {
        let math = parse(r"a_{i,j}^2 \leq \frac12 < \max(10^5, α)").unwrap();
        assert_eq!(
            math.tex(),
            r"a_{i , j}^{2} \le \frac{1}{2} < \max ( 10^{5} , \alpha )"
        );
        assert!(math.mathml().contains("<msup><mn>10</mn><mn>5</mn></msup>"));
        assert!(math.mathml().contains("<mo>&lt;</mo>"));
        assert!(math.typst().contains("frac(1, 2)"));
        assert_eq!(parse(&math.tex()).unwrap(), math);
    }

    #[test]
    fn what_is_not_understood_is_refused() {
        let deep = "{".repeat(10_000);
        for (formula, reason) in [
            (r"\input{/etc/passwd}", r"`\input`"),
            (r"\frac{1}", "ends too early"),
            ("{a", "ends too early"),
            ("a}", "`}`"),
            ("a^b^c", "two `^`"),
            ("50% of", "`%`"),
            (r"\left( a", "ends too early"),
            (r"\text{<b>}", "`<`"),
            ("点", "`点`"),
            (&deep, "too deep"),
        ] {
            let error = parse(formula).unwrap_err().to_string();
            assert!(error.contains(reason), "{formula}: {error}");
        }
    }
}
