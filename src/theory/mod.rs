//! Invariant theory of finite reflection groups.

mod orbits;

pub use orbits::OrbitPoints;

use crate::arith::Irrational;
use crate::error::{Error, Result};

/// Fails if the irrationals are not all the same.
pub(crate) fn common_field(irrationals: impl IntoIterator<Item = Irrational>) -> Result<()> {
    let mut irrationals = irrationals.into_iter();
    let first = irrationals.next();
    match first.zip(irrationals.find(|other| Some(*other) != first)) {
        Some((a, b)) => Err(Error::input(format!("exact numbers cannot mix {a} and {b}"))),
        None => Ok(()),
    }
}
