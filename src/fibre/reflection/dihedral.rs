//! Fibres of I2(m), in closed form.
//!
//! With z = x + iy and w = x − iy the invariants are zw and (z^m + w^m)/2, so z^m and w^m are the
//! roots of a quadratic. Its discriminant vanishes on the mirrors.

use num_bigint::BigUint;

use super::fibres::{FactorLabel, FactorPoint};
use crate::arith::{Field, Ring};
use crate::group::Kind;
use crate::numeric::ball::{Ball, Balls};

pub(super) struct Dihedral(pub u32);

impl Dihedral {
    pub fn classify<F: Field>(&self, field: &F, y: &[F::Element]) -> FactorLabel {
        let corank = match field.is_zero(&self.discriminant(field, y)) {
            false => 0,
            true => 1 + usize::from(field.is_zero(&y[0])),
        };
        FactorLabel { corank, pattern: Vec::new() }
    }

    pub fn stabilizer_order(&self, stratum: &FactorLabel) -> BigUint {
        [1, 2, 2 * u64::from(self.0)][stratum.corank].into()
    }

    /// `None` if y is not accurate enough.
    pub fn locate(
        &self,
        ring: &Balls,
        y: &[Ball],
        corank: usize,
        is_real: bool,
    ) -> Option<FactorPoint> {
        match corank {
            0 => self.off_mirrors(ring, y, is_real),
            1 => self.on_a_mirror(ring, y, is_real),
            _ => {
                let mirrors = Kind::Dihedral(self.0).simple_reflections();
                Some(FactorPoint { point: vec![Ball::zero(); 2], real: true, mirrors })
            }
        }
    }

    fn discriminant<R: Ring>(&self, ring: &R, y: &[R::Element]) -> R::Element {
        ring.sub(&ring.mul(&y[1], &y[1]), &ring.pow(&y[0], self.0.into()))
    }

    fn off_mirrors(&self, ring: &Balls, y: &[Ball], is_real: bool) -> Option<FactorPoint> {
        let discriminant = self.discriminant(ring, y);
        let offset = ring.sqrt(&discriminant);
        let (plus, minus) = (ring.add(&y[1], &offset), ring.sub(&y[1], &offset));
        // A negative discriminant needs |zw| > 0, whose sign tells the real orbits.
        let is_negative = is_real && discriminant.negated().is_positive();
        if discriminant.contains_zero() || is_negative && y[0].contains_zero() {
            return None;
        }
        let z =
            ring.root(if plus.size().shifted(1) > minus.size() { &plus } else { &minus }, self.0);
        let real = is_negative && y[0].is_positive();
        let point = if real {
            vec![z.re(), z.im()]
        } else {
            let w = ring.div(&y[0], &z)?;
            [ring.add(&z, &w), ring.sub(&w, &z).times_i()].map(|x| ring.shifted(&x, -1)).into()
        };
        Some(FactorPoint { point, real, mirrors: Vec::new() })
    }

    fn on_a_mirror(&self, ring: &Balls, y: &[Ball], is_real: bool) -> Option<FactorPoint> {
        let m = self.0;
        // The point is ρ·(cos θ, sin θ), with ρ² = y₀ and ρ^m·cos(mθ) = y₁.
        let ratio = ring.div(&y[1], &ring.pow(&y[0], (m / 2).into()))?;
        let (length, is_slanted) = match m % 2 {
            1 => (ratio, false),
            _ if ratio.re().contains_zero() => return None,
            _ => (ring.sqrt(&y[0]), !ratio.is_positive()),
        };
        let point = if is_slanted {
            let direction = ring.root(&ring.integer(-1), m);
            vec![ring.mul(&length, &direction.re()), ring.mul(&length, &direction.im())]
        } else {
            vec![length, Ball::zero()]
        };
        let mirror = Kind::Dihedral(m).simple_reflections().swap_remove(is_slanted.into());
        Some(FactorPoint { point, real: is_real && y[0].is_positive(), mirrors: vec![mirror] })
    }
}
