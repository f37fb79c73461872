//! Checks the counts of a result, and its resolution of all solutions.

use num_bigint::BigUint;
use num_traits::Zero;

use super::case::Case;
use super::classes::{Census, substitute};
use super::completeness::Evidence;
use super::findings::{Outcome, Status, Topic, refute};
use super::multiplicity::Multiplicity;
use super::part::reduce;
use crate::answer::Counts;
use crate::report::Count;

/// Compares the counts with the listed orbits.
pub(super) fn check_listed(case: &Case) -> Outcome {
    let claimed = &case.saved.counts;
    let mut listed = Counts::empty(true, true);
    for orbit in &case.saved.orbits {
        listed.add(1, &orbit.size.0, orbit.multiplicity.as_ref().map(|count| &count.0), orbit.real);
    }
    if case.is_modular() && (claimed.real.is_some() || claimed.real_orbits.is_some()) {
        refute!("The result counts real solutions, but the system is over a prime field.");
    }
    compare_real(case, &listed)?;
    if !case.is_modular() && !case.saved.real_only {
        compare_totals(case, &listed)?;
    }

    if case.group.is_trivial() {
        compare("orbits", &claimed.orbits, claimed.solutions.as_ref().map(|count| &count.0))?;
    }
    Ok(())
}

/// Records what the listed orbits show of the counts, where there is nothing else to go by.
pub(super) fn rest_on_listed(case: &Case, otherwise: &str) {
    match case.is_modular() || case.saved.real_only {
        true => case.leave(Topic::Counts, otherwise),
        false => {
            case.note(Topic::Counts, Status::Proven, "The counts are those of the listed orbits.")
        }
    }
}

/// Compares the counts with the classes of the exact parts.
pub(super) fn check_classes(case: &Case, censuses: &[Census]) -> Outcome {
    let mut found = Counts::empty(true, false);
    for Census { classes, .. } in censuses {
        let Some(classes) = classes else {
            rest_on_listed(case, "The solutions over some exact parts were not counted.");
            return Ok(());
        };
        for class in classes {
            found.add(class.orbits, &class.size, class.multiplicity.value(), false);
            found.regular.take_if(|_| class.multiplicity == Multiplicity::Unknown);
        }
    }
    compare_totals(case, &found)?;
    let status = case.status(&[Topic::Stabilizers, Topic::Multiplicities]);
    case.confirm(Topic::Counts, status.min(Status::Probable));
    Ok(())
}

/// The counts of what is real, and of what is feasible.
pub(super) fn compare_real(case: &Case, found: &Counts) -> Outcome {
    let (claimed, feasible) = (&case.saved.counts, found.feasible_orbits().map(BigUint::from));
    if claimed.feasible_orbits.is_some() != feasible.is_some() {
        refute!("A result counts feasible orbits if the system has inequalities, and only then.");
    }
    compare("real solutions", &claimed.real, found.real())?;
    compare("real orbits", &claimed.real_orbits, found.real_orbits().map(BigUint::from).as_ref())?;
    compare("feasible orbits", &claimed.feasible_orbits, feasible.as_ref())
}

pub(super) fn compare_totals(case: &Case, found: &Counts) -> Outcome {
    let claimed = &case.saved.counts;
    compare("orbits", &claimed.orbits, Some(&found.orbits().into()))?;
    compare("solutions", &claimed.solutions, Some(found.solutions()))?;
    compare("regular solutions", &claimed.regular, found.regular())?;
    compare("solutions with multiplicity", &claimed.with_multiplicity, found.with_multiplicity())
}

fn compare(what: &str, claimed: &Option<Count>, found: Option<&BigUint>) -> Outcome {
    match claimed.as_ref().zip(found) {
        Some((Count(claimed), found)) if claimed != found => {
            refute!("The count of {what} is {claimed}, but the orbits give {found}.")
        }
        _ => Ok(()),
    }
}

/// Gives the number of regular solutions in the resolution, if there is one.
pub(super) fn check_resolution(case: &Case) -> Outcome<Evidence> {
    let mut evidence = Evidence::new(BigUint::zero(), Status::Proven);
    let Some(saved) = &case.saved.resolution else { return Ok(evidence) };
    let (name, f) = ("The resolution", case.system.equations());
    let resolution = saved.resolution(case.system.characteristic());
    let (degree, image) = (resolution.degree(), reduce(case, &resolution, f.input_count(), name)?);
    if case.saved.counts.solutions.as_ref().is_some_and(|count| count.0 != degree.into()) {
        refute!("{name} has degree {degree}, which is not the count of solutions.");
    }
    if degree > 0 {
        let status = substitute(case, f, &resolution, &image, name)?;
        let regular = image.regular_factor(f).map_or(0, |factor| factor.degree());
        evidence = Evidence::new(regular.into(), status);
    }
    case.confirm(Topic::Resolution, evidence.status);
    Ok(evidence)
}
