//! Decides where typeset equations end.
//!
//! LaTeX's `\\`, `&`, `\quad` and `$` may stand between two equations or inside one. The equals
//! signs on both sides decide; when they leave it open, the file is refused.

use super::wrapping::Statement;
use crate::error::Result;
use crate::syntax::{Parser, Token, TokenKind as Kind};

pub(super) struct Typeset {
    /// Whether the file has an environment for one formula over several rows.
    has_long_formula: bool,
    /// The last token that [`Self::equals_in_row`] stopped at, which keeps long rows linear.
    row_stop: Option<Token>,
    /// The same for [`Self::equals_after_signs`].
    signs_stop: Option<Token>,
}

impl Typeset {
    pub fn new(body: &str) -> Self {
        let has_long_formula = body.contains("{multline") || body.contains("{split}");
        Self { has_long_formula, row_stop: None, signs_stop: None }
    }

    /// Whether the parser's next token, which follows a mark, continues `statement`.
    pub fn continues(&mut self, parser: &Parser, statement: Statement) -> Result<bool> {
        let verdict = match parser.token {
            Token { marks, kind, .. } if marks.row && kind.is_sign() => {
                self.row_with_sign(parser, statement)
            }
            Token { marks, .. } if marks.row => {
                let is_fragment =
                    is_indented(parser.token, statement) && self.equals_in_row(parser).is_none();
                (!is_fragment).then_some(false)
            }
            _ => self.within_row(parser, statement),
        };
        verdict.ok_or_else(|| parser.gap_without_operator())
    }

    /// `None` if it may be either.
    fn row_with_sign(&mut self, parser: &Parser, statement: Statement) -> Option<bool> {
        let (kind, is_indented) = (parser.token.kind, is_indented(parser.token, statement));
        let is_plus = kind == Kind::Plus && !parser.text[statement.start..].starts_with('+');
        match (statement.has_equals, self.equals_in_row(parser)) {
            // In `a &= b \\ &+ c = d`, the second row is not aligned as an equation would be.
            (true, Some(equals)) if is_indented && statement.is_aligned && !equals.marks.column => {
                None
            }
            (true, Some(_)) => Some(false),
            _ if is_indented || is_plus => Some(true),
            (true, None) => None,
            (false, _) => {
                (!self.has_long_formula && !self.equals_after_signs(parser)).then_some(false)
            }
        }
    }

    /// `None` if it may be either.
    fn within_row(&mut self, parser: &Parser, statement: Statement) -> Option<bool> {
        let (before, Token { kind, start, end, marks, .. }) = (parser.previous, parser.token);
        let has_equals = self.equals_in_row(parser).is_some();
        if statement.has_equals && has_equals {
            // `a &= b &- c &= d` is a chain or two columns.
            return (marks.wide || !kind.is_sign()).then_some(false);
        }
        if !kind.is_sign() {
            let is_coefficient = before.kind.is_number() && parser.text[before.end..start] == *"&";
            return (is_coefficient && (statement.has_equals || has_equals)).then_some(true);
        }
        let is_spaced = parser.text[end..].starts_with([' ', '&', '{']);
        let is_in_equation = has_equals || statement.has_equals && !marks.wide;
        (is_in_equation || kind == Kind::Plus || is_spaced && !marks.wide).then_some(true)
    }

    /// The next equals sign, if it stands in the row of the parser's next token.
    fn equals_in_row(&mut self, parser: &Parser) -> Option<Token> {
        next_equals(parser, &mut self.row_stop, |token| token.marks.row)
            .filter(|equals| !equals.marks.row)
    }

    /// Whether only rows that start with a sign lie before the next equals sign.
    fn equals_after_signs(&mut self, parser: &Parser) -> bool {
        let starts_equation = |token: &Token| token.marks.row && !token.kind.is_sign();
        next_equals(parser, &mut self.signs_stop, starts_equation).is_some()
    }
}

/// Whether the row that starts at a token is set further right than the statement's first.
fn is_indented(Token { marks, .. }: Token, statement: Statement) -> bool {
    marks.wide || marks.column && !statement.is_indented
}

/// The next sign between two sides, unless a separator or a token that `stops` comes first.
fn next_equals(
    parser: &Parser,
    known: &mut Option<Token>,
    stops: fn(&Token) -> bool,
) -> Option<Token> {
    let stop = known.filter(|stop| stop.start > parser.token.start).unwrap_or_else(|| {
        let (mut lexer, mut depth) = (parser.lookahead(), parser.token.kind.nesting());
        loop {
            let token = lexer.next_token();
            depth += token.kind.nesting();
            let ends_side = token.kind.is_relation() || token.kind.is_separator();
            if ends_side && depth <= 0 || token.kind == Kind::End || stops(&token) {
                break token;
            }
        }
    });
    *known = Some(stop);
    stop.kind.is_relation().then_some(stop)
}
