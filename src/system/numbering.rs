//! The numbers that books and worksheets print beside equations, which must not become factors.

use crate::error::Result;
use crate::syntax::{Lexer, Parser, Token, TokenKind as Kind};

/// The most tokens between the brackets of an equation's number, as in `(2.3a)`.
const LONGEST: usize = 2;

/// The number of tokens of a `(1)` or `[2.3a]` that starts at the parser's next token and ends its
/// line.
///
/// # Errors
///
/// If it may as well be a factor or an equation.
pub(super) fn trailing_number(parser: &Parser, has_equals: bool) -> Result<Option<usize>> {
    let (before, opening) = (parser.previous, parser.token);
    if !matches!(opening.kind, Kind::Open(b')' | b']')) {
        return Ok(None);
    }
    let mut lexer = parser.lookahead();
    let next: [Token; LONGEST + 2] = std::array::from_fn(|_| lexer.next_token());
    let is_numeric = next[0].kind.is_number();
    let is_suffix = is_numeric && next[1].kind == Kind::Name && next[1].start == next[0].end;
    let length = 1 + usize::from(is_suffix && matches!(parser.spelling(next[1]), "a" | "b" | "c"));
    let after = next[length + 1];
    if !is_numeric && next[0].kind != Kind::Name
        || !matches!(next[length].kind, Kind::Close(_))
        || !(after.kind.is_separator() || after.breaks > 0 || after.marks.row)
    {
        return Ok(None);
    }
    let gap = &parser.text[before.end..opening.start];
    let is_alone = opening.breaks > 0 || opening.marks.row;
    let is_set_off = gap != " " && !gap.is_empty() && !is_alone;
    let is_after_equation = has_equals && !is_alone;
    match (is_numeric, before.kind.is_separator()) {
        (true, true) if !has_equals && (is_alone || !gap.starts_with(' ')) => Ok(None),
        (true, true) if before.kind == Kind::End => Ok(None),
        (true, is_apart) if is_set_off || is_apart && is_after_equation => Ok(Some(length + 2)),
        (false, _) if !(is_set_off && has_equals) => Ok(None),
        _ => Err(parser.error(
            opening.start,
            "is this the number of an equation? Remove it, or write `*` before a factor",
        )),
    }
}

/// Refuses equations that start with `(1)`, `(2)`, … or `1.`, `2.`, …, given where they start.
pub(super) fn check_leading_numbers(
    parser: &Parser,
    starts: impl Iterator<Item = usize>,
) -> Result<()> {
    let mut starts: Vec<usize> = starts.collect();
    starts.dedup();
    let mut numbers = starts.iter().map(|&start| leading_number(parser.text, start));
    let Some(Some(first)) = numbers.next() else { return Ok(()) };
    if starts.len() > 1 && numbers.zip(1..).all(|(number, k)| number == first.checked_add(k)) {
        let message = "is this the number of an equation? Remove it, or write `*` after a factor";
        return Err(parser.error(starts[0], message));
    }
    Ok(())
}

fn leading_number(text: &str, start: usize) -> Option<u64> {
    let is_part = |c: char| c.is_ascii_digit() || "()[].".contains(c);
    let rest = text[start..].trim_start_matches(is_part);
    let label = &text[start..text.len() - rest.len()];
    let digits = label.strip_suffix([')', ']', '.'])?.rsplit(['(', '[', '.']).next()?;
    let next = Lexer::new(rest, 0).next_token();
    let is_unary = next.kind.is_sign() && !rest[next.end..].starts_with(' ');
    let is_label = label.ends_with('.') || label.starts_with(['(', '[']);
    let is_followed = next.start > 0 && (next.kind.starts_operand() || is_unary);
    digits.parse().ok().filter(|_| is_label && is_followed)
}
