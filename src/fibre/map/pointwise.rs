//! Algorithms for fields, run at all the roots of a square-free polynomial at once.
//!
//! Where a test for zero has different answers at different roots, the polynomial is split and
//! each factor starts again (Della Dora, Dicrescenzo and Duval, 1985).

use rayon::prelude::*;

use crate::arith::poly::{Bivariate, Coefficients, Poly, PolyRing, Quotient};
use crate::arith::{PrimeField, Ring};

/// A proper factor of the modulus, at whose roots a value vanishes.
pub(super) struct ZeroDivisor(Poly);

/// The factors of `base` on which `job` gives a result, each as its ring, with the result.
pub(super) fn by_cases<T>(
    field: &PrimeField,
    base: &Poly,
    job: impl Fn(&Quotient) -> Result<Option<T>, ZeroDivisor>,
) -> Vec<(Quotient, T)> {
    let (mut pending, mut results) = (vec![base.clone()], Vec::new());
    while let Some(factor) = pending.pop() {
        let ring = Quotient::new(*field, &factor);
        match job(&ring) {
            Ok(result) => results.extend(result.map(|result| (ring, result))),
            Err(ZeroDivisor(part)) => {
                pending.extend([PolyRing::new(*field).div(&factor, &part), part]);
            }
        }
    }
    results
}

/// `None` for zero.
pub(super) fn invert(ring: &Quotient, a: &Poly) -> Result<Option<Poly>, ZeroDivisor> {
    match ring.inverse(a) {
        None if !a.is_zero() => Err(ZeroDivisor(ring.cover().gcd(a, ring.modulus()))),
        inverse => Ok(inverse),
    }
}

/// Subtracts factor·b from the start of a.
fn subtract_multiple(ring: &Quotient, a: &mut [Poly], factor: &Poly, b: &[Poly]) {
    for (a, b) in a.iter_mut().zip(b) {
        *a = ring.sub(a, &ring.mul(factor, b));
    }
}

/// The shortest recurrence of a sequence, by Berlekamp and Massey's algorithm: its monic
/// polynomial, highest power first.
pub(super) fn recurrence(ring: &Quotient, sequence: &[Poly]) -> Result<Bivariate, ZeroDivisor> {
    let backwards: Vec<Poly> = sequence.iter().rev().cloned().collect();
    let (mut current, mut previous) = (vec![ring.one()], vec![ring.one()]);
    let (mut scale, mut gap) = (ring.one(), 0);
    for k in 0..sequence.len() {
        gap += 1;
        let error = ring.dot(&current, &backwards[sequence.len() - 1 - k..][..current.len()]);
        if error.is_zero() {
            continue;
        }
        let mut next = current.clone();
        next.resize(current.len().max(previous.len() + gap), ring.zero());
        subtract_multiple(ring, &mut next[gap..], &ring.mul(&error, &scale), &previous);
        if next.len() > current.len() {
            (previous, scale, gap) = (current, invert(ring, &error)?.unwrap_or_default(), 0);
        }
        current = next;
    }
    Ok(current)
}

/// Whether every leading minor of the sequence's Hankel matrix is a unit.
///
/// This is the three-term recurrence of orthogonal polynomials p_k, without divisions. Row k holds
/// the values of p_k·U^k, p_k·U^(k+1), … under the form whose moments are the sequence.
pub(super) fn has_invertible_minors(ring: &Quotient, sequence: Vec<Poly>) -> bool {
    let (mut previous, mut norms) = (vec![ring.zero(); sequence.len()], ring.one());
    previous[0] = ring.one();
    let mut current = sequence;
    while let [norm, next, ..] = &current[..] {
        norms = ring.mul(&norms, norm);
        let weights = [
            ring.mul(norm, &previous[0]),
            ring.dot(&[norm.clone(), ring.neg(next)], &[previous[1].clone(), previous[0].clone()]),
            ring.neg(&ring.mul(norm, norm)),
        ];
        let entry = |j: usize| {
            ring.dot(&weights, &[&current[j], &current[j - 1], &previous[j]].map(Poly::clone))
        };
        let row = (2..current.len()).into_par_iter().map(entry).collect();
        previous = std::mem::replace(&mut current, row);
    }
    ring.cover().gcd(&norms, ring.modulus()).degree() == 0
}

/// Whether a monic polynomial has distinct roots.
pub(super) fn is_separable(ring: &Quotient, q: &Bivariate) -> Result<bool, ZeroDivisor> {
    are_coprime(ring, q.clone(), ring.bivariate_derivative(q))
}

/// Whether a monic `a` and `b` have no common root, by Euclid's algorithm.
pub(super) fn are_coprime(
    ring: &Quotient,
    mut a: Bivariate,
    mut b: Bivariate,
) -> Result<bool, ZeroDivisor> {
    while let Some(leading) = b.pop() {
        let Some(scale) = invert(ring, &leading)? else { continue };
        while let Some(top) = (a.len() > b.len()).then(|| a.pop()).flatten() {
            let start = a.len() - b.len();
            subtract_multiple(ring, &mut a[start..], &ring.mul(&top, &scale), &b);
        }
        b.push(leading);
        std::mem::swap(&mut a, &mut b);
    }
    Ok(a.len() == 1)
}
