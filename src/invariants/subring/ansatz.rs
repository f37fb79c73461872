//! The monomials that h may have.

use smallvec::smallvec;

use super::fit::UNSPLIT;
use crate::arith::Monomial;
use crate::arith::poly::{Poly, PolyRing};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::{Sampler, no_image};
use crate::program::Program;

/// The most unknowns in one linear system.
pub(super) const MAX_UNKNOWNS: usize = 2500;
/// The most unknowns in all degrees together.
const MAX_TOTAL: usize = 50_000;
/// The highest degree that is interpolated.
const MAX_DEGREE: u64 = 2000;

/// The condition Σ weights_i·a_i ≤ bound on the exponents a.
#[derive(Clone)]
pub(super) struct Bound {
    pub weights: Vec<u32>,
    pub bound: u64,
}

/// The monomials within all bounds, or `None` if there are more than `limit`. The first bound must
/// have positive weights.
pub(super) fn monomials_within(bounds: &[Bound], limit: usize) -> Option<Vec<Monomial>> {
    let length = bounds[0].weights.len();
    let room: Vec<u64> = bounds.iter().map(|bound| bound.bound).collect();
    let mut found: Vec<(Monomial, Vec<u64>)> = vec![(smallvec![0; length], room)];
    for i in 0..length {
        let mut next = 0;
        while let Some((monomial, room)) = found.get(next) {
            let left = room.iter().zip(bounds).map(|(r, b)| r.checked_sub(b.weights[i].into()));
            if let Some(room) = left.collect() {
                let mut monomial = monomial.clone();
                monomial[i] += 1;
                found.push((monomial, room));
            }
            if found.len() > limit {
                return None;
            }
            next += 1;
        }
    }
    Some(found.into_iter().map(|(monomial, _)| monomial).collect())
}

/// The monomials in homogeneous polynomials that the targets may need. The first bound is on the
/// degree; unless the monomials are few, only the degrees that occur in a target are kept.
pub(super) fn homogeneous_ansatz(
    context: &Context,
    sampler: &Sampler,
    targets: &Program,
    mut bounds: Vec<Bound>,
) -> Result<Vec<Monomial>> {
    if let Some(few) = monomials_within(&bounds, UNSPLIT) {
        return Ok(few);
    }
    let occurs = occurring_degrees(context, sampler, targets)?;
    let top = occurs.iter().filter_map(|degrees| degrees.last()).max().copied().unwrap_or(0);
    bounds[0].bound = top as u64;
    let mut sizes = vec![None; top + 1];
    occurs.iter().flatten().for_each(|degree| sizes[*degree] = Some(0));
    let mut monomials = monomials_within(&bounds, MAX_TOTAL).ok_or_else(|| too_many(MAX_TOTAL))?;
    monomials.retain(|monomial| {
        let degree: u32 = monomial.iter().zip(&bounds[0].weights).map(|(e, w)| e * w).sum();
        sizes[degree as usize].as_mut().map(|size| *size += 1).is_some()
    });
    if sizes.iter().any(|size| *size > Some(MAX_UNKNOWNS)) {
        return Err(too_many(MAX_UNKNOWNS));
    }
    if monomials.is_empty() {
        monomials.push(smallvec![0; bounds[0].weights.len()]);
    }
    Ok(monomials)
}

pub(super) fn too_many(limit: usize) -> Error {
    Error::limit(format!(
        "rewriting needs more than {limit} unknown coefficients at once; name the shared parts \
         of the equations with `let`"
    ))
}

/// For each output the degrees of its nonzero homogeneous components, ascending.
pub(super) fn occurring_degrees(
    context: &Context,
    sampler: &Sampler,
    program: &Program,
) -> Result<Vec<Vec<usize>>> {
    let mut degrees = vec![Vec::new(); program.output_count()];
    for point in sampler.points(context, "degrees", program.input_count()) {
        for (degrees, value) in degrees.iter_mut().zip(along_line(sampler, program, &point)?) {
            let nonzero = value.coefficients().iter().enumerate().filter(|(_, c)| **c != 0);
            degrees.extend(nonzero.map(|(degree, _)| degree));
            degrees.sort_unstable();
            degrees.dedup();
        }
    }
    Ok(degrees)
}

/// The outputs at t·point, as polynomials in t.
pub(super) fn along_line(sampler: &Sampler, program: &Program, point: &[u64]) -> Result<Vec<Poly>> {
    let degree = program.degree();
    if degree > MAX_DEGREE {
        return Err(Error::limit(format!(
            "rewriting would interpolate a polynomial of degree {degree}; the limit is {MAX_DEGREE}"
        )));
    }
    let line: Vec<Poly> = point.iter().map(|x| Poly::new(vec![0, *x])).collect();
    program.run(&PolyRing::new(sampler.field), &line).ok_or_else(|| no_image(&sampler.field))
}
