//! Exact rings and their elements: numbers, prime fields, polynomials and matrices.

mod jets;
pub(crate) mod lanes;
pub(crate) mod linear;
mod number;
pub(crate) mod poly;
mod prime;
mod ring;
mod scaled;
mod sparse;

pub(crate) use jets::Jets;
pub use number::Number;
pub(crate) use number::{
    IntoNumber, Irrational, Numbers, Surd, common_field, export_natural, joined,
};
pub(crate) use prime::{PrimeField, integers, wide_dot};
#[cfg(test)]
pub(crate) use ring::check_axioms;
pub(crate) use ring::{Field, Ring};
pub(crate) use scaled::{ScaledPolynomial, ScaledRing};
pub(crate) use sparse::{Monomial, Sparse, SparseRing, monomials_of_degree};

/// `array::from_fn` for inner loops. The standard one is not inlined from another codegen unit.
#[inline(always)]
pub(crate) fn array_of<T: Copy + Default, const N: usize>(entry: impl Fn(usize) -> T) -> [T; N] {
    let mut array = [T::default(); N];
    #[expect(clippy::needless_range_loop, reason = "a range needs no adapter to be inlined")]
    for i in 0..N {
        array[i] = entry(i);
    }
    array
}
