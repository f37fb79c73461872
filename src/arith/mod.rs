//! Rings and their elements: exact numbers, prime fields, polynomials, matrices and balls.

pub(crate) mod ball;
pub(crate) mod lanes;
pub(crate) mod lift;
pub(crate) mod linear;
mod number;
mod number_field;
pub(crate) mod poly;
mod prime;
mod ring;
pub(crate) mod roots;
mod sparse;

pub use number::Number;
pub(crate) use number::{IntoNumber, Numbers, export_natural};
pub(crate) use number_field::Irrational;
pub(crate) use prime::{PrimeField, Primes};
#[cfg(test)]
pub(crate) use ring::check_axioms;
pub(crate) use ring::{Field, Ring};
pub(crate) use sparse::{Monomial, Sparse, SparseRing};
