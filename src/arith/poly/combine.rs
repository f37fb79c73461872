//! Many linear combinations of the same polynomials, on the vector kernels.

use super::Poly;
use super::quotient::Quotient;
use crate::arith::array_of;
use crate::arith::lanes::{Encoded, LANES, LaneField, Lanes};
use crate::arith::prime::PrimeField;
use crate::arith::ring::Ring;

/// Up to this degree of the modulus, a stored matrix multiplies faster than transforms do.
const MATRIX_DEGREE: usize = 512;

/// A list of polynomials, ready to be combined.
pub(crate) struct Combiner {
    lanes: LaneField,
    /// For each run of eight powers, those coefficients of every polynomial.
    runs: Vec<Vec<Encoded>>,
}

impl Combiner {
    pub fn new(field: PrimeField, polynomials: &[Poly]) -> Self {
        let lanes = LaneField::single(field);
        let length = polynomials.iter().map(|a| a.0.len()).max().unwrap_or(0);
        let run = |first: usize| {
            let part = |a: &Poly| Lanes(array_of(|i| a.coefficient(first + i)));
            lanes.encode(&Vec::from_iter(polynomials.iter().map(part)))
        };
        Self { runs: (0..length).step_by(LANES).map(run).collect(), lanes }
    }

    /// Σ weights_i·polynomials_i. Missing weights are zero.
    pub fn combination(&self, weights: &[u64]) -> Poly {
        let weights = self.lanes.encode(&Vec::from_iter(weights.iter().map(|&c| Lanes::splat(c))));
        let runs: Vec<&[Encoded]> = self.runs.iter().map(|run| &run[..weights.len()]).collect();
        let mut sums = vec![Lanes::ZERO; runs.len()];
        self.lanes.multiply(&runs, &weights, &mut sums);
        Poly::new(sums.iter().flat_map(|sum| sum.0).collect())
    }
}

/// Multiplication by one element of a quotient ring, prepared for many products.
pub(crate) struct Multiplier<'a> {
    ring: &'a Quotient,
    factor: &'a Poly,
    /// The factor times each power of T.
    matrix: Option<Combiner>,
}

impl<'a> Multiplier<'a> {
    pub fn new(ring: &'a Quotient, factor: &'a Poly) -> Self {
        let degree = ring.modulus().degree();
        let matrix = (degree <= MATRIX_DEGREE).then(|| {
            let next = |a: &Poly| Some(ring.reduce(&a.shifted_up(1)));
            let multiples = std::iter::successors(Some(factor.clone()), next).take(degree);
            Combiner::new(ring.ring.field, &Vec::from_iter(multiples))
        });
        Self { ring, factor, matrix }
    }

    pub fn times(&self, a: &Poly) -> Poly {
        match &self.matrix {
            Some(matrix) => matrix.combination(&a.0),
            None => self.ring.mul(self.factor, a),
        }
    }
}
