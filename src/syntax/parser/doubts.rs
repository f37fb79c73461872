//! Refuses the forms that different systems or people read differently, and explains a token that
//! does not fit. Nothing is guessed.

use rustc_hash::FxHashSet;

use super::Parser;
use crate::error::{Error, Result};
use crate::syntax::lexer::{Lexer, Token, TokenKind};
use crate::syntax::spelling::not_polynomial;

impl Parser<'_> {
    /// Refuses a doubtful product without an operator. `2x` and `(x+1)(y+1)` pass.
    #[inline]
    pub(super) fn check_juxtaposition(&self, after_division: bool) -> Result<()> {
        let (Token { kind, start, .. }, spelling) = (self.token, self.spelling(self.token));
        let (after_number, glued) = (self.previous.kind.is_number(), self.previous.end == start);
        let doubt = match kind {
            TokenKind::Integer(_) | TokenKind::Decimal => {
                "an operator is missing before this number (numbers hold no spaces or separators)"
            }
            _ if after_division && glued => {
                "is this factor in the denominator? Write `1/2*x` or `1/(2*x)`, not `1/2x`"
            }
            TokenKind::Fraction if after_number && !self.follows_exponent() => {
                "is this a mixed number or a product? Write `+` or `\\cdot` before the fraction"
            }
            TokenKind::Name if after_number && spelling.starts_with('_') => {
                "numbers hold no separators"
            }
            TokenKind::Name if glued && spelling.starts_with('_') => {
                "a subscript must follow its letter: write `x_1^2`"
            }
            TokenKind::Name if after_number && glued && !self.scope.contains(spelling) => {
                match self.number_suffix(spelling) {
                    Some(doubt) => doubt,
                    None => return Ok(()),
                }
            }
            _ => return Ok(()),
        };
        Err(self.error(start, doubt))
    }

    /// What is wrong if a new name is the end of the number before it, in another language.
    fn number_suffix(&self, name: &str) -> Option<&'static str> {
        let number = self.spelling(self.previous);
        let (letter, rest) = name.split_at_checked(1)?;
        let is_power = match rest {
            "" => {
                self.text[self.token.end..].starts_with("+0")
                    || self.text[self.token.end..].starts_with("-0")
            }
            _ => rest.starts_with('0'),
        };
        match letter {
            "j" if rest.is_empty() && self.index(name).is_none() => {
                Some("the imaginary unit is `I`; if `j` is a variable, write `*` before it")
            }
            "x" if number == "0"
                && rest.len() > 2
                && rest.bytes().all(|b| b.is_ascii_hexdigit()) =>
            {
                Some("numbers must be in decimal")
            }
            "d" | "D" | "f" if number.contains('.') && is_power => {
                Some("is this a power of ten or a variable? Write `e`, or `*` before it")
            }
            _ => None,
        }
    }

    /// Inside brackets an expression goes on, but not as a product across a mark of layout.
    pub(super) fn joins_in_brackets(&self) -> Result<bool> {
        if self.token.marks.any() && !self.token.kind.is_sign() {
            return Err(self.gap_without_operator());
        }
        Ok(true)
    }

    #[cold]
    pub fn gap_without_operator(&self) -> Error {
        let message = "does the equation go on across this gap? Write an operator if it does, and \
                       a comma if it does not";
        self.error(self.token.start, message)
    }

    /// Refuses a sign after a sign where it may be a dash, or a repetition at the start of a row.
    pub(super) fn check_second_sign(&self) -> Result<()> {
        let (first, second) = (self.previous, self.token);
        if second.marks.row {
            let message = "does this sign repeat the one before it? Write only one";
            return Err(self.error(second.start, message));
        }
        if self.text[first.start..second.end] == *"--"
            && self.text[second.end..].starts_with(char::is_whitespace)
        {
            let dashes = self.text[..first.start].trim_end_matches('-').len();
            let message = "is this a rule, a comment or a sign? Comments start with `#`, and a \
                           fraction is written with `/`";
            return Err(self.error(dashes, message));
        }
        Ok(())
    }

    /// Refuses `x^{(1)}`, which is an index or a derivative.
    #[inline]
    pub(super) fn check_exponent(&self) -> Result<()> {
        let Some(rest) = self.text[self.token.start..].strip_prefix("{(") else { return Ok(()) };
        if rest.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(")}") {
            let message = "is this a power or an index? Write `x^{2}` or `x_{2}`";
            return Err(self.error(self.token.start, message));
        }
        Ok(())
    }

    /// Refuses a name that ends before its subscript, as in `x_{n+1}`.
    pub(super) fn check_subscript(&self) -> Result<()> {
        let Token { end, .. } = self.token;
        if self.spelling(self.token).ends_with('_') && self.text[end..].starts_with(['{', '\\']) {
            return Err(self.error(end, "a subscript may hold only digits, letters and commas"));
        }
        Ok(())
    }

    /// Whether a later token closes a bracket that is open now.
    pub(super) fn is_closed_later(&self) -> bool {
        let mut depth = 0;
        self.lookahead().tokens().any(|token| {
            depth += token.kind.nesting();
            depth < 0
        })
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
        let is_alone = |token: &Token| {
            token.kind == TokenKind::Name && !self.text[token.end..].starts_with(['(', '['])
        };
        let names = Lexer::new(self.text, 0).tokens().filter(is_alone);
        let alone: FxHashSet<&str> = names.map(|token| self.spelling(token)).collect();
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
        if let Some(number) = self.wrapped_number
            && let Some(name) = self.callees.iter().find(|t| self.spelling(**t).starts_with("S("))
        {
            let message = format!(
                "are `{}` and `{}` numbers of SymPy, or variables of Singular? Leave out the `S`, \
                 or list the variables in a `vars:` line",
                self.spelling(number),
                self.spelling(*name)
            );
            return Err(self.error(number.start.min(name.start), message));
        }
        self.function_call().map_or(Ok(()), Err)
    }

    /// The error for the next token.
    #[cold]
    pub fn unexpected(&self, wanted: &str) -> Error {
        let found: String = self.spelling(self.token).chars().take(20).collect();
        let message = match (self.token.kind, found.as_str()) {
            (TokenKind::End, _) => {
                return self.error(self.previous.end, format!("expected {wanted} at the end"));
            }
            (TokenKind::Colon, _) if self.text[self.token.end..].starts_with('=') => {
                "`:=` is not understood: write `let name = ...`, or the equation alone".into()
            }
            (TokenKind::Colon, _) => {
                "unexpected `:`; the headers are `group:`, `field:` and `vars:`, \
                                 and comments start with `#`"
                    .into()
            }
            (TokenKind::For, _) => "`for` must end an equation, a definition or a sum".into(),
            (_, "\u{1b}") => {
                "this is a terminal's colour code: copy the text without colours".into()
            }
            (_, "\u{fffd}") => "this character is not UTF-8: save the file as UTF-8".into(),
            (_, "\\") if self.text[self.token.end..].starts_with('\n') => {
                "a line may not be broken inside a word or a number".into()
            }
            (TokenKind::Unknown, _) if found.starts_with('\\') => {
                format!("`{found}` is not supported here")
            }
            _ => format!("expected {wanted}, found `{}`", found.escape_debug()),
        };
        self.error(self.token.start, message)
    }
}
