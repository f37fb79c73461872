//! Checks an orbit's list of all its points.

use num_complex::Complex64;

use super::case::Case;
use super::findings::{Outcome, Status, Topic, refute};
use super::listing::Match;
use crate::arith::Ring;
use crate::group::Stabilizer;
use crate::numeric::ball::{Ball, Balls, overlap};
use crate::report::{SavedCoordinate, SavedPoint};

pub(super) fn check(case: &Case, orbit: &Match) -> Outcome {
    let (saved, number) = (orbit.written.saved, orbit.written.number);
    let Some(listed) = &saved.points else { return Ok(()) };
    if saved.size.0 != listed.len().into() {
        refute!("Orbit {number} lists {} of its {} points.", listed.len(), saved.size.0);
    }
    let (ring, trivial) = (Balls::new(case.bits), Stabilizer::trivial(saved.point.len()));
    let (point, stabilizer) = match &orbit.located {
        Some(located) => (&located.point, &located.stabilizer),
        None if case.group.is_trivial() => (&orbit.written.discs, &trivial),
        None => {
            case.leave(Topic::AllPoints, "Some lists of all points were only counted.");
            return Ok(());
        }
    };
    let points = Sorted::new(ring, case.group.orbit_balls(ring, point, stabilizer));
    let mut is_taken = vec![false; listed.len()];
    for written in listed {
        case.context.check()?;
        let discs = discs(&ring, written).filter(|discs| discs.len() == point.len());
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

/// Points in the order of a linear form, so that those near a given one are found at once.
struct Sorted {
    ring: Balls,
    form: Vec<Ball>,
    points: Vec<(Ball, Vec<Ball>)>,
}

impl Sorted {
    fn new(ring: Balls, points: impl Iterator<Item = Vec<Ball>>) -> Self {
        let points: Vec<Vec<Ball>> = points.collect();
        let weight = |i: usize| Complex64::cis((i as f64 + 1.0).powi(2)).into();
        let form: Vec<Ball> = (0..points[0].len()).map(weight).collect();
        let mut points: Vec<_> =
            points.into_iter().map(|x| (ring.dot(&form, &x).re(), x)).collect();
        let widest = points.iter().fold(points[0].0.radius(), |r, (key, _)| r.max(key.radius()));
        points.iter_mut().for_each(|(key, _)| *key = key.centre().widened(widest));
        points.sort_by(|a, b| a.0.compare_centres(&b.0));
        Self { ring, form, points }
    }

    /// The first two points that may lie in the discs.
    fn meeting(&self, discs: &[Ball]) -> Vec<usize> {
        let target = self.ring.dot(&self.form, discs).re();
        let is_below = |key: &Ball| !key.overlaps(&target) && key.compare_centres(&target).is_lt();
        let first = self.points.partition_point(|(key, _)| is_below(key));
        let near = (first..self.points.len()).take_while(|&k| self.points[k].0.overlaps(&target));
        near.filter(|&k| overlap(&self.points[k].1, discs)).take(2).collect()
    }
}
