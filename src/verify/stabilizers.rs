//! Checks the name and the generators of each listed stabilizer against its point.

use super::case::Case;
use super::findings::{Outcome, Topic, refute};
use super::listing::Match;
use super::written::Written;
use crate::group::{Reflection, Stabilizer};
use crate::numeric::ball::{Ball, Balls};
use crate::parallel::try_par_map;

/// Gives the stabilizer of each written point, where it is known.
pub(super) fn check(case: &Case, matches: &[Match]) -> Outcome<Vec<Option<Stabilizer>>> {
    let check = |Match { written, located, .. }: &Match| {
        let (saved, number) = (written.saved, written.number);
        // The located point is mostly the written one, which spares a list of all reflections.
        let likely = located.as_ref().map_or(&[][..], |located| located.stabilizer.reflections());
        let stabilizer = generated(case, written, &written.discs, likely)?;
        let is_claimed = stabilizer.to_string() == saved.stabilizer
            && stabilizer.order() * &saved.size.0 == case.group.order();
        if !is_claimed && saved.stabilizer_generators.is_some() {
            refute!(
                "Orbit {number} has generators of {stabilizer}, against its size or stabilizer."
            );
        }
        if !is_claimed && stabilizer.order() * &saved.size.0 <= case.group.order() {
            refute!("Orbit {number} has the stabilizer {stabilizer}.");
        }
        if !is_claimed && located.is_none() {
            case.leave(
                Topic::Stabilizers,
                "Some points have too few digits to show their mirrors.",
            );
        }
        Ok(is_claimed.then_some(stabilizer))
    };
    try_par_map(matches, check)
}

/// The group of an orbit's generators, which must fix the point. If it gives none, they are the
/// reflections that may.
pub(super) fn generated(
    case: &Case,
    orbit: &Written,
    point: &[Ball],
    likely: &[Reflection],
) -> Outcome<Stabilizer> {
    let may_fix = |mirror: &&Reflection| mirror.may_fix(&Balls::new(case.bits), point);
    let names = if likely.is_empty() { Vec::new() } else { case.system.coordinate_names() };
    let generator = |text: &String| {
        let found = likely.iter().find(|s| s.describe(&names) == *text);
        match found.or_else(|| case.described(text)).filter(may_fix) {
            Some(reflection) => Ok(reflection.clone()),
            None => {
                refute!("Orbit {} has a generator that is no reflection fixing it.", orbit.number)
            }
        }
    };
    let generators = match &orbit.saved.stabilizer_generators {
        Some(texts) => texts.iter().map(generator).collect::<Outcome<_>>()?,
        None => case.reflections().iter().filter(may_fix).cloned().collect(),
    };
    Ok(Stabilizer::generated_by(&case.group, generators)?)
}
