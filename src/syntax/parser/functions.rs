//! Named constants and functions. A name that the text itself gives a meaning keeps it.

use malachite_q::Rational;

use super::Parser;
use super::loops::Fold;
use crate::error::Result;
use crate::program::{Atom, Wave};
use crate::syntax::arithmetic::Subexpression;
use crate::syntax::constants::LinearAngle;
use crate::syntax::lexer::{Token, TokenKind};
use crate::syntax::spelling::plain_name;

#[derive(Clone, Copy)]
enum Function {
    /// One wave over another. `None` is 1.
    Ratio(Option<Wave>, Option<Wave>),
    CubeRoot,
}

fn function(spelling: &str) -> Option<Function> {
    let (cos, sin) = (Some(Wave::Cos), Some(Wave::Sin));
    Some(match spelling.trim_start_matches('\\') {
        "cos" | "Cos" => Function::Ratio(cos, None),
        "sin" | "Sin" => Function::Ratio(sin, None),
        "tan" | "Tan" => Function::Ratio(sin, cos),
        "cot" | "Cot" => Function::Ratio(cos, sin),
        "sec" | "Sec" => Function::Ratio(None, cos),
        "csc" | "Csc" => Function::Ratio(None, sin),
        "exp" | "Exp" => Function::Ratio(Some(Wave::Exp), None),
        "cbrt" | "CubeRoot" => Function::CubeRoot,
        _ => return None,
    })
}

