//! Euclid's algorithm with the half-gcd speed-up, and what follows from it.

use std::mem::take;

use super::{Poly, PolyRing};
use crate::arith::ring::{Field, Ring};

/// The smallest drop in degree that is made by recursion on the leading coefficients.
const RECURSIVE_DROP: usize = 64;

impl PolyRing {
    /// The monic greatest common divisor; zero for two zeros.
    pub fn gcd(&self, a: &Poly, b: &Poly) -> Poly {
        self.monic(&self.descend([a.clone(), b.clone()], 0, &mut [])[0])
    }

    /// `None` if `a` and the modulus have a common factor.
    pub fn inverse_mod(&self, a: &Poly, modulus: &Poly) -> Option<Poly> {
        if modulus.degree() == 0 {
            return Some(self.zero());
        }
        let (remainder, cofactor) = self.approximant(&self.rem(a, modulus), modulus, 1);
        Some(self.scale(&cofactor, self.field.inverse(&remainder.leading())?))
    }

    /// The first remainder r of Euclid's algorithm with at most `length` coefficients, and the t
    /// with r ≡ t·a. If any fraction with such a numerator and a denominator of degree at most
    /// deg(modulus) − `length` is congruent to `a`, it equals r/t.
    ///
    /// With a power of T as the modulus this is Padé approximation.
    pub fn approximant(&self, a: &Poly, modulus: &Poly, length: usize) -> (Poly, Poly) {
        let mut cofactors = [[self.zero(), self.one()]];
        let [_, remainder] = self.descend([modulus.clone(), a.clone()], length, &mut cofactors);
        let [[_, cofactor]] = cofactors;
        (remainder, cofactor)
    }

    /// The monic polynomial of the shortest recurrence, if the sequence is twice as long as that.
    pub fn recurrence(&self, sequence: &[u64]) -> Poly {
        let reversed = Poly::new(sequence.iter().rev().copied().collect());
        let cut = self.one().shifted_up(sequence.len());
        self.monic(&self.approximant(&reversed, &cut, sequence.len() / 2).1)
    }

    pub fn is_square_free(&self, a: &Poly) -> bool {
        !a.is_zero() && self.gcd(a, &self.derivative(a)).degree() == 0
    }

    /// The coprime, monic, square-free factors of a nonzero polynomial with their exponents, by
    /// increasing exponent. Right in every characteristic.
    pub fn square_free_decomposition(&self, a: &Poly) -> Vec<(Poly, usize)> {
        let mut factors = Vec::new();
        let mut repeated = self.gcd(a, &self.derivative(a));
        let mut distinct = self.monic(&self.div(a, &repeated));
        let mut exponent = 1;
        while distinct.degree() > 0 {
            let higher = self.gcd(&repeated, &distinct);
            if higher.degree() < distinct.degree() {
                factors.push((self.div(&distinct, &higher), exponent));
            }
            repeated = self.div(&repeated, &higher);
            (distinct, exponent) = (higher, exponent + 1);
        }
        if repeated.degree() > 0 {
            // What is left is a p-th power.
            let p = self.field.modulus() as usize;
            let root = Poly(repeated.0.into_iter().step_by(p).collect());
            let of_root = self.square_free_decomposition(&root);
            factors.extend(of_root.into_iter().map(|(factor, exponent)| (factor, exponent * p)));
            factors.sort_by_key(|(_, exponent)| *exponent);
        }
        factors
    }

    /// The monic polynomial with the same roots, each simple.
    pub fn square_free_part(&self, a: &Poly) -> Poly {
        self.product(self.square_free_decomposition(a).into_iter().map(|(factor, _)| factor))
    }

    /// Runs Euclid's algorithm until the second remainder has at most `length` coefficients, and
    /// applies the same row operations to each companion pair.
    fn descend(
        &self,
        mut pair: [Poly; 2],
        length: usize,
        companions: &mut [[Poly; 2]],
    ) -> [Poly; 2] {
        while pair[1].0.len() > length {
            let (degree, next) = (pair[0].degree(), pair[1].degree());
            let drop = degree.saturating_sub(length).min(degree / 3);
            if drop >= RECURSIVE_DROP && (degree - drop..degree).contains(&next) {
                // The quotients down to that degree depend only on the top 2·drop + 1 coefficients.
                let top = pair.each_ref().map(|a| a.shifted_down(degree - 2 * drop));
                let mut columns = [[self.one(), self.zero()], [self.zero(), self.one()]];
                self.descend(top, drop, &mut columns);
                let [[a, c], [b, d]] = columns;
                let mut pairs: Vec<_> = companions.iter_mut().chain([&mut pair]).collect();
                let images = self.products_low(&pairs, &[[a, b], [c, d]], usize::MAX);
                for (pair, mut image) in pairs.iter_mut().zip(images) {
                    pair.swap_with_slice(&mut image);
                }
            } else {
                let (quotient, remainder) = self.div_rem(&pair[0], &pair[1]);
                pair = [take(&mut pair[1]), remainder];
                for [first, second] in companions.iter_mut() {
                    *first = self.sub_product(&first.0, &quotient, second, usize::MAX);
                    std::mem::swap(first, second);
                }
            }
        }
        pair
    }
}
