//! The grammar of expressions, by recursive descent straight into formulas.

mod doubts;
mod functions;
mod indices;
mod loops;
mod numbers;

use super::arithmetic::{Operations, Subexpression};
use super::lexer::{Lexer, Marks, Token, TokenKind};
use super::limits;
use super::resolve::Resolver;
use super::scope::{Meaning, Scope};
use super::spelling::lowered;
use super::text::place_of;
use crate::error::{Error, Result};
use crate::program::Formulas;

/// An unoptimised build takes several kilobytes of stack for each level of brackets.
const LEVELS_PER_STACK: usize = 100;
const STACK_BYTES: usize = 4 << 20;

/// Decides whether the parser's next token, a sign or an operand, belongs to the expression before
/// it. It is asked after a line break or a mark of layout, and at a bracket after a space.
pub(crate) type Joins<'j> = &'j mut dyn FnMut(&Parser) -> Result<bool>;

/// A place in the text that the parser can go back to.
#[derive(Clone)]
struct Bookmark<'a> {
    token: Token,
    previous: Token,
    lexer: Lexer<'a>,
}

/// Reads expressions. Outside brackets, the caller decides [where they end](Joins).
pub(crate) struct Parser<'a> {
    pub text: &'a str,
    pub scope: Scope,
    pub arithmetic: Operations,
    /// The next token, and the one before it.
    pub token: Token,
    pub previous: Token,
    lexer: Lexer<'a>,
    depth: usize,
    /// The terms of all unfinished sums.
    terms: Vec<(Subexpression, bool)>,
    /// The first literal with each kind of exponent: `e` or `E`, signed or not.
    scientific: [Option<Token>; 4],
    /// Undeclared names that so far only stand before a bracket, as a function would.
    callees: Vec<Token>,
    /// The first of SymPy's `S(1)` that was read as a number.
    wrapped_number: Option<Token>,
    /// The indices of the loops that are being read.
    bound: Vec<(&'a str, Subexpression)>,
    /// The bytes that loops have unrolled to.
    unrolled: u64,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, scope: Scope, arithmetic: Operations) -> Self {
        let mut lexer = Lexer::new(text, 0);
        Self {
            text,
            scope,
            arithmetic,
            token: lexer.next_token(),
            previous: Token {
                kind: TokenKind::End,
                start: 0,
                end: 0,
                breaks: 0,
                marks: Marks::default(),
            },
            lexer,
            depth: 0,
            terms: Vec::new(),
            scientific: [None; 4],
            callees: Vec::new(),
            wrapped_number: None,
            bound: Vec::new(),
            unrolled: 0,
        }
    }

    fn bookmark(&self) -> Bookmark<'a> {
        Bookmark { token: self.token, previous: self.previous, lexer: self.lexer.clone() }
    }

    fn jump(&mut self, to: &Bookmark<'a>) {
        Bookmark { token: self.token, previous: self.previous, lexer: self.lexer } = to.clone();
    }

    /// Reads another text from an offset to its end, and comes back.
    pub fn elsewhere<T>(
        &mut self,
        (text, offset): (&'a str, usize),
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let (here, own) = (self.bookmark(), std::mem::replace(&mut self.text, text));
        let noted = (self.scientific, std::mem::take(&mut self.callees), self.wrapped_number);
        self.lexer = Lexer::new(text, offset);
        self.token = Token { kind: TokenKind::End, start: offset, end: offset, ..self.token };
        self.advance();
        let value = read(self).and_then(|value| match self.token.kind {
            TokenKind::End => Ok(value),
            _ => Err(self.unexpected("an operator")),
        });
        (self.text, (self.scientific, self.callees, self.wrapped_number)) = (own, noted);
        self.jump(&here);
        value
    }

    #[inline]
    pub fn advance(&mut self) -> Token {
        self.previous = std::mem::replace(&mut self.token, self.lexer.next_token());
        self.previous
    }

    pub fn eat(&mut self, kind: TokenKind) -> bool {
        let found = self.token.kind == kind;
        if found {
            self.advance();
        }
        found
    }

    /// A lexer for the tokens after the next one.
    pub fn lookahead(&self) -> Lexer<'a> {
        self.lexer.clone()
    }

    #[inline]
    pub fn spelling(&self, token: Token) -> &'a str {
        &self.text[token.start..token.end]
    }

    #[cold]
    pub fn locate(&self, error: Error, offset: usize) -> Error {
        error.at(place_of(self.text, offset))
    }

    #[cold]
    pub fn error(&self, offset: usize, message: impl Into<String>) -> Error {
        self.locate(Error::input(message), offset)
    }

    /// Reads the whole text as one expression.
    pub fn whole_expression(mut self, variables: usize) -> Result<Formulas> {
        let mut joins = |parser: &Parser| {
            Ok(parser.joins_in_brackets()?
                && (parser.token.breaks == 0 || parser.token.kind.is_sign()))
        };
        let value = self.sum(&mut joins)?;
        if self.token.kind != TokenKind::End {
            return Err(self.unexpected("an operator"));
        }
        self.check_names()?;
        let written = self.arithmetic.formulas(&[self.arithmetic.node(value)]);
        let places = Vec::from_iter(0..variables);
        let formulas = Resolver { places: &places, invariants: None, keeps_inner: false }
            .resolve(written)
            .map_err(|error| self.locate(error, 0))?;
        match limits::first_excessive_degree(formulas.program()) {
            Some(_) => Err(self.locate(limits::degree_too_large(), 0)),
            None => Ok(formulas),
        }
    }

    pub fn sum(&mut self, joins: Joins) -> Result<Subexpression> {
        let (base, start) = (self.terms.len(), self.token.start);
        loop {
            let term = self.product(joins)?;
            self.terms.push(term);
            if !self.token.kind.is_sign() || self.is_set_off() && !joins(self)? {
                break;
            }
        }
        let sum = self.arithmetic.sum(&self.terms[base..]);
        self.terms.truncate(base);
        sum.map_err(|error| self.locate(error, start))
    }

    pub fn bracketed_sum(&mut self) -> Result<Subexpression> {
        self.sum(&mut |parser| parser.joins_in_brackets())
    }

    /// Whether the next token may start something new.
    #[inline]
    fn is_set_off(&self) -> bool {
        let Token { kind, start, breaks, marks, .. } = self.token;
        breaks > 0 || marks.any() || matches!(kind, TokenKind::Open(_)) && start > self.previous.end
    }

    /// Skips signs, and tells whether they negate.
    #[inline]
    fn signs(&mut self) -> Result<bool> {
        let mut negated = false;
        while self.token.kind.is_sign() {
            if self.previous.kind.is_sign() {
                self.check_second_sign()?;
            }
            negated ^= self.advance().kind == TokenKind::Minus;
        }
        Ok(negated)
    }

    /// A product and its sign. The coefficient comes last, so that terms share their monomials.
    fn product(&mut self, joins: Joins) -> Result<(Subexpression, bool)> {
        let (mut coefficient, mut monomial) =
            (Subexpression::Integer(1), Subexpression::Integer(1));
        let (mut negated, mut divides) = (false, false);
        loop {
            negated ^= self.signs()?;
            let start = self.token.start;
            let mut factor = self.power()?;
            if divides {
                factor = self.arithmetic.invert(factor).map_err(|e| self.locate(e, start))?;
            }
            let part = match factor {
                Subexpression::Polynomial(_) => &mut monomial,
                _ => &mut coefficient,
            };
            *part = self.arithmetic.multiply(*part, factor).map_err(|e| self.locate(e, start))?;
            match self.token.kind {
                TokenKind::Times | TokenKind::Slash => {
                    divides = self.advance().kind == TokenKind::Slash
                }
                kind if !kind.starts_operand() || self.is_set_off() && !joins(self)? => break,
                _ => {
                    self.check_juxtaposition(divides)?;
                    divides = false;
                }
            }
        }
        Ok((self.arithmetic.multiply(monomial, coefficient)?, negated))
    }

    #[inline]
    fn power(&mut self) -> Result<Subexpression> {
        let base = self.atom()?;
        let start = self.token.start;
        let exponent = match self.token.kind {
            TokenKind::Caret => {
                self.advance();
                self.check_exponent()?;
                let negated = self.signs()?;
                let exponent = self.atom()?;
                if negated { self.arithmetic.sum(&[(exponent, true)]) } else { Ok(exponent) }
            }
            TokenKind::Superscript => self.superscript(),
            _ => return Ok(base),
        };
        if matches!(self.token.kind, TokenKind::Caret | TokenKind::Superscript) {
            let message = "a tower of powers needs brackets: write `(a^b)^c` or `a^(b^c)`";
            return Err(self.error(self.token.start, message));
        }
        exponent
            .and_then(|exponent| self.arithmetic.power(base, exponent))
            .map_err(|error| self.locate(error, start))
    }

    fn superscript(&mut self) -> Result<Subexpression> {
        let token = self.advance();
        let digits: String = self.spelling(token).chars().filter_map(lowered).collect();
        let exponent = digits.parse().map_err(|_| Error::input("this exponent is no integer"))?;
        Ok(Subexpression::Integer(exponent))
    }

    #[inline]
    fn atom(&mut self) -> Result<Subexpression> {
        match self.token.kind {
            TokenKind::Integer(value) => {
                self.advance();
                Ok(Subexpression::Integer(value))
            }
            TokenKind::Name if self.starts_root_of_unity() => self.nested(Self::root_of_unity),
            TokenKind::Name => {
                if (!self.bound.is_empty() || self.scope.has_constants())
                    && let Some(value) = self.indexed_value()?
                {
                    return Ok(value);
                }
                match self.scope.known(self.spelling(self.token)) {
                    Some(Meaning::Value(value)) => {
                        self.advance();
                        Ok(value)
                    }
                    _ => self.new_name(),
                }
            }
            TokenKind::Decimal => self.decimal(),
            TokenKind::Open(_) | TokenKind::Root | TokenKind::Fraction => {
                self.nested(Self::compound)
            }
            _ => Err(self.unexpected("a number, a name or a bracket")),
        }
    }

    fn decimal(&mut self) -> Result<Subexpression> {
        let token = self.advance();
        let text = self.spelling(token);
        if let Some(letter) = text.find(['e', 'E']) {
            let is_signed = !text.as_bytes()[letter + 1].is_ascii_digit();
            let form = 2 * usize::from(text.contains('E')) + usize::from(is_signed);
            self.scientific[form].get_or_insert(token);
        }
        self.arithmetic.literal(text).map_err(|error| self.locate(error, token.start))
    }

    fn new_name(&mut self) -> Result<Subexpression> {
        let (token, spelling) = (self.token, self.spelling(self.token));
        let called = self.text[token.end..].starts_with(['(', '[']);
        let meaning = match self.scope.known(spelling) {
            Some(meaning) => meaning,
            None => {
                if let Some(number) = self.named_number(called)? {
                    return Ok(number);
                } else if let Some(value) = self.built_in()? {
                    return Ok(value);
                }
                self.check_subscript()?;
                let count = self.scope.entries().len();
                let meaning = self.scope.learn(spelling, token.start, called, &self.arithmetic);
                if self.scope.entries().len() > count && (called || spelling.ends_with(')')) {
                    self.callees.push(token);
                }
                meaning.map_err(|error| self.locate(error, token.start))?
            }
        };
        match meaning {
            Meaning::Value(value) => {
                self.advance();
                Ok(value)
            }
            Meaning::Product(length) => {
                self.token.end = token.start + length;
                self.lexer.rewind(self.token.end);
                self.atom()
            }
        }
    }

    fn nested<T: Send>(&mut self, read: impl FnOnce(&mut Self) -> Result<T> + Send) -> Result<T> {
        if self.depth == limits::NESTING {
            let message = format!("the nesting passes the limit of {} levels", limits::NESTING);
            return Err(self.locate(Error::limit(message), self.token.start));
        }
        self.depth += 1;
        let is_deep = self.depth.is_multiple_of(LEVELS_PER_STACK);
        let value = if is_deep { on_a_fresh_stack(|| read(self)) } else { read(self) };
        self.depth -= 1;
        value
    }

    /// A bracket, a root or a `\frac`.
    fn compound(&mut self) -> Result<Subexpression> {
        let opening = self.advance();
        match opening.kind {
            TokenKind::Root => {
                let has_index = self.text[opening.start..].starts_with(r"\sqrt[");
                let index = if has_index { self.integer(Self::compound)? } else { 2 };
                let index = u64::try_from(index).ok().filter(|&index| index > 0);
                let index = index.ok_or_else(|| {
                    self.error(opening.end, "the index of a root must be positive")
                })?;
                // The root shares its level of nesting with its bracket.
                let radicand = match self.token.kind {
                    TokenKind::Open(_) => self.compound()?,
                    _ => self.atom()?,
                };
                self.arithmetic.root(radicand, index).map_err(|e| self.locate(e, opening.start))
            }
            TokenKind::Fraction => {
                let numerator = self.braced()?;
                let start = self.token.start;
                let denominator = self.braced()?;
                self.quotient(numerator, denominator, start)
            }
            _ => {
                let value = self.bracketed_sum()?;
                self.close(opening)?;
                Ok(value)
            }
        }
    }

    fn braced(&mut self) -> Result<Subexpression> {
        if self.token.kind != TokenKind::Open(b'}') {
            return Err(self.unexpected("`{`, as in `\\frac{1}{2}`"));
        }
        self.compound()
    }

    fn quotient(
        &mut self,
        numerator: Subexpression,
        denominator: Subexpression,
        offset: usize,
    ) -> Result<Subexpression> {
        (self.arithmetic.invert(denominator))
            .and_then(|inverse| self.arithmetic.multiply(numerator, inverse))
            .map_err(|error| self.locate(error, offset))
    }

    /// The `(a, b)` of SymPy's `Eq` and `Rational`.
    pub fn pair(&mut self) -> Result<(Subexpression, Subexpression)> {
        let opening = self.advance();
        let first = self.bracketed_sum()?;
        if !self.eat(TokenKind::Comma) {
            return Err(self.unexpected("a comma"));
        }
        let second = self.bracketed_sum()?;
        self.close(opening)?;
        Ok((first, second))
    }

    /// Expects the partner of an opening bracket.
    pub fn close(&mut self, opening: Token) -> Result<()> {
        match (opening.kind, self.token.kind) {
            (TokenKind::Open(wanted), TokenKind::Close(found)) if wanted == found => {
                self.advance();
                Ok(())
            }
            (_, kind) if kind.is_relation() && self.is_closed_later() => Err(self.error(
                self.token.start,
                "an equation cannot stand inside an expression or a call: give the equations alone",
            )),
            (_, TokenKind::End | TokenKind::Equals | TokenKind::Relation(_)) => {
                Err(self.error(opening.start, "this bracket is never closed"))
            }
            _ => Err(self.function_call().unwrap_or_else(|| {
                let place = place_of(self.text, opening.start);
                self.unexpected(&format!("the partner of the bracket at {place}"))
            })),
        }
    }
}

/// Keeps deep brackets from overflowing the caller's stack, whose size is unknown.
fn on_a_fresh_stack<T: Send>(read: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, read);
        let thread =
            thread.map_err(|_| Error::limit("there is no memory for so deep a nesting"))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
