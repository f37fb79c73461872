//! Counts the system's solutions modulo primes that the result had no part in, and compares.

use num_bigint::BigUint;

use super::case::Case;
use super::classes::Census;
use super::findings::{Outcome, Status, Topic, attempt, refute};
use crate::answer::{Options, Solution};
use crate::engine::Method;
use crate::group::Group;
use crate::modular::Sampler;
use crate::report::Count;
use crate::route::find_orbits;

/// Settles completeness and the dimension as far as a count does; `false` if none could be made.
/// The censuses are `None` for a result without exact parts.
pub(super) fn check(case: &Case, censuses: Option<&[Census]>) -> Outcome<bool> {
    let held = held(case, censuses);
    let Some(mut counted) = count(case, 0)? else { return Ok(false) };
    // One prime may be unlucky, and must not refute a true result.
    if disagreement(case, held.as_ref(), &counted).is_some() {
        let Some(second) = count(case, 1)? else { return Ok(false) };
        if let Some(reason) = disagreement(case, held.as_ref(), &second) {
            refute!("Counted modulo a prime, {reason}.");
        }
        counted = second;
    }
    let Some((_, confirmed)) = held else { return Ok(false) };
    let total = counted.counts().solutions();
    let (status, statement) = match case.saved.dimension {
        Some(_) if counted.dimension().is_none() => (
            Status::Unchecked,
            "The regular solutions are all there, but the dimension could not be found.".into(),
        ),
        _ if confirmed == Status::Unchecked => (
            confirmed,
            format!("A count modulo a prime gives {total} too, but not all were confirmed."),
        ),
        Some(-1) => (Status::Probable, "There are no solutions modulo a prime either.".into()),
        Some(dimension @ 1..) => (
            Status::Probable,
            format!(
                "There are no other regular isolated solutions: a count modulo a prime gives \
                 {total}, and the dimension {dimension}."
            ),
        ),
        _ => {
            let kind = if case.is_regular_only() { "regular " } else { "" };
            let statement = format!(
                "There are no other {kind}solutions: a count modulo a prime gives {total}."
            );
            (Status::Probable, statement)
        }
    };
    case.note(Topic::Completeness, status, statement);
    Ok(true)
}

/// The number of distinct solutions that the result was found to hold, and how surely.
fn held(case: &Case, censuses: Option<&[Census]>) -> Option<(BigUint, Status)> {
    let mut topics = vec![Topic::Symmetry, Topic::Equations, Topic::Distinct, Topic::Stabilizers];
    topics.extend(case.is_regular_only().then_some(Topic::Multiplicities));
    let points = |census: &Census| {
        Some(census.classes.as_ref()?.iter().map(|c| &c.size * c.orbits).sum::<BigUint>())
    };
    let count =
        censuses.and_then(|all| all.iter().map(points).sum::<Option<BigUint>>()).or_else(|| {
            topics.push(Topic::Enclosures);
            let is_all_listed = !case.is_modular() && !case.saved.real_only;
            is_all_listed.then(|| case.saved.orbits.iter().map(|orbit| &orbit.size.0).sum())
        })?;
    Some((count, case.status(&topics)))
}

/// The solver's answer over a random prime field, or over the system's own.
fn count(case: &Case, round: usize) -> Outcome<Option<Solution>> {
    let (system, context) = (case.system, &case.context.bound_to(&("recount", round)));
    // A result that names no group must not cost the count the system's own.
    let groups = match case.group.is_trivial() {
        true => vec![system.group().cloned(), Some(case.group.clone())],
        false => vec![Some(case.group.clone())],
    };
    let methods: &[Method] = match case.saved.dimension {
        None if !case.saved.is_numerical() => &[Method::Homotopy, Method::Auto],
        _ => &[Method::Auto],
    };
    for group in groups {
        let mut programs = vec![system.equations()];
        programs.extend(group.iter().map(Group::invariants).chain(system.inner().map(|i| &i.map)));
        let further = group.as_ref().map(Group::irrationals).unwrap_or_default();
        let field =
            system.field().unwrap_or_else(|| Sampler::exact(context, &programs, &further).field);
        let modular = system.modulo(field, group);
        for &method in methods {
            let options = Options::new().method(method).regular_only(case.is_regular_only());
            if let Some(solution) = attempt(find_orbits(context, &modular, &options))? {
                return Ok(Some(solution));
            }
        }
    }
    Ok(None)
}

/// How a count contradicts the result, if it does.
fn disagreement(
    case: &Case,
    held: Option<&(BigUint, Status)>,
    counted: &Solution,
) -> Option<String> {
    if let Some((claimed, found)) = case.saved.dimension.zip(counted.dimension())
        && claimed != found
    {
        return Some(match found {
            -1 => "the system has no solutions".into(),
            0 => "the system has finitely many solutions, and at least one".into(),
            _ => format!("the solutions form a set of dimension {found}"),
        });
    }
    let (claimed, found) = (&case.saved.counts, counted.counts());
    let number = |count: &Option<Count>| count.as_ref().map(|count| count.0.clone());
    let is_alike = counted.is_regular_only() == case.is_regular_only();
    let noun = if case.is_regular_only() { "regular solutions" } else { "solutions" };
    let solutions = Some(found.solutions()).filter(|_| is_alike);
    let pairs = [
        (noun, held.map(|(count, _)| count.clone()), solutions),
        (noun, number(&claimed.solutions), solutions),
        ("regular solutions", number(&claimed.regular), found.regular()),
        (
            "solutions with multiplicity",
            number(&claimed.with_multiplicity),
            found.with_multiplicity().filter(|_| is_alike),
        ),
    ];
    pairs.into_iter().find_map(|(noun, claimed, found)| {
        let (claimed, found) = claimed.zip(found).filter(|(claimed, found)| claimed != *found)?;
        Some(format!("the number of {noun} is {found}, and the result has {claimed}"))
    })
}
