//! Names whose indices are computed: `a[i+1]`, `x[i, j]`, `x_i` and `x_{2k}`.

use super::Parser;
use crate::error::{Error, Result};
use crate::syntax::arithmetic::Subexpression;
use crate::syntax::lexer::{Lexer, TokenKind as Kind};
use crate::syntax::limits;
use crate::syntax::scope::Meaning;

impl<'a> Parser<'a> {
    /// The value of the index of a loop that is being read.
    pub(super) fn index(&self, name: &str) -> Option<Subexpression> {
        self.bound.iter().rfind(|(own, _)| *own == name).map(|(_, value)| *value)
    }

    fn is_index(&self, name: &str) -> bool {
        self.index(name).is_some() || self.scope.is_constant(name)
    }

    /// Reads the next token, a name, if it is an index or has one.
    pub(super) fn indexed_value(&mut self) -> Result<Option<Subexpression>> {
        let (start, spelling) = (self.token.start, self.spelling(self.token));
        if let Some(value) = self.index(spelling) {
            self.advance();
            return Ok(Some(value));
        } else if let Some(value) = self.built_in()? {
            return Ok(Some(value));
        } else if self.starts_with_index(spelling) {
            if self.scope.is_open() {
                let message = format!("is `{spelling}` a product? Write `*`, or a `vars:` line");
                return Err(self.error(start, message));
            }
            self.token.end = start + 1;
            self.lexer.rewind(self.token.end);
            return self.indexed_value();
        }
        let Some(name) = self.indexed_name()? else { return Ok(None) };
        let meaning = match self.scope.known(&name) {
            Some(meaning) => Ok(meaning),
            None => self.scope.learn(&name, start, false, &self.arithmetic),
        };
        match meaning.map_err(|error| self.locate(error, start))? {
            Meaning::Value(value) => Ok(Some(value)),
            Meaning::Product(_) => {
                Err(self.error(start, format!("write `*` between the names in `{name}`")))
            }
        }
    }

    /// Whether a word is like `ka_i` or `kx`, for the index k.
    fn starts_with_index(&self, spelling: &str) -> bool {
        let stem = spelling.split(['_', '[']).next().unwrap_or_default();
        let is_pair = stem.len() == 2 && stem.bytes().all(|byte| byte.is_ascii_alphabetic());
        is_pair && self.index(&stem[..1]).is_some() && !self.scope.has_stem(stem) && stem != "pi"
    }

    /// Reads the next token, a name, with its indices, if those are computed. Gives it as `a[3]`.
    pub fn indexed_name(&mut self) -> Result<Option<String>> {
        let (token, spelling) = (self.token, self.spelling(self.token));
        let (stem, subscript) = spelling.split_once('_').unwrap_or((spelling, ""));
        let mut name = stem.to_owned();
        if !subscript.is_empty() && !self.scope.has_name(spelling) {
            if !self.holds_index(Lexer::new(subscript, 0), subscript) {
                return Ok(None);
            }
            self.lexer.rewind(token.start + stem.len() + 1);
            self.advance();
            if self.token.kind.nesting() == 0 {
                let index = self.integer(Self::index_alone)?;
                return self.with_index(name, index, token.start).map(Some);
            }
        } else {
            let rest = &self.text[token.end..];
            let is_call =
                rest.starts_with('(') && spelling.len() == 1 && !self.scope.has_name(spelling);
            let is_open = rest.starts_with('[') || rest.starts_with('{') && spelling.ends_with('_');
            if !(is_open || is_call) || !self.holds_index(self.lookahead(), self.text) {
                return Ok(None);
            }
            name = spelling.trim_end_matches('_').to_owned();
            self.advance();
        }
        loop {
            let opening = self.advance();
            loop {
                let (start, index) =
                    (self.token.start, self.nested(|p| p.integer(Self::bracketed_sum))?);
                name = self.with_index(name, index, start)?;
                if !self.eat(Kind::Comma) {
                    break;
                }
            }
            self.close(opening)?;
            if !self.text[self.previous.end..].starts_with('[') {
                return Ok(Some(name));
            }
        }
    }

    /// The `i` of `x_i`.
    fn index_alone(&mut self) -> Result<Subexpression> {
        let name = self.spelling(self.token);
        let value = self.index(name).or(self.scope.value(name));
        let value = value.ok_or_else(|| self.unexpected("an index"))?;
        self.advance();
        Ok(value)
    }

    /// Whether an index or a constant stands in the brackets that come first, or is the first token.
    fn holds_index(&self, lexer: Lexer, text: &str) -> bool {
        let mut depth = 0;
        for token in lexer.tokens() {
            depth += token.kind.nesting();
            if token.kind == Kind::Name && self.is_index(&text[token.start..token.end]) {
                return true;
            } else if depth <= 0 && !text[token.end..].starts_with('[') {
                break;
            }
        }
        false
    }

    fn with_index(&self, name: String, index: i64, offset: usize) -> Result<String> {
        match index {
            ..0 => Err(self
                .error(offset, format!("an index of `{name}` is {index}: none may be negative"))),
            _ => Ok(format!("{name}[{index}]")),
        }
    }

    pub(super) fn integer(&mut self, read: fn(&mut Self) -> Result<Subexpression>) -> Result<i64> {
        let (start, value) = (self.token.start, read(self)?);
        self.as_integer(value, start)
    }

    pub(super) fn as_integer(&self, value: Subexpression, offset: usize) -> Result<i64> {
        match value {
            Subexpression::Integer(value) => Ok(value),
            _ => Err(self
                .error(offset, "expected an integer, made of numbers, indices and `const` names")),
        }
    }

    /// Reads an entry of a `vars:` line, such as `x` or `a[1..n, 0..2]`, and declares its variables.
    pub fn declare_family(&mut self) -> Result<()> {
        let stem = self.advance();
        let mut names = vec![self.spelling(stem).to_owned()];
        while self.token.kind == Kind::Open(b']') {
            let opening = self.advance();
            loop {
                let (start, first) = (self.token.start, self.integer(Self::bracketed_sum)?);
                let last =
                    if self.eat(Kind::Range) { self.integer(Self::bracketed_sum)? } else { first };
                let count =
                    usize::try_from(last.saturating_sub(first).saturating_add(1)).unwrap_or(0);
                limits::check_variable_count(count.saturating_mul(names.len().max(1)))
                    .map_err(|error| self.locate(error, start))?;
                let pairs =
                    names.iter().flat_map(|name| (first..=last).map(move |index| (name, index)));
                names = pairs
                    .map(|(name, index)| self.with_index(name.clone(), index, start))
                    .collect::<Result<_>>()?;
                if !self.eat(Kind::Comma) {
                    break;
                }
            }
            self.close(opening)?;
        }
        let declare =
            |name: &String| self.scope.declare(name, stem.start, &self.arithmetic).map(drop);
        let declared: std::result::Result<(), Error> = names.iter().try_for_each(declare);
        declared.map_err(|error| self.locate(error, stem.start))
    }
}
