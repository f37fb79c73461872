//! Checks the values of expressions on the listed orbits, and the natures of critical points.

use std::collections::hash_map::Entry;

use num_traits::One;
use rustc_hash::FxHashMap;

use super::case::Case;
use super::exact_claims::{VanishingRoots, minus};
use super::findings::{Outcome, Status, Topic, attempt, refute};
use super::listing::Match;
use super::written::evaluate;
use crate::arith::{Number, Numbers, common_field};
use crate::invariants::{Basis, Survey};
use crate::numeric::ball::{Ball, Balls};
use crate::program::Program;
use crate::report::SavedValue;
use crate::syntax::limits;
use crate::system::Nature;

/// An expression in the variables, and in the catalogue invariants if it is invariant.
struct Expression {
    program: Program,
    in_invariants: Option<Program>,
}

pub(super) fn check(case: &Case, matches: &[Match]) -> Outcome {
    let (mut expressions, mut zeros) = (FxHashMap::default(), VanishingRoots::new(case));
    for orbit in matches {
        case.context.check()?;
        for (index, value) in orbit.written.saved.values.iter().enumerate() {
            let key = (index == 0 && case.problem.is_some(), value.expression.as_str());
            if let Entry::Vacant(entry) = expressions.entry(key) {
                entry.insert(Expression::read(case, key.0, key.1)?);
            }
            match &expressions[&key] {
                Some(expression) => expression.check(case, &mut zeros, orbit, value)?,
                None => case.leave(Topic::Values, "Some expressions do not fit the system's file."),
            }
        }
    }
    check_natures(case, matches)
}

impl Expression {
    /// `is_function`: it is the function whose critical points the result lists.
    fn read(case: &Case, is_function: bool, text: &str) -> Outcome<Option<Self>> {
        let given = case.given();
        let program = match is_function {
            true => Some(given.equations().select([0])),
            false => given.expression(text).ok(),
        };
        let fits = |program: &Program| {
            limits::first_excessive_expansion(program).is_none()
                && common_field(program.irrational().into_iter().chain(case.irrational)).is_ok()
        };
        let Some(mut program) = program.filter(fits) else { return Ok(None) };
        if let Some(problem) = case.problem {
            program = problem.ignoring_multipliers(&program);
        }
        let context = &case.context.bound_to(&program);
        let survey = Survey::new(context, &program, &case.group, None);
        let rewritten =
            attempt(survey.and_then(|survey| survey.rewrite(context, Basis::Catalogue)))?;
        Ok(Some(Self { in_invariants: rewritten.map(|rewritten| rewritten.outer), program }))
    }

    fn check(
        &self,
        case: &Case,
        zeros: &mut VanishingRoots,
        orbit: &Match,
        value: &SavedValue,
    ) -> Outcome {
        let number = orbit.written.number;
        let located = orbit.located.as_ref().filter(|_| self.in_invariants.is_some());
        let point = located.map_or(&orbit.written.discs, |located| &located.point);
        let truth = evaluate(&self.program, case.bits, point).swap_remove(0);
        let exact = value.exact.as_ref().map(|exact| &exact.0);
        let is_near = is_near(case, value, &truth);
        let verdict = match exact {
            Some(exact) if is_near => self.equals(case, zeros, orbit, exact)?,
            _ => Some(is_near),
        };
        match verdict {
            Some(false) => {
                refute!(
                    "Orbit {number} has a false value of `{}`.",
                    value.expression.escape_debug()
                )
            }
            Some(true) if exact.is_some() => case.confirm(Topic::Values, Status::Probable),
            Some(true) => case.confirm(Topic::Values, Status::Proven),
            None => {
                case.leave(Topic::Values, "Some exact values were confirmed only to their digits.")
            }
        }
        Ok(())
    }

    /// `None` if it cannot be told.
    fn equals(
        &self,
        case: &Case,
        zeros: &mut VanishingRoots,
        orbit: &Match,
        value: &Number,
    ) -> Outcome<Option<bool>> {
        let roots = [value.irrational(), self.program.irrational(), case.irrational];
        if common_field(roots.into_iter().flatten()).is_err() {
            return Ok(None);
        }
        if let Some(outer) = &self.in_invariants
            && let Some(verdict) = zeros.on_orbit(orbit, &minus(outer, value))?
        {
            return Ok(Some(verdict));
        }
        let point = orbit.written.saved.point.iter().map(|x| Some(x.exact.as_ref()?.0.clone()));
        match point.collect::<Option<Vec<_>>>() {
            Some(point) => Ok(self.program.run(&Numbers, &point).map(|found| found[0] == *value)),
            None => zeros.at_point(orbit, &minus(&self.program, value)),
        }
    }
}

/// Whether the digits of a value, and its exact form if it has one, agree with the true one.
pub(super) fn is_near(case: &Case, value: &SavedValue, truth: &Ball) -> bool {
    let ring = Balls::new(case.bits);
    value.decimals().to_balls(&ring).is_some_and(|disc| {
        let exact = value.exact.as_ref().map(|exact| ring.embed(&exact.0));
        disc[0].overlaps(truth) && exact.is_none_or(|x| x.overlaps(&disc[0]) && x.overlaps(truth))
    })
}

fn check_natures(case: &Case, matches: &[Match]) -> Outcome {
    let hessian = case.problem.map(|problem| (problem, case.system.equations().jacobian()));
    for Match { written, located, .. } in matches {
        let (saved, number) = (written.saved, written.number);
        let Some(claimed) = &saved.nature else { continue };
        let Some((problem, hessian)) = hessian.as_ref().filter(|_| saved.real) else {
            refute!("Orbit {number} has a nature, but is no real critical point.");
        };
        case.context.check()?;
        let point = located.as_ref().map_or(&written.discs, |located| &located.point);
        let nature = match saved.multiplicity.as_ref().is_some_and(|count| count.0.is_one()) {
            true => problem.nature(
                case.context,
                &Balls::new(case.bits),
                &evaluate(hessian, case.bits, point),
            ),
            false => Some(Nature::Degenerate),
        };
        match nature {
            Some(nature) if nature.to_string() != *claimed => {
                refute!("Orbit {number} has the nature `{nature}`.")
            }
            Some(_) => case.confirm(Topic::Natures, Status::Proven),
            None => {
                case.leave(Topic::Natures, "Some points have too few digits to show their nature.")
            }
        }
    }
    Ok(())
}
