//! Minimal polynomials in a quotient ring, from random functionals.

use super::confidence::rounds;
use crate::arith::poly::{Coefficients, Poly, Quotient};
use crate::arith::{Ring, linear};
use crate::context::Context;

/// The monic polynomial whose roots are the values of an element at the roots of the modulus. They
/// must be at most `most`. By chance, it is a proper factor of that one (Wiedemann, 1986).
pub(crate) fn minimal_polynomial(
    context: &Context,
    quotient: &Quotient,
    element: &Poly,
    most: usize,
) -> Poly {
    let (ring, mut random) = (quotient.cover(), context.random("functionals"));
    let (field, degree) = (ring.field(), quotient.modulus().degree());
    let powers = std::iter::successors(Some(quotient.one()), |a| Some(quotient.mul(a, element)));
    let functionals: Vec<_> =
        (0..rounds(field, most as u64)).map(|_| field.random_point(degree, &mut random)).collect();
    let values = |a: Poly| functionals.iter().map(|u| field.dot(u, a.coefficients())).collect();
    let sequences = linear::transpose(&Vec::from_iter(powers.take(2 * most).map(values)));
    sequences.iter().map(|sequence| ring.recurrence(sequence)).fold(ring.one(), |known, found| {
        ring.mul(&known, &ring.div(&found, &ring.gcd(&found, &known)))
    })
}
