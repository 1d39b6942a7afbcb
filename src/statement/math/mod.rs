//! Formulas between dollar signs, in the part of LaTeX that statements use.
//!
//! A recursive descent parser builds a syntax tree, which is then written as LaTeX, MathML or
//! Typst. So a formula that one output cannot show is refused for all of them, and no unknown
//! command reaches a judge's TeX.

mod parse;
mod write;

pub use self::parse::parse;

#[derive(Debug, PartialEq)]
pub enum Math {
    Row(Vec<Math>),
    Number(String),
    Letter(char),
    Operator(char),
    /// A name that is set upright, such as `max`.
    Function(String),
    Text(String),
    /// The width is in eighteenths of an em.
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
    /// A formula between two brackets that grow with its height.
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
        let long_command = format!("\\{}", "a".repeat(10_000));
        let long_rest = "}".repeat(10_000);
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
            (&long_command, "is not supported"),
            (&long_rest, "closes nothing"),
        ] {
            let error = parse(formula).unwrap_err().to_string();
            assert!(error.contains(reason), "{formula}: {error}");
            assert!(error.len() < 200, "{error}");
        }
    }
}
