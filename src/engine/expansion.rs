//! The expanded equations that the Gröbner engine reads.

use super::symbolic::homotopy_work;
use crate::arith::{
    Field, IntoNumber, Number, Numbers, PrimeField, Ring, ScaledPolynomial, ScaledRing, Sparse,
    SparseRing,
};
use crate::program::{Program, Step};

/// The most terms of one expanded step.
pub(super) const MAX_TERMS: usize = 500_000;

/// So many equations for each variable are tried for a substitution, at one pass over all each.
const TRIED_PER_VARIABLE: usize = 4;

/// Fewer terms than this expand in a few milliseconds.
const FEW_TERMS: usize = 2_000;
/// One term costs the Gröbner engine about as much as this many units of the homotopy's work.
const WORK_PER_TERM: f64 = 20.0;

/// The number of terms from which the homotopy is faster than the expansion, if it is in range.
pub(super) fn crossover(equations: &Program, weights: &[u32]) -> Option<usize> {
    let terms = (homotopy_work(equations, weights)? / WORK_PER_TERM) as usize;
    (terms < MAX_TERMS).then_some(terms.max(FEW_TERMS))
}

/// Generators of the ideal with whole coefficients, which every prime can reduce; `None` past the
/// limit.
pub(super) fn expand(
    equations: &Program,
    weights: &[u32],
    field: Option<PrimeField>,
    max_terms: usize,
) -> Option<Vec<Sparse<Number>>> {
    Some(match field {
        Some(field) => {
            let expanded = substituted(field, equations, weights, max_terms, Program::run)?;
            expanded.iter().map(|p| p.map(|c| c.into_number())).collect()
        }
        None => substituted(Numbers, equations, weights, max_terms, run_exactly)?
            .iter()
            .map(Sparse::without_denominators)
            .collect(),
    })
}

/// A substitution brings fractions into every step, and their gcds would take most of the time.
fn run_exactly(
    program: &Program,
    ring: &SparseRing<Numbers>,
    values: &[Sparse<Number>],
) -> Option<Vec<Sparse<Number>>> {
    let input = |step: &Step| if let Step::Input(i) = *step { Some(i) } else { None };
    let read = Vec::from_iter(program.steps().iter().filter_map(input));
    if read.iter().all(|&i| values[i].denominator() == 1u32) {
        return program.run(ring, values);
    }
    let ring = ScaledRing(ring);
    let mut scaled = vec![ring.zero(); values.len()];
    read.into_iter().for_each(|i| scaled[i] = (&values[i]).into());
    Some(program.run(&ring, &scaled)?.iter().map(ScaledPolynomial::to_sparse).collect())
}

/// Expands the equations. One that gives a variable in terms of smaller monomials stays, and is
/// substituted into those of higher degree, so that no prime has to eliminate the variable again.
fn substituted<F: Field + Copy>(
    field: F,
    equations: &Program,
    weights: &[u32],
    max_terms: usize,
    run: impl Fn(&Program, &SparseRing<F>, &[Sparse<F::Element>]) -> Option<Vec<Sparse<F::Element>>>,
) -> Option<Vec<Sparse<F::Element>>> {
    let ring = SparseRing::new(field, weights.len(), max_terms);
    let (degrees, variables) = (equations.degree_bounds(weights), ring.variables());
    let heaviest = weights.iter().copied().max().map_or(0, u64::from);
    let (mut light, mut heavy): (Vec<_>, Vec<_>) =
        (0..degrees.len()).partition(|&i| degrees[i] <= heaviest);
    light.sort_by_key(|&i| degrees[i]);
    heavy.extend(light.drain(light.len().min(TRIED_PER_VARIABLE * weights.len())..));
    let (mut values, mut expanded) = (variables.clone(), Vec::new());
    for index in light {
        let equation = run(&equations.select([index]), &ring, &values)?.pop()?;
        if let Some((variable, slope)) = leading_variable(&equation, weights) {
            let monic = ring.mul(&equation, &ring.constant(field.inverse(slope)?));
            // Earlier values may hold the variable. They then keep it, which is still right.
            values[variable] = ring.sub(&variables[variable], &monic);
        }
        expanded.push(equation);
    }
    expanded.extend(run(&equations.select(heavy), &ring, &values)?);
    (!ring.is_exhausted()).then_some(expanded)
}

/// The last variable that is a term of the highest weighted degree, with its coefficient.
fn leading_variable<'a, E: Clone>(
    polynomial: &'a Sparse<E>,
    weights: &[u32],
) -> Option<(usize, &'a E)> {
    let degree = polynomial.degree(weights)?;
    polynomial.terms().iter().rev().find_map(|(monomial, coefficient)| {
        let variable = monomial.iter().position(|&exponent| exponent > 0)?;
        let is_leading =
            monomial.iter().sum::<u32>() == 1 && u64::from(weights[variable]) == degree;
        is_leading.then_some((variable, coefficient))
    })
}
