//! Checks an orbit's list of all its points.

use super::case::Case;
use super::findings::{Outcome, Status, Topic, refute};
use super::listing::Match;
use super::written::Written;
use crate::group::Stabilizer;
use crate::numeric::PointIndex;
use crate::numeric::ball::{Ball, Balls};
use crate::report::{SavedCoordinate, SavedPoint};

pub(super) fn check(case: &Case, orbit: &Match) -> Outcome {
    let saved = orbit.written.saved;
    let Some(listed) = counted(orbit.written)? else { return Ok(()) };
    let (ring, trivial) = (Balls::new(case.bits), Stabilizer::trivial(saved.point.len()));
    let (point, stabilizer) = match &orbit.located {
        Some(located) => (&located.point, &located.stabilizer),
        None if case.group.is_trivial() => (&orbit.written.discs, &trivial),
        None => {
            case.leave(Topic::AllPoints, "Some lists of all points were only counted.");
            return Ok(());
        }
    };
    compare(case, orbit.written, listed, case.group.orbit_balls(ring, point, stabilizer).collect())
}

/// The list of an orbit's points, if it has one. That must be as long as its size says.
pub(super) fn counted<'a>(orbit: &Written<'a>) -> Outcome<Option<&'a [SavedPoint]>> {
    let (saved, number) = (orbit.saved, orbit.number);
    match saved.points.as_deref() {
        Some(listed) if saved.size.0 != listed.len().into() => {
            refute!("Orbit {number} lists {} of its {} points.", listed.len(), saved.size.0)
        }
        listed => Ok(listed),
    }
}

/// Matches the listed points with as many true ones.
pub(super) fn compare(
    case: &Case,
    orbit: &Written,
    listed: &[SavedPoint],
    points: Vec<Vec<Ball>>,
) -> Outcome {
    let (ring, number) = (Balls::new(case.bits), orbit.number);
    let (mut is_taken, points) = (vec![false; points.len()], PointIndex::new(ring, points));
    for written in listed {
        case.context.check()?;
        let discs = discs(&ring, written).filter(|discs| discs.len() == orbit.discs.len());
        match discs.map(|discs| points.meeting(&discs)).unwrap_or_default()[..] {
            [] => refute!("Orbit {number} lists a point that is not in it."),
            [only] if std::mem::replace(&mut is_taken[only], true) => {
                refute!("Orbit {number} lists a point twice.")
            }
            [_] => case.confirm(Topic::AllPoints, Status::Proven),
            _ => case.leave(Topic::AllPoints, "Some listed points have too few digits to differ."),
        }
    }
    Ok(())
}

/// The balls that a point claims. An exact coordinate must lie in its disc, and stands for it.
fn discs(ring: &Balls, written: &SavedPoint) -> Option<Vec<Ball>> {
    let pairs = written.decimals().to_balls(ring)?.into_iter().zip(&written.point);
    let claim = |(disc, x): (Ball, &SavedCoordinate)| match &x.exact {
        Some(exact) => Some(ring.embed(&exact.0)).filter(|exact| exact.overlaps(&disc)),
        None => Some(disc),
    };
    pairs.map(claim).collect()
}
