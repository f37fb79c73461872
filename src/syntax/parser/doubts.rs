//! Refuses the forms that different systems or people read differently, and explains a token that
//! does not fit. Nothing is guessed.

use rustc_hash::FxHashSet;

use super::Parser;
use crate::error::{Error, Result};
use crate::syntax::lexer::{Kind, Lexer, Token};
use crate::syntax::spelling::not_polynomial;

impl Parser<'_> {
    /// Whether a factor follows without an operator, as in `2x` or `(x+1)(y+1)`.
    #[inline]
    pub(super) fn is_juxtaposed(&self, after_division: bool) -> Result<bool> {
        let Token { kind, start, breaks, .. } = self.token;
        let after_number = matches!(self.previous.kind, Kind::Integer(_) | Kind::Decimal);
        let glued = self.previous.end == start;
        let doubt = match kind {
            _ if breaks > 0 && self.depth == 0 => return Ok(false),
            Kind::Integer(_) | Kind::Decimal => {
                "an operator is missing before this number (numbers hold no spaces or separators)"
            }
            Kind::Name | Kind::Open(_) | Kind::Root | Kind::Fraction if after_division && glued => {
                "is this factor in the denominator? Write `1/2*x` or `1/(2*x)`, not `1/2x`"
            }
            Kind::Fraction if after_number && !self.follows_exponent() => {
                "is this a mixed number or a product? Write `+` or `\\cdot` before the fraction"
            }
            Kind::Name
                if after_number
                    && glued
                    && self.spelling(self.token) == "j"
                    && !self.scope.contains("j") =>
            {
                "complex coefficients are not supported; if `j` is a variable, write `*` before it"
            }
            Kind::Name if after_number && self.spelling(self.token).starts_with('_') => {
                "numbers hold no separators"
            }
            Kind::Name | Kind::Open(_) | Kind::Root | Kind::Fraction => return Ok(true),
            _ => return Ok(false),
        };
        Err(self.error(start, doubt))
    }

    /// Whether the previous token is an exponent.
    pub fn follows_exponent(&self) -> bool {
        let before = &self.text[..self.previous.start];
        before.ends_with('^') || before.ends_with("**")
    }

    /// The error for an undeclared name that only ever stands before a bracket.
    pub(super) fn function_call(&self) -> Option<Error> {
        if self.callees.is_empty() {
            return None;
        }
        let (mut lexer, mut alone) = (Lexer::new(self.text, 0), FxHashSet::default());
        for token in std::iter::repeat_with(|| lexer.next_token()) {
            match token.kind {
                Kind::End => break,
                Kind::Name if !self.text[token.end..].starts_with(['(', '[']) => {
                    alone.insert(self.spelling(token));
                }
                _ => {}
            }
        }
        self.callees.iter().find_map(|&token| {
            let name = self.spelling(token);
            let message = match name.split_once('(') {
                Some((base, _)) if alone.contains(base) => {
                    format!("is `{name}` a product or a variable? Write `*`, or a `vars:` line")
                }
                None if !alone.contains(name) => not_polynomial(name),
                _ => return None,
            };
            Some(self.error(token.start, message))
        })
    }

    /// The checks that need all names of the text.
    pub fn check_names(&self) -> Result<()> {
        for (form, token) in self.scientific.iter().enumerate() {
            let Some(token) = *token else { continue };
            let (letter, is_signed) = (['e', 'E'][form / 2], form % 2 == 1);
            let clashes = |name: &&String| {
                name.strip_prefix(letter).is_some_and(|index| {
                    index.is_empty() || !is_signed && index.bytes().all(|b| b.is_ascii_digit())
                })
            };
            if let Some(name) = self.scope.entries().iter().map(|e| &e.name).find(clashes) {
                let message = format!(
                    "is `{}` a number, or a product with a name like `{name}`? Write `*` for a \
                     product, or `*10^k` for a number",
                    self.spelling(token)
                );
                return Err(self.error(token.start, message));
            }
        }
        self.function_call().map_or(Ok(()), Err)
    }

    /// The error for the next token.
    #[cold]
    pub fn unexpected(&self, wanted: &str) -> Error {
        let found: String = self.spelling(self.token).chars().take(20).collect();
        let message = match (self.token.kind, found.as_str()) {
            (Kind::End, _) => {
                return self.error(self.previous.end, format!("expected {wanted} at the end"));
            }
            (Kind::Colon, _) if self.text[self.token.end..].starts_with('=') => {
                "`:=` is not understood: write `let name = ...`, or the equation alone".into()
            }
            (Kind::Colon, _) => "unexpected `:`; the headers are `group:`, `field:` and `vars:`, \
                                 and comments start with `#`"
                .into(),
            (_, "<" | ">" | "≤" | "≥" | "≠" | "\\le" | "\\ge" | "\\leq" | "\\geq" | "\\neq") => {
                "inequalities are not supported: solve the equations, then filter".into()
            }
            (_, "\u{1b}") => {
                "this is a terminal's colour code: copy the text without colours".into()
            }
            (_, "\u{fffd}") => "this character is not UTF-8: save the file as UTF-8".into(),
            (Kind::Unknown, _) if found.starts_with('\\') => {
                format!("`{found}` is not supported here: only polynomials can be solved")
            }
            _ => format!("expected {wanted}, found `{}`", found.escape_debug()),
        };
        self.error(self.token.start, message)
    }
}
