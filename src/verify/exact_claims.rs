//! Decides whether a coordinate or a value is exactly the number that a result gives for it.
//!
//! No number of matching digits settles that, so the test is a gcd modulo a prime.

use num_traits::Zero;
use rustc_hash::FxHashMap;

use super::case::Case;
use super::fibre;
use super::findings::{Outcome, Status, Topic, refute};
use super::listing::{Match, PartRoot};
use super::part::MapKind;
use crate::answer::{AlgebraicValues, is_only_match, vanishing_test};
use crate::arith::{Number, Ring};
use crate::fibre::Enclosed;
use crate::group::Stabilizer;
use crate::numeric::ball::overlap;
use crate::program::Program;

/// Finds the roots at which polynomials vanish, once for each part.
pub(super) struct VanishingRoots<'a> {
    case: &'a Case<'a>,
    known: FxHashMap<(usize, Program), Vec<usize>>,
}

impl<'a> VanishingRoots<'a> {
    pub fn new(case: &'a Case) -> Self {
        Self { case, known: FxHashMap::default() }
    }

    /// Whether a polynomial in the catalogue invariants vanishes on an orbit, if that can be told.
    pub fn on_orbit(&mut self, orbit: &Match, polynomial: &Program) -> Outcome<Option<bool>> {
        let Some(source) = orbit.source else { return Ok(None) };
        let Some(to_catalogue) = &source.part.to_catalogue else { return Ok(None) };
        Ok(Some(self.roots(source, polynomial.compose(to_catalogue))?.contains(&source.root)))
    }

    /// Whether a polynomial in the variables vanishes at the written point, if that can be told.
    pub fn at_point(&mut self, orbit: &Match, polynomial: &Program) -> Outcome<Option<bool>> {
        let Some(source) = orbit.source else { return Ok(None) };
        let (case, part) = (self.case, source.part);
        if part.kind != MapKind::Identity {
            let found = fibre::solve(case, part, &part.image, &part.space, Some(polynomial))?;
            let is_whole_space = part.space.len() == polynomial.input_count();
            return Ok(found.filter(|points| is_whole_space && points.is_empty()).map(|_| false));
        }
        let is_written = |root: &&usize| {
            overlap(&source.roots.enclosures.values(**root, case.bits), &orbit.written.discs)
        };
        let roots = self.roots(source, polynomial.clone())?;
        Ok(Some(match case.group.is_trivial() {
            true => roots.contains(&source.root),
            false => roots.iter().any(|root| is_written(&root)),
        }))
    }

    fn roots(&mut self, source: PartRoot, polynomial: Program) -> Outcome<&[usize]> {
        let key = (source.part.index, polynomial);
        if !self.known.contains_key(&key) {
            let values = AlgebraicValues {
                context: &self.case.context.bound_to(&key),
                resolution: &source.part.resolution,
                enclosures: &source.roots.enclosures,
                polynomial: key.1.clone(),
            };
            self.known.insert(key.clone(), values.points_with(&Number::zero())?);
        }
        Ok(&self.known[&key])
    }
}

/// The program of one output minus a number.
pub(super) fn minus(polynomial: &Program, value: &Number) -> Program {
    Program::build(polynomial.input_count(), |builder, x| {
        vec![builder.sub(&builder.call(polynomial, x)[0], &builder.constant(value))]
    })
}

/// Checks the exact coordinates of the points that are not exact throughout. The others were
/// substituted into the equations.
pub(super) fn check_coordinates(
    case: &Case,
    matches: &[Match],
    stabilizers: &[Option<Stabilizer>],
) -> Outcome {
    let mut zeros = VanishingRoots::new(case);
    for (orbit, stabilizer) in matches.iter().zip(stabilizers) {
        let point = orbit.written.saved.point.iter().enumerate();
        let claims: Vec<_> = point.filter_map(|(i, x)| Some((i, &x.exact.as_ref()?.0))).collect();
        if claims.is_empty() {
            continue;
        }
        match orbit.written.solves_exactly(case, orbit.source.map(|source| source.part)) {
            Some(true) => continue,
            Some(false) => {
                refute!("Orbit {} has an exact point that is no solution.", orbit.written.number)
            }
            None => {}
        }
        for (i, value) in claims {
            match is_coordinate(&mut zeros, orbit, stabilizer.as_ref(), i, value)? {
                Some(true) => case.confirm(Topic::ExactCoordinates, Status::Probable),
                Some(false) => {
                    let (number, name) = (orbit.written.number, &case.system.variables()[i]);
                    refute!("Orbit {number} has an exact value of {name} that is false.")
                }
                None => case.leave(
                    Topic::ExactCoordinates,
                    "Some exact coordinates agree with the digits, but were not confirmed.",
                ),
            }
        }
    }
    Ok(())
}

/// `None` if it cannot be told.
fn is_coordinate(
    zeros: &mut VanishingRoots,
    orbit: &Match,
    stabilizer: Option<&Stabilizer>,
    i: usize,
    value: &Number,
) -> Outcome<Option<bool>> {
    let (group, discs) = (&zeros.case.group, &orbit.written.discs);
    let is_on_mirrors =
        |s: &Stabilizer| s.rank() > 0 && s.fixed_space().iter().all(|v| v[i].is_zero());
    if stabilizer.is_some_and(is_on_mirrors) {
        return Ok(Some(value.is_zero()));
    }
    let factor = group.factors().iter().find(|factor| factor.variables.contains(&i));
    if let Some(factor) = factor.filter(|_| group.frame().is_none())
        && let Some(test) = vanishing_test(factor, discs.len(), value)
        && let Some(is_some_coordinate) = zeros.on_orbit(orbit, &test)?
        && (!is_some_coordinate
            || stabilizer.is_some_and(|s| is_only_match(|j| &discs[j], s, factor, i)))
    {
        return Ok(Some(is_some_coordinate));
    }
    zeros.at_point(orbit, &minus(&Program::identity(discs.len()).select([i]), value))
}
