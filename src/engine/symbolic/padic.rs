//! Rational coefficients from regular solutions modulo one prime, by p-adic Newton–Hensel lifting.
//!
//! Its cost follows the number of solutions, where a homotopy for each further prime would follow
//! the Bézout number.

use malachite_nz::natural::Natural;

use super::hensel::Lifting;
use super::homotopy::squared;
use crate::arith::PrimeField;
use crate::arith::lanes::PRIME_BITS;
use crate::arith::poly::PowerQuotient;
use crate::context::Context;
use crate::engine::resolution::ModularResolution;
use crate::error::{Error, Result};
use crate::modular::{Block, Deformation, small_fractions};
use crate::program::Program;

/// The most bits of one polynomial.
const MAX_BITS: u64 = 1 << 30;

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
    let lambda = form.iter().map(|&c| c.into()).collect();
    let lifting = Lifting::<PowerQuotient>::new(field, &family, &[], points, lambda);
    let Some(mut lifting) = lifting else { return Ok(None) };
    for round in 0.. {
        context.report("lifting the coefficients", round, None)?;
        let (v, ring) = lifting.numerators(1 << round);
        let polynomials = [&lifting.q].into_iter().chain(&v);
        let residues: Vec<Natural> = polynomials.flat_map(|a| ring.padded(a)).collect();
        if let Some(block) = small_fractions(&residues, &ring.modulus) {
            return Ok(Some(block));
        }
        if (u64::from(PRIME_BITS) << round) * lifting.q.len() as u64 > MAX_BITS {
            break;
        }
        lifting.advance(1 << round, 2 << round);
    }
    Err(Error::limit(format!("an exact polynomial passes {MAX_BITS} bits")))
}
