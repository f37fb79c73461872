//! Balls against exact rational arithmetic.

use malachite_base::num::arithmetic::traits::Pow;
use malachite_q::Rational;

use super::*;

use crate::arith::{IntoNumber, Number, Ring, check_axioms};
use crate::context::{Context, Random};

type Exact = (Rational, Rational);

fn encloses(ball: &Ball, (re, im): &Exact) -> bool {
    let (centre, radius) = (ball.to_rationals(), Ball::from(ball.radius()).to_rationals().0);
    (centre.0 - re).pow(2u64) + (centre.1 - im).pow(2u64) <= radius.pow(2u64)
}

fn product(a: &Exact, b: &Exact) -> Exact {
    (&a.0 * &b.0 - &a.1 * &b.1, &a.0 * &b.1 + &a.1 * &b.0)
}

/// A ball whose limbs provoke carries, and a point on its rim.
fn sample(random: &mut Random, limbs: u64) -> (Ball, Exact) {
    let mut part = || {
        let length = random.below(limbs + 1);
        let mut limb = |_| [0, 1, u64::MAX, random.word(), random.word()][random.below(5) as usize];
        let limbs: Vec<u64> = (0..length).map(&mut limb).collect();
        Float::new(random.below(2) == 0, &limbs, random.within(2) - length as i64)
    };
    let centre = Ball::new(part(), part(), Magnitude::ZERO);
    let radius = match random.below(2) {
        0 => Magnitude::ZERO,
        _ => centre.size().shifted(-2 - random.below(64 * limbs) as i64),
    };
    let (re, im) = centre.to_rationals();
    (centre.with_radius(radius), (re + Ball::from(radius).to_rationals().0, im))
}

#[test]
fn results_enclose_the_exact_values_tightly() {
    let mut random = Context::seeded(1).random("balls");
    for (bits, limbs, rounds) in [(53, 2, 1500), (130, 4, 1000), (900, 16, 100), (40_000, 600, 4)] {
        let ring = Balls::new(bits);
        for _ in 0..rounds {
            let ((a, x), (b, y)) = (sample(&mut random, limbs), sample(&mut random, limbs));
            assert!(encloses(&ring.add(&a, &b), &(&x.0 + &y.0, &x.1 + &y.1)));
            assert!(encloses(&a.difference(&b), &(&x.0 - &y.0, &x.1 - &y.1)));
            assert!(encloses(&ring.mul(&a, &b), &product(&x, &y)));
            assert!(ring.mul(&a.centre(), &b.centre()).accuracy() >= bits as i64 - 8);
            let Some(inverse) = ring.inverse(&a) else {
                assert!(a.is_zero());
                continue;
            };
            let norm = &x.0 * &x.0 + &x.1 * &x.1;
            assert!(encloses(&inverse, &(&x.0 / &norm, -&x.1 / &norm)));
            assert!(inverse.accuracy() >= a.accuracy().min(bits as i64) - 10);
            let root = ring.root(&a, 5);
            assert!(encloses(&ring.pow(&root, 5), &x));
            assert!(root.accuracy() >= a.accuracy().min(bits as i64) - 10);
        }
    }
}

#[test]
fn satisfies_the_axioms() {
    let mut random = Context::seeded(2).random("balls");
    let samples: Vec<Ball> = (0..8).map(|_| sample(&mut random, 3).0).collect();
    check_axioms(&Balls::new(100), &samples, Ball::overlaps);
}

#[test]
fn exact_values_stay_exact_and_real_ones_real() {
    let ring = Balls::new(64);
    let third = ring.embed(&(Number::from(1) / Number::from(3)));
    assert_eq!(ring.mul(&ring.integer(-6), &Ball::from(0.25)), Ball::from(-1.5));
    assert_eq!(ring.sqrt(&ring.integer(-9)), ring.integer(3).times_i());
    assert!(ring.mul(&third, &Ball::zero()).is_zero());
    assert!(ring.sqrt(&third).is_real() && third.is_positive() && !third.negated().is_positive());
    assert!(ring.inverse(&ring.sub(&third, &third)).is_none());
}

#[test]
fn embeds_irrationals_despite_cancellation() {
    let ring = Balls::new(200);
    let unit = Number::sqrt(2) - Number::from(1);
    let tiny = crate::arith::Numbers.pow(&unit, 500);
    assert!(ring.embed(&tiny).accuracy() >= 190);
    assert!(ring.embed(&tiny).overlaps(&ring.pow(&ring.embed(&unit), 500)));
    let cosine = ring.embed(&Number::cos_pi(3, 7));
    assert!((cosine.to_complex64().re - Number::cos_pi(3, 7).to_f64()).abs() < 1e-12);
    let square = Number::cos_pi(3, 7) * Number::cos_pi(3, 7);
    assert!(ring.mul(&cosine, &cosine).overlaps(&ring.embed(&square)));
}

#[test]
fn decimals_cover_their_rounding() {
    let ring = Balls::new(bits_for_digits(6) + 8);
    let write = |value: Rational| {
        let point = DecimalPoint::new(&[ring.embed(&value.clone().into_number())], 6);
        assert!(encloses(&point.to_balls(&ring).unwrap()[0], &(value, 0.into())));
        format!("{} ± {}", point.coordinates[0].0, point.radius)
    };
    let third = Rational::from_signeds(1, 3);
    assert_eq!(write(Rational::from_signeds(-5, 4)), "-1.25 ± 0");
    assert_eq!(write(1200.into()), "1200 ± 0");
    assert_eq!(write(third.clone()), "0.3333333 ± 5.1e-8");
    assert_eq!(write(&third * Rational::from(10).pow(40i64)), "3.333333e39 ± 5.1e32");
    assert_eq!(write(&third * Rational::from(10).pow(-40i64)), "3.333333e-41 ± 5.1e-48");
    for text in ["", "-", "1e", "1.2.3", "0x1", "+1", "1e99999999999"] {
        assert!(ring.parse(text).is_none(), "{text}");
    }
}