impl Parser<'_> {
    /// Reads the next token, a name, and its arguments, if it is a known constant or function.
    pub(super) fn built_in(&mut self) -> Result<Option<Subexpression>> {
        let (start, spelling) = (self.token.start, self.spelling(self.token));
        let is_called = self.text[self.token.end..].starts_with(['(', '[']);
        if self.scope.claims(spelling) || spelling == "CubeRoot" && !is_called {
            return Ok(None);
        } else if let Some(function) = function(spelling) {
            return self.nested(|parser| parser.apply(function)).map(Some);
        }
        let value = match spelling {
            r"\sum" => self.nested(|parser| parser.typeset_fold(Fold::Sum)),
            r"\prod" => self.nested(|parser| parser.typeset_fold(Fold::Product)),
            "sum" | "Sum" | "add" if self.has_arguments() => self.nested(|p| p.fold(Fold::Sum)),
            "prod" | "product" | "Product" | "mul" if self.has_arguments() => {
                self.nested(|parser| parser.fold(Fold::Product))
            }
            "E" | "e" if self.has_imaginary_exponent() => self.nested(Self::power_of_e),
            "diff" | "D" | "Derivative" if self.has_arguments() => self.nested(Self::derivative),
            _ => {
                let value = match plain_name(spelling).as_str() {
                    "I" => self.arithmetic.imaginary_unit(),
                    "i" if self.scope.has_small_i => self.arithmetic.imaginary_unit(),
                    "pi" | "Pi" | "π" => Ok(self.pi()),
                    "°" | "Degree" => self.quotient(self.pi(), Subexpression::Integer(180), start),
                    _ => return Ok(None),
                };
                self.advance();
                value
            }
        };
        value.map(Some).map_err(|error| self.locate(error, start))
    }

    /// Whether the next token starts `zeta(n)`, where that is a root of unity.
    pub(super) fn starts_root_of_unity(&self) -> bool {
        let rest = &self.text[self.token.start..];
        self.scope.has_zeta && ["zeta(", "ζ(", r"\zeta("].iter().any(|name| rest.starts_with(name))
    }

    pub(super) fn root_of_unity(&mut self) -> Result<Subexpression> {
        // The lexer takes `zeta(5)` for one name.
        let start = self.token.start;
        self.lexer.rewind(start + self.text[start..].find('(').unwrap_or(0));
        self.advance();
        let order = self.integer(Self::compound)?;
        if order < 1 {
            return Err(self.error(start, "the order in `zeta(n)` must be positive"));
        }
        let angle =
            LinearAngle { harmonic: Vec::new(), half_turns: Rational::from_signeds(2, order) };
        self.arithmetic.wave_at(Wave::Exp, angle).map_err(|error| self.locate(error, start))
    }

    fn pi(&self) -> Subexpression {
        Subexpression::Polynomial(self.arithmetic.builder.node(Atom::Pi))
    }

    /// Whether a bracket with several arguments follows the next token at once.
    fn has_arguments(&self) -> bool {
        let mut depth = 0;
        let mut inside = self.lookahead().tokens().map_while(|token| {
            depth += token.kind.nesting();
            (depth > 0).then_some((depth, token.kind))
        });
        self.text[self.token.end..].starts_with(['(', '['])
            && inside.any(|token| matches!(token, (1, TokenKind::Comma | TokenKind::For)))
    }

    /// Whether `^` follows the next token, and then a bracket with `I` or `i` in it.
    fn has_imaginary_exponent(&self) -> bool {
        let (mut tokens, mut depth) = (self.lookahead().tokens(), 0);
        let is_unit = |name| {
            matches!(name, "I" | "i") && self.index(name).is_none() && !self.scope.has_name(name)
        };
        let is_inside = |token: &Token| {
            depth += token.kind.nesting();
            depth > 0
        };
        tokens.next().is_some_and(|token| token.kind == TokenKind::Caret)
            && tokens.take_while(is_inside).any(|token| is_unit(self.spelling(token)))
    }

    /// `E^(I a)` or `e^{i \theta}`.
    fn power_of_e(&mut self) -> Result<Subexpression> {
        (0..2).for_each(|_| _ = self.advance());
        let had_small_i = std::mem::replace(&mut self.scope.has_small_i, true);
        let exponent = self.compound();
        self.scope.has_small_i = had_small_i;
        self.arithmetic.wave(Wave::Exp, exponent?)
    }

    /// `cos(a)`, `Cos[a]`, `\cos 5a` or `\cos^2 a`.
    fn apply(&mut self, function: Function) -> Result<Subexpression> {
        let name = self.advance();
        let exponent = match self.token.kind {
            TokenKind::Superscript => Some(self.superscript()),
            _ => self.eat(TokenKind::Caret).then(|| self.atom()),
        };
        let exponent = exponent.transpose().map_err(|error| self.locate(error, name.end))?;
        let exponent = exponent.unwrap_or(Subexpression::Integer(1));
        if !matches!(exponent, Subexpression::Integer(1..)) {
            return Err(self.error(name.end, "a power of a function must be a positive integer"));
        }
        let argument = match self.token.kind {
            TokenKind::Open(_) => self.compound()?,
            _ if self.spelling(name).starts_with('\\') => self.bare_argument()?,
            _ => {
                let name = self.spelling(name);
                let wanted = format!("a bracket after `{name}` (or list it in a `vars:` line)");
                return Err(self.unexpected(&wanted));
            }
        };
        let arithmetic = &mut self.arithmetic;
        let value = match function {
            Function::CubeRoot => arithmetic.root(argument, 3),
            Function::Ratio(above, below) => {
                let mut part = |wave: Option<Wave>| {
                    wave.map_or(Ok(Subexpression::Integer(1)), |wave| {
                        arithmetic.wave(wave, argument)
                    })
                };
                (part(above).and_then(|above| Ok((above, part(below)?))))
                    .and_then(|(above, below)| self.quotient(above, below, name.start))
            }
        };
        value
            .and_then(|value| self.arithmetic.power(value, exponent))
            .map_err(|e| self.locate(e, name.start))
    }

    /// Factors side by side, up to an operator or another function.
    fn bare_argument(&mut self) -> Result<Subexpression> {
        let mut product = self.power()?;
        loop {
            let (kind, start) = (self.token.kind, self.token.start);
            let is_function =
                kind == TokenKind::Name && function(self.spelling(self.token)).is_some();
            if kind == TokenKind::Slash
                || matches!(kind, TokenKind::Open(_))
                    && !self.token.marks.any()
                    && self.token.breaks == 0
            {
                return Err(
                    self.error(start, "is this a part of the angle? Put the angle in brackets")
                );
            } else if !kind.starts_operand() || is_function || self.is_set_off() {
                return Ok(product);
            }
            self.check_juxtaposition(false)?;
            let factor = self.power()?;
            product =
                self.arithmetic.multiply(product, factor).map_err(|e| self.locate(e, start))?;
        }
    }

    /// `diff(F, x)`, `diff(F, x, y)` or `diff(F, x, 2)`.
    fn derivative(&mut self) -> Result<Subexpression> {
        self.advance();
        let opening = self.advance();
        let (mut value, mut last) = (self.bracketed_sum()?, None);
        while self.eat(TokenKind::Comma) {
            let (start, argument) = (self.token.start, self.bracketed_sum()?);
            let (variable, times) =
                match (self.arithmetic.as_variable(argument), argument, last.take()) {
                    (Some(variable), ..) => (*last.insert(variable), 1),
                    (_, Subexpression::Integer(order @ 1..=100), Some(variable)) => {
                        (variable, order - 1)
                    }
                    _ => {
                        return Err(self
                            .error(start, "expected a variable, or after one an order up to 100"));
                    }
                };
            (0..times).for_each(|_| value = self.arithmetic.derivative(value, variable));
        }
        self.close(opening)?;
        Ok(value)
    }
}
