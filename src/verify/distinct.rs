//! Counts the different orbits among the roots of the exact parts, modulo a prime.
//!
//! Values that differ modulo a prime differ, so orbits that are told apart here are proven to.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use super::case::Case;
use super::classes::{Census, OrbitClass};
use super::findings::{Outcome, Status, Topic, refute};
use crate::arith::poly::{Poly, PolyRing};
use crate::modular::{ModularPoints, rounds};

/// The highest degree of a q whose points are told apart by their ideals. The time is cubic in it.
const MAX_FACTORED_DEGREE: usize = 1000;

/// Sets the number of orbits in each class, and checks that no two classes share one.
pub(super) fn count_orbits(case: &Case, censuses: &mut [Census]) -> Outcome {
    let mut classes: Vec<&mut OrbitClass> =
        censuses.iter_mut().flat_map(|census| census.classes.iter_mut().flatten()).collect();
    let Some(width) = classes.first().map(|class| class.keys.y.len()) else { return Ok(()) };
    if let [class] = &classes[..]
        && !class.may_repeat
    {
        case.confirm(Topic::Distinct, Status::Proven);
        return Ok(());
    }
    let (ring, mut random) = (PolyRing::new(case.field), case.context.random("verify orbits"));
    let total: usize = classes.iter().map(|class| class.orbits).sum();
    let (mut best, mut most): (Vec<Poly>, usize) = (Vec::new(), 0);
    let can_factor =
        case.is_modular() && classes.iter().all(|class| class.orbits <= MAX_FACTORED_DEGREE);
    let is_hopeless = can_factor && case.field.modulus() <= total as u64;
    for _ in 0..if is_hopeless { 0 } else { rounds(&case.field, (total as u64).pow(2) / 2) } {
        case.context.check()?;
        let form = case.field.random_point(width, &mut random);
        let values =
            |keys: &ModularPoints| keys.minimal_polynomial(case.context, &form, keys.q().degree());
        let polynomials: Vec<Poly> = classes.iter().map(|class| values(&class.keys)).collect();
        let count = ring.square_free_part(&ring.product(polynomials.clone())).degree();
        if count > most {
            (best, most) = (polynomials, count);
        }
        if most == total {
            case.confirm(Topic::Distinct, Status::Proven);
            return Ok(());
        }
    }
    if can_factor {
        return count_by_ideals(case, classes);
    } else if case.field.modulus() / 2 < (total as u64).pow(2) {
        censuses.iter_mut().for_each(|census| census.classes = None);
        case.leave(Topic::Distinct, "The field is too small to tell the orbits apart.");
        return Ok(());
    }
    for (class, values) in classes.iter_mut().zip(&best).filter(|(class, _)| class.may_repeat) {
        class.orbits = values.degree();
    }
    if most < classes.iter().map(|class| class.orbits).sum::<usize>() {
        refute!("The exact parts hold an orbit twice.");
    }
    case.confirm(Topic::Distinct, Status::Proven);
    case.confirm(Topic::Counts, case.modular_status());
    Ok(())
}

/// The same without a linear form. The points of one orbit may be spread over several classes, and
/// the orbit is then counted in the first.
fn count_by_ideals(case: &Case, classes: Vec<&mut OrbitClass>) -> Outcome {
    // For each set of conjugate orbits, how many more of their points the parts may hold.
    let mut room: BTreeMap<_, BigUint> = BTreeMap::new();
    for class in classes {
        let mut roots: BTreeMap<_, usize> = BTreeMap::new();
        for set in class.keys.conjugate_sets() {
            case.context.check()?;
            *roots.entry(set.ideal()).or_default() += set.q().degree();
        }
        class.orbits = 0;
        for (ideal, count) in roots {
            let all = &class.size * ideal.degree();
            let taken = if class.has_points { count.into() } else { all.clone() };
            class.orbits += if room.contains_key(&ideal) { 0 } else { ideal.degree() };
            let is_repeated = !class.may_repeat && count > ideal.degree();
            let left = room.entry(ideal).or_insert(all);
            if is_repeated || *left < taken {
                refute!("The exact parts hold an orbit twice.");
            }
            *left -= taken;
        }
    }
    case.confirm(Topic::Distinct, Status::Proven);
    Ok(())
}
