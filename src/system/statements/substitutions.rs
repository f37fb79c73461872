//! The values of `symmetry:` lines: `x -> y, y -> -x`.

use std::ops::Range;

use num_traits::Zero;

use super::Statements;
use crate::arith::Number;
use crate::error::Result;
use crate::group::{Substitution, Vector};
use crate::program::Atom;
use crate::syntax::{Parser, Role, Subexpression, TokenKind as Kind};

/// The text with an equals sign for each arrow, so that offsets stay valid. A two-headed arrow
/// leaves `==`.
pub(in crate::system) fn without_arrows(text: &str) -> String {
    let arrows = [("<->", "=="), ("↔", "=="), ("|->", "="), ("->", "="), ("→", "="), ("↦", "=")];
    arrows.iter().fold(text.to_owned(), |text, (arrow, sign)| {
        text.replace(arrow, &format!("{sign:width$}", width = arrow.len()))
    })
}

/// A substitution as it is read.
struct Assignments {
    /// The place among the variables of each one in the scope.
    places: Vec<usize>,
    rows: Vec<Option<Vector>>,
}

impl<'a> Statements<'a> {
    /// Reads one line of a text [without arrows](without_arrows), after all equations.
    pub fn substitution(
        &mut self,
        text: &'a str,
        line: Range<usize>,
        variables: &[String],
    ) -> Result<Substitution> {
        let scope = &mut self.parser.scope;
        scope.close();
        scope.has_zeta = true;
        for name in variables.iter().filter(|name| !scope.contains(name)).collect::<Vec<_>>() {
            scope.declare(name, line.start, &self.parser.arithmetic)?;
        }
        let known = scope.entries().iter().filter(|entry| entry.role == Role::Variable);
        let places =
            known.filter_map(|entry| variables.iter().position(|name| *name == entry.name));
        let mut all = Assignments { places: places.collect(), rows: vec![None; variables.len()] };
        self.parser.elsewhere((&text[..line.end], line.start), |parser| all.read(parser))?;
        let row = |(i, row): (usize, Option<Vector>)| row.unwrap_or_else(|| Vector::unit(i));
        Ok(Substitution(all.rows.into_iter().enumerate().map(row).collect()))
    }
}

impl Assignments {
    fn read(&mut self, parser: &mut Parser) -> Result<()> {
        loop {
            match parser.statement_loop()? {
                Some(mut passes) => {
                    while parser.next_pass(&mut passes)? {
                        self.assignment(parser)?;
                    }
                }
                None => self.assignment(parser)?,
            }
            if !parser.eat(Kind::Comma) && !parser.eat(Kind::Semicolon) {
                return Ok(());
            }
        }
    }

    fn assignment(&mut self, parser: &mut Parser) -> Result<()> {
        let (start, from) = (parser.token.start, parser.bracketed_sum()?);
        if parser.token.kind != Kind::Equals {
            return Err(parser.unexpected("an arrow, as in `x -> y`"));
        }
        let arrow = parser.advance();
        let is_exchange = parser.spelling(arrow) == "==";
        let (middle, to) = (parser.token.start, parser.bracketed_sum()?);
        let (from, to) = (self.form(parser, from, start)?, self.form(parser, to, middle)?);
        let [(variable, scale)] = from.entries() else {
            return Err(parser.error(start, "one variable must stand before the arrow"));
        };
        let mut assign = |variable: usize, image: Vector, offset: usize| match self.rows[variable]
            .replace(image)
        {
            Some(_) => Err(parser.error(offset, "this variable has an image already")),
            None => Ok(()),
        };
        assign(*variable, to.scaled(&(&Number::from(1) / scale)), start)?;
        match to.entries() {
            _ if !is_exchange => Ok(()),
            [(other, scale)] => assign(*other, from.scaled(&(&Number::from(1) / scale)), middle),
            _ => Err(parser.error(middle, "`<->` exchanges two variables")),
        }
    }

    fn form(&self, parser: &Parser, value: Subexpression, offset: usize) -> Result<Vector> {
        let arithmetic = &parser.arithmetic;
        let linear =
            arithmetic.builder.steps.as_linear(arithmetic.node(value), arithmetic.irrational());
        let term = |(input, c)| match arithmetic.builder.atom(input) {
            Atom::Variable(variable) => Some((self.places[variable], c)),
            _ => None,
        };
        let terms = linear.filter(|(constant, _)| constant.is_zero());
        let terms =
            terms.and_then(|(_, terms)| terms.into_iter().map(term).collect::<Option<Vec<_>>>());
        terms.map(Vector::new).ok_or_else(|| {
            parser.error(offset, "a symmetry must be linear: a sum of numbers times variables")
        })
    }
}
