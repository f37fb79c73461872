//! Equations, inequalities and exclusions.

use super::Statements;
use crate::error::{Error, Result};
use crate::program::Node;
use crate::syntax::{Relation, Subexpression, Token, TokenKind as Kind};
use crate::system::lines::{check_chain, check_raised_exponent};
use crate::system::wrapping::Statement;

impl Statements<'_> {
    /// Skips the name of an equation: Singular's `_[1]=`, or Sage's `eq = ` before `a == b`.
    fn skip_label(&mut self) {
        let (parser, mut lexer) = (&self.parser, self.parser.lookahead());
        let name = parser.spelling(parser.token);
        if parser.token.kind != Kind::Name || parser.spelling(lexer.next_token()) != "=" {
            return;
        }
        let mut line = lexer.tokens().take_while(|t| t.breaks == 0 && !t.kind.is_separator());
        if name.starts_with("_[")
            || !parser.scope.has_name(name) && line.any(|token| parser.spelling(token) == "==")
        {
            self.parser.advance();
            self.parser.advance();
        }
    }

    /// An expression, `a = b`, a chain `a = b = c` or `a < b <= c`, `a != b`, or SymPy's `Eq(a, b)`.
    pub(super) fn equation(&mut self, in_list: bool) -> Result<()> {
        self.skip_label();
        let mut statement = Statement::new(self.parser.token, in_list);
        let (start, mut sides, mut signs) = (statement.start, Vec::new(), Vec::<Token>::new());
        self.check_start()?;
        self.parser.arithmetic.denominators.clear();
        if let Some(kind) = self.called_relation() {
            signs.push(Token { kind, ..self.parser.advance() });
            sides.extend(<[Subexpression; 2]>::from(self.parser.pair()?));
        } else {
            sides.push(self.side(statement)?);
        }
        while self.parser.token.kind.is_relation() {
            let sign = self.parser.advance();
            if let Some(&last) = signs.last() {
                check_chain(&self.parser, last, sign)?;
            }
            signs.push(sign);
            (statement.has_equals, statement.is_aligned) = (true, sign.marks.column);
            sides.push(self.side(statement)?);
        }
        let last = if signs.is_empty() { Subexpression::Integer(0) } else { sides[signs.len()] };
        for (k, &left) in sides.iter().enumerate().take(signs.len().max(1)) {
            let recorded = match signs.get(k).map(|sign| sign.kind) {
                Some(Kind::Relation(relation)) => self.compare(left, relation, sides[k + 1], start),
                _ => self.difference(left, last).map(|node| self.equations.push((node, start))),
            };
            recorded.map_err(|error| self.parser.locate(error, start))?;
        }
        // A denominator counts as it is written, even if its term has the factor 0.
        if !signs.first().is_some_and(|sign| sign.kind.is_inequality()) {
            let denominators = self.parser.arithmetic.denominators.drain(..);
            self.exclusions.extend(denominators.map(|node| (node, start)));
        }
        self.end(statement)
    }

    /// SymPy's `Eq(`, `Ne(`, `Lt(` and their like.
    fn called_relation(&self) -> Option<Kind> {
        let relation = match self.parser.text[self.parser.token.start..].get(..3)? {
            "Eq(" => return Some(Kind::Equals),
            "Ne(" => Relation::Differs,
            "Lt(" => Relation::Less,
            "Le(" => Relation::AtMost,
            "Gt(" => Relation::Greater,
            "Ge(" => Relation::AtLeast,
            _ => return None,
        };
        let name = self.parser.spelling(self.parser.token);
        (!self.parser.scope.contains(name)).then_some(Kind::Relation(relation))
    }

    fn difference(&mut self, left: Subexpression, right: Subexpression) -> Result<Node> {
        let arithmetic = &mut self.parser.arithmetic;
        let difference = match right {
            Subexpression::Integer(0) => left,
            _ => arithmetic.sum(&[(left, false), (right, true)])?,
        };
        Ok(arithmetic.node(difference))
    }

    fn compare(
        &mut self,
        left: Subexpression,
        relation: Relation,
        right: Subexpression,
        start: usize,
    ) -> Result<()> {
        let node = match relation {
            Relation::Less | Relation::AtMost => self.difference(right, left)?,
            _ => self.difference(left, right)?,
        };
        match relation {
            Relation::Differs if self.parser.arithmetic.is_zero(node) => {
                return Err(Error::input("the sides of this `!=` are the same"));
            }
            Relation::Differs => self.exclusions.push((node, start)),
            _ => self.inequalities.push((
                node,
                start,
                matches!(relation, Relation::Less | Relation::Greater),
            )),
        }
        Ok(())
    }

    /// Refuses a line that only looks like the start of an equation.
    fn check_start(&self) -> Result<()> {
        let (parser, first) = (&self.parser, self.parser.token);
        if first.kind.is_sign() && parser.lookahead().next_token().marks.edge {
            let message = "is this a bullet or a sign? Remove it, or put it inside the formula";
            return Err(parser.error(first.start, message));
        }
        check_raised_exponent(parser)
    }
}
