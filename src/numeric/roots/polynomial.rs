//! Univariate polynomials that can be evaluated in balls at any precision.

use std::sync::OnceLock;

use crate::arith::{Number, Numbers, Ring};
use crate::numeric::ball::{Ball, Balls, Magnitude};

/// A polynomial with exact or enclosed coefficients, constant term first.
pub(crate) struct BallPolynomial {
    coefficients: Definition,
    /// Bounds on the binary logarithms of the coefficients.
    log_sizes: OnceLock<Vec<f64>>,
}

enum Definition {
    /// With their images at 2^k bits, made on demand.
    Exact(Vec<Number>, Vec<OnceLock<Vec<Ball>>>),
    /// With the precision at which they were computed.
    Enclosed(Vec<Ball>, u64),
}

impl BallPolynomial {
    pub fn exact(coefficients: Vec<Number>) -> Self {
        Self::new(Definition::Exact(coefficients, vec![OnceLock::new(); u64::BITS as usize]))
    }

    pub fn enclosed(ring: &Balls, coefficients: Vec<Ball>) -> Self {
        Self::new(Definition::Enclosed(coefficients, ring.bits()))
    }

    fn new(coefficients: Definition) -> Self {
        Self { coefficients, log_sizes: OnceLock::new() }
    }

    fn log_sizes(&self) -> &[f64] {
        let log_size = |c: &Ball| c.size().max(c.radius()).exponent() as f64 + 1.0;
        self.log_sizes.get_or_init(|| self.coefficients(0).iter().map(log_size).collect())
    }

    pub(super) fn is_exact(&self) -> bool {
        matches!(self.coefficients, Definition::Exact(..))
    }

    /// The number of bits that the coefficients hold.
    pub(super) fn height(&self) -> u64 {
        match &self.coefficients {
            Definition::Exact(exact, _) => exact.iter().map(Number::bits).max().unwrap_or(0),
            Definition::Enclosed(_, bits) => *bits,
        }
    }

    /// The coefficients to at least `bits`, as far as they are known.
    pub(super) fn coefficients(&self, bits: u64) -> &[Ball] {
        match &self.coefficients {
            Definition::Exact(exact, images) => {
                let ring = Balls::new(bits.max(192).next_power_of_two());
                images[ring.bits().ilog2() as usize]
                    .get_or_init(|| exact.iter().map(|c| ring.embed(c)).collect())
            }
            Definition::Enclosed(balls, _) => balls,
        }
    }

    pub(super) fn derivative(&self) -> Self {
        match &self.coefficients {
            Definition::Exact(exact, _) => Self::exact(Numbers.differentiate(exact)),
            Definition::Enclosed(balls, bits) => {
                let ring = Balls::new(*bits);
                Self::enclosed(&ring, ring.differentiate(balls))
            }
        }
    }

    /// The precision at which evaluation near `point` is off by about `error`.
    pub fn precision(&self, point: &Ball, error: Magnitude) -> u64 {
        let sizes = self.log_sizes();
        let top = largest_term(sizes, log_size(point)) as i64;
        (top - error.exponent()).max(32) as u64 + u64::from((sizes.len() + 1).ilog2())
    }
}

fn log_size(point: &Ball) -> f64 {
    point.upper().log2().max(-1e12)
}

/// The binary logarithm of the largest term, roughly.
fn largest_term(log_sizes: &[f64], log_point: f64) -> f64 {
    let terms = log_sizes.iter().zip(0..).map(|(size, k)| size + f64::from(k) * log_point);
    terms.fold(-1e15, |top, term| if term > top { term } else { top })
}

/// The first powers of a point, for evaluation by baby steps and giant steps.
///
/// Nearly all the work is then in dot products with the coefficients, which are cheap.
pub(crate) struct Powers {
    babies: Vec<Ball>,
    giant: Ball,
}

impl Powers {
    /// Prepares for polynomials with about `terms` coefficients in all.
    pub fn new(ring: &Balls, point: &Ball, terms: usize) -> Self {
        let (mut babies, mut giant) = (Vec::new(), point.clone());
        if terms > 16 {
            babies.push(ring.one());
            while babies.len() < terms.isqrt() {
                let next = ring.mul(&giant, point);
                babies.push(std::mem::replace(&mut giant, next));
            }
        }
        Self { babies, giant }
    }

    pub fn evaluate(&self, ring: &Balls, polynomial: &BallPolynomial) -> Ball {
        let coefficients = polynomial.coefficients(ring.bits());
        let Some(point) = self.babies.get(1) else {
            return ring.horner(coefficients, &self.giant);
        };
        let (log_point, length) = (log_size(point), self.babies.len());
        let sizes = polynomial.log_sizes();
        let top = largest_term(sizes, log_point);
        let block = |(k, (block, sizes)): (usize, (&[Ball], &[f64]))| {
            let below = top - largest_term(sizes, log_point) - (k * length) as f64 * log_point;
            Balls::new(ring.bits().saturating_sub(below as u64).max(8)).dot(block, &self.babies)
        };
        let blocks = coefficients.chunks(length).zip(sizes.chunks(length));
        let blocks: Vec<Ball> = blocks.enumerate().map(block).collect();
        ring.horner(&blocks, &self.giant)
    }
}
