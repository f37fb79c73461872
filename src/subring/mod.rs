//! The outer map h of a system f = h∘g.
//!
//! Neither f nor g is ever expanded as a whole. The steps of f that lie in the subring are found
//! at random points, and only the lowest of them are rewritten: exactly from their monomials where
//! a classical group allows it, else by interpolation modulo primes.

mod ansatz;
mod basis;
mod dominant;
mod fit;
mod frontier;
mod general;
mod interpolate;
mod invariance;
mod invariant;
mod rewriting;
mod sampler;
mod series;
mod symmetric;
#[cfg(test)]
mod tests;

pub use basis::Basis;
pub(crate) use general::{rewrite_in, rewrite_in_placed, try_rewrite_in};
pub(crate) use invariance::{NotInvariant, Survey, find_violation};
pub(crate) use invariant::{Rewritten, rewrite_invariant};
pub(crate) use rewriting::fixing_frame;
pub use rewriting::{Rewriting, rewrite};
pub(crate) use sampler::{Sampler, degree_bound};

use crate::error::{Error, Result};
use crate::program::Program;

/// Fails if the constants of f and g lie in different number fields.
fn require_one_field(f: &Program, g: &Program) -> Result<()> {
    match (f.irrational(), g.irrational()) {
        (Some(ours), Some(theirs)) if ours != theirs => Err(Error::input(format!(
            "the equations use {ours} and the inner polynomials use {theirs}; a system can have \
             only one square root"
        ))),
        _ => Ok(()),
    }
}
