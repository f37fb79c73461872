use super::*;

use crate::arith::ring::check_axioms;
use crate::context::{Context, Random};
use crate::modular::Primes;

/// A prime with transforms of its own, and primes that need one, two and three auxiliary ones.
fn rings() -> impl Iterator<Item = (PolyRing, Random)> {
    let random = || Context::seeded(1).random("test");
    let native = Primes::new(random(), None).draw();
    let others = [5, 1073741827, (1 << 62) - 57].map(|p| PrimeField::new(p).unwrap());
    [native].into_iter().chain(others).map(move |field| (PolyRing::new(field), random()))
}

fn monic(ring: &PolyRing, degree: usize, random: &mut Random) -> Poly {
    Poly::new([ring.field.random_point(degree, random), vec![1]].concat())
}

#[test]
fn the_rings_satisfy_the_axioms() {
    for (ring, mut random) in rings() {
        let samples = [0, 3, 90].map(|degree| monic(&ring, degree, &mut random));
        check_axioms(&ring, &samples, |a, b| a == b);
        check_axioms(&Series::new(ring.field, 100), &samples, |a, b| a == b);
        let quotient = Quotient::new(ring.field, &monic(&ring, 100, &mut random));
        check_axioms(&quotient, &samples, |a, b| a == b);
    }
}

#[test]
fn transforms_agree_with_the_schoolbook_product() {
    for (ring, mut random) in rings() {
        // The transform's residues are signed, so these are the extremes of two kinds.
        let p = ring.field.modulus();
        let [largest, halves] = [p - 1, p / 2].map(|c| Poly::new(vec![c; 1025]));
        for degree in [1, 40, 511, 1023, 1024] {
            let a = monic(&ring, degree, &mut random);
            for b in [&a, &largest, &halves] {
                let expected = Poly::new(ring.schoolbook(&a.0, &b.0, degree + b.0.len()));
                assert_eq!(ring.mul(&a, b), expected);
                assert_eq!(ring.mul_low(&a, b, 700), expected.truncated(700));
            }
        }
    }
}

#[test]
fn division_recovers_quotient_and_remainder() {
    for (ring, mut random) in rings() {
        for (m, n) in [(0, 1), (1, 30), (70, 5), (450, 500)] {
            let [quotient, b, remainder] = [m, n, n - 1].map(|d| monic(&ring, d, &mut random));
            let b = ring.scale(&b, 3);
            let a = ring.add(&ring.mul(&quotient, &b), &remainder);
            assert_eq!(Quotient::new(ring.field, &b).reduce(&a), remainder);
            assert_eq!(ring.div_rem(&a, &b), (quotient, remainder));
        }
    }
}

#[test]
fn the_half_gcd_agrees_with_euclid() {
    for (ring, mut random) in rings() {
        for (m, n, common) in [(3, 9, 0), (700, 700, 0), (900, 650, 120), (300, 2, 400)] {
            let [a, b, c] = [m, n, common].map(|d| monic(&ring, d, &mut random));
            let (a, b) = (ring.mul(&a, &c), ring.mul(&b, &c));
            let (mut gcd, mut next) = (a.clone(), b.clone());
            while !next.is_zero() {
                (gcd, next) = (next.clone(), ring.rem(&gcd, &next));
            }
            assert_eq!(ring.gcd(&a, &b), ring.monic(&gcd));
            let product = ring.inverse_mod(&a, &b).map(|u| ring.rem(&ring.mul(&u, &a), &b));
            assert_eq!(product, (gcd.degree() == 0).then(|| ring.one()));
        }
    }
}

#[test]
fn pade_approximation_recovers_a_fraction() {
    let (ring, mut random) = rings().next().unwrap();
    let [top, bottom] = [310, 250].map(|d| monic(&ring, d, &mut random));
    let series = Series::new(ring.field, 561);
    let expansion = series.mul(&top, &series.inverse(&bottom).unwrap());
    let (r, t) = ring.approximant(&expansion, &ring.one().shifted_up(561), 311);
    assert_eq!((ring.monic(&r), ring.monic(&t)), (top, bottom));
}

