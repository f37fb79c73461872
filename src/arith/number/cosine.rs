//! The fields of θ = 2·cos(π/k), whose elements are coefficient vectors in the powers of θ.

use std::f64::consts::PI;

use malachite_base::num::arithmetic::traits::{Gcd, KroneckerSymbol, Lcm};
use malachite_base::num::basic::traits::{One, Zero};
use malachite_base::num::factorization::traits::Factor;
use malachite_nz::natural::Natural;
use malachite_q::Rational;
use nalgebra::{DMatrix, DVector};

use super::{IntoNumber, Irrational, Number};

/// Up to this degree, every choice of signs is tried for a square root.
const MAX_SEARCHED_DEGREE: usize = 16;

impl Number {
    /// cos(jπ/k), in the field of cos(π/k).
    pub(crate) fn cos_pi(j: u32, k: u32) -> Self {
        let theta = match k {
            1..=3 => Self::from([-2, 0, 1][k as usize - 1]),
            4 => Self::sqrt(2),
            5 => (Self::from(1) + Self::sqrt(5)) / Self::from(2),
            6 => Self::sqrt(3),
            _ => Irrational::Cosine(k).generator(),
        };
        // A Lucas ladder on the pair (2cos(iπ/k), 2cos((i+1)π/k)).
        let (mut low, mut high) = (Self::from(2), theta.clone());
        for bit in (0..u32::BITS - j.leading_zeros()).rev() {
            let middle = &low * &high - &theta;
            let double = |c: &Self| c * c - Self::from(2);
            (low, high) =
                if j >> bit & 1 == 1 { (middle, double(&high)) } else { (double(&low), middle) };
        }
        low / Self::from(2)
    }
}

/// The degree of cos(π/k), for k above 1.
pub(super) fn degree(k: u32) -> usize {
    let totient = |(p, e): (u64, u8)| (p - 1) * p.pow(u32::from(e) - 1);
    (2 * u64::from(k)).factor().into_iter().map(totient).product::<u64>() as usize / 2
}

pub(super) fn multiply(k: u32, a: &[Rational], b: &[Rational]) -> Vec<Rational> {
    divide(product(a, b), &minimal_polynomial(k)).1
}

/// The inverse of a nonzero element, by the extended Euclidean algorithm.
pub(super) fn invert(k: u32, element: &[Rational]) -> Vec<Rational> {
    let (mut a, mut b) = (minimal_polynomial(k), element.to_vec());
    let (mut u, mut v) = (Vec::new(), vec![Rational::ONE]);
    while b.len() > 1 {
        let (quotient, remainder) = divide(a, &b);
        let next = combine(&u, &product(&quotient, &v), true);
        (a, b, u, v) = (b, remainder, v, next);
    }
    v.into_iter().map(|c| c / &b[0]).collect()
}

/// The mean of the conjugates of the element that the first coordinates give.
pub(super) fn mean(k: u32, coordinates: &[Rational]) -> Rational {
    // The trace of a is the leading coefficient of a·ψ′ modulo the minimal polynomial ψ.
    let (minimal, degree) = (minimal_polynomial(k), degree(k));
    let slope =
        Vec::from_iter(minimal.iter().zip(0u32..).skip(1).map(|(c, e)| c * Rational::from(e)));
    let own = &coordinates[..degree.min(coordinates.len())];
    let remainder = divide(product(own, &slope), &minimal).1;
    remainder.get(degree - 1).map_or(Rational::ZERO, |trace| trace / Rational::from(degree))
}

/// Each √d that the field holds, as d and its Gauss sum. The d are square-free and above 1.
pub(super) fn square_roots(k: u32) -> impl Iterator<Item = (u32, impl Fn() -> Number)> {
    let conductor = |d: u32| if d % 4 == 1 { d } else { 4 * d };
    let is_inside = move |d: &u32| {
        (2 * k).is_multiple_of(conductor(*d)) && d.factor().into_iter().all(|(_, e)| e == 1)
    };
    (2..=k).filter(is_inside).map(move |d| {
        let f = conductor(d);
        let term = move |a: u32| {
            Number::cos_pi(2 * k / f * a, k) * Number::from(i64::from(f.kronecker_symbol(a)))
        };
        let scale = Number::from(if f == d { 1 } else { 2 });
        (d, move || (1..f).map(term).fold(Number::from(0), |sum, term| sum + term) / &scale)
    })
}

/// The element at each conjugate of the generator, its own first, and a bound on the sizes of the
/// terms. Those are cosines of multiples, which cancel far less than powers do.
pub(super) fn conjugates(k: u32, element: &[Rational]) -> (impl Iterator<Item = f64>, f64) {
    // The coefficients of z^0, z^1, … in a palindrome, with θ = z + 1/z.
    let palindrome = element.iter().rev().fold(Vec::<Rational>::new(), |old, c| {
        let at = |m: usize| old.get(m).unwrap_or(&Rational::ZERO).clone();
        (0..=old.len())
            .map(|m| if m == 0 { (at(1) << 1u32) + c } else { at(m - 1) + at(m + 1) })
            .collect()
    });
    let weighted =
        |(m, c): (u32, Rational)| (m, c.into_number().to_f64() * f64::from(m.min(1) + 1));
    let terms = Vec::from_iter((0..).zip(palindrome).map(weighted));
    let size = terms.iter().map(|term| term.1.abs()).sum();
    let value = move |j: u32| {
        terms.iter().map(|&(m, c)| c * (PI * f64::from(m * j) / f64::from(k)).cos()).sum()
    };
    ((1..k).filter(move |j| j.gcd(2 * k) == 1).map(value), size)
}

