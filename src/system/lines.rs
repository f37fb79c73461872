//! Refuses lines that read as equations, but whose spacing says that they mean something else.

use crate::error::Result;
use crate::syntax::{Lexer, Parser, Token, TokenKind as Kind};

/// Refuses a chain `a = b = c` whose middle side may be the end of one equation and the start of
/// the next, as in `x+y=3 x*y=2`. Refuses one that mixes kinds of signs too.
pub(super) fn check_chain(parser: &Parser, first: Token, second: Token) -> Result<()> {
    let are_alike = |test: fn(Kind) -> bool| test(first.kind) && test(second.kind);
    if !are_alike(Kind::is_inequality) && !are_alike(|kind| kind == Kind::Equals) {
        let message = "a chain may have only `=`, or only `<`, `<=`, `>` and `>=`: write two lines";
        return Err(parser.error(second.start, message));
    }
    let side: Vec<Token> = Lexer::new(&parser.text[..second.end], first.start).tokens().collect();
    let width = |pair: &[Token]| {
        let gap = &parser.text[pair[0].end..pair[1].start];
        // A tab, a line break and a typographic space count as wide.
        gap.chars().map(|c| if matches!(c, ' ' | '\u{a0}') { 1 } else { 2 }).sum::<usize>()
    };
    let usual = width(&side).min(width(&side[side.len() - 2..]));
    let has_stars = side.iter().any(|token| parser.spelling(*token) == "*");
    let mut depth = 0;
    for pair in side.windows(2) {
        let [before, next] = [pair[0].kind, pair[1].kind];
        depth += before.nesting();
        let is_doubtful = match next {
            Kind::Minus => width(pair) > 0 && !parser.text[pair[1].end..].starts_with(' '),
            _ => next.starts_operand() && width(pair) > if has_stars { 0 } else { usual },
        };
        if depth == 0 && before.ends_operand() && is_doubtful {
            let message =
                "does a second equation start here? Put a comma before it, or close the gap";
            return Err(parser.error(pair[1].start, message));
        }
    }
    Ok(())
}

/// Refuses a number on a line of its own, if it stands where an exponent of the next line would.
pub(super) fn check_raised_exponent(parser: &Parser) -> Result<()> {
    let (text, number) = (parser.text, parser.token);
    if !matches!(number.kind, Kind::Integer(2..)) {
        return Ok(());
    }
    let indent = number.start - text[..number.start].trim_end_matches(' ').len();
    let line_start = number.start - indent;
    let is_first = indent > 0 && (line_start == 0 || text[..line_start].ends_with('\n'));
    let rest = text[number.end..].trim_start_matches(|c: char| c == ' ' || c.is_ascii_digit());
    let below = rest.strip_prefix('\n').filter(|_| is_first).and_then(|rest| rest.lines().next());
    let mut under = below.unwrap_or_default().chars().skip(indent - usize::from(is_first));
    if under.next().is_some_and(|base| base.is_alphanumeric() || base == ')')
        && under.next().is_none_or(|c| c == ' ')
    {
        let message = "is this an exponent of the next line? Print the equations on one line each";
        return Err(parser.error(number.start, message));
    }
    Ok(())
}
