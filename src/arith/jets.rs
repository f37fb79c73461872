//! Power series in several variables, cut after one degree.

use rustc_hash::FxHashMap;

use super::number::Number;
use super::ring::Ring;

/// An element lists its coefficients by degree, so those of 1, x_1, …, x_n come first.
pub(crate) struct Jets<'a, R> {
    ring: &'a R,
    /// Entry (i, j) is the index of the product of two monomials, as far as it is not cut.
    products: Vec<Vec<usize>>,
}

impl<'a, R: Ring<Element: PartialEq>> Jets<'a, R> {
    pub fn new(ring: &'a R, variables: usize, order: usize) -> Self {
        // A monomial is the ascending list of its factors. They come in order of degree.
        let mut monomials: Vec<Vec<usize>> = vec![Vec::new()];
        let mut next = 0;
        while let Some(monomial) = monomials.get(next).filter(|m| m.len() < order).cloned() {
            let factors = monomial.last().copied().unwrap_or(0)..variables;
            monomials.extend(factors.map(|i| [&monomial[..], &[i]].concat()));
            next += 1;
        }
        let index: FxHashMap<_, _> = monomials.iter().zip(0..).collect();
        let product = |a: &[usize], b: &[usize]| {
            let mut factors = [a, b].concat();
            factors.sort_unstable();
            index.get(&factors).copied()
        };
        let row = |a: &Vec<usize>| monomials.iter().map_while(|b| product(a, b)).collect();
        Self { ring, products: monomials.iter().map(row).collect() }
    }

    pub fn constant(&self, value: R::Element) -> Vec<R::Element> {
        let mut series = vec![self.ring.zero(); self.products.len()];
        series[0] = value;
        series
    }

    pub fn monomial(&self, index: usize) -> Vec<R::Element> {
        let mut series = self.one();
        series.swap(0, index);
        series
    }
}

impl<R: Ring<Element: PartialEq>> Ring for Jets<'_, R> {
    type Element = Vec<R::Element>;

    fn integer(&self, value: i64) -> Vec<R::Element> {
        self.constant(self.ring.integer(value))
    }

    fn number(&self, value: &Number) -> Option<Vec<R::Element>> {
        Some(self.constant(self.ring.number(value)?))
    }

    fn add(&self, a: &Vec<R::Element>, b: &Vec<R::Element>) -> Vec<R::Element> {
        a.iter().zip(b).map(|(a, b)| self.ring.add(a, b)).collect()
    }

    fn sub(&self, a: &Vec<R::Element>, b: &Vec<R::Element>) -> Vec<R::Element> {
        a.iter().zip(b).map(|(a, b)| self.ring.sub(a, b)).collect()
    }

    fn mul(&self, a: &Vec<R::Element>, b: &Vec<R::Element>) -> Vec<R::Element> {
        let (mut series, zero) = (self.zero(), self.ring.zero());
        for (a, products) in a.iter().zip(&self.products).filter(|(a, _)| **a != zero) {
            for (b, &k) in b.iter().zip(products).filter(|(b, _)| **b != zero) {
                series[k] = self.ring.add(&series[k], &self.ring.mul(a, b));
            }
        }
        series
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::{PrimeField, check_axioms};
    use crate::context::Context;

    #[test]
    fn satisfies_the_axioms() {
        let (field, mut random) =
            (PrimeField::new(101).unwrap(), Context::seeded(1).random("test"));
        let samples = [(); 3].map(|()| field.random_point(20, &mut random));
        check_axioms(&Jets::new(&field, 3, 3), &samples, |a, b| a == b);
    }
}
