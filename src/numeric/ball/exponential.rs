//! The exponential, the logarithm and π, in balls.

use num_complex::Complex64;

use super::Ball;
use super::magnitude::Magnitude;
use super::ring::Balls;
use crate::arith::Ring;

/// The largest argument of the exponential is 2 to this power.
const MAX_EXPONENT: i64 = 24;

impl Balls {
    /// Taylor's series at w/2^k, squared k times. `None` if the argument is huge.
    pub fn exp(&self, w: &Ball) -> Option<Ball> {
        if w.is_zero() {
            return Some(self.one());
        }
        let size = Some(w.upper().exponent().max(0)).filter(|&size| size <= MAX_EXPONENT)?;
        let halvings = size + 2 + self.bits().isqrt() as i64;
        let ring = Self::new(self.bits() + halvings as u64 + 32);
        let small = ring.shifted(w, -halvings);
        let (mut sum, mut term) = (ring.one(), small.clone());
        for k in 2.. {
            if term.upper() <= Magnitude::power_of_two(-(ring.bits() as i64)) {
                break;
            }
            sum = ring.add(&sum, &term);
            term = ring.div(&ring.mul(&term, &small), &ring.integer(k))?;
        }
        // Each further term is less than half the one before.
        let series = sum.widened(term.upper().shifted(1));
        Some((0..halvings).fold(series, |power, _| ring.mul(&power, &power)))
    }

    /// A ball with one logarithm of each number in `z`, around the centre's principal one. `None`
    /// if the ball is too near zero.
    pub fn log(&self, z: &Ball) -> Option<Ball> {
        if z.contains_zero() {
            return None;
        }
        let exponent = z.size().exponent();
        let start = z.scaled(exponent).ln() + exponent as f64 * std::f64::consts::LN_2;
        // log z = w + log(1 + e), which is within |e|² of w + e as long as |e| ≤ 1/2.
        let excess = |ring: &Self, w: &Ball| {
            Some(ring.mul_add(z, &ring.exp(&w.negated())?, &ring.integer(-1)))
        };
        let (mut w, mut correct) = (Ball::from(start), 24);
        while 2 * correct < self.bits() + 8 {
            correct *= 2;
            let ring = Self::new(correct + 40);
            w = ring.add(&w, &excess(&ring, &w)?).centre();
        }
        let ring = Self::new(self.bits() + 32);
        let e = excess(&ring, &w).filter(|e| e.upper() <= Magnitude::power_of_two(-1))?;
        Some(ring.add(&w, &e).widened(e.upper() * e.upper()))
    }

    pub fn pi(&self) -> Ball {
        let quarter = self.log(&Complex64::I.into()).expect("i is far from zero");
        self.shifted(&quarter.im(), 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Context;

    #[test]
    fn pi_has_its_digits() {
        let ring = Balls::new(200);
        let known = ring.parse("3.14159265358979323846264338327950288419716939937510").unwrap();
        assert!(ring.pi().accuracy() >= 190);
        assert!(ring.pi().difference(&known).upper() < Magnitude::power_of_two(-160));
    }

    #[test]
    fn the_logarithm_inverts_the_exponential() {
        let mut random = Context::seeded(1).random("test");
        for ring in [40, 300, 3000].map(Balls::new) {
            for scale in [1e-9, 1.0, 200.0] {
                let w = Complex64::new(scale * random.real(), 3.0 * random.real());
                let z = ring.exp(&w.into()).unwrap();
                assert!((z.to_complex64() / w.exp() - 1.0).norm() < 1e-10);
                let back = ring.log(&z).unwrap();
                assert!(
                    back.overlaps(&w.into()) && back.radius().exponent() < 8 - ring.bits() as i64
                );
            }
        }
    }
}