/// A square root of the element, if one is found by trying the signs of its conjugates.
pub(super) fn square_root(k: u32, element: &Number) -> Option<Number> {
    let count = Some(degree(k)).filter(|&count| count <= MAX_SEARCHED_DEGREE)?;
    let scale = element
        .coordinates()
        .iter()
        .map(Rational::denominator_ref)
        .fold(Natural::ONE, Lcm::lcm)
        .into_number();
    // The integers of the field have integer coordinates.
    let whole = element * &scale * &scale;
    let roots = Vec::from_iter(conjugates(k, whole.coordinates()).0.map(f64::sqrt));
    let thetas = Vec::from_iter(conjugates(k, &[Rational::ZERO, Rational::ONE]).0);
    let inverse = DMatrix::from_fn(count, count, |j, m| thetas[j].powi(m as i32)).try_inverse()?;
    (0..1u32 << (count - 1)).find_map(|signs| {
        let signed =
            DVector::from_fn(count, |j, _| if signs >> j & 1 == 1 { -roots[j] } else { roots[j] });
        let rounded =
            |c: &f64| ((c - c.round()).abs() < 1e-3).then(|| Rational::from(c.round() as i64));
        let coordinates = (&inverse * signed).iter().map(rounded).collect::<Option<_>>()?;
        let root = Number::in_field(Irrational::Cosine(k), coordinates);
        (&root * &root == whole).then(|| root / &scale)
    })
}

/// Monic, with the constant term first.
fn minimal_polynomial(k: u32) -> Vec<Rational> {
    fold_palindrome(cyclotomic(2 * k as usize))
}

/// `a - b` if `subtract`, else `a + b`.
pub(super) fn combine(a: &[Rational], b: &[Rational], subtract: bool) -> Vec<Rational> {
    let mut result = a.to_vec();
    result.resize(a.len().max(b.len()), Rational::ZERO);
    for (slot, term) in result.iter_mut().zip(b) {
        if subtract { *slot -= term } else { *slot += term }
    }
    trimmed(result)
}

pub(super) fn trimmed(mut coefficients: Vec<Rational>) -> Vec<Rational> {
    while coefficients.last().is_some_and(|c| *c == 0u32) {
        coefficients.pop();
    }
    coefficients
}

fn product(a: &[Rational], b: &[Rational]) -> Vec<Rational> {
    let mut result = vec![Rational::ZERO; a.len() + b.len()];
    for (i, a) in a.iter().enumerate().filter(|(_, a)| **a != 0u32) {
        for (slot, b) in result[i..].iter_mut().zip(b).filter(|(_, b)| **b != 0u32) {
            *slot += a * b;
        }
    }
    trimmed(result)
}

/// Quotient and remainder.
fn divide(mut dividend: Vec<Rational>, divisor: &[Rational]) -> (Vec<Rational>, Vec<Rational>) {
    let degree = divisor.len() - 1;
    for top in (degree..dividend.len()).rev() {
        let (lower, upper) = dividend.split_at_mut(top);
        upper[0] /= &divisor[degree];
        for (slot, c) in lower[top - degree..].iter_mut().zip(divisor).filter(|(_, c)| **c != 0u32)
        {
            *slot -= c * &upper[0];
        }
    }
    let quotient = dividend.split_off(degree.min(dividend.len()));
    (quotient, trimmed(dividend))
}

/// Φ_n, from Φ_{mp}(x) = Φ_m(x^p) if the prime p divides m, and Φ_m(x^p) / Φ_m(x) if not.
fn cyclotomic(n: usize) -> Vec<Rational> {
    let Some(p) = (2..=n).find(|p| n.is_multiple_of(*p)) else {
        return vec![-Rational::ONE, Rational::ONE];
    };
    let smaller = cyclotomic(n / p);
    let mut stretched = vec![Rational::ZERO; (smaller.len() - 1) * p + 1];
    for (slot, c) in stretched.iter_mut().step_by(p).zip(&smaller) {
        slot.clone_from(c);
    }
    if (n / p).is_multiple_of(p) { stretched } else { divide(stretched, &smaller).0 }
}

/// The polynomial ψ with ψ(x + 1/x) = x^-d · φ(x), for a palindrome φ of degree 2d.
fn fold_palindrome(palindrome: Vec<Rational>) -> Vec<Rational> {
    let upper = &palindrome[palindrome.len() / 2..];
    let mut folded = vec![upper[0].clone()];
    let theta = [Rational::ZERO, Rational::ONE];
    let (mut previous, mut power_sum) = (vec![Rational::from(2)], theta.to_vec());
    for c in &upper[1..] {
        folded = combine(&folded, &product(std::slice::from_ref(c), &power_sum), false);
        let next = combine(&product(&theta, &power_sum), &previous, true);
        (previous, power_sum) = (power_sum, next);
    }
    folded
}
