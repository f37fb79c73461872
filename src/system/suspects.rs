//! Refuses an undeclared name that may be something other than a variable.
//!
//! Without a `vars:` line every new name becomes a variable, so a product such as `xy`, a constant
//! or a word of prose would change the system without any error.

use rustc_hash::{FxHashMap, FxHashSet};

use super::statements::Statements;
use crate::error::Result;
use crate::program::Node;
use crate::syntax::{
    Lexer, NameEntry, Parser, Role, Token, TokenKind as Kind, appearance, is_greek_word,
};

/// The variables that were found in a text, and its equations.
pub(super) struct Suspects<'a> {
    parser: &'a Parser<'a>,
    variables: Vec<&'a NameEntry>,
    equations: &'a [(Node, usize)],
}

impl<'a> Suspects<'a> {
    pub fn new(Statements { parser, equations, .. }: &'a Statements) -> Self {
        let variables = parser.scope.entries().iter().filter(|e| e.role == Role::Variable);
        Self { parser, variables: variables.collect(), equations }
    }

    pub fn check(&self) -> Result<()> {
        let rivals: [(Option<&NameEntry>, &str); 5] = [
            (self.product(), "one variable, or a product or power of others? Write `*` and `^`"),
            (
                self.short_form(),
                "one variable, or a product or power of others? Write `*` and `^` (in Singular, set `short = 0;`)",
            ),
            (
                self.look_alike(),
                "a variable of its own, or one that looks the same? Spell it one way",
            ),
            (self.constant(), "a variable, or a constant? Write `exp(...)` or a decimal"),
            (self.label(), "a variable, or a label or a word of text? Remove it"),
        ];
        match rivals.into_iter().find_map(|(entry, rival)| Some((entry?, rival))) {
            Some((NameEntry { name, offset, .. }, rival)) => {
                let message =
                    format!("is `{name}` {rival}, or list the variables in a `vars:` line");
                Err(self.parser.error(*offset, message))
            }
            None => Ok(()),
        }
    }

    fn is_underdetermined(&self) -> bool {
        self.equations.len() < self.variables.len()
    }

    fn is_linear(&self) -> bool {
        let nodes: Vec<Node> = self.equations.iter().map(|equation| equation.0).collect();
        self.parser.arithmetic.formulas(&nodes).program().degree() <= 1
    }

    fn find(&self, mut is_suspect: impl FnMut(&NameEntry) -> bool) -> Option<&NameEntry> {
        self.variables.iter().copied().find(|entry| is_suspect(entry))
    }

    /// The name as it was first written.
    fn spelling(&self, entry: &NameEntry) -> &str {
        self.parser.spelling(Lexer::new(self.parser.text, entry.offset).next_token())
    }

    /// `xy` beside `x` and `y`, or `x2` beside `x`. In LaTeX, `xy` beside `x` is enough.
    fn product(&self) -> Option<&NameEntry> {
        let (scope, text) = (&self.parser.scope, self.parser.text);
        let is_latex = text.contains('$') || text.contains(r"\begin") || text.contains(r"\\");
        self.find(|entry @ NameEntry { name, .. }| {
            let letters = name.replace(|c: char| c.is_ascii_digit(), "");
            let is_power = letters != *name && scope.contains(&letters);
            let has_factor = || {
                name.char_indices().skip(1).any(|(at, c)| {
                    let (left, right) = name.split_at(at);
                    let is_factor = scope.has_name(left) || scope.has_name(right);
                    c.is_alphabetic() && !left.ends_with('_') && is_factor
                })
            };
            scope.splits(name).0 > 0
                || self.is_underdetermined() && (is_power || scope.splits(&letters).0 > 0)
                || is_latex
                    && has_factor()
                    && !self.spelling(entry).starts_with('\\')
                    && !is_greek_word(name)
        })
    }

    /// A linear system whose names are all monomials as Singular prints them: `x2y` for x²y.
    fn short_form(&self) -> Option<&NameEntry> {
        if self.find(|entry| !is_monomial(self.spelling(entry))).is_some() || !self.is_linear() {
            return None;
        }
        let names = || self.variables.iter().flat_map(|entry| entry.name.chars());
        let letters: FxHashSet<char> = names().filter(char::is_ascii_alphabetic).collect();
        let is_as_printed = names().any(|c| c.is_ascii_digit())
            && self.parser.text.lines().all(|line| {
                let polynomial = line.split_once("]=").map_or(line, |(_, rest)| rest);
                polynomial.split(',').all(|part| !part.trim().contains([' ', '=', '*']))
            });
        let is_determined = letters.len() <= self.equations.len();
        let is_product = |name: &str| name.matches(char::is_alphabetic).count() > 1;
        self.find(|NameEntry { name, .. }| {
            is_as_printed && name.len() > 1 || is_determined && is_product(name)
        })
    }

    fn look_alike(&self) -> Option<&NameEntry> {
        let mut seen = FxHashSet::default();
        self.find(|entry| !seen.insert(appearance(&entry.name)))
    }

    /// Euler's number, or SymPy's `S(3)`, where the system would be square without it.
    fn constant(&self) -> Option<&NameEntry> {
        let is_lone =
            |neighbours: [&str; 2]| !neighbours.iter().any(|n| self.parser.scope.contains(n));
        let is_constant = |entry: &NameEntry| match self.spelling(entry) {
            "e" => is_lone(["d", "f"]),
            "E" => is_lone(["D", "F"]),
            spelling => {
                spelling.starts_with("S(")
                    && self.variables.iter().any(|other| !other.name.starts_with('S'))
            }
        };
        self.find(is_constant).filter(|_| self.equations.len() + 1 == self.variables.len())
    }

    /// A name that stands only once, where the equations are too few for another variable: a word
    /// beside another, as in `such that`, or the prompt in `Out[1]=`.
    fn label(&self) -> Option<&NameEntry> {
        if !self.is_underdetermined() {
            return None;
        }
        let text = self.parser.text;
        let (mut uses, mut labels) = (FxHashMap::<&str, usize>::default(), FxHashSet::default());
        let mut last: Option<Token> = None;
        for token in Lexer::new(text, 0).tokens() {
            if token.kind == Kind::Name {
                *uses.entry(self.parser.spelling(token)).or_default() += 1;
            }
            let Some(before) = last.replace(token).filter(|t| t.kind == Kind::Name) else {
                continue;
            };
            let (name, gap) = (self.parser.spelling(before), &text[before.end..token.start]);
            let is_word = name.len() > 1 && name.bytes().all(|b| b.is_ascii_alphabetic());
            let is_prompt = name.ends_with(']') && gap.is_empty() && token.kind == Kind::Equals;
            let earlier = text[..before.start].trim_end_matches(' ');
            let is_first = earlier.is_empty() || earlier.ends_with('\n');
            if is_word
                && !is_greek_word(name)
                && gap == " "
                && token.kind.starts_operand()
                && is_first
                || is_prompt && is_first
            {
                labels.insert(before.start);
            }
        }
        self.find(|entry| labels.contains(&entry.offset) && uses[self.spelling(entry)] == 1)
    }
}

/// Whether a name is up to four different small letters, each perhaps with an exponent above 1.
fn is_monomial(name: &str) -> bool {
    let letters: Vec<u8> = name.bytes().filter(|byte| !byte.is_ascii_digit()).collect();
    let is_new = |(index, letter): (usize, &u8)| !letters[..index].contains(letter);
    letters.len() <= 4
        && letters.iter().all(u8::is_ascii_lowercase)
        && letters.iter().enumerate().all(is_new)
        && name.split(char::is_alphabetic).all(|power| power != "1" && !power.starts_with('0'))
}