#[test]
fn exponents_are_found_even_beyond_the_characteristic() {
    for (ring, _) in rings() {
        let factors: Vec<_> =
            (0..).zip([1, 2, 5, 6, 10]).map(|(a, e)| (ring.linear(a), e)).collect();
        let product = ring.product(factors.iter().map(|(a, e)| ring.pow(a, *e as u64)));
        assert_eq!(ring.square_free_decomposition(&ring.scale(&product, 2)), factors);
        assert!(ring.is_square_free(&ring.square_free_part(&product)));
    }
}

#[test]
fn prepared_products_agree_with_plain_ones() {
    for (ring, mut random) in rings() {
        for degree in [1, 8, 37, 513] {
            let quotient = Quotient::new(ring.field, &monic(&ring, degree, &mut random));
            let [a, b] = [degree - 1, degree / 2].map(|d| monic(&ring, d, &mut random));
            assert_eq!(Multiplier::new(&quotient, &a).times(&b), quotient.mul(&a, &b));
        }
    }
}

#[test]
fn ranks_split_the_modulus() {
    let (ring, _) = rings().next().unwrap();
    let roots = |roots: &[u64]| ring.product(roots.iter().map(|&a| ring.linear(a)));
    let matrix = vec![vec![roots(&[0, 1]), roots(&[0, 2])], vec![ring.zero(), roots(&[0, 3])]];
    let all = Quotient::new(ring.field, &roots(&[0, 1, 2, 3, 4]));
    let expected = [(roots(&[0]), 0), (roots(&[1, 3]), 1), (roots(&[2, 4]), 2)];
    assert_eq!((all.split_by_rank(&matrix), all.inverse_matrix(&matrix)), (expected.into(), None));
    // Every entry is a zero divisor, and the matrix is its own inverse.
    let (t, two) = (Poly::variable(), Quotient::new(ring.field, &roots(&[0, 1])));
    let swap = vec![vec![t.clone(), ring.linear(1)], vec![ring.linear(1), t]];
    assert_eq!(two.inverse_matrix(&swap), Some(swap));
}

#[test]
fn extensions_satisfy_the_axioms() {
    for (ring, mut random) in rings() {
        let mut element = |length| (0..length).map(|_| monic(&ring, 19, &mut random)).collect();
        let [mut modulus, a, b, c]: [Bivariate; 4] = [12, 12, 1, 7].map(&mut element);
        modulus.push(ring.one());
        let extension = Extension::new(Series::new(ring.field, 20), &modulus);
        let equal = |a: &_, b: &_| extension.sub(a, b).iter().all(Poly::is_zero);
        check_axioms(&extension, &[a, b, c], equal);
        assert!(equal(&extension.reduce(modulus), &extension.zero()));
    }
}

#[test]
fn logarithmic_derivatives_and_translations_are_undone() {
    let (ring, mut random) = rings().next().unwrap();
    let (a, series) = (monic(&ring, 150, &mut random).reversed(151), Series::new(ring.field, 151));
    let slope = series.mul(&ring.derivative(&a), &series.inverse(&a).unwrap());
    assert_eq!(ring.evaluate(&ring.translate(&a, 5), 2), ring.evaluate(&a, 7));
    assert_eq!(series.exp_integral(&slope), Some(a));
}

#[test]
fn series_over_a_quotient_are_inverted_and_exponentiated() {
    for (ring, mut random) in rings().filter(|(ring, _)| ring.field.modulus() > 100) {
        let quotient = Quotient::new(ring.field, &monic(&ring, 3, &mut random));
        for (terms, length) in [(1, 1), (2, 70), (21, 70), (70, 33)] {
            let mut a = Vec::from_iter((0..terms).map(|_| monic(&ring, 2, &mut random)));
            a[0] = ring.one();
            let padded = |mut a: Bivariate| {
                a.resize(length, ring.zero());
                a
            };
            let inverse = quotient.bivariate_inverse(&a, length);
            assert_eq!(
                padded(quotient.bivariate_mul(&a, &inverse, length)),
                padded(vec![ring.one()])
            );
            let slope = quotient.bivariate_mul(&quotient.differentiate(&a), &inverse, length);
            assert_eq!(padded(quotient.bivariate_exp(&slope, length)), padded(a.clone()));

            let transform = BivariateTransform::new(&quotient, length, 2).unwrap();
            let [first, second] =
                [&a, &inverse].map(|own| transform.forward(own.iter().map(|c| (3, c))));
            let sum = transform.dot([(&first, &second), (&second, &first)].into_iter());
            assert_eq!(sum, padded(vec![ring.integer(18)]));
        }
    }
}
