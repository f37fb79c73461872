//! Numbers that other systems write with a name.

use super::Parser;
use crate::error::Result;
use crate::syntax::arithmetic::Subexpression;
use crate::syntax::lexer::TokenKind;

impl Parser<'_> {
    /// Reads the next token, a name that is not in use, if it starts a number. `called`: a bracket
    /// follows at once.
    pub(super) fn named_number(&mut self, called: bool) -> Result<Option<Subexpression>> {
        let token = self.token;
        let value = match self.spelling(token) {
            "Rational" if called => {
                self.advance();
                let (numerator, denominator) = self.nested(Self::pair)?;
                return self.quotient(numerator, denominator, token.start).map(Some);
            }
            "Integer" if called => {
                self.advance();
                return self.nested(Self::compound).map(Some);
            }
            "GoldenRatio" | "golden_ratio" => self.golden_ratio(),
            name => {
                let Some(digits) = self.wrapped_digits(name) else { return Ok(None) };
                self.wrapped_number.get_or_insert(token);
                self.arithmetic.literal(digits)
            }
        };
        self.advance();
        value.map(Some).map_err(|error| self.locate(error, token.start))
    }

    fn golden_ratio(&mut self) -> Result<Subexpression> {
        let root = self.arithmetic.root(Subexpression::Integer(5), 2)?;
        let twice = self.arithmetic.sum(&[(Subexpression::Integer(1), false), (root, false)])?;
        let half = self.arithmetic.invert(Subexpression::Integer(2))?;
        self.arithmetic.multiply(twice, half)
    }

    /// The 1 of SymPy's `S(1)/2`. Away from a slash, `S(1)` is a variable of Singular.
    fn wrapped_digits<'n>(&self, name: &'n str) -> Option<&'n str> {
        let digits = name.strip_prefix("S(")?.strip_suffix(')')?;
        let is_in_fraction = [self.previous, self.lookahead().next_token()]
            .iter()
            .any(|t| t.kind == TokenKind::Slash);
        let is_in_use = self.scope.has_name(name) || self.scope.has_name("S");
        (is_in_fraction && !is_in_use && !digits.contains(')')).then_some(digits)
    }
}
