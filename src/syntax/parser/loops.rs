//! Sums, products and `for` lines. They are unrolled by reading their text once for each pass.

use super::{Bookmark, Parser};
use crate::error::{Error, Result};
use crate::syntax::arithmetic::Subexpression;
use crate::syntax::lexer::{Relation, Token, TokenKind as Kind};
use crate::syntax::limits;

/// The value of each index of a loop, in one pass.
type Pass<'a> = Vec<(&'a str, Subexpression)>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fold {
    Sum,
    Product,
}

/// A text, and the passes in which it is to be read.
pub(crate) struct Loop<'a> {
    body: Bookmark<'a>,
    /// The offset of the token that ends the body.
    body_end: usize,
    end: Bookmark<'a>,
    passes: std::vec::IntoIter<Pass<'a>>,
    /// How many indices are bound outside it, and whether a pass has begun.
    outer: usize,
    has_begun: bool,
}

/// The clauses of a loop, as they are read.
struct Clauses<'a> {
    /// The offset of the token after the last.
    end: usize,
    is_bracketed: bool,
    outer: usize,
    passes: Vec<Pass<'a>>,
}

impl<'a> Parser<'a> {
    /// The loop of a statement that starts at the next token, if it has a `for`.
    pub fn statement_loop(&mut self) -> Result<Option<Loop<'a>>> {
        let (body, first, text) = (self.bookmark(), self.token.start, self.text);
        self.skip_until(|before, token| {
            let starts_line = token.start > first && (token.breaks > 0 || token.marks.row);
            let is_indented =
                text[..token.start].ends_with([' ', '\t']) && text[token.end..].starts_with(' ');
            let goes_on = token.kind == Kind::Plus || token.kind == Kind::Minus && is_indented;
            let starts_statement =
                starts_line && before.kind.ends_operand() && !token.kind.is_relation() && !goes_on;
            token.kind == Kind::For || token.kind.is_separator() || starts_statement
        });
        if self.token.kind != Kind::For {
            self.jump(&body);
            return Ok(None);
        }
        let clauses = self.bookmark();
        self.advance();
        self.skip_until(|before, token| {
            let starts_line = (token.breaks > 0 || token.marks.row) && token.kind != Kind::For;
            let is_ended = before.kind.ends_operand() || before.kind == Kind::Comma;
            token.kind.is_separator() && token.kind != Kind::Comma || starts_line && is_ended
        });
        self.finish_loop(body, &clauses, false).map(Some)
    }

    /// Goes to the body with the indices of the next pass, or else to the end of the loop.
    pub fn next_pass(&mut self, all: &mut Loop<'a>) -> Result<bool> {
        if all.has_begun && self.token.start != all.body_end {
            return Err(self.unexpected("an operator"));
        }
        self.bound.truncate(all.outer);
        let pass = all.passes.next();
        all.has_begun = pass.is_some();
        self.bound.extend(pass.into_iter().flatten());
        self.jump(if all.has_begun { &all.body } else { &all.end });
        Ok(all.has_begun)
    }

    /// `sum(e, i = 1..n)`, `sum(e for i in 1..n)`, `Sum[e, {i, 1, n}]` or `Sum(e, (i, 1, n))`.
    pub(super) fn fold(&mut self, fold: Fold) -> Result<Subexpression> {
        self.advance();
        let (opening, body) = (self.advance(), self.bookmark());
        self.skip_until(|_, token| matches!(token.kind, Kind::Comma | Kind::For));
        let clauses = self.bookmark();
        self.skip_until(|_, _| false);
        let all = self.finish_loop(body, &clauses, true)?;
        let value = self.fold_passes(fold, all, |parser| Ok((parser.bracketed_sum()?, false)))?;
        self.close(opening)?;
        Ok(value)
    }

    /// `\sum_{j=1, j \ne i}^{n}`, and the term after it.
    pub(super) fn typeset_fold(&mut self, fold: Fold) -> Result<Subexpression> {
        let (name, wanted) = (self.advance(), r"limits, as in `\sum_{i=1}^{n}`");
        let expect = |parser: &mut Self, kind| match parser.token.kind == kind {
            true => Ok(parser.advance()),
            false => Err(parser.unexpected(wanted)),
        };
        if self.spelling(self.token) != "_" {
            return Err(self.unexpected(wanted));
        }
        self.advance();
        let (opening, index) = (expect(self, Kind::Open(b'}'))?, expect(self, Kind::Name)?);
        expect(self, Kind::Equals)?;
        let (first, conditions) = (self.integer(Self::bracketed_sum)?, self.bookmark());
        self.skip_until(|_, _| false);
        let mut clauses = Clauses::new(self, true);
        self.close(opening)?;
        expect(self, Kind::Caret)?;
        let (last, body) = (self.integer(Self::atom)?, self.bookmark());
        self.skip_term(fold)?;
        let end = self.bookmark();
        let values = self.range(first, last, name.start)?;
        self.jump(&conditions);
        self.bind(index, &values, &mut clauses)?;
        let all = self.new_loop(body, end.token.start, end, clauses)?;
        self.fold_passes(fold, all, |parser| parser.product(&mut on_one_line))
    }

    /// Skips to the sign or the gap that ends a term.
    fn skip_term(&mut self, fold: Fold) -> Result<()> {
        let first = self.token.start;
        let is_doubtful = |token: &Token, text: &str| {
            fold == Fold::Product
                && [r"\cdot", r"\prod", r"\sum"].contains(&&text[token.start..token.end])
        };
        let text = self.text;
        // The limits of a further sign at the start belong to the term.
        let is_nested = is_doubtful(&self.token, text);
        self.skip_until(|before, token| {
            let is_gap = token.breaks > 0 || token.marks.any();
            let is_next = token.kind.is_sign() || is_gap || !is_nested && is_doubtful(token, text);
            token.start > first && before.kind.ends_operand() && is_next
                || token.kind.is_separator()
                || token.kind.is_relation()
                || token.kind == Kind::For
        });
        match is_doubtful(&self.token, text) {
            true => Err(self.error(self.token.start, "is this inside the product? Use brackets")),
            false => Ok(()),
        }
    }

    fn fold_passes(
        &mut self,
        fold: Fold,
        mut all: Loop<'a>,
        read: fn(&mut Self) -> Result<(Subexpression, bool)>,
    ) -> Result<Subexpression> {
        let mut terms = Vec::new();
        while self.next_pass(&mut all)? {
            terms.push(read(self)?);
        }
        match fold {
            Fold::Sum => self.arithmetic.sum(&terms),
            Fold::Product => terms.iter().try_fold(Subexpression::Integer(1), |product, term| {
                let factor = self.arithmetic.sum(&[*term])?;
                self.arithmetic.multiply(product, factor)
            }),
        }
    }

    /// Skips to a token outside further brackets that `stops`, given the token before it. It stops
    /// at the end of the present bracket too.
    fn skip_until(&mut self, stops: impl Fn(&Token, &Token) -> bool) {
        let mut depth = 0;
        while self.token.kind != Kind::End
            && (depth > 0 || self.token.kind.nesting() >= 0 && !stops(&self.previous, &self.token))
        {
            depth += self.advance().kind.nesting();
        }
    }

    /// Reads the clauses, which end at the next token, and the body at their first.
    fn finish_loop(
        &mut self,
        body: Bookmark<'a>,
        first: &Bookmark<'a>,
        is_bracketed: bool,
    ) -> Result<Loop<'a>> {
        let (end, mut clauses) = (self.bookmark(), Clauses::new(self, is_bracketed));
        self.jump(first);
        self.clauses(&mut clauses)?;
        self.new_loop(body, first.token.start, end, clauses)
    }

    fn new_loop(
        &mut self,
        body: Bookmark<'a>,
        body_end: usize,
        end: Bookmark<'a>,
        clauses: Clauses<'a>,
    ) -> Result<Loop<'a>> {
        let (Clauses { passes, outer, .. }, start) = (clauses, body.token.start);
        self.unroll(passes.len() as u64, end.token.start - start, start)?;
        Ok(Loop { body, body_end, end, passes: passes.into_iter(), outer, has_begun: false })
    }

    /// Charges this many readings of a text to the limit.
    fn unroll(&mut self, count: u64, bytes: usize, offset: usize) -> Result<()> {
        self.unrolled = self.unrolled.saturating_add(count.saturating_mul(bytes as u64));
        if self.unrolled > limits::UNROLLED_BYTES {
            let limit = limits::UNROLLED_BYTES >> 20;
            let message = format!("unrolled, the loops pass the limit of {limit} MiB of text");
            return Err(self.locate(Error::limit(message), offset));
        }
        Ok(())
    }

    /// The length of the clauses from the next token on. Fails if they were read past their end.
    fn bytes_left(&self, all: &Clauses) -> Result<usize> {
        let overrun = || {
            self.error(all.end, "the clauses of a loop may not go on here: keep each on one line")
        };
        all.end.checked_sub(self.token.start).ok_or_else(overrun)
    }

    /// Adds a pass for each way to meet the clauses from the next token on.
    fn clauses(&mut self, all: &mut Clauses<'a>) -> Result<()> {
        self.bytes_left(all)?;
        let has_for = self.eat(Kind::For);
        if !has_for && !self.eat(Kind::Comma) && self.token.start != all.end {
            return Err(self.unexpected("a comma or `for`"));
        } else if self.token.start == all.end {
            all.passes.push(self.bound[all.outer..].to_vec());
            return Ok(());
        }
        let mut ahead = self.lookahead();
        let [next, after] = [(); 2].map(|()| ahead.next_token());
        let is_new =
            self.token.kind == Kind::Name && self.index(self.spelling(self.token)).is_none();
        let binds = matches!(self.spelling(next), "=" | "in");
        let (index, values) = if has_for || all.is_bracketed && is_new && binds {
            let index = self.advance();
            self.advance();
            (index, self.values(all)?)
        } else if (self.token.kind.nesting(), next.kind, after.kind) == (1, Kind::Name, Kind::Comma)
        {
            (next, self.tuple()?)
        } else if self.bound.len() == all.outer {
            return Err(self.unexpected("an index and its range, as in `i = 1..n`"));
        } else {
            return if self.condition(all)? {
                self.nested(|parser| parser.clauses(all))
            } else {
                Ok(())
            };
        };
        self.bind(index, &values, all)
    }

    fn bind(
        &mut self,
        index: Token,
        values: &[Subexpression],
        all: &mut Clauses<'a>,
    ) -> Result<()> {
        let (name, rest) = (self.spelling(index), self.bookmark());
        if self.index(name).is_some() || self.scope.has_name(name) {
            return Err(self.error(index.start, format!("`{name}` is in use: take another index")));
        }
        self.unroll(values.len() as u64, self.bytes_left(all)?, index.start)?;
        for &value in values {
            self.jump(&rest);
            self.bound.push((name, value));
            self.nested(|parser| parser.clauses(all))?;
            self.bound.pop();
        }
        Ok(())
    }

    /// `1..n`, `5, 7, 11` or `[x, y]`.
    fn values(&mut self, all: &Clauses) -> Result<Vec<Subexpression>> {
        let opening = matches!(self.token.kind, Kind::Open(b']' | b'}')).then(|| self.advance());
        let (mut values, read) = (Vec::new(), all.reader());
        loop {
            let (start, value) = (self.token.start, read(self)?);
            if self.eat(Kind::Range) {
                let (first, last) = (self.as_integer(value, start)?, self.integer(read)?);
                values.extend(self.range(first, last, start)?);
            } else {
                values.push(value);
            }
            if !self.has_further_value(all) {
                break;
            }
            self.advance();
        }
        opening.map_or(Ok(()), |opening| self.close(opening))?;
        Ok(values)
    }

    /// Whether a comma follows, and then something other than a clause.
    fn has_further_value(&mut self, all: &Clauses) -> bool {
        let here = self.bookmark();
        let has_item = self.eat(Kind::Comma) && self.token.start != all.end;
        let binds = self.spelling(self.lookahead().next_token()) == "in";
        self.skip_until(|_, token| {
            token.start >= all.end
                || token.kind.is_relation()
                || matches!(token.kind, Kind::Comma | Kind::For)
        });
        let is_clause = binds || self.token.kind.is_relation() && self.token.start < all.end;
        self.jump(&here);
        has_item && !is_clause
    }

    /// `{i, 1, n}`, `{i, n}` or `(i, 1, n)`.
    fn tuple(&mut self) -> Result<Vec<Subexpression>> {
        let (opening, ..) = (self.advance(), self.advance(), self.advance());
        let mut ends = (1, self.integer(Self::bracketed_sum)?);
        if self.eat(Kind::Comma) {
            ends = (ends.1, self.integer(Self::bracketed_sum)?);
        }
        self.close(opening)?;
        self.range(ends.0, ends.1, opening.start)
    }

    pub(super) fn range(
        &mut self,
        first: i64,
        last: i64,
        offset: usize,
    ) -> Result<Vec<Subexpression>> {
        let count = last.saturating_sub(first).saturating_add(1).max(0);
        self.unroll(count as u64, limits::BYTES_PER_INDEX, offset)?;
        Ok((first..=last).map(Subexpression::Integer).collect())
    }

    /// `j != i` or `i < j < k`, between integers.
    fn condition(&mut self, all: &Clauses) -> Result<bool> {
        let (mut left, mut verdict) = (self.integer(all.reader())?, None);
        while self.token.kind.is_relation() {
            let (relation, right) = (self.advance().kind, self.integer(all.reader())?);
            let holds = match relation {
                Kind::Relation(Relation::Less) => left < right,
                Kind::Relation(Relation::AtMost) => left <= right,
                Kind::Relation(Relation::Greater) => left > right,
                Kind::Relation(Relation::AtLeast) => left >= right,
                Kind::Relation(Relation::Differs) => left != right,
                _ => left == right,
            };
            (left, verdict) = (right, Some(holds && verdict != Some(false)));
        }
        verdict.ok_or_else(|| self.unexpected("a comparison, as in `j != i`"))
    }
}

impl<'a> Clauses<'a> {
    /// Those that end at the parser's next token.
    fn new(parser: &Parser, is_bracketed: bool) -> Self {
        Self {
            end: parser.token.start,
            is_bracketed,
            outer: parser.bound.len(),
            passes: Vec::new(),
        }
    }

    fn reader<'p>(&self) -> fn(&mut Parser<'p>) -> Result<Subexpression> {
        if self.is_bracketed {
            Parser::bracketed_sum
        } else {
            |parser| parser.sum(&mut on_one_line)
        }
    }
}

fn on_one_line(parser: &Parser) -> Result<bool> {
    Ok(parser.token.breaks == 0 && !parser.token.marks.any())
}
