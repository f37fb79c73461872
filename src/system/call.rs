//! A call of another system's solver, such as `Solve[{x + y == 3, x y == 2}, {x, y}]`.

use std::ops::Range;

use crate::error::{Error, Result};
use crate::syntax::{Lexer, Token, TokenKind as Kind, place_of};

/// The solvers of SymPy, Sage, Maple and Mathematica that take equations, then variables.
const SOLVERS: [&str; 6] =
    ["solve", "fsolve", "nonlinsolve", "solve_poly_system", "Solve", "NSolve"];
/// Further arguments that do not change which solutions are meant.
const HARMLESS: [&str; 4] = ["Complexes", "complex", "dict=True", "solution_dict=True"];

/// The parts of a call, as offsets into the text.
pub(super) struct Call {
    /// From the start of the line to the equations.
    pub head: Range<usize>,
    /// From the end of the equations to the end of the call.
    pub tail: Range<usize>,
    /// Whether the equations have brackets of their own.
    pub is_list: bool,
    pub variables: Vec<Range<usize>>,
}

impl Call {
    /// The call that starts a line, perhaps after `name =` or `name :=`.
    pub fn at(text: &str, line: Range<usize>) -> Result<Option<Self>> {
        let error = |offset, message: &str| Error::input(message).at(place_of(text, offset));
        let mut tokens = Lexer::new(text, line.start).tokens();
        let is_head = |token: &Token| matches!(token.kind, Kind::Name | Kind::Colon | Kind::Equals);
        let is_solver = |token: &Token| {
            SOLVERS.contains(&&text[token.start..token.end])
                && text[token.end..].starts_with(['(', '['])
        };
        let name = tokens.by_ref().take(4).take_while(is_head).find(is_solver);
        let Some(name) = name.filter(|name| name.start < line.end) else { return Ok(None) };
        let label = text[line.start..name.start].trim_end();
        if !label.is_empty() && !label.ends_with('=') {
            return Ok(None);
        }

        let (mut depth, mut ends) = (0, Vec::new());
        for token in tokens {
            depth += token.kind.nesting();
            if depth == 0 || depth == 1 && token.kind == Kind::Comma {
                ends.push(token.start);
            }
            if depth == 0 {
                break;
            }
        }
        if depth > 0 {
            return Err(error(name.end, "this bracket is never closed"));
        }
        let mut variables = Vec::new();
        for argument in ends.windows(2).map(|pair| pair[0] + 1..pair[1]) {
            if HARMLESS.contains(&&*text[argument.clone()].replace(char::is_whitespace, "")) {
                continue;
            }
            for token in Lexer::new(&text[..argument.end], argument.start).tokens() {
                match token.kind {
                    Kind::Name if &text[token.start..token.end] == "Reals" => {
                        return Err(error(token.start, "remove `Reals`, and solve with --real"));
                    }
                    Kind::Name if !is_domain(&text[token.start..token.end]) => {
                        variables.push(token.start..token.end);
                    }
                    Kind::Comma | Kind::Open(_) | Kind::Close(_) => {}
                    _ => {
                        let message = "only the variables may follow the equations in this call";
                        return Err(error(token.start, message));
                    }
                }
            }
        }
        let (head, end) = (line.start..name.end + 1, ends[ends.len() - 1] + 1);
        let equations = text[head.end..ends[0]].trim();
        Ok(Some(Self {
            is_list: equations.starts_with(['[', '{']) && equations.ends_with([']', '}']),
            head,
            tail: ends[0]..end + usize::from(text[end..].starts_with(':')),
            variables,
        }))
    }
}

fn is_domain(word: &str) -> bool {
    matches!(word, "Integers" | "Rationals" | "PositiveReals" | "NonNegativeReals" | "real")
}
