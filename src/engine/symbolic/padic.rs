//! Rational coefficients from regular solutions modulo one prime, by p-adic Newton–Hensel lifting.
//!
//! This is the global Newton iteration of Giusti, Lecerf and Salvy (2001) with p in place of T.
//! Its cost follows the number of solutions, where a homotopy for each further prime would follow
//! the Bézout number.

use malachite_base::num::arithmetic::traits::Square;
use malachite_base::num::basic::traits::One;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use malachite_q::Rational;
use rayon::prelude::*;

use super::hensel::invert;
use super::homotopy::squared;
use crate::arith::poly::{Poly, PowerQuotient, Quotient};
use crate::arith::{IntoNumber, PrimeField, Ring, linear};
use crate::context::Context;
use crate::engine::resolution::ModularResolution;
use crate::error::{Error, Result};
use crate::modular::{Block, Deformation};
use crate::program::Program;

/// A reconstructed number must be this many bits shorter than a residue.
const MARGIN_BITS: u64 = 48;
/// The most bits of one polynomial.
const MAX_BITS: u64 = 1 << 30;

type Matrix = Vec<Vec<Vec<Natural>>>;

/// The exact numbers whose image [`ModularResolution::flatten`] gives, for one or more regular
/// solutions of a rational system, closed under conjugation. `None` by bad luck.
pub(crate) fn lift_regular(
    context: &Context,
    field: &PrimeField,
    system: &Program,
    form: &[i64],
    points: &ModularResolution,
) -> Result<Option<Block>> {
    let family = Deformation::new(squared(context, field, system));
    let start = points.coordinates(field).and_then(|w| {
        let ring = Quotient::new(*field, &points.q);
        Some((invert(&ring, family.jacobian_at(&ring, &w)?)?, w))
    });
    let Some((inverse, w)) = start else { return Ok(None) };
    let widen = |a: &Poly| a.coefficients().iter().map(|&c| Natural::from(c)).collect();
    let widen_all = |row: &[Poly]| row.iter().map(widen).collect::<Vec<_>>();
    let mut inverse: Matrix = inverse.iter().map(|row| widen_all(row)).collect();
    let (mut q, mut w): (Vec<Natural>, _) = (widen(&points.q), widen_all(&w));
    let mut power = Natural::from(field.modulus());
    for round in 0.. {
        context.report("lifting the coefficients", round, None)?;
        let ring = PowerQuotient::new(&power, &q);
        let slope = ring.derivative(&q);
        let v: Vec<_> = w.par_iter().map(|w| ring.mul(w, &slope)).collect();
        let padded = |a: &Vec<Natural>| ring.padded(a);
        let residues: Vec<Natural> = [&q].into_iter().chain(&v).flat_map(padded).collect();
        if let Some(block) = reconstruct(&residues, &power) {
            return Ok(Some(block));
        }
        if power.significant_bits() * q.len() as u64 > MAX_BITS {
            break;
        }

        let Some(jacobian) = family.jacobian_at(&ring, &w) else { return Ok(None) };
        let excess = product(&ring, &product(&ring, &inverse, &jacobian), &inverse);
        for (entry, excess) in inverse.iter_mut().flatten().zip(excess.iter().flatten()) {
            *entry = ring.sub(&ring.add(entry, entry), excess);
        }
        context.check()?;
        power = power.square();
        let ring = PowerQuotient::new(&power, &q);
        let Some(residual) = family.equations().run(&ring, &w) else { return Ok(None) };
        w = w
            .par_iter()
            .zip(&inverse)
            .map(|(w, row)| ring.sub(w, &ring.dot(row, &residual)))
            .collect();
        // The step moves λ(w) away from T. A change of that variable brings it back.
        let lambda: Vec<_> = form.iter().map(|&c| ring.integer(c)).collect();
        let drift = ring.sub(&ring.dot(&lambda, &w), &ring.variable());
        let moved = |a: &Vec<Natural>| ring.sub(a, &ring.mul(&ring.derivative(a), &drift));
        (q, w) = (moved(&q), w.par_iter().map(moved).collect());
    }
    Err(Error::limit(format!("an exact polynomial passes {MAX_BITS} bits")))
}

fn product(ring: &PowerQuotient, a: &Matrix, b: &Matrix) -> Matrix {
    let columns = linear::transpose(b);
    a.par_iter().map(|row| columns.iter().map(|column| ring.dot(row, column)).collect()).collect()
}

/// Small fractions with these residues, over one denominator; `None` if the modulus is too small.
fn reconstruct(residues: &[Natural], modulus: &Natural) -> Option<Block> {
    let room = modulus.significant_bits().checked_sub(MARGIN_BITS)?;
    let small = |residue: &Natural, denominator: &Natural| {
        let positive = residue * denominator % modulus;
        let negative = Integer::from(&positive) - Integer::from(modulus);
        let fits = |c: &Integer| c.significant_bits() + denominator.significant_bits() <= room;
        [Integer::from(positive), negative].into_iter().find(fits)
    };
    let mut denominator = Natural::ONE;
    for residue in residues {
        if small(residue, &denominator).is_none() {
            let scaled = residue * &denominator % modulus;
            denominator *= Rational::reconstruct_ref(&scaled, modulus)?.denominator_ref();
            small(residue, &denominator)?;
        }
    }
    let numerators =
        residues.iter().map(|residue| Some(small(residue, &denominator)?.into_number()));
    Some(Block {
        numerators: numerators.collect::<Option<_>>()?,
        denominator: denominator.into_number(),
    })
}
