//! Finds the true point that a written one stands for.

use super::case::Case;
use super::part::ClaimedPart;
use super::written::{Fit, Written, evaluate};
use crate::arith::Ring;
use crate::group::{Group, Reflection};
use crate::numeric::ball::{Ball, Balls, Elimination, hulls, overlap};
use crate::numeric::{Linearization, certify};
use crate::program::Program;

/// The most points of an orbit that are compared with one written point.
const MAX_NEIGHBOURS: usize = 400;
const NEWTON_STEPS: usize = 40;

/// How near the orbit of `point` comes to the written point, among its points with the values y.
///
/// The sought point is in the chamber of the written one, or across mirrors that cut its discs.
pub(super) fn fit_orbit(
    case: &Case,
    part: &ClaimedPart,
    y: &[Ball],
    point: &[Ball],
    written: &Written,
) -> Fit {
    let fit = |x: &[Ball]| match written.fit(x) {
        Fit::Outside => Fit::Outside,
        fit if overlap(&evaluate(&part.inner, case.bits, x), y) => fit,
        _ => Fit::Outside,
    };
    let mut best = fit(point);
    if best == Fit::Inside || case.group.is_trivial() {
        return best;
    }
    let ring = Balls::new(case.bits + 64);
    let target = Vec::from_iter(written.discs.iter().map(|x| ring.mul(x, &Group::TURN.into())));
    let mut found = vec![case.group.nearest(&ring, point, &written.discs)];
    let cuts = |mirror: &&Reflection| {
        mirror.root.value(&ring, &target).is_some_and(|value| value.re().contains_zero())
    };
    let mut mirrors: Option<Vec<&Reflection>> = None;
    for next in 0..MAX_NEIGHBOURS {
        let Some(current) = found.get(next).cloned() else { return best };
        best = best.min(fit(&current));
        if best == Fit::Inside {
            return best;
        }
        for mirror in
            mirrors.get_or_insert_with(|| case.reflections().iter().filter(cuts).collect())
        {
            let mut image = current.clone();
            mirror.apply(&ring, &mut image);
            if found.len() <= MAX_NEIGHBOURS && !found.iter().any(|known| overlap(known, &image)) {
                found.push(image);
            }
        }
    }
    Fit::Undecided
}

/// A simple solution of g(x) = y near a written point.
pub(super) struct Preimage {
    pub point: Vec<Ball>,
    pub fit: Fit,
}

/// Newton's method from the written point, then Krawczyk's test. `map` gives g and its Jacobian.
/// `None` at a singular point, or if the digits are too few.
pub(super) fn preimage(
    case: &Case,
    map: &Program,
    y: &[Ball],
    written: &Written,
) -> Option<Preimage> {
    if y.len() != written.discs.len() {
        return None;
    }
    let ring = Balls::new(2 * case.bits);
    let defect = |ring: &Balls, x: &[Ball]| Linearization::new(ring, map, x).minus(ring, y);
    let point =
        certify(defect, false, &written.discs, [ring.bits(); NEWTON_STEPS], case.bits + 32)?.point;
    let fit = written.fit(&point);
    // A point outside refutes only if g is injective on a box that holds both.
    let hull = hulls(&written.discs, &point);
    (fit != Fit::Outside || Elimination::new(&ring, &defect(&ring, &hull).jacobian).is_some())
        .then_some(Preimage { point, fit })
}
