//! Checks that the group maps solutions to solutions.

use super::case::Case;
use super::findings::{Outcome, Status, Topic, attempt, refute};
use crate::invariants::{Basis, Rewritten, Survey};
use crate::symmetry::{Span, max_rank};

/// The equations in basic invariants, with how sure it is that they equal the system's.
pub(super) type Natural = (Rewritten, Status);

/// Gives the equations in basic invariants if each of them is invariant.
pub(super) fn check(case: &Case) -> Outcome<Option<Natural>> {
    if let Some(group) = &case.finite {
        return super::finite::check_symmetry(case, group).map(|()| None);
    } else if case.group.is_trivial() {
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
    let sampler = case.sampler(f.degree());
    let Some(span) = Span::within(context, &sampler, f, max_rank(f))? else {
        case.leave(Topic::Symmetry, "The equations are too many to test the group on their span.");
        return Ok(None);
    };
    match attempt(span.violation(context, &case.group))? {
        Some(None) => case.confirm(Topic::Symmetry, Status::Probable),
        Some(Some(_)) => refute!(
            "{} does not preserve the system. If the result was found with a group file, give \
             that file here too.",
            case.group
        ),
        None => case.leave(Topic::Symmetry, "The group has no matrices over this prime field."),
    }
    Ok(None)
}
