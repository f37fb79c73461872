//! Exact rings and their elements: numbers, prime fields, polynomials and matrices.

pub(crate) mod lanes;
pub(crate) mod linear;
mod number;
mod number_field;
pub(crate) mod poly;
mod prime;
mod ring;
mod sparse;

pub use number::Number;
pub(crate) use number::{IntoNumber, Numbers, export_natural};
pub(crate) use number_field::{Irrational, common_field};
pub(crate) use prime::{PrimeField, integers};
#[cfg(test)]
pub(crate) use ring::check_axioms;
pub(crate) use ring::{Field, Ring};
pub(crate) use sparse::{Monomial, Sparse, SparseRing};
