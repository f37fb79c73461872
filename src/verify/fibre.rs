//! The points over an exact part, modulo a prime.
//!
//! Where the equations are not polynomials in the inner values, they can be tested only at the
//! points themselves. So can the multiplicities that an inner map adds.

use super::case::Case;
use super::findings::{Outcome, attempt, refute};
use super::part::ClaimedPart;
use crate::arith::{Number, common_field};
use crate::engine::{Engine, Method, Part, Query};
use crate::modular::ModularPoints;
use crate::program::Program;

/// The most points that the fibres may be expected to have.
const MAX_POINTS: u64 = 1500;

/// Some solutions of the system, and the root of the part's q under each.
pub(super) struct PointsAbove {
    pub x: ModularPoints,
    pub root: ModularPoints,
}

/// The solutions in a space that lie over some of a part's values; `None` if there are too many.
/// A `condition` is a polynomial that must vanish on them too.
pub(super) fn solve(
    case: &Case,
    part: &ClaimedPart,
    values: &ModularPoints,
    space: &[Vec<Number>],
    condition: Option<&Program>,
) -> Outcome<Option<Vec<PointsAbove>>> {
    let (field, dimension, degree) = (&case.field, space.len(), values.q().degree());
    let roots = space.iter().flatten().filter_map(Number::irrational).chain(case.irrational);
    let mut degrees = part.inner.degrees();
    if dimension == part.space.len() {
        degrees.sort_unstable_by(|a, b| b.cmp(a));
    } else {
        // On an intersection of mirrors, the invariants of low degree leave few points.
        degrees.sort_unstable();
    }
    let expected = degrees.iter().take(dimension).fold(degree as u64, |n, d| n.saturating_mul(*d));
    if expected > MAX_POINTS || common_field(roots).is_err() {
        return Ok(None);
    }
    // The unknowns are the coordinates in the space, and the root t.
    let (unknowns, span) =
        (Program::identity(dimension + 1), Program::spanning(space, part.inner.input_count()));
    let place = span.compose(&unknowns.select(0..dimension));
    let (above, weights) = values.pulled_back(&part.inner.compose(&span));
    let further =
        part.outer.is_none().then(|| case.system.equations()).into_iter().chain(condition);
    let all = [above].into_iter().chain(further.map(|own| own.compose(&place)));
    let equations = Program::joined(dimension + 1, &Vec::from_iter(all));
    let engine = Engine::new(Some(*field), Method::Groebner, None);
    let solved = engine.solve(case.context, Query::new(&equations, &weights));
    let solved = attempt(solved.map_err(Into::into))?;
    if !case.is_regular_only() && solved.as_ref().is_some_and(|s| s.dimension > Some(0)) {
        refute!("Infinitely many solutions lie over part {}.", part.index);
    }
    let points = |found: &Part| {
        let all = found.resolution.points(field)?;
        Some(PointsAbove { x: all.map(&place)?, root: all.map(&unknowns.select([dimension]))? })
    };
    Ok(solved.and_then(|solved| solved.parts.iter().map(points).collect()))
}
