//! The expanded equations that the Gröbner engine reads.

use malachite_base::num::arithmetic::traits::Lcm;
use malachite_nz::natural::Natural;

use crate::arith::{IntoNumber, Number, Numbers, PrimeField, Sparse};
use crate::program::Program;

/// The most terms of one expanded step.
pub(super) const MAX_TERMS: usize = 500_000;

/// The equations with whole coefficients, which every prime can reduce; `None` past the limit.
pub(super) fn expand(
    equations: &Program,
    field: Option<PrimeField>,
) -> Option<Vec<Sparse<Number>>> {
    Some(match field {
        Some(field) => equations
            .expand_over(field, MAX_TERMS)?
            .iter()
            .map(|p| mapped(p, |c| c.into_number()))
            .collect(),
        None => equations.expand_over(Numbers, MAX_TERMS)?.iter().map(clear_denominators).collect(),
    })
}

fn clear_denominators(polynomial: &Sparse<Number>) -> Sparse<Number> {
    let coordinates =
        polynomial.terms().iter().flat_map(|(_, coefficient)| coefficient.coordinates());
    let scale = coordinates
        .fold(Natural::from(1u32), |scale, c| scale.lcm(c.denominator_ref()))
        .into_number();
    mapped(polynomial, |coefficient| coefficient * &scale)
}

fn mapped<E: Clone>(polynomial: &Sparse<E>, map: impl Fn(&E) -> Number) -> Sparse<Number> {
    Sparse::from_terms(
        &Numbers,
        polynomial.terms().iter().map(|(monomial, c)| (monomial.clone(), map(c))),
    )
}
