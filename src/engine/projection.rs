//! The values of a map at some points, each once. Where many points share them, their resolution is
//! far shorter than that of the points, and needs far fewer primes.

use super::resolution::ModularResolution;
use crate::arith::poly::{Coefficients, Poly, Quotient};
use crate::arith::{PrimeField, Ring, linear};
use crate::modular::ModularPoints;
use crate::program::Program;

/// A map, with a linear form that is to separate its values.
#[derive(Clone)]
pub(crate) struct ImageMap {
    pub map: Program,
    pub form: Vec<i64>,
    /// A bound on the number of the values.
    pub most: usize,
}

impl ImageMap {
    /// The values at these points. Where the form does not separate some, it gives their mean.
    /// `None` for an unlucky prime.
    ///
    /// The traces of the powers of the form t expand Σ points/(T − t), and with a factor y_i they
    /// expand Σ points·y_i/(T − t).
    pub fn image(&self, field: &PrimeField, points: &ModularPoints) -> Option<ModularResolution> {
        let ModularPoints { ring: quotient, y } = points.map(&self.map)?;
        let (ring, degree) = (quotient.cover(), points.q().degree());
        let lambda = Vec::from_iter(self.form.iter().map(|&c| field.integer(c)));
        let (t, slope) = (ring.combination(&lambda, &y), ring.derivative(points.q()));
        let functional = |a: &Poly| quotient.expand(&quotient.mul(a, &slope), degree);
        let functionals = Vec::from_iter([quotient.one()].iter().chain(&y).map(functional));
        let powers = std::iter::successors(Some(quotient.one()), |a| Some(quotient.mul(a, &t)));
        let traces = powers
            .take(2 * self.most.min(degree))
            .map(|a| field.apply(&functionals, a.coefficients()));
        let sequences = linear::transpose(&Vec::from_iter(traces));
        let q = ring.recurrence(sequences.first()?);
        let (below, count) = (Quotient::new(*field, &q), q.degree());
        let numerator = |sequence: &Vec<u64>| {
            let reversed = Poly::new(sequence[..count].iter().rev().copied().collect());
            ring.mul(&reversed, &q).shifted_down(count)
        };
        let weights = numerator(&sequences[0]);
        let sizes = below.mul(&weights, &below.inverse(&below.reduce(&ring.derivative(&q)))?);
        let scale = below.inverse(&sizes)?;
        let v = sequences[1..].iter().map(|own| below.mul(&numerator(own), &scale)).collect();
        Some(ModularResolution { lambda, q, v })
    }
}
