use std::hash::BuildHasher;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

use super::{Number, Numbers, common_field};
use crate::arith::{Field, PrimeField, Ring, check_axioms};

fn root(value: &Number, index: u32) -> Number {
    value.root(index, None).unwrap()
}

/// Numbers whose fields meet in many ways.
fn irrationals() -> Vec<Number> {
    let [two, three] = [2, 3].map(Number::from);
    vec![
        Number::sqrt(20),
        Number::sqrt(7) + Number::sqrt(2),
        Number::cos_pi(1, 14),
        Number::cos_pi(5, 9),
        Number::i() * Number::sqrt(3) + &two,
        root(&two, 3),
        root(&root(&(three / Number::from(4)), 3), 2),
        root(&(Number::sqrt(2) + Number::one()), 2),
    ]
}

#[test]
fn each_field_satisfies_the_axioms() {
    for theta in irrationals() {
        let samples =
            [Number::from(-2), &theta + &Number::from(1), &theta * &theta - &theta, theta];
        check_axioms(&Numbers, &samples, |a, b| a == b);
        assert!(samples.iter().all(|a| a * &Numbers.inverse(a).unwrap() == Number::one()));
    }
}

#[test]
fn joined_fields_keep_values_equality_and_hashes() {
    let hash = |x: &Number| rustc_hash::FxBuildHasher.hash_one(x);
    for a in &irrationals() {
        for b in &irrationals() {
            let (product, expected) = (a * b, a.to_complex64() * b.to_complex64());
            assert!((product.to_complex64() - expected).norm() < 1e-6, "{a} times {b}");
            let back = &(a + b) - b;
            assert_eq!((&back, hash(&back)), (a, hash(a)));
            assert_eq!(product.conjugate(), a.conjugate() * b.conjugate());
        }
    }
}

#[test]
fn roots_that_a_field_holds_are_found() {
    let number = |value: i64| Number::from(value);
    let denested = root(&(number(5) + number(2) * Number::sqrt(2) * Number::sqrt(3)), 2);
    assert_eq!(denested.to_string(), "sqrt(2)+sqrt(3)");
    assert_eq!(root(&(number(3) - Number::sqrt(8)), 2).to_string(), "-1+sqrt(2)");
    assert_eq!(root(&number(2), 3) * root(&number(4), 3), number(2));
    assert_eq!(root(&root(&number(2), 2), 3), root(&root(&number(2), 3), 2));
    let eighth = Number::cos_pi(1, 8) * number(2);
    assert_eq!(root(&(number(2) + Number::sqrt(2)), 2), eighth);
    let beyond = root(&eighth, 2) * Number::i();
    assert_eq!(&beyond * &beyond, -eighth);
    let cosine = Number::cos_pi(1, 26);
    assert_eq!((&cosine + &Number::sqrt(13)).irrational(), cosine.irrational());
    let mixed = (Number::sqrt(2) + Number::sqrt(3)) * Number::sqrt(2);
    let [one, two] = [1, 2].map(|k| BigRational::from(BigInt::from(k)));
    assert_eq!(mixed.to_quadratic(), Some((two, one, 6)));
    assert_eq!(Number::i().to_quadratic(), None);
}

#[test]
fn fields_past_the_limits_are_refused() {
    let roots = [2, 3, 5, 7, 11, 13, 17, 19].map(|d| Number::sqrt(d).irrational().unwrap());
    assert_eq!(common_field(roots[..7].to_vec()).unwrap().unwrap().degree(), 128);
    assert!(common_field(roots).is_err());
    let nested = (1..6).try_fold(Number::sqrt(7), |x, k| (x + Number::from(k)).root(2, None));
    assert!(nested.is_err());
}

#[test]
fn every_embedding_is_a_homomorphism() {
    for pair in irrationals().windows(2) {
        let (sum, product) = (&pair[0] + &pair[1], &pair[0] * &pair[1]);
        let field = common_field(pair.iter().filter_map(Number::irrational)).unwrap().unwrap();
        let primes = (1u64 << 20..).filter_map(|k| PrimeField::new(k * field.unity_order() + 1));
        let all = primes.filter_map(|prime| prime.embeddings(field)).next().unwrap();
        let bases = Vec::from_iter(all.iter().map(PrimeField::basis));
        assert_eq!(crate::arith::linear::rank(&all[0], &bases), field.degree());
        for prime in all {
            let [a, b, sum, product] =
                [&pair[0], &pair[1], &sum, &product].map(|x| prime.number(x).unwrap());
            assert_eq!((prime.add(&a, &b), prime.mul(&a, &b)), (sum, product));
        }
    }
}

#[test]
fn cosines_have_their_values() {
    for k in 1..=24 {
        assert_eq!(Number::cos_pi(k, k), Number::from(-1));
        let expected = (3.0 * std::f64::consts::PI / f64::from(k)).cos();
        assert!((Number::cos_pi(3, k).to_f64() - expected).abs() < 1e-9);
    }
}

#[test]
fn square_roots_keep_their_values_among_cosines() {
    for (k, d) in (4..=42).flat_map(|k| (2..=21).map(move |d| (k, d))) {
        let cosine = Number::cos_pi(1, k);
        let root = (&cosine + &Number::sqrt(d)) - cosine;
        assert_eq!(&root * &root, Number::from(d as i64), "sqrt({d}) beside cos(pi/{k})");
        assert!(root.to_f64() > 0.0);
    }
}

#[test]
fn fractions_survive_the_public_types() {
    let fraction = BigRational::new(-BigInt::from(7).pow(50), BigInt::from(2).pow(70));
    assert_eq!(Number::from(fraction.clone()).to_rational(), Some(fraction));
    assert_eq!((Number::from(1) - Number::sqrt(12)).to_string(), "1-2*sqrt(3)");
}

#[test]
fn integers_of_every_sign_add_and_multiply_as_machine_integers_do() {
    let values = [0, 1, -1, 7, -7, i64::MAX, i64::MIN].map(i128::from);
    let number = |value: i128| Number::from(num_bigint::BigInt::from(value));
    for (a, b) in values.into_iter().flat_map(|a| values.map(|b| (a, b))) {
        let (x, y) = (number(a), number(b));
        assert_eq!([&x + &y, &x - &y, &x * &y], [a + b, a - b, a * b].map(number));
    }
}
