//! What differs between the languages that results are exported to.

use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::strings::ToLowerHexString;
use malachite_nz::natural::Natural;
use malachite_q::Rational;

use super::latex;
use super::layout::one_line;
use crate::arith::{Number, Surd};

/// A language for exact results and invariants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// Python with SymPy, which Sage includes.
    Sympy,
    /// Singular.
    Singular,
    /// Maple.
    Maple,
    /// The Wolfram Language.
    Mathematica,
    /// LaTeX paragraphs.
    Latex,
}

/// Python refuses decimal literals of more than 4300 digits, but not hexadecimal ones.
const PYTHON_DECIMAL_BITS: u64 = 14_000;

/// Python's compiler recurses on each term of a sum, and on each level of brackets.
const PYTHON_TERMS: usize = 32;
const LONGEST_COMMENT: usize = 1000;

/// Words that are free in every language here. Maple keeps `gamma` and `pi`, Python `lambda`.
const FREE_WORDS: &str = "alpha beta delta epsilon zeta eta theta kappa mu nu xi rho sigma tau phi \
    chi psi omega";

impl Language {
    /// Comment lines, which no text can escape from.
    pub(super) fn comment(self, text: &str) -> String {
        let characters: Vec<char> = one_line(text).chars().collect();
        let comment = |line: &[char]| {
            let line = String::from_iter(line);
            // A backslash at the end would join the next line to the comment.
            let stop = if line.ends_with('\\') { "." } else { "" };
            match self {
                Self::Sympy | Self::Maple => format!("# {line}{stop}"),
                Self::Singular => format!("// {line}{stop}"),
                Self::Mathematica => {
                    let line = line.replace("(*", "( *").replace("*)", "* )");
                    format!("(* {} *)", line.replace('\\', "\\\\"))
                }
                Self::Latex => format!("% {line}"),
            }
        };
        characters.chunks(LONGEST_COMMENT).map(comment).collect::<Vec<_>>().join("\n")
    }

    /// `kind` is the type in Singular.
    pub(super) fn assignment(self, kind: &str, name: &str, value: &str) -> String {
        match self {
            Self::Sympy => format!("{name} = {value}"),
            Self::Singular => format!("{kind} {name} = {value};"),
            Self::Maple => format!("{name} := {value}:"),
            Self::Mathematica => format!("{name} = {value};"),
            Self::Latex => latex::paragraphs(&format!("{name} = {value}")),
        }
    }

    /// Short lists stay on one line.
    pub(super) fn list(self, items: &[String]) -> String {
        let is_short = items.iter().map(|item| item.len() + 2).sum::<usize>() < 80;
        let joined = items.join(match (is_short, self) {
            (true, _) => ", ",
            (false, Self::Latex) => ",\\allowbreak\n  ",
            (false, _) => ",\n  ",
        });
        match self {
            Self::Sympy | Self::Maple => format!("[{joined}]"),
            Self::Singular => joined,
            Self::Mathematica => format!("{{{joined}}}"),
            Self::Latex => format!("({joined})"),
        }
    }

    pub(super) fn times(self) -> &'static str {
        if self == Self::Latex { " " } else { "*" }
    }

    pub(super) fn power(self) -> (&'static str, &'static str) {
        match self {
            Self::Sympy => ("**", ""),
            Self::Latex => ("^{", "}"),
            _ => ("^", ""),
        }
    }

    /// Whether a name is sure to be an ordinary identifier.
    ///
    /// Lists of reserved words change with every release and loaded package, so this admits only
    /// shapes that none of them has: a letter or a Greek letter's name, then digits.
    pub(super) fn is_free(self, name: &str) -> bool {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
        let is_letter = stem.len() == 1 || FREE_WORDS.split(' ').any(|word| word == stem);
        is_letter
            && match self {
                Self::Mathematica => !name.contains('_') && !"CDEIKNO".contains(name),
                Self::Maple => !"DIO".contains(name),
                _ => true,
            }
    }

    /// A name that this crate made up.
    pub(super) fn spell(self, name: &str) -> String {
        latex::name(name).filter(|_| self == Self::Latex).unwrap_or_else(|| name.into())
    }

    /// The most terms that a sum may have without brackets.
    pub(super) fn longest_sum(self) -> usize {
        if self == Self::Sympy { PYTHON_TERMS } else { usize::MAX }
    }

    /// Singular has no such notation for irrational numbers.
    pub(super) fn number(self, number: &Number) -> String {
        number.written(self.times(), &|value| self.rational(value), &|surd| self.surd(surd))
    }

    fn surd(self, surd: &Surd) -> String {
        let raised = |base: String, exponent: &str| {
            let (before, after) = self.power();
            if exponent == "1" { base } else { format!("{base}{before}{exponent}{after}") }
        };
        match (surd, self) {
            (Surd::I, Self::Sympy) => "sympy.I".into(),
            (Surd::I, Self::Latex) => "\\mathrm{i}".into(),
            (Surd::Sqrt(c), Self::Sympy) => format!("sympy.sqrt({})", self.number(c)),
            (Surd::Sqrt(c), Self::Mathematica) => format!("Sqrt[{}]", self.number(c)),
            (Surd::Sqrt(c), Self::Latex) => format!("\\sqrt{{{}}}", self.number(c)),
            (Surd::Sqrt(c), _) => format!("sqrt({})", self.number(c)),
            (Surd::Root { radicand, power, index }, _) => {
                let exponent = self.rational(&Rational::from_unsigneds(*power, *index as usize));
                let exponent = if self == Self::Latex { exponent } else { format!("({exponent})") };
                raised(format!("({})", self.number(radicand)), &exponent)
            }
            (Surd::Cosine { k, power }, _) => {
                let base = match self {
                    Self::Sympy => format!("(2*sympy.cos(sympy.pi/{k}))"),
                    Self::Mathematica => format!("(2*Cos[Pi/{k}])"),
                    Self::Latex => format!("(2\\cos(\\pi/{k}))"),
                    Self::Maple | Self::Singular => format!("(2*cos(Pi/{k}))"),
                };
                raised(base, &power.to_string())
            }
            (Surd::I, _) => "I".into(),
        }
    }

    fn rational(self, value: &Rational) -> String {
        let sign = if *value < 0 { "-" } else { "" };
        let (a, b) = (self.natural(value.numerator_ref()), self.natural(value.denominator_ref()));
        match self {
            _ if b == "1" => format!("{sign}{a}"),
            Self::Sympy => format!("{sign}sympy.Rational({a}, {b})"),
            Self::Latex => format!("{sign}\\frac{{{a}}}{{{b}}}"),
            _ => format!("{sign}{a}/{b}"),
        }
    }

    fn natural(self, value: &Natural) -> String {
        if self == Self::Sympy && value.significant_bits() > PYTHON_DECIMAL_BITS {
            format!("0x{}", value.to_lower_hex_string())
        } else {
            value.to_string()
        }
    }
}
