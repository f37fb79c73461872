//! Invariant theory of finite reflection groups, as methods of [`Group`](crate::Group) and
//! [`Program`](crate::Program).
//!
//! Where a method tests or interpolates at random points, its input alone determines them.

mod coxeter;
mod discriminant;
mod orbits;
mod polynomial;
mod programs;
mod reynolds;
mod ring;
mod symmetric;

use std::hash::Hash;

pub use orbits::OrbitPoints;
pub use polynomial::Polynomial;
pub use symmetric::SymmetricBasis;

use crate::arith::Irrational;
use crate::context::Context;
use crate::error::{Error, Result};

fn context(input: &impl Hash) -> Context<'static> {
    Context::seeded(0).bound_to(input)
}

/// Fails if the irrationals are not all the same.
pub(crate) fn common_field(irrationals: impl IntoIterator<Item = Irrational>) -> Result<()> {
    let mut irrationals = irrationals.into_iter();
    let first = irrationals.next();
    match first.zip(irrationals.find(|other| Some(*other) != first)) {
        Some((a, b)) => Err(Error::input(format!("exact numbers cannot mix {a} and {b}"))),
        None => Ok(()),
    }
}

/// Fails unless `given` of something fit `needed` variables.
fn check_count(needed: usize, given: usize, what: &str) -> Result<()> {
    if needed == given {
        return Ok(());
    }
    Err(Error::input(format!("expected {needed} {what}, but there are {given}")))
}
