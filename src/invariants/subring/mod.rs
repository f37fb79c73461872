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
mod series;
mod symmetric;
#[cfg(test)]
mod tests;

use crate::arith::common_field;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::Sampler;
use crate::program::Program;
pub use basis::Basis;
pub(crate) use general::{rewrite_in, try_rewrite_in};
pub(crate) use invariance::{NotInvariant, Survey, find_violation};
pub(crate) use invariant::{Rewritten, rewrite_invariant};

/// What rewriting gives, or else the index of an equation that is outside the subring.
pub(crate) type Membership<T> = std::result::Result<T, usize>;

/// Fails unless one number field holds the constants of f and g.
fn require_one_field(f: &Program, g: &Program) -> Result<()> {
    common_field(f.irrational().into_iter().chain(g.irrational())).map(drop)
}

/// Gives up unless f = h∘g in characteristic zero, tested modulo a prime that had no part in h.
fn confirm(context: &Context, f: &Program, h: &Program, g: &Program) -> Result<()> {
    let (context, composed) = (context.bound_to("confirm"), h.compose(g));
    match Sampler::exact(&context, &[f, &composed], &[]).agree(&context, f, &composed) {
        true => Ok(()),
        false => Err(Error::gave_up("the rewritten equations differ from the given ones")),
    }
}
