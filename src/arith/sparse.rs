//! Expanded polynomials in several variables.

use std::cell::Cell;
use std::sync::Arc;

use malachite_base::num::arithmetic::traits::Lcm;
use malachite_nz::natural::Natural;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::number::{IntoNumber, Number};
use super::ring::{Field, Ring};
use crate::context::Observer;

/// One exponent for each variable.
pub(crate) type Monomial = SmallVec<[u32; 10]>;

/// The monomials of exactly this weighted degree, in descending lexicographic order.
pub(crate) fn monomials_of_degree(weights: &[u32], degree: u32) -> Vec<Monomial> {
    // reachable[i][d] says whether the weights from i on can make up the degree d.
    let mut reachable = vec![(0..=degree).map(|d| d == 0).collect::<Vec<_>>(); weights.len() + 1];
    for (i, weight) in weights.iter().map(|&weight| weight as usize).enumerate().rev() {
        for d in 1..=degree as usize {
            reachable[i][d] = reachable[i + 1][d] || d >= weight && reachable[i][d - weight];
        }
    }
    let mut partial: Vec<(Monomial, u32)> = vec![(smallvec![0; weights.len()], degree)];
    for (i, weight) in weights.iter().enumerate() {
        let mut extended = Vec::new();
        for (mut monomial, left) in partial {
            for exponent in (0..=left / weight).rev() {
                monomial[i] = exponent;
                if reachable[i + 1][(left - exponent * weight) as usize] {
                    extended.push((monomial.clone(), left - exponent * weight));
                }
            }
        }
        partial = extended;
    }
    partial.into_iter().filter(|(_, left)| *left == 0).map(|(monomial, _)| monomial).collect()
}

/// Nonzero terms in descending lexicographic order of their monomials.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Sparse<E> {
    terms: Vec<(Monomial, E)>,
}

impl<E: Clone> Sparse<E> {
    /// The sum of the terms, which may come in any order and repeat monomials.
    pub fn from_terms<F: Field<Element = E>>(
        field: &F,
        terms: impl IntoIterator<Item = (Monomial, E)>,
    ) -> Self {
        Self { terms: field.collect_terms(terms.into_iter().collect(), |a, b| b.cmp(a)) }
    }

    pub fn terms(&self) -> &[(Monomial, E)] {
        &self.terms
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The polynomial with the images of the coefficients, which must not be zero.
    pub fn map<T>(&self, image: impl Fn(&E) -> T) -> Sparse<T> {
        Sparse { terms: self.terms.iter().map(|(m, c)| (m.clone(), image(c))).collect() }
    }

    /// The weighted degree, or `None` for zero.
    pub fn degree(&self, weights: &[u32]) -> Option<u64> {
        let degree = |monomial: &Monomial| {
            monomial.iter().zip(weights).map(|(&e, &w)| u64::from(e) * u64::from(w)).sum()
        };
        self.terms.iter().map(|(monomial, _)| degree(monomial)).max()
    }
}

impl Sparse<Number> {
    /// The least common denominator of the coefficients.
    pub fn denominator(&self) -> Natural {
        let coordinates = self.terms.iter().flat_map(|(_, c)| c.coordinates());
        coordinates.map(|c| c.denominator_ref()).fold(Natural::from(1u32), Lcm::lcm)
    }

    /// The least multiple with whole coefficients.
    pub fn without_denominators(&self) -> Self {
        let scale = self.denominator().into_number();
        self.map(|c| c * &scale)
    }
}

/// Polynomials over a field, with a budget on their size.
///
/// Past the budget every product is zero and [`Self::is_exhausted`] is true, so a whole program
/// can run before one check.
pub(crate) struct SparseRing<F> {
    field: F,
    variables: usize,
    max_terms: usize,
    exhausted: Cell<bool>,
    observer: Option<Arc<dyn Observer>>,
}

/// A product may cost this many coefficient operations for each term of the budget.
const WORK_PER_TERM: usize = 64;

impl<F: Field> SparseRing<F> {
    pub fn new(field: F, variables: usize, max_terms: usize) -> Self {
        Self { field, variables, max_terms, exhausted: Cell::new(false), observer: None }
    }

    /// The same ring, whose budget also ends once the observer asks to stop.
    pub fn watched(self, observer: Arc<dyn Observer>) -> Self {
        Self { observer: Some(observer), ..self }
    }

