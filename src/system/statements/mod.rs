//! The body of a file: definitions, equations, inequalities, and lists of those.

mod definitions;
mod relations;
mod substitutions;

use super::layout::Dialect;
use super::numbering::{check_leading_numbers, trailing_number};
use super::preamble::Preamble;
use super::typeset::Typeset;
use super::wrapping::{Statement, Wrapping, has_equals};
use crate::error::{Error, Result};
use crate::program::Node;
use crate::syntax::{Lexer, Parser, Role, Subexpression, Token, TokenKind as Kind};
pub(super) use substitutions::without_arrows;

/// The statements of a file, as nodes of the parser, with their offsets.
pub(super) struct Statements<'a> {
    pub parser: Parser<'a>,
    /// Left side minus right side, and where the equation starts.
    pub equations: Vec<(Node, usize)>,
    /// What `!=` and the denominators of the equations keep from zero.
    pub exclusions: Vec<(Node, usize)>,
    /// What is positive, or if the flag is not set, not negative.
    pub inequalities: Vec<(Node, usize, bool)>,
    /// The right sides of the `inner` lines.
    pub inner: Vec<Node>,
    pub wrapping: Wrapping,
    typeset: Typeset,
    dialect: Dialect,
    preamble: Preamble<'a>,
    has_loops: bool,
    /// The brackets around environments that are still open.
    braces: usize,
    /// Whether the last equation had an equals sign.
    had_equals: bool,
}

impl<'a> Statements<'a> {
    pub fn read(parser: Parser<'a>, dialect: Dialect, preamble: Preamble<'a>) -> Result<Self> {
        let mut all = Self {
            equations: Vec::new(),
            exclusions: Vec::new(),
            inequalities: Vec::new(),
            inner: Vec::new(),
            has_loops: parser.text.contains("for"),
            preamble,
            wrapping: Wrapping::new(parser.text),
            typeset: Typeset::new(parser.text),
            parser,
            dialect,
            braces: 0,
            had_equals: false,
        };
        while all.skip_separators()? != Kind::End {
            if all.definition_keyword() != Some(Role::Constant) || !all.preamble.has_ranges() {
                all.preamble.declare(&mut all.parser)?;
            }
            if let Some(role) = all.definition_keyword() {
                all.repeat(|all| all.definition(role))?;
            } else if all.enter_list() {
                all.list()?;
            } else {
                all.repeat(|all| all.equation(dialect != Dialect::Native))?;
            }
        }
        all.preamble.check_settings()?;
        all.parser.check_names()?;
        check_leading_numbers(&all.parser, all.equations.iter().map(|equation| equation.1))?;
        Ok(all)
    }

    /// Reads a statement, once for each pass if it has a `for`.
    fn repeat(&mut self, read: impl Fn(&mut Self) -> Result<()>) -> Result<()> {
        let all = if self.has_loops { self.parser.statement_loop()? } else { None };
        let Some(mut all) = all else { return read(self) };
        while self.parser.next_pass(&mut all)? {
            read(self)?;
        }
        Ok(())
    }

    /// Skips all that stands between statements, and gives the kind of the next token.
    fn skip_separators(&mut self) -> Result<Kind> {
        loop {
            let (before, token) = (self.parser.previous, self.parser.token);
            let next = || self.parser.lookahead().next_token();
            let skipped = match token.kind {
                Kind::Comma | Kind::Semicolon | Kind::Begin | Kind::Finish => 1,
                Kind::Open(_) if next().kind == Kind::Begin => {
                    self.braces += 1;
                    1
                }
                Kind::Close(_) if before.kind == Kind::Finish && self.braces > 0 => {
                    self.braces -= 1;
                    1
                }
                // A column of polynomials that is set to zero.
                Kind::Equals
                    if matches!(before.kind, Kind::Finish | Kind::Close(_))
                        && !self.had_equals
                        && next().kind == Kind::Integer(0) =>
                {
                    2
                }
                _ => trailing_number(&self.parser, self.had_equals)?.unwrap_or(0),
            };
            let is_beside = token.breaks == 0 && !token.marks.any();
            let is_factor = match (before.kind, token.kind) {
                (kind, Kind::Begin) => kind.ends_operand(),
                (Kind::Finish, kind) => skipped == 0 && (kind.starts_operand() || kind.is_sign()),
                _ => false,
            };
            if is_beside && is_factor {
                let message = "an environment cannot be a part of an expression";
                return Err(self.parser.error(token.start, message));
            }
            if skipped == 0 {
                return Ok(token.kind);
            }
            (0..skipped).for_each(|_| _ = self.parser.advance());
        }
    }

