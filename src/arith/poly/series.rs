//! Truncated power series.

use super::{Poly, PolyRing, inherit_addition};
use crate::arith::prime::PrimeField;
use crate::arith::ring::{Field, Ring};

/// The polynomials modulo T^precision, for a positive precision.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Series {
    pub(super) ring: PolyRing,
    precision: usize,
}

impl Series {
    pub fn new(field: PrimeField, precision: usize) -> Self {
        Self { ring: PolyRing::new(field), precision }
    }

    pub fn precision(&self) -> usize {
        self.precision
    }

    /// The steps of a Newton iteration from one correct term: pairs of the precision known and the
    /// precision reached, which is at most twice as large.
    pub fn doublings(precision: usize) -> impl Iterator<Item = (usize, usize)> {
        let steps = precision.next_power_of_two().ilog2();
        (0..steps).rev().map(move |k| (precision.div_ceil(2 << k), precision.div_ceil(1 << k)))
    }

    /// Newton's iteration. `None` if the constant term is zero.
    pub fn inverse(&self, a: &Poly) -> Option<Poly> {
        let ring = &self.ring;
        let start = Poly::constant(ring.field.inverse(&a.coefficient(0))?);
        Some(Self::doublings(self.precision).fold(start, |inverse, (known, next)| {
            let error = ring.mul_low(a, &inverse, next).shifted_down(known);
            ring.sub(&inverse, &ring.mul_low(&error, &inverse, next - known).shifted_up(known))
        }))
    }

    /// The series a with a(0) = 1 and a′/a = `slope`, by Newton's iteration for the exponential.
    /// `None` if the precision passes the characteristic.
    pub fn exp_integral(&self, slope: &Poly) -> Option<Poly> {
        let (ring, field) = (&self.ring, &self.ring.field);
        let p = field.modulus();
        if self.precision as u64 > p {
            return None;
        }
        let mut inverses = vec![0, 1];
        for k in 2..self.precision as u64 {
            inverses.push(field.mul(&(p - p / k), &inverses[(p % k) as usize]));
        }
        Self::doublings(self.precision).try_fold(ring.one(), |a, (known, next)| {
            let defect = ring.sub(&ring.mul_low(slope, &a, next - 1), &ring.derivative(&a));
            let rest = Self::new(*field, next - known);
            let defect = rest.mul(&defect.shifted_down(known - 1), &rest.inverse(&a)?);
            let integral = defect.0.iter().zip(&inverses[known..]).map(|(c, k)| field.mul(c, k));
            Some(ring.add(&a, &rest.mul(&Poly::new(integral.collect()), &a).shifted_up(known)))
        })
    }
}

impl Ring for Series {
    inherit_addition!();

    fn mul(&self, a: &Poly, b: &Poly) -> Poly {
        self.ring.mul_low(a, b, self.precision)
    }

    fn dot(&self, a: &[Poly], b: &[Poly]) -> Poly {
        self.ring.dot_low(a, b, self.precision)
    }
}
