//! The body of a file: definitions, equations, and lists of equations.

use super::layout::Dialect;
use super::wrapping::{Statement, Wrapping, has_equals};
use crate::error::{Error, Result};
use crate::program::Node;
use crate::syntax::{Lexer, Parser, Role, Token, TokenKind as Kind, Value, limits};

/// The statements of a file, as nodes over the inputs of the parser's scope.
pub(super) struct Statements<'a> {
    pub parser: Parser<'a>,
    /// Left side minus right side, and where the equation starts.
    pub equations: Vec<(Node, usize)>,
    /// The right sides of the `inner` lines.
    pub inner: Vec<Node>,
    pub wrapping: Wrapping,
    dialect: Dialect,
}

impl<'a> Statements<'a> {
    pub fn read(parser: Parser<'a>, dialect: Dialect) -> Result<Self> {
        let wrapping = Wrapping::new(parser.text);
        let mut all = Self { parser, equations: Vec::new(), inner: Vec::new(), wrapping, dialect };
        while all.skip_separators() != Kind::End {
            if let Some(role) = all.definition_keyword() {
                all.definition(role)?;
            } else if all.enter_list() {
                all.list()?;
            } else {
                all.equation(dialect != Dialect::Native)?;
            }
        }
        all.parser.check_names()?;
        Ok(all)
    }

    fn skip_separators(&mut self) -> Kind {
        while self.parser.eat(Kind::Comma) || self.parser.eat(Kind::Semicolon) {}
        self.parser.token.kind
    }

    fn definition_keyword(&self) -> Option<Role> {
        let word = self.parser.spelling(self.parser.token);
        let (_, role) = [("let", Role::Shorthand), ("inner", Role::Inner)]
            .into_iter()
            .find(|(keyword, _)| word.eq_ignore_ascii_case(keyword))?;
        let next = self.parser.lookahead().next_token();
        (next.kind == Kind::Name && next.breaks == 0).then_some(role)
    }

    fn definition(&mut self, role: Role) -> Result<()> {
        let start = self.parser.advance().start;
        let name = self.parser.advance();
        self.parser.eat(Kind::Colon);
        if !self.parser.eat(Kind::Equals) {
            return Err(self.parser.unexpected("`=`"));
        }
        let statement = Statement { start, has_equals: true, is_definition: true, in_list: false };
        let value = self.side(statement)?;
        let spelling = self.parser.spelling(name);
        let Parser { scope, arithmetic, .. } = &mut self.parser;
        let added = if role == Role::Inner && !matches!(value, Value::Polynomial(_)) {
            Err(Error::input("a component of the inner map cannot be constant: use `let`"))
        } else if role == Role::Inner {
            self.inner.push(arithmetic.node(value));
            limits::check_variable_count(self.inner.len())
                .and_then(|()| scope.add_input(spelling, role, name.start, arithmetic))
        } else {
            scope.add(spelling, role, value, name.start)
        };
        added.map_err(|error| self.parser.locate(error, name.start))?;
        self.end(statement)
    }

    fn side(&mut self, statement: Statement) -> Result<Value> {
        self.parser.sum(|parser| self.wrapping.continues(parser, statement))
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
        while !matches!(self.skip_separators(), Kind::Close(_) | Kind::End) {
            self.equation(true)?;
        }
        self.parser.close(opening)?;
        self.parser.eat(Kind::Colon);
        match self.parser.token {
            Token { kind: Kind::Comma | Kind::Semicolon | Kind::End, .. } => Ok(()),
            Token { breaks: 1.., .. } => Ok(()),
            _ => Err(self.parser.unexpected("the end of the line after a list")),
        }
    }

    /// An expression, `a = b`, a chain `a = b = c`, or SymPy's `Eq(a, b)`.
    fn equation(&mut self, in_list: bool) -> Result<()> {
        let start = self.parser.token.start;
        let mut statement = Statement { start, has_equals: false, is_definition: false, in_list };
        let mut sides = Vec::new();
        if self.parser.text[start..].starts_with("Eq(") {
            self.parser.advance();
            sides.extend(<[Value; 2]>::from(self.parser.pair()?));
        } else {
            sides.push(self.side(statement)?);
        }
        while self.parser.eat(Kind::Equals) {
            statement.has_equals = true;
            sides.push(self.side(statement)?);
        }
        let right = if sides.len() > 1 { sides.pop() } else { None };
        for left in sides {
            let arithmetic = &mut self.parser.arithmetic;
            let difference = match right {
                None | Some(Value::Integer(0)) => Ok(left),
                Some(right) => arithmetic.sum(&[(left, false), (right, true)]),
            };
            let node = difference.map(|value| arithmetic.node(value));
            self.equations.push((node.map_err(|error| self.parser.locate(error, start))?, start));
        }
        self.end(statement)
    }

    /// Checks what follows a statement.
    fn end(&self, statement: Statement) -> Result<()> {
        let Token { kind, start, breaks, .. } = self.parser.token;
        match kind {
            Kind::Comma if self.is_decimal_comma() => Err(self.parser.error(
                start,
                "is this a decimal comma? Write numbers as `1234.5`, and put a space after a \
                 comma between equations",
            )),
            Kind::Comma | Kind::Semicolon | Kind::End => Ok(()),
            Kind::Close(_) if statement.in_list && self.dialect == Dialect::Native => Ok(()),
            Kind::Close(_) => Err(self.parser.error(start, "this bracket closes nothing")),
            _ if breaks == 0 => Err(self.parser.unexpected("an operator")),
            _ if self.needs_separator(statement) => Err(self.missing_separator()),
            _ => Ok(()),
        }
    }

    fn is_decimal_comma(&self) -> bool {
        let (before, comma) = (self.parser.previous, self.parser.token);
        self.dialect != Dialect::Msolve
            && matches!(before.kind, Kind::Integer(_) | Kind::Decimal)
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
        match lexer.next_token().kind {
            Kind::Open(_) => depth += 1,
            Kind::Close(_) => depth -= 1,
            Kind::Comma | Kind::Semicolon | Kind::Equals => return true,
            Kind::End => break,
            _ => {}
        }
    }
    false
}
