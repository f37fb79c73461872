//! Checks the name and the generators of each listed stabilizer against its point.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::case::Case;
use super::findings::{Outcome, Topic, refute};
use super::listing::Match;
use crate::group::{Reflection, Stabilizer};
use crate::numeric::ball::Balls;
use crate::parallel::try_par_map;

/// Gives the stabilizer of each written point, where it is known.
pub(super) fn check(case: &Case, matches: &[Match]) -> Outcome<Vec<Option<Stabilizer>>> {
    let by_description = OnceLock::new();
    let describe = |reflection: &Reflection| reflection.describe(case.system.variables());
    let check = |Match { written, located, .. }: &Match| {
        let (saved, number, ring) = (written.saved, written.number, Balls::new(case.bits));
        let may_fix = |mirror: &&Reflection| mirror.may_fix(&ring, &written.discs);
        // The located point is mostly the written one, which spares a list of all reflections.
        let likely = located.as_ref().map_or(&[][..], |located| located.stabilizer.reflections());
        let generator = |text: &String| {
            let all = || case.reflections().iter().map(|s| (describe(s), s)).collect();
            let among_all = || by_description.get_or_init(all);
            let found = likely.iter().find(|s| describe(s) == *text);
            match found.or_else(|| FxHashMap::get(among_all(), text).copied()).filter(may_fix) {
                Some(reflection) => Ok(reflection.clone()),
                None => refute!("Orbit {number} has a generator that is no reflection fixing it."),
            }
        };
        let generators = match &saved.stabilizer_generators {
            Some(texts) => texts.iter().map(generator).collect::<Outcome<_>>()?,
            None => case.reflections().iter().filter(may_fix).cloned().collect(),
        };
        let stabilizer = Stabilizer::generated_by(&case.group, generators)?;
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
