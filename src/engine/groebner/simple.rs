//! The parametrization of simple, separated solutions, modulo eight primes at once.
//!
//! For a random functional L no leading minor of the Hankel matrix of the L(t^k) vanishes, so the
//! three-term recurrence of orthogonal polynomials reaches the minimal polynomial q without a
//! branch. Its last step also gives the c with Tr(a) = L(c·a), by the Christoffel–Darboux
//! identity, and Rouillier's numerators v_i follow from the traces of y_i·t^k.

use super::multiplication::Moments;
use crate::arith::lanes::{Coefficient, LANES, LaneField, Lanes};
use crate::arith::{Ring, array_of};

pub(super) struct Parametrization {
    /// Monic.
    pub q: Vec<Lanes>,
    pub v: Vec<Vec<Lanes>>,
    /// Whether the recurrence ran to its end in each lane.
    pub is_valid: [bool; LANES],
}

pub(super) fn parametrize(field: &LaneField, moments: &Moments<Lanes>) -> Parametrization {
    let degree = moments.powers.len() / 2;
    // Each polynomial is stored behind one zero, so that its buffer is also its product with T.
    let (mut previous, mut current) =
        (vec![Lanes::ZERO; degree + 2], vec![Lanes::ZERO; degree + 2]);
    current[1] = field.one();
    let (mut last, mut is_valid) = ([field.one(), Lanes::ZERO], [true; LANES]);
    for k in 0..degree {
        // The polynomials are not kept monic, which would cost an inversion for each.
        let products = correlate(field, &current[1..k + 2], &moments.powers[k..], 2);
        let [norm, next] = [products[0], products[1]];
        is_valid = array_of(|i| is_valid[i] && norm.0[i] != 0);
        let shift = field.dot(&[norm, field.neg(&next)], &[last[1], last[0]]);
        let weights = [field.mul(&norm, &last[0]), shift];
        let scale = field.neg(&field.mul(&norm, &norm));
        field.combine(&mut previous[1..k + 3], &scale, &weights, &[&current, &current[1..]]);
        (previous, current, last) = (current, previous, [norm, next]);
    }
    let divided = |polynomial: &[Lanes], divisor: &Lanes| {
        let mut quotient = polynomial.to_vec();
        field.combine(&mut quotient, &field.inverse_or_zero(divisor), &[], &[]);
        quotient
    };
    let q = divided(&current[1..], &current[degree + 1]);
    let cofactor = divided(&previous[1..=degree], &last[0]);

    let trace_weight = product_modulo(field, &cofactor, &field.differentiate(&q), &q);
    let numerator = |sequence: &Vec<Lanes>| {
        let traces = correlate(field, &trace_weight, sequence, degree);
        correlate(field, &traces, &q[1..], degree)
    };
    Parametrization { v: moments.variables.iter().map(numerator).collect(), q, is_valid }
}

/// Σ_j window[j]·sequence[k + j] for each k below `count`, with zeros past the sequence's end.
fn correlate(field: &LaneField, window: &[Lanes], sequence: &[Lanes], count: usize) -> Vec<Lanes> {
    fn products<C: Coefficient>(
        field: &LaneField,
        window: &[C],
        sequence: &[C],
        count: usize,
    ) -> Vec<Lanes> {
        let rows: Vec<&[C]> =
            (0..count).map(|k| &sequence[k..sequence.len().min(k + window.len())]).collect();
        let mut result = vec![Lanes::ZERO; count];
        field.multiply(&rows, window, &mut result);
        result
    }

    match count {
        0..=2 => products(field, window, sequence, count),
        _ => products(field, &field.encode(window), &field.encode(sequence), count),
    }
}

/// a·b modulo the monic q, where a and b have as many coefficients as q's degree.
fn product_modulo(field: &LaneField, a: &[Lanes], b: &[Lanes], q: &[Lanes]) -> Vec<Lanes> {
    let degree = a.len();
    let reversed = |polynomial: &[Lanes]| polynomial.iter().rev().copied().collect::<Vec<_>>();
    let padded = [&vec![Lanes::ZERO; degree - 1], b].concat();
    let mut product = correlate(field, &reversed(a), &padded, 2 * degree - 1);
    let q = reversed(q);
    // The upper half turns into the quotient, from the top down, and the lower into the remainder.
    for i in (0..product.len()).rev() {
        let first = degree.max(i + 1);
        product[i] = field.sub(&product[i], &field.dot(&product[first..], &q[first - i..]));
    }
    product.truncate(degree);
    product
}
