//! Roots and irreducible factors, by the method of Cantor and Zassenhaus (1981).
//!
//! Every list is sorted, so no result depends on the random choices.

use super::{Poly, PolyRing, Quotient};
use crate::arith::ring::Ring;
use crate::context::Context;

/// At up to this many points, Horner's rule beats a tree of remainders.
const HORNER_POINTS: usize = 32;

impl PolyRing {
    /// The roots in the field of a nonzero polynomial, each once, in ascending order.
    pub fn roots(&self, a: &Poly) -> Vec<u64> {
        let (quotient, t) = (Quotient::new(self.field, a), Poly::variable());
        let power = quotient.pow(&quotient.reduce(&t), self.field.modulus());
        let linear = self.equal_degree_factors(self.gcd(a, &self.sub(&power, &t)), 1);
        let mut roots = Vec::from_iter(linear.iter().map(|own| self.field.neg(&own.0[0])));
        roots.sort_unstable();
        roots
    }

    /// The roots of a nonzero polynomial with their repeats, in ascending order. `None` unless they
    /// all lie in the field.
    pub fn all_roots(&self, a: &Poly) -> Option<Vec<u64>> {
        let mut all = Vec::new();
        for (factor, exponent) in self.square_free_decomposition(a) {
            all.extend(self.roots(&factor).repeat(exponent));
        }
        all.sort_unstable();
        (all.len() == a.degree()).then_some(all)
    }

    /// The monic irreducible factors of a nonzero polynomial, each with its exponent.
    pub fn factors(&self, a: &Poly) -> Vec<(Poly, usize)> {
        let mut all = Vec::new();
        for (square_free, exponent) in self.square_free_decomposition(a) {
            for (product, degree) in self.distinct_degree_factors(&square_free) {
                let factors = self.equal_degree_factors(product, degree);
                all.extend(factors.into_iter().map(|factor| (factor, exponent)));
            }
        }
        all.sort_by(|(a, _), (b, _)| (a.degree(), &a.0).cmp(&(b.degree(), &b.0)));
        all
    }

    /// For each point, the values of all the polynomials.
    pub fn values_at(&self, polynomials: &[Poly], points: &[u64]) -> Vec<Vec<u64>> {
        if points.len() <= HORNER_POINTS {
            let values = |&t: &u64| polynomials.iter().map(|a| self.evaluate(a, t)).collect();
            return points.iter().map(values).collect();
        }
        let in_half = |half: &[u64]| {
            let vanishing = self.product(half.iter().map(|&t| self.linear(t)));
            let remainders = polynomials.iter().map(|a| self.rem(a, &vanishing));
            self.values_at(&Vec::from_iter(remainders), half)
        };
        points.chunks(points.len().div_ceil(2)).flat_map(in_half).collect()
    }

    /// For each degree, the product of the irreducible factors of a monic, square-free polynomial
    /// that have it.
    fn distinct_degree_factors(&self, a: &Poly) -> Vec<(Poly, usize)> {
        let (mut rest, mut products) = (Quotient::new(self.field, a), Vec::new());
        let (mut power, mut degree) = (Poly::variable(), 1);
        while rest.modulus().degree() >= 2 * degree {
            power = rest.pow(&rest.reduce(&power), self.field.modulus());
            let product = self.gcd(rest.modulus(), &self.sub(&power, &Poly::variable()));
            if product.degree() > 0 {
                rest = Quotient::new(self.field, &self.div(rest.modulus(), &product));
                products.push((product, degree));
            }
            degree += 1;
        }
        let last = rest.modulus();
        products.extend((last.degree() > 0).then(|| (last.clone(), last.degree())));
        products
    }

    /// The factors of a monic product of distinct irreducible polynomials of this degree.
    ///
    /// Modulo each, the trace of a random element is a random constant. That is a nonzero square
    /// for about half of them, in characteristic 2 as well.
    fn equal_degree_factors(&self, product: Poly, degree: usize) -> Vec<Poly> {
        let (prime, mut random) = (self.field.modulus(), Context::seeded(0).random("factors"));
        let (mut pending, mut factors) = (vec![product], Vec::new());
        while let Some(a) = pending.pop() {
            if a.degree() <= degree {
                factors.extend((a.degree() > 0).then_some(a));
                continue;
            }
            let quotient = Quotient::new(self.field, &a);
            let element = Poly::new(self.field.random_point(a.degree(), &mut random));
            let trace = (1..degree)
                .fold(element.clone(), |sum, _| self.add(&quotient.pow(&sum, prime), &element));
            let common = self.gcd(&a, &self.sub(&quotient.pow(&trace, prime / 2), &self.one()));
            pending.extend([self.div(&a, &common), common]);
        }
        factors
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::PrimeField;

    fn ring(prime: u64) -> PolyRing {
        PolyRing::new(PrimeField::new(prime).unwrap())
    }

    #[test]
    fn the_roots_are_those_that_a_search_finds() {
        let mut random = Context::seeded(1).random("test");
        for (prime, length) in [(2, 1), (2, 9), (3, 20), (7, 5), (101, 80)] {
            for _ in 0..20 {
                let (ring, all) = (ring(prime), Vec::from_iter(0..prime));
                let a = Poly::new([ring.field.random_point(length, &mut random), vec![1]].concat());
                let values = ring.values_at(std::slice::from_ref(&a), &all);
                assert!(all.iter().all(|&t| values[t as usize] == [ring.evaluate(&a, t)]));
                let zeros = all.into_iter().filter(|&t| values[t as usize] == [0]);
                assert_eq!(ring.roots(&a), Vec::from_iter(zeros));
            }
        }
    }

    #[test]
    fn planted_roots_come_back_with_their_repeats() {
        let (ring, roots) = (ring((1 << 61) - 1), vec![0, 0, 5, 5, 5, 1 << 40, 1 << 60]);
        let split = ring.product(roots.iter().map(|&t| ring.linear(t)));
        assert_eq!(ring.all_roots(&split), Some(roots));
        assert_eq!(ring.all_roots(&ring.mul(&split, &Poly::new(vec![1, 0, 1]))), None);
        assert_eq!(ring.all_roots(&ring.integer(3)), Some(Vec::new()));
    }

    #[test]
    fn the_polynomial_of_a_finite_field_has_as_many_factors_as_gauss_counted() {
        for (prime, degree, counts) in
            [(2, 6, vec![2, 1, 2, 0, 0, 9]), (3, 4, vec![3, 3, 0, 18]), (5, 2, vec![5, 10])]
        {
            let ring = ring(prime);
            let all = ring.sub(&ring.pow(&Poly::variable(), prime.pow(degree)), &Poly::variable());
            let (factors, exponents): (Vec<_>, Vec<_>) =
                ring.factors(&ring.pow(&all, 2)).into_iter().unzip();
            let count = |d: u32| factors.iter().filter(|a| a.degree() == d as usize).count();
            assert_eq!(Vec::from_iter((1..=degree).map(count)), counts);
            assert!(exponents.iter().all(|&exponent| exponent == 2));
            assert_eq!(ring.product(factors), all);
        }
    }
}
