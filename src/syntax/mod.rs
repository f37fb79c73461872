//! Polynomial expressions as text: reading them into programs, and printing programs.

mod arithmetic;
mod lexer;
pub(crate) mod limits;
mod parser;
mod print;
mod programs;
mod scope;
mod spelling;
mod text;

use crate::arith::Number;
use crate::error::{Error, Result};
use crate::program::Program;
pub(crate) use arithmetic::{Operations, Subexpression};
pub(crate) use lexer::{Lexer, Token, TokenKind};
pub(crate) use parser::Parser;
pub(crate) use print::{FreshNames, Listing, Notation, equation_lines, inner_lines};
pub(crate) use scope::{NameEntry, Role, Scope};
pub(crate) use spelling::{appearance, greek_word, is_greek_word, natural_order, plain_name};
pub use text::decode_text;
pub(crate) use text::{place_of, places_of};

/// The program of one expression in these variables. Places are relative to `text`.
pub(crate) fn parse_expression(text: &str, variables: &[impl AsRef<str>]) -> Result<Program> {
    let mut parser = Parser::new(text, Scope::closed(), Operations::new(text.len(), None));
    for name in variables {
        parser.scope.declare(name.as_ref(), 0, &parser.arithmetic)?;
    }
    parser.whole_expression(variables.len())
}

/// Reads a constant such as `-3/7`, `0.75` or `(1+sqrt(5))/2`.
impl std::str::FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let program = parse_expression(text, &[""; 0])?;
        Ok(program.constants()[0].clone())
    }
}
