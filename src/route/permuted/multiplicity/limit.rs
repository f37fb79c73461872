//! The limit at 0 of a point of projective space that is rational in a parameter, from its values
//! elsewhere (Cauchy interpolation; von zur Gathen and Gerhard, *Modern Computer Algebra*).

use crate::arith::poly::{Poly, PolyRing};
use crate::arith::{Field, PrimeField, Ring};
use crate::context::Random;
use crate::modular::rounds;

/// So many ways to share the nodes between numerator and denominator are tried.
const SHARES: usize = 8;

/// A vector of rational functions, as polynomials that agree with them at some nodes.
pub(super) struct SampledCurve {
    ring: PolyRing,
    /// Its roots are the nodes.
    nodes: Poly,
    coordinates: Vec<Poly>,
}

impl SampledCurve {
    pub fn new(field: PrimeField, length: usize) -> Self {
        let ring = PolyRing::new(field);
        Self { ring, nodes: ring.one(), coordinates: vec![ring.zero(); length] }
    }

    /// A node that came before is ignored.
    pub fn add(&mut self, node: u64, values: impl Iterator<Item = u64>) {
        let (ring, field) = (self.ring, self.ring.field());
        let Some(scale) = field.inverse(&ring.evaluate(&self.nodes, node)) else { return };
        for (known, value) in self.coordinates.iter_mut().zip(values) {
            let defect = field.sub(&value, &ring.evaluate(known, node));
            *known = ring.add(known, &ring.scale(&self.nodes, field.mul(&defect, &scale)));
        }
        self.nodes = ring.mul(&self.nodes, &ring.linear(node));
    }

    /// The numerators over the common denominator, at 0. `None` until spare nodes confirm them.
    pub fn limit(&self, random: &mut Random) -> Option<Vec<u64>> {
        let (ring, count) = (self.ring, self.nodes.degree());
        let room = count.checked_sub(rounds(ring.field(), SHARES as u64) + 1)?;
        let weights = ring.field().random_point(self.coordinates.len(), random);
        let combined = ring.combination(&weights, &self.coordinates);
        (1..=room).rev().step_by(room.div_ceil(SHARES).max(1)).find_map(|length| {
            let (_, denominator) = ring.approximant(&combined, &self.nodes, length);
            let at_zero = |coordinate: &Poly| {
                let numerator = ring.rem(&ring.mul(coordinate, &denominator), &self.nodes);
                (numerator.degree() + denominator.degree() < room).then(|| numerator.coefficient(0))
            };
            at_zero(&combined)?;
            self.coordinates.iter().map(at_zero).collect()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Context;

    #[test]
    fn a_pole_at_zero_leaves_the_coordinates_that_have_it() {
        let (field, mut random) =
            (PrimeField::new(65521).unwrap(), Context::seeded(1).random("test"));
        let mut curve = SampledCurve::new(field, 3);
        for t in 1..=16 {
            // (1, (t³ + 2)/(t·(t + 1)), 6/t) tends to (0 : 1 : 3).
            let over = |a: u64, b: u64| field.mul(&a, &field.inverse(&b).unwrap());
            curve.add(t, [1, over(t.pow(3) + 2, t * (t + 1)), over(6, t)].into_iter());
            assert!(t > 6 || curve.limit(&mut random).is_none());
        }
        let limit = curve.limit(&mut random).unwrap();
        assert!(limit[0] == 0 && limit[1] != 0 && limit[2] == field.mul(&3, &limit[1]));
    }
}
