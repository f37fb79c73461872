//! Checks that the group maps solutions to solutions.

use super::case::Case;
use super::findings::{Outcome, Status, Topic, attempt, refute};
use crate::arith::{Ring, linear};
use crate::permuted::max_rank;
use crate::program::{Evaluator, Program};
use crate::subring::{Basis, Rewritten, Sampler, Survey};

/// The equations in basic invariants, with how sure it is that they equal the system's.
pub(super) type Natural = (Rewritten, Status);

/// Gives the equations in basic invariants if each of them is invariant.
pub(super) fn check(case: &Case) -> Outcome<Option<Natural>> {
    if case.group.is_trivial() {
        return Ok(None);
    }
    let (context, f) = (case.context, case.system.equations());
    let survey = attempt(Survey::new(context, f, &case.group, case.system.field()))?;
    if let Some(survey) = survey.filter(|survey| survey.violation.is_none())
        && let Some(rewritten) = attempt(survey.rewrite(context, Basis::Natural))?
        && let Some(status) = case.compare(f, &rewritten.outer.compose(&rewritten.inner))
    {
        case.confirm(Topic::Symmetry, status);
        return Ok(Some((rewritten, status)));
    }
    let sampler = Sampler { field: case.field, rounds: case.rounds(), is_given: case.is_modular() };
    let Some(independent) = sampler.independent_outputs(context, f, max_rank(f))? else {
        case.leave(Topic::Symmetry, "The equations are too many to test the group on their span.");
        return Ok(None);
    };
    match preserves_span(case, &f.select(independent.outputs)) {
        Some(true) => case.confirm(Topic::Symmetry, Status::Probable),
        Some(false) => refute!(
            "{} does not preserve the system. If the result was found with a group file, give \
             that file here too.",
            case.group
        ),
        None => case.leave(Topic::Symmetry, "The group has no matrices over this prime field."),
    }
    Ok(None)
}

/// Whether each generator takes a random combination of the equations to another combination.
fn preserves_span(case: &Case, f: &Program) -> Option<bool> {
    let field = &case.field;
    let (evaluator, mut random) = (Evaluator::new(f, field)?, case.context.random("verify span"));
    let weights = field.random_point(f.output_count(), &mut random);
    let row = |_| {
        let point = field.random_point(f.input_count(), &mut random);
        let mut row = evaluator.run(&point);
        for generator in 0..case.group.simple_reflections().len() {
            let mut image = point.clone();
            case.group.reflect(generator, field, &mut image)?;
            row.push(field.dot(&weights, &evaluator.run(&image)));
        }
        Some(row)
    };
    let mut rows = (0..=f.output_count() + case.rounds()).map(row).collect::<Option<_>>()?;
    Some(linear::echelonize(field, &mut rows).iter().all(|&pivot| pivot < f.output_count()))
}