    pub fn max_terms(&self) -> usize {
        self.max_terms
    }

    pub fn is_exhausted(&self) -> bool {
        if self.observer.as_ref().is_some_and(|observer| observer.cancelled()) {
            self.exhausted.set(true);
        }
        self.exhausted.get()
    }

    /// Notes that the budget is passed, and gives zero.
    pub fn exhaust(&self) -> Sparse<F::Element> {
        self.exhausted.set(true);
        self.zero()
    }

    pub fn constant(&self, value: F::Element) -> Sparse<F::Element> {
        Sparse::from_terms(&self.field, [(smallvec![0; self.variables], value)])
    }

    pub fn variables(&self) -> Vec<Sparse<F::Element>> {
        let unit = |i| (0..self.variables).map(|j| u32::from(i == j)).collect();
        (0..self.variables).map(|i| Sparse { terms: vec![(unit(i), self.field.one())] }).collect()
    }

    /// `None` if the product passes the budget.
    fn bounded_product(
        &self,
        a: &Sparse<F::Element>,
        b: &Sparse<F::Element>,
    ) -> Option<Sparse<F::Element>> {
        let work = a.terms.len().saturating_mul(b.terms.len());
        if self.is_exhausted() || work > self.max_terms.saturating_mul(WORK_PER_TERM) {
            return None;
        }
        let product = |(m, c): &(Monomial, F::Element), (n, d): &(Monomial, F::Element)| {
            let mut monomial = Monomial::from_slice(m);
            for (sum, exponent) in monomial.iter_mut().zip(n) {
                *sum = sum.checked_add(*exponent)?;
            }
            Some((monomial, self.field.mul(c, d)))
        };
        let (short, long) = if a.terms.len() < b.terms.len() { (a, b) } else { (b, a) };
        if let [term] = short.terms.as_slice() {
            let terms: Option<_> = long.terms.iter().map(|other| product(term, other)).collect();
            return Some(Sparse { terms: terms? });
        }
        let mut sums = FxHashMap::default();
        for term in &short.terms {
            for other in &long.terms {
                let (monomial, value) = product(term, other)?;
                sums.entry(monomial)
                    .and_modify(|sum| *sum = self.field.add(sum, &value))
                    .or_insert(value);
            }
            if sums.len() > self.max_terms || self.is_exhausted() {
                return None;
            }
        }
        Some(Sparse::from_terms(&self.field, sums))
    }
}

impl<F: Field> Ring for SparseRing<F> {
    type Element = Sparse<F::Element>;

    fn integer(&self, value: i64) -> Self::Element {
        self.constant(self.field.integer(value))
    }

    fn number(&self, value: &Number) -> Option<Self::Element> {
        Some(self.constant(self.field.number(value)?))
    }

    fn zero(&self) -> Self::Element {
        Sparse { terms: Vec::new() }
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.signed_sum([(a, false), (b, false)].into_iter())
    }

    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.signed_sum([(a, false), (b, true)].into_iter())
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.bounded_product(a, b).unwrap_or_else(|| self.exhaust())
    }

    fn signed_sum<'a>(
        &self,
        terms: impl Iterator<Item = (&'a Self::Element, bool)>,
    ) -> Self::Element {
        let signed = terms.flat_map(|(polynomial, negated)| {
            let signed = move |c: &F::Element| if negated { self.field.neg(c) } else { c.clone() };
            polynomial.terms.iter().map(move |(m, c)| (Monomial::from_slice(m), signed(c)))
        });
        Sparse::from_terms(&self.field, signed)
    }
}

#[cfg(test)]
mod tests {
    use super::super::number::Numbers;
    use super::super::ring::check_axioms;
    use super::*;

    #[test]
    fn satisfies_the_axioms_and_keeps_its_budget() {
        let ring = SparseRing::new(Numbers, 2, 100);
        let mut samples = ring.variables();
        samples.push(ring.add(&ring.sum(&samples), &ring.integer(-4)));
        check_axioms(&ring, &samples, |a, b| a == b);
        assert_eq!(ring.pow(&samples[2], 12).terms().len(), 91);
        assert!(!ring.is_exhausted());
        ring.pow(&samples[2], 13);
        assert!(ring.is_exhausted());
    }
}
