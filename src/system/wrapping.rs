//! Decides whether a line that starts with a sign continues the line before it.
//!
//! In a file with one equation a line, `-x*y + 2` is a new equation. In one pasted from a
//! terminal it may be the rest of the last. Punctuation, equals signs and indentation decide; when
//! they point both ways, the file is refused.

use std::cmp::Ordering;

use crate::error::Result;
use crate::syntax::{Parser, Token, TokenKind};

/// What is known of the statement being read.
#[derive(Clone, Copy)]
pub(super) struct Statement {
    pub start: usize,
    pub has_equals: bool,
    /// Whether `&` stands before its first token, and before its last equals sign.
    pub is_indented: bool,
    pub is_aligned: bool,
    pub is_definition: bool,
    pub in_list: bool,
}

impl Statement {
    /// The equation that starts at a token.
    pub fn new(first: Token, in_list: bool) -> Self {
        Self {
            start: first.start,
            has_equals: false,
            is_indented: first.marks.column,
            is_aligned: false,
            is_definition: false,
            in_list,
        }
    }
}

pub(super) struct Wrapping {
    /// Equations end with punctuation or are typeset, so a line break means nothing.
    pub is_punctuated: bool,
    has_wrapped: bool,
    /// The line taken as a new equation with the most signs of being a continuation.
    doubt: Option<(u8, usize)>,
    /// The first line that only its plus made a continuation. Programs start equations so too.
    bare_plus: Option<usize>,
}

/// This many signs of a continuation refuse a file.
const TOO_DOUBTFUL: u8 = 2;

impl Wrapping {
    pub fn new(body: &str) -> Self {
        let is_ended = |line: &str| line.trim_end().ends_with([',', ';']) || line.ends_with("\\\\");
        let is_punctuated = body.split('\n').any(is_ended)
            || ["$", r"\[", r"\begin{"].iter().any(|mark| body.contains(mark));
        Self { is_punctuated, has_wrapped: false, doubt: None, bare_plus: None }
    }

    /// Whether the parser's next token, a sign at the start of a line, continues `statement`.
    pub fn continues(&mut self, parser: &Parser, statement: Statement) -> bool {
        let (text, sign) = (parser.text, parser.token);
        let has_equals = has_equals(parser);
        if statement.has_equals && has_equals {
            return false;
        }
        if statement.in_list || self.is_punctuated && !statement.is_definition {
            return true;
        }
        if sign.breaks > 1 {
            return false;
        }
        let is_indented = is_deeper(text, sign.start, statement.start);
        let is_spaced = text[sign.end..].starts_with(char::is_whitespace);
        let is_plus = sign.kind == TokenKind::Plus && !text[statement.start..].starts_with('+');
        if is_plus || is_indented && is_spaced {
            self.has_wrapped = true;
            if !is_indented && !is_spaced {
                self.bare_plus.get_or_insert(sign.start);
            }
            return true;
        }
        let signs =
            u8::from(is_spaced) + u8::from(has_equals) + TOO_DOUBTFUL * u8::from(is_indented);
        if self.doubt.is_none_or(|(most, _)| signs > most) {
            self.doubt = Some((signs, sign.start));
        }
        false
    }

    /// Refuses the file if a line looks like what it was not taken for. `balance` compares the
    /// number of equations with that of the variables.
    pub fn check(&self, parser: &Parser, balance: Ordering) -> Result<()> {
        let wraps = self.has_wrapped || self.is_punctuated;
        let further = u8::from(wraps) + u8::from(balance.is_gt());
        let split = self.doubt.filter(|(signs, _)| signs + further >= TOO_DOUBTFUL);
        let joined = self.bare_plus.filter(|_| balance.is_lt());
        let message = "does this line continue the one before it? If so, move its sign to the end \
                       of that line; if not, leave a blank line between them";
        match split.map(|(_, offset)| offset).or(joined) {
            Some(offset) => Err(parser.error(offset, message)),
            None => Ok(()),
        }
    }
}

/// Whether the rest of the parser's line has a sign between two sides, before any comma or semicolon.
pub(super) fn has_equals(parser: &Parser) -> bool {
    let (line, mut depth) = (parser.lookahead().tokens().take_while(|t| t.breaks == 0), 0);
    let mut kinds = [parser.token].into_iter().chain(line).map(|token| token.kind);
    let stop = kinds.find(|kind| {
        depth += kind.nesting();
        depth <= 0
            && (kind.is_relation() || matches!(kind, TokenKind::Comma | TokenKind::Semicolon))
    });
    stop.is_some_and(TokenKind::is_relation)
}

/// Whether more space stands before one offset than before another.
fn is_deeper(text: &str, offset: usize, other: usize) -> bool {
    let indent = |offset: usize| offset - text[..offset].trim_end_matches([' ', '\t']).len();
    indent(offset) > indent(other)
}