    fn side(&mut self, statement: Statement) -> Result<Subexpression> {
        self.parser.sum(&mut |parser| {
            let Token { kind, breaks, marks, .. } = parser.token;
            if trailing_number(parser, statement.has_equals)?.is_some() {
                Ok(false)
            } else if marks.any() {
                self.typeset.continues(parser, statement)
            } else if kind.is_sign() {
                Ok(self.wrapping.continues(parser, statement))
            } else {
                Ok(breaks == 0)
            }
        })
    }

    /// Whether a list starts here, perhaps after `name =` or `name :=`, which is then skipped.
    fn enter_list(&mut self) -> bool {
        let (mut token, mut lexer, mut skipped) = (self.parser.token, self.parser.lookahead(), 0);
        for kind in [Kind::Name, Kind::Colon, Kind::Equals] {
            if token.kind == kind {
                (token, skipped) = (lexer.next_token(), skipped + 1);
            } else if kind != Kind::Colon {
                break;
            }
        }
        // `[x, y] = [1, 2]` and `x = [1, 2]` are no lists of equations.
        let name = self.parser.spelling(self.parser.token);
        let is_label = skipped > 1 && !self.parser.scope.contains(name);
        let is_list = (skipped == 0 || is_label) && opens_list(token, lexer);
        if is_list {
            (0..skipped).for_each(|_| _ = self.parser.advance());
        }
        is_list
    }

    fn list(&mut self) -> Result<()> {
        let opening = self.parser.advance();
        while !matches!(self.skip_separators()?, Kind::Close(_) | Kind::End) {
            self.repeat(|all| all.equation(true))?;
        }
        self.parser.close(opening)?;
        self.parser.eat(Kind::Colon);
        let Token { kind, breaks, marks, .. } = self.parser.token;
        if kind.is_separator() || breaks > 0 || marks.row {
            return Ok(());
        }
        Err(self.parser.unexpected("the end of the line after a list"))
    }

    /// Checks what follows a statement.
    fn end(&mut self, statement: Statement) -> Result<()> {
        self.had_equals = statement.has_equals;
        if self.parser.previous.end < self.parser.token.start
            && let Some(length) = trailing_number(&self.parser, statement.has_equals)?
        {
            (0..length).for_each(|_| _ = self.parser.advance());
            return Ok(());
        }
        let Token { kind, start, breaks, marks, .. } = self.parser.token;
        match kind {
            Kind::Comma if self.is_decimal_comma() => Err(self.parser.error(
                start,
                "is this a decimal comma? Write numbers as `1234.5`, and put a space after a \
                 comma between equations",
            )),
            _ if kind.is_separator() || kind == Kind::For => Ok(()),
            Kind::Close(_) if statement.in_list && self.dialect == Dialect::Native => Ok(()),
            Kind::Close(_) => Err(self.parser.error(start, "this bracket closes nothing")),
            _ if marks.any() && (kind.is_sign() || kind.starts_operand()) => Ok(()),
            _ if breaks == 0 => Err(self.parser.unexpected("an operator")),
            _ if self.needs_separator(statement) => Err(self.missing_separator()),
            _ => Ok(()),
        }
    }

    fn is_decimal_comma(&self) -> bool {
        let (before, comma) = (self.parser.previous, self.parser.token);
        self.dialect != Dialect::Msolve
            && before.kind.is_number()
            && before.end == comma.start
            && self.parser.text[comma.end..].starts_with(|c: char| c.is_ascii_digit())
            && !self.parser.follows_exponent()
    }

    /// Where equations end with punctuation, a bare line break may hide a product.
    fn needs_separator(&self, statement: Statement) -> bool {
        (statement.in_list || self.wrapping.is_punctuated)
            && !statement.is_definition
            && self.definition_keyword().is_none()
            && !(statement.has_equals && has_equals(&self.parser))
    }

    fn missing_separator(&self) -> Error {
        let message = "a comma, a semicolon or an operator is missing at the end of this line";
        self.parser.error(self.parser.previous.end, message)
    }
}

/// Whether a token is a bracket around equations rather than around one expression.
fn opens_list(token: Token, mut lexer: Lexer) -> bool {
    let mut depth = usize::from(matches!(token.kind, Kind::Open(b']' | b'}')));
    while depth > 0 {
        let token = lexer.next_token();
        match token.kind {
            _ if token.marks.row => return true,
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth -= 1,
            Kind::Comma | Kind::Semicolon | Kind::Equals | Kind::Relation(_) => return true,
            Kind::End => break,
            _ => {}
        }
    }
    false
}
