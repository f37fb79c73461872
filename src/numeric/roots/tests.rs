//! Planted roots: ill conditioned, clustered and of very different sizes.

use num_traits::Zero;

use super::*;

use crate::arith::{Number, Numbers};

fn power_of_ten(exponent: i64) -> Number {
    let power = Numbers.pow(&10.into(), exponent.unsigned_abs());
    if exponent < 0 { Number::from(1) / power } else { power }
}

/// The polynomial with the roots re ± i·im.
fn planted(roots: &[(Number, Number)]) -> Vec<Number> {
    roots.iter().fold(vec![1.into()], |product: Vec<Number>, (re, im)| {
        let factor = match im.is_zero() {
            true => vec![-re, 1.into()],
            false => vec![re * re + im * im, re * &(-2).into(), 1.into()],
        };
        let mut next = vec![Number::zero(); product.len() + factor.len() - 1];
        for (i, a) in product.iter().enumerate() {
            factor.iter().zip(&mut next[i..]).for_each(|(b, slot)| *slot += a * b);
        }
        next
    })
}

fn check(roots: &[(Number, Number)]) {
    let polynomial = BallPolynomial::exact(planted(roots));
    let found = Roots::isolate(&Context::seeded(1), polynomial, true).unwrap().unwrap();
    let ring = Balls::new(6000);
    for (re, im) in roots {
        let exact = ring.add(&ring.embed(re), &ring.embed(im).times_i());
        let hits: Vec<usize> =
            (0..found.all().len()).filter(|&k| found.all()[k].value().overlaps(&exact)).collect();
        let [k] = hits[..] else { panic!("{re} + {im}·i is in {} discs", hits.len()) };
        let mut root = found.all()[k].clone();
        assert_eq!(root.conjugate() == Some(k), im.is_zero());
        assert!(found.all()[root.conjugate().unwrap()].value().overlaps(&exact.conj()));
        let error = Magnitude::power_of_two(-700) * exact.upper();
        found.refine(&mut root, error);
        assert!(root.value().radius() <= error && root.value().overlaps(&exact));
    }
}

fn real(value: Number) -> (Number, Number) {
    (value, Number::zero())
}

#[test]
fn isolates_ill_conditioned_roots() {
    check(&(0..60).map(|k| real(k.into())).collect::<Vec<_>>());
    check(&(0..70).map(|k| ((1000 + k % 10).into(), (1 + k / 10).into())).collect::<Vec<_>>());
    check(&[
        real(Number::sqrt(5)),
        real(Number::sqrt(5) - Number::from(2)),
        (1.into(), Number::sqrt(5)),
    ]);
    check(&[real(Number::from(1) / Number::from(3))]);
}

#[test]
fn tells_close_real_roots_from_nearly_real_ones() {
    for exponent in [-12, -40, -400] {
        let (third, tiny) = (Number::from(1) / Number::from(3), power_of_ten(exponent));
        let cluster = (0..5).map(|k| real(&third + &(&tiny * &k.into())));
        let nearly_real = [(2.into(), tiny.clone()), (third.clone(), tiny.clone())];
        check(&Vec::from_iter(cluster.chain(nearly_real)));
    }
}

#[test]
fn jumps_into_clusters_within_clusters() {
    let (third, tiny) = (Number::from(1) / Number::from(3), power_of_ten(-600));
    let outer = (1..5).map(|k| (&third + &(&tiny * &k.into()), &tiny * &(k % 2).into()));
    let inner = (0..3).map(|k| real(&third + &(&tiny * &tiny * Number::from(k))));
    check(&outer.chain(inner).chain([real(7.into())]).collect::<Vec<_>>());
}

#[test]
fn isolates_random_roots_of_very_different_sizes() {
    let mut random = Context::seeded(3).random("roots");
    for spread in [0, 3, 30, 500] {
        for count in 1..12 {
            let mut root = |_| {
                let scale = power_of_ten(random.within(spread));
                let im = random.below(2) * random.below(1 << 20);
                (&scale * &random.within(1 << 20).into(), scale * Number::from(im as i64))
            };
            check(&(0..count).map(&mut root).collect::<Vec<_>>());
        }
    }
}

#[test]
fn refuses_multiple_roots_and_wide_coefficients() {
    let context = Context::seeded(1);
    let double = planted(&[real(3.into()), real(3.into()), real(1.into())]);
    assert!(Roots::isolate(&context, BallPolynomial::exact(double), true).unwrap().is_none());
    let close = planted(&[real(power_of_ten(-1)), real(power_of_ten(-1) + power_of_ten(-40))]);
    for (bits, is_enough) in [(128, false), (400, true)] {
        let ring = Balls::new(bits);
        let polynomial =
            BallPolynomial::enclosed(&ring, close.iter().map(|c| ring.embed(c)).collect());
        assert_eq!(Roots::isolate(&context, polynomial, true).unwrap().is_some(), is_enough);
    }
}

#[test]
fn guesses_are_asked_for_but_not_trusted() {
    let count = 192;
    let roots = Vec::from_iter((1..=count).map(|k| (Number::from(k), Number::zero())));
    let ring = Balls::new(64);
    for shift in [0, 9] {
        let calls = std::cell::Cell::new(0);
        let guesses = || {
            calls.set(calls.get() + 1);
            Ok(Some((1..=count).map(|k| ring.integer(k + shift * (k / count))).collect()))
        };
        let polynomial = BallPolynomial::exact(planted(&roots));
        let found = Roots::isolate_near(&Context::seeded(1), polynomial, true, &guesses);
        let found = found.unwrap().unwrap();
        assert_eq!((calls.get(), found.all().len()), (1, roots.len()));
        assert!(
            found.all().iter().zip(1..).all(|(root, k)| root.value().overlaps(&ring.integer(k)))
        );
    }
}
