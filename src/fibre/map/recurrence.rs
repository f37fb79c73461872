//! Recurrences of sequences whose terms are functions on the roots of q.

use crate::arith::poly::{Bivariate, Branch, Coefficients, Poly, Quotient};
use crate::arith::{Field, Ring};
use crate::parallel::par_map;

/// The shortest recurrence of a sequence, by Berlekamp and Massey's algorithm: its monic
/// polynomial, highest power first.
pub(super) fn shortest_recurrence(ring: &Branch, sequence: &[Poly]) -> Bivariate {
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
        let factor = ring.neg(&ring.mul(&error, &scale));
        next[gap..].iter_mut().zip(&previous).for_each(|(a, b)| *a = ring.mul_add(&factor, b, a));
        if next.len() > current.len() {
            (previous, scale, gap) = (current, ring.inverse(&error).unwrap_or_default(), 0);
        }
        current = next;
    }
    current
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
        let row = par_map(2..current.len(), entry);
        previous = std::mem::replace(&mut current, row);
    }
    ring.cover().gcd(&norms, ring.modulus()).degree() == 0
}
