//! The expanded equations that the Gröbner engine reads.

use malachite_base::num::arithmetic::traits::Lcm;
use malachite_nz::natural::Natural;

use super::composable::homotopy_work;
use crate::arith::{IntoNumber, Number, Numbers, PrimeField, Sparse};
use crate::program::Program;

/// The most terms of one expanded step.
pub(super) const MAX_TERMS: usize = 500_000;

/// Fewer terms than this expand in a few milliseconds.
const FEW_TERMS: usize = 2_000;
/// One term costs the Gröbner engine about as much as this many units of the homotopy's work.
const WORK_PER_TERM: f64 = 20.0;

/// The number of terms from which the homotopy is faster than the expansion, if it is in range.
pub(super) fn crossover(equations: &Program, weights: &[u32]) -> Option<usize> {
    let terms = (homotopy_work(equations, weights)? / WORK_PER_TERM) as usize;
    (terms < MAX_TERMS).then_some(terms.max(FEW_TERMS))
}

/// The equations with whole coefficients, which every prime can reduce; `None` past the limit.
pub(super) fn expand(
    equations: &Program,
    field: Option<PrimeField>,
    max_terms: usize,
) -> Option<Vec<Sparse<Number>>> {
    Some(match field {
        Some(field) => equations
            .expand_over(field, max_terms)?
            .iter()
            .map(|p| mapped(p, |c| c.into_number()))
            .collect(),
        None => equations.expand_over(Numbers, max_terms)?.iter().map(clear_denominators).collect(),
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
