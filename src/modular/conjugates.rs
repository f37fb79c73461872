//! Points in extensions of a prime field, told apart exactly. A small field has too few linear forms
//! to do that at random.

use malachite_base::num::arithmetic::traits::Lcm;

use super::points::ModularPoints;
use crate::arith::Ring;
use crate::arith::linear::{self, Matrix};
use crate::arith::poly::{Coefficients, Poly};

/// The polynomials over the prime field that vanish at a point. Two points have the same ideal
/// exactly if they are conjugate.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PointIdeal {
    /// The degree of each coordinate over the field of those before it.
    steps: Vec<usize>,
    /// Each coordinate to that power, in the monomials with lower exponents.
    relations: Matrix<u64>,
}

impl PointIdeal {
    /// The number of the conjugates.
    pub fn degree(&self) -> usize {
        self.steps.iter().product()
    }
}

impl ModularPoints {
    /// The points at the roots of each irreducible factor of q.
    pub fn conjugate_sets(&self) -> Vec<Self> {
        let factors = self.ring.cover().factors(self.q());
        factors.iter().map(|(factor, _)| self.restrict(factor)).collect()
    }

    /// The ideal of the points, whose q must be irreducible. They need not differ.
    pub fn ideal(&self) -> PointIdeal {
        let (ring, field) = (&self.ring, self.ring.cover().field());
        let (mut basis, mut steps, mut powers) = (vec![ring.one()], Vec::new(), Vec::new());
        for y in &self.y {
            let conjugates = std::iter::successors(Some(y.clone()), |a| {
                Some(ring.pow(a, field.modulus())).filter(|next| next != y)
            });
            let known = basis.len();
            let step = conjugates.count().lcm(known) / known;
            (0..known * (step - 1)).for_each(|k| basis.push(ring.mul(&basis[k], y)));
            steps.push(step);
            powers.push(ring.pow(y, step as u64));
        }
        let columns = |all: &[Poly]| {
            let row = |power| all.iter().map(|a| a.coefficient(power)).collect();
            Vec::from_iter((0..self.q().degree()).map(row))
        };
        let relations = linear::solve(field, &columns(&basis), &columns(&powers));
        PointIdeal { steps, relations: relations.expect("a tower of fields has this basis") }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::arith::PrimeField;

    #[test]
    fn the_ideals_of_the_plane_over_eight_elements_hold_each_point_once() {
        let field = PrimeField::new(2).unwrap();
        let element = |bits: u64| Poly::new((0..3).map(|k| bits >> k & 1).collect());
        let ideals = |q: Vec<u64>| {
            let point = |k: u64| vec![element(k / 8), element(k % 8)];
            let ideal = |k| ModularPoints::new(&field, &Poly::new(q.clone()), point(k)).ideal();
            BTreeSet::from_iter((0..64).map(ideal))
        };
        let all = ideals(vec![1, 1, 0, 1]);
        assert_eq!((all.len(), all.iter().map(PointIdeal::degree).sum()), (24, 64));
        assert_eq!(ideals(vec![1, 0, 1, 1]), all);
    }
}
