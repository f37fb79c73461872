//! Checks a result that has no exact parts, from its points.
//!
//! Each regular point is certified again in the equations as they were given. Singular points are
//! only substituted.

use num_bigint::BigUint;
use num_traits::One;

use super::case::Case;
use super::completeness::Evidence;
use super::findings::{Outcome, Status, Topic, refute};
use super::listing::{Match, false_claim};
use super::written::{Fit, Written, evaluate};
use crate::fibre::Located;
use crate::numeric::ball::{Ball, Balls, hulls};
use crate::numeric::{Certifier, FloatForm, PointIndex, Tracker};
use crate::parallel::{par_map, try_par_map};
use crate::program::Program;
use crate::symmetry::stabilizer_of_zero;

/// Digits up to this many bits are improved by the tracker, which makes their proof far cheaper.
const FEW_BITS: u64 = 160;

/// Gives the number of solutions in the orbits that are proven regular and distinct, and a match
/// for each listed orbit.
pub(super) fn check<'a>(
    case: &'a Case,
    written: &'a [Written],
) -> Outcome<(Evidence, Vec<Match<'a>>)> {
    let f = case.system.equations();
    let is_square = f.input_count() == f.output_count() && !written.is_empty();
    let prover = is_square.then(|| PointProver::new(case));
    let found = match &prover {
        Some(prover) => prover.locate_all(written)?,
        None => vec![None; written.len()],
    };
    let examine = |(written, found)| {
        let located = confirm(case, prover.as_ref(), written, found)?;
        Ok(Match { written, source: None, located })
    };
    let matches: Outcome<Vec<Match>> = try_par_map(written.iter().zip(found), examine);
    let matches = matches?;
    let count = count_distinct(case, prover.as_ref(), &matches)?;
    if case.saved.real_only && !case.is_modular() {
        case.leave(Topic::Reality, "The unlisted orbits were not shown to be complex.");
    }
    Ok((Evidence::new(count, case.status(&[Topic::Symmetry])), matches))
}

struct PointProver<'a> {
    case: &'a Case<'a>,
    form: FloatForm,
    jacobian: Program,
}

impl<'a> PointProver<'a> {
    fn new(case: &'a Case) -> Self {
        let (form, n) = (FloatForm::new(case.system.equations()), case.system.variables().len());
        Self { case, jacobian: form.linearized.select(n..n + n * n), form }
    }

    /// The regular solution that Newton's method finds from each point, if it does.
    fn locate_all(&self, written: &[Written]) -> Outcome<Vec<Option<Located>>> {
        let (case, certifier) = (self.case, Certifier::new(&self.form));
        let mut guesses = Vec::from_iter(written.iter().map(|orbit| orbit.discs.clone()));
        if case.bits <= FEW_BITS {
            guesses = Tracker::new(self.form.linearized.clone()).polish(case.context, guesses)?;
        }
        let locate = |(index, guess): (usize, &Vec<Ball>)| {
            case.context.report("certifying points", index, Some(written.len()))?;
            let (ring, zero) = (Balls::new(case.bits + 64), certifier.prove(guess, case.bits));
            Ok(zero.and_then(|zero| {
                let point = zero.refined(&self.form, case.bits);
                let stabilizer = stabilizer_of_zero(
                    &case.group,
                    case.reflections(),
                    &self.jacobian,
                    &ring,
                    &point,
                )?;
                Some(Located { point, real: zero.is_real, stabilizer })
            }))
        };
        try_par_map(guesses.iter().enumerate(), locate)
    }

    /// Whether the discs can hold no solution but this one.
    fn is_alone(&self, written: &Written, point: &[Ball]) -> bool {
        let hull = hulls(&written.discs, point);
        Balls::new(self.case.bits).has_full_rank(&self.jacobian, hull.len(), &hull)
    }
}

/// Compares the claims of a listed orbit with the solution found from it, which is given back if
/// it bears them all out. A difference refutes only if no other solution can be meant.
fn confirm(
    case: &Case,
    prover: Option<&PointProver>,
    written: &Written,
    found: Option<Located>,
) -> Outcome<Option<Located>> {
    let number = written.number;
    if let Some((prover, located)) = prover.zip(found) {
        let is_simple = written.saved.multiplicity.as_ref().is_some_and(|count| count.0.is_one());
        let fit = written.fit(&located.point);
        let fault = match fit {
            Fit::Outside => Some("has no solution within its radius".to_owned()),
            _ if !is_simple => Some("has the multiplicity 1".to_owned()),
            _ => false_claim(case, written, &located),
        };
        match fault {
            Some(fault) if prover.is_alone(written, &located.point) => {
                refute!("Orbit {number} {fault}.")
            }
            None if fit == Fit::Inside || written.solves_exactly(case, None) == Some(true) => {
                for topic in
                    [Topic::Stabilizers, Topic::Multiplicities, Topic::Enclosures, Topic::Reality]
                {
                    case.confirm(topic, Status::Proven);
                }
                return Ok(Some(located));
            }
            _ => {}
        }
    }
    let residuals = evaluate(case.system.equations(), case.bits, &written.discs);
    match written.solves_exactly(case, None) {
        Some(false) => refute!("Orbit {number} has an exact point that is no solution."),
        Some(true) => case.confirm(Topic::Enclosures, Status::Proven),
        None if !residuals.iter().all(Ball::contains_zero) => {
            refute!("Orbit {number} has no solution within its radius.")
        }
        None => case.leave(
            Topic::Enclosures,
            "Some points fit the equations but could not be certified: they are singular, have too \
             few digits, or the system is not square.",
        ),
    }
    for (topic, claims) in [
        (Topic::Stabilizers, "stabilizers"),
        (Topic::Multiplicities, "multiplicities"),
        (Topic::Reality, "real flags"),
    ] {
        case.leave(topic, format!("Some {claims} need the exact parts, or more digits."));
    }
    Ok(None)
}

/// The number of solutions in the certified orbits that differ from those before them.
fn count_distinct(
    case: &Case,
    prover: Option<&PointProver>,
    matches: &[Match],
) -> Outcome<BigUint> {
    let label = |orbit: &Match| {
        let point = orbit.located.as_ref().map_or(&orbit.written.discs, |located| &located.point);
        evaluate(case.group.invariants(), case.bits + 64, point)
    };
    let is_alone = |orbit: &Match| {
        prover
            .zip(orbit.located.as_ref())
            .is_some_and(|(prover, x)| prover.is_alone(orbit.written, &x.point))
    };
    let (mut labels, mut count) =
        (PointIndex::new(Balls::new(case.bits), Vec::new()), BigUint::ZERO);
    for (orbit, label) in matches.iter().zip(par_map(matches, label)) {
        match labels.meeting(&label).first().map(|&k| &matches[k]) {
            Some(other) if is_alone(orbit) && is_alone(other) => {
                refute!("Orbit {} repeats orbit {}.", orbit.written.number, other.written.number)
            }
            Some(_) => case.leave(Topic::Distinct, "Some points have too few digits to differ."),
            None => {
                case.confirm(Topic::Distinct, Status::Proven);
                count +=
                    orbit.located.as_ref().map_or(&BigUint::ZERO, |_| &orbit.written.saved.size.0);
            }
        }
        labels.push(label);
    }
    Ok(count)
}
