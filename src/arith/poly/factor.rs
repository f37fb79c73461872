//! Irreducible factors, by distinct degrees and random splitting (Cantor and Zassenhaus, 1981).

use super::quotient::Quotient;
use super::{Poly, PolyRing};
use crate::arith::ring::Ring;
use crate::context::Random;

impl PolyRing {
    /// A monic factor of the least positive degree. The polynomial must be square-free and not
    /// constant, and the prime odd.
    pub fn irreducible_factor(&self, a: &Poly, random: &mut Random) -> Poly {
        let (p, whole) = (self.field.modulus(), Quotient::new(self.field, a));
        let mut frobenius = Poly::variable();
        let lowest = (1..=a.degree() / 2).find_map(|degree| {
            frobenius = whole.pow(&frobenius, p);
            let factors = self.gcd(a, &self.sub(&frobenius, &Poly::variable()));
            (factors.degree() > 0).then_some((factors, degree))
        });
        let (mut factors, degree) = lowest.unwrap_or_else(|| (self.monic(a), a.degree()));
        while factors.degree() > degree {
            // The trace is in the prime field at each factor, and a square at about half of them.
            let ring = Quotient::new(self.field, &factors);
            let element = Poly::new(self.field.random_point(factors.degree(), random));
            let trace =
                (1..degree).fold(element.clone(), |sum, _| self.add(&ring.pow(&sum, p), &element));
            let half = self.gcd(&factors, &self.sub(&ring.pow(&trace, p / 2), &self.one()));
            if half.degree() > 0 {
                factors = half;
            }
        }
        factors
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::PrimeField;
    use crate::context::Context;

    #[test]
    fn takes_a_polynomial_apart_by_ascending_degree() {
        // The factors of T^81 − T are the irreducible polynomials of degrees 1, 2 and 4.
        let (ring, mut random) =
            (PolyRing::new(PrimeField::new(3).unwrap()), Context::seeded(1).random("test"));
        let (mut left, mut degrees) =
            (ring.sub(&ring.one().shifted_up(81), &Poly::variable()), Vec::new());
        while left.degree() > 0 {
            let factor = ring.irreducible_factor(&left, &mut random);
            assert!(ring.rem(&left, &factor).is_zero());
            left = ring.div(&left, &factor);
            degrees.push(factor.degree());
        }
        assert_eq!(degrees, [vec![1; 3], vec![2; 3], vec![4; 18]].concat());
    }
}
