//! The limits on input. `docs/file-format.md` lists them.

use crate::error::{Error, Result};
use crate::program::Program;

pub const FILE_BYTES: usize = 64 << 20;
/// Brackets within brackets. It bounds the recursion of the parser.
pub const NESTING: usize = 500;
pub const DEGREE: u64 = 10_000;
pub const VARIABLES: usize = 1000;
pub const NAME_BYTES: usize = 100;
/// The digits of one numerator or denominator.
pub const DIGITS: u64 = 100_000;
/// [`DIGITS`] in bits.
pub const BITS: u64 = 332_193;

/// The total size of the long constants that a text of this length may compute.
pub fn total_bits(text_length: usize) -> u64 {
    32 * BITS + 16 * text_length as u64
}

pub fn constant_too_large() -> Error {
    Error::limit(format!("this constant passes the limit of {DIGITS} digits"))
}

pub fn degree_too_large() -> Error {
    Error::limit(format!("the degree passes the limit of {DEGREE}"))
}

/// The first output whose degree passes the limit.
pub fn first_excessive_degree(program: &Program) -> Option<usize> {
    program.degree_bounds(&vec![1; program.input_count()]).iter().position(|&d| d > DEGREE)
}

pub fn check_variable_count(count: usize) -> Result<()> {
    if count > VARIABLES {
        return Err(Error::limit(format!("the variables pass the limit of {VARIABLES}")));
    }
    Ok(())
}
