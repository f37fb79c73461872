//! Rechecks a saved result without solving the system again over the rationals.
//!
//! The exact parts are the certificate. They are substituted into the equations, the sizes and
//! multiplicities of their orbits are read off them modulo a prime, and each listed point is
//! compared with a certified point over one of their roots. That nothing is missing follows from a
//! Bézout number, or else from a count modulo a prime. A result without exact parts is checked
//! from its points. A system that is not one of real polynomials is an exception, and so is a group
//! that is not one of reflections, and a result with components or in projective space: the system is
//! then solved again.

mod all_points;
mod case;
mod classes;
mod completeness;
mod counts;
mod distinct;
mod exact;
mod exact_claims;
mod fibre;
mod field_orbits;
mod findings;
mod finite;
mod infinite;
mod listing;
mod lowest;
mod multiplicity;
mod part;
mod points;
mod recount;
mod roots;
mod second_solve;
mod stabilizers;
mod symmetry;
mod values;
mod without_parts;
mod written;

use crate::answer::Options;
use crate::context::Context;
use crate::error::Result;
use crate::parallel::try_par_map;
use crate::report::SavedResult;
use crate::symmetry::fixing_group;
use crate::system::{Problem, System};
use case::Case;
use classes::Census;
pub use findings::{Finding, Status, Verification};
use findings::{Halt, Outcome, attempt, refute};
use listing::Match;
use part::ClaimedPart;
use symmetry::Natural;

/// Checks a saved result of [`solve`](crate::solve) or [`critical`](crate::critical) against its
/// system, and says what that proves.
///
/// The group is the one that the result names; a reflection group from a file must be the system's. Of the
/// options, only the seed, the threads and the observer matter. The random primes depend on the
/// result too, and are safest under a seed that its author cannot know.
///
/// ```
/// use chevalley::{Format, Options, Report, System, solve, verify};
///
/// let (system, options): (System, _) = ("group: S2\nx + y = 1\nx*y = -1".parse()?, Options::new());
/// let mut json = Vec::new();
/// Report::new(&solve(&system, &options)?, Format::Json).write(&mut json)?;
/// let json = String::from_utf8(json)?;
/// assert!(verify(&system, &json.parse()?, &options)?.is_complete());
/// let forged = json.replace("1.6180339", "1.6180349");
/// assert!(!verify(&system, &forged.parse()?, &options)?.is_accepted());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// A false result is no error: it gives a [`Verification`] that is not accepted.
/// [`Error::Cancelled`](crate::Error::Cancelled) if the observer asks for it, and
/// [`Error::GaveUp`](crate::Error::GaveUp) if the points of an exact part cannot be certified.
pub fn verify(system: &System, result: &SavedResult, options: &Options) -> Result<Verification> {
    options.run(&(system.content(), result.content()), |context| {
        match examine(context, system, result) {
            Ok(verification) => Ok(verification),
            Err(Halt::Refuted(reason)) => Ok(Verification::refuted(reason)),
            Err(Halt::Failed(error)) => Err(error),
        }
    })
}

fn examine(context: &Context, system: &System, saved: &SavedResult) -> Outcome<Verification> {
    let as_solutions = || check(Case::new(context, system, None, saved)?);
    match saved.is_critical(system) {
        Some(true) => as_critical_points(context, system, saved),
        Some(false) => as_solutions(),
        // The file is false only if both readings are refuted.
        None => as_solutions().or_else(|first| match as_critical_points(context, system, saved) {
            Err(Halt::Refuted(_)) => Err(first),
            second => second,
        }),
    }
}

fn as_critical_points(
    context: &Context,
    system: &System,
    saved: &SavedResult,
) -> Outcome<Verification> {
    let problem = match Problem::new(system) {
        Ok(problem) => problem,
        Err(error) => refute!("The result is one of critical points, but {error}."),
    };
    let lagrange = problem.lagrange()?;
    let group = problem
        .functions()
        .and_then(|own| fixing_group(context, &own))
        .and_then(|group| problem.extend(&group));
    let with_group = attempt(group.and_then(|group| lagrange.clone().with_group(group)))?;
    check(Case::new(context, &with_group.unwrap_or(lagrange), Some(&problem), saved)?)
}

fn check(case: Case) -> Outcome<Verification> {
    let (natural, system) = (symmetry::check(&case)?, case.given());
    match case.saved.lacks_parts() {
        _ if case.saved.projective
            || case.saved.has_all_isolated()
            || case.saved.components.as_ref().is_some_and(|all| !all.is_empty()) =>
        {
            second_solve::check(&case, natural.as_ref())
        }
        _ if case.finite.is_some() || !system.is_polynomial() || !system.equations().is_real() => {
            second_solve::check(&case, natural.as_ref())
        }
        true => check_from_points(&case, natural.as_ref()),
        false => check_from_parts(&case, natural.as_ref()),
    }?;
    infinite::check(&case)?;
    lowest::check(&case)?;
    field_orbits::check(&case, natural.as_ref())?;
    Ok(case.into_verification())
}

fn check_from_points(case: &Case, natural: Option<&Natural>) -> Outcome {
    let written = written::read_all(case)?;
    let (certified, matches) = without_parts::check(case, &written)?;
    check_matches(case, &matches)?;
    counts::rest_on_listed(case, "The orbits that are not listed were not counted one by one.");
    counts::check_resolution(case)?;
    completeness::check_without_parts(case, natural, &certified)
}

/// The claims about the listed orbits that go beyond their points.
fn check_matches(case: &Case, matches: &[Match]) -> Outcome {
    let stabilizers = stabilizers::check(case, matches)?;
    exact_claims::check_coordinates(case, matches, &stabilizers)?;
    values::check(case, matches)?;
    try_par_map(matches, |orbit| all_points::check(case, orbit))?;
    counts::check_listed(case)
}

fn check_from_parts(case: &Case, natural: Option<&Natural>) -> Outcome {
    let parts = ClaimedPart::read_all(case, natural)?;
    let written = written::read_all(case)?;
    let census = |part: &ClaimedPart| {
        case.context.report("checking exact parts", part.index, Some(parts.len()))?;
        Census::take(case, part)
    };
    let mut censuses = try_par_map(&parts, census)?;
    distinct::count_orbits(case, &mut censuses)?;
    let (certified, matches) = listing::check(case, &parts, &censuses, &written)?;
    check_matches(case, &matches)?;
    counts::check_classes(case, &censuses)?;
    let resolved = counts::check_resolution(case)?;
    completeness::check(case, &parts, &censuses, [certified, resolved])
}
