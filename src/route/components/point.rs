//! A certified point for each family: an isolated solution on a slice that fixes some coordinates.

use super::decompose::ComponentOrbit;
use super::paths::WitnessPaths;
use super::real::{balls, descend};
use super::witness::affine_forms;
use crate::answer::{Orbit, Value};
use crate::arith::{IntoNumber, Number, common_field, linear};
use crate::context::{Context, Random};
use crate::error::{Error, Result};
use crate::numeric::ball::{Ball, Elimination};
use crate::program::Program;
use crate::system::Coordinate;

/// Fixed coordinates are rounded to so many bits after the point, the simplest first.
const PLACES: [i32; 8] = [0, 1, 2, 4, 8, 14, 24, 40];
/// So many simple slices are solved for any point, and twice as many for a real one.
const TRIES: usize = 3;
/// Real angles are sought on so many random slices.
const ANGLE_TRIES: usize = 12;

/// The isolated solutions on a slice, each as an orbit of its own.
pub(super) type SliceSolver<'a> = dyn Fn(&Program) -> Result<Vec<Orbit>> + 'a;

/// A point of each family, with a witness point of the component that it lies on.
pub(super) fn points(
    context: &Context,
    paths: &WitnessPaths,
    families: &[ComponentOrbit],
    (coordinates, solve): (&[Coordinate], &SliceSolver),
) -> Result<Vec<(Orbit, usize)>> {
    let mut search = PointSearch {
        context,
        paths,
        families,
        solve,
        best: vec![None; families.len()],
        tried: Vec::new(),
    };
    let has_angles = coordinates.iter().any(|own| own.is_angle());
    for (index, family) in families.iter().enumerate() {
        let (free, mut random) = (
            free_coordinates(paths, &paths.points()[family[0][0]]),
            context.fork(index).random("coordinates"),
        );
        for round in 0..if has_angles { ANGLE_TRIES } else { TRIES } {
            if search.best[index].is_none() || has_angles && !search.has_real(index) {
                let values = Vec::from_iter(
                    coordinates.iter().map(|&own| real_value(own, round, &mut random)),
                );
                let fields = values
                    .iter()
                    .filter_map(Number::irrational)
                    .chain(paths.equations.irrational());
                if common_field(fields).is_ok() {
                    search.try_slice(&coordinate_slice(&free, &values))?;
                }
            }
        }
    }
    for (index, family) in families.iter().enumerate() {
        let is_wanted = paths.equations.is_real() && !has_angles && !search.has_real(index);
        if let Some(real) =
            is_wanted.then(|| paths.real_point(context, family)).transpose()?.flatten()
        {
            search.try_near(index, &real)?;
        }
        if search.best[index].is_none() {
            search.try_slice(&paths.slice)?;
        }
    }
    search
        .best
        .into_iter()
        .collect::<Option<_>>()
        .ok_or_else(|| Error::gave_up("no point of a component was certified"))
}

/// A random value of a coordinate at which its variable is real. Later rounds have more of them.
fn real_value(coordinate: Coordinate, round: usize, random: &mut Random) -> Number {
    let whole = Number::from(1 + random.below(1 << (2 * round.min(2))) as i64);
    // The tangent of half the angle.
    let tangent = Number::from(random.within(2 + round as i64)) / whole.clone();
    let (one, square) = (Number::from(1), &tangent * &tangent);
    let (cosine, sine) =
        ((&one - &square) / (&one + &square), (&tangent + &tangent) / (&one + &square));
    match coordinate {
        Coordinate::Itself => whole,
        Coordinate::Cosine => cosine,
        Coordinate::Exponential => cosine + sine * Number::i(),
    }
}

struct PointSearch<'a> {
    context: &'a Context<'a>,
    paths: &'a WitnessPaths,
    families: &'a [ComponentOrbit],
    solve: &'a SliceSolver<'a>,
    best: Vec<Option<(Orbit, usize)>>,
    tried: Vec<Program>,
}

impl PointSearch<'_> {
    fn has_real(&self, family: usize) -> bool {
        self.best[family].as_ref().is_some_and(|(point, _)| point.is_real)
    }

    /// Tries simple slices that seem to have a real point of the family, near this one.
    fn try_near(&mut self, family: usize, real: &[f64]) -> Result<()> {
        let (n, free) = (real.len(), free_coordinates(self.paths, &balls(real)));
        // Whole numbers may lead to where components meet, which their neighbours do not.
        let counting =
            Vec::from_iter((0..n).map(|i| 1.0 + free.partition_point(|&j| j < i) as f64));
        let rounded = |places: i32, shift: f64| {
            let unit = f64::from(places).exp2();
            Vec::from_iter(
                real.iter().zip(&counting).map(|(x, k)| ((x * unit).round() + shift * k) / unit),
            )
        };
        let near = PLACES
            .into_iter()
            .flat_map(|places| [0.0, 1.0, -1.0].map(|shift| rounded(places, shift)));
        let most = self.tried.len() + 2 * TRIES;
        for values in [counting.clone()].into_iter().chain(near) {
            let slice = coordinate_slice(&free, &exactly(&values));
            let moved = descend(
                &Program::joined(n, &[self.paths.equations.clone(), slice.clone()]).with_jacobian(),
                real,
            );
            if self
                .paths
                .first_in(self.context, &self.families[family], moved.into_iter().collect())?
                .is_some()
            {
                self.try_slice(&slice)?;
            }
            if self.has_real(family) || self.tried.len() == most {
                break;
            }
        }
        match self.has_real(family) {
            true => Ok(()),
            false => self.try_slice(&coordinate_slice(&free, &exactly(real))),
        }
    }

    /// Takes each point of a slice that is the first of its family, or the first real one.
    fn try_slice(&mut self, slice: &Program) -> Result<()> {
        if self.tried.contains(slice) {
            return Ok(());
        }
        self.tried.push(slice.clone());
        let mut found = (self.solve)(slice)?;
        found.retain(|point| self.paths.is_regular_zero(&Value::balls(point.in_coordinates())));
        let places = Vec::from_iter(found.iter().map(|point| Value::balls(point.in_coordinates())));
        for (point, witness) in found.into_iter().zip(self.paths.locate(self.context, &places)?) {
            let Some(witness) = witness else { continue };
            let owner = self
                .families
                .iter()
                .position(|family| family.iter().any(|own| own.contains(&witness)));
            let best = &mut self.best[owner.expect("each witness point has a family")];
            if best.as_ref().is_none_or(|(known, _)| point.is_real && !known.is_real) {
                *best = Some((point, witness));
            }
        }
        Ok(())
    }
}

/// Coordinates that determine the others near a smooth point.
fn free_coordinates(paths: &WitnessPaths, point: &[Ball]) -> Vec<usize> {
    let (n, ring) = (point.len(), &paths.ring);
    let columns =
        linear::transpose(&linear::rows(&ring.evaluate(&paths.equations.jacobian(), point), n));
    let elimination = (!columns.is_empty()).then(|| Elimination::new(ring, &columns)).flatten();
    let is_free = |i: &usize| elimination.as_ref().is_none_or(|own| !own.pivots().contains(i));
    (0..n).filter(is_free).take(paths.slice.output_count()).collect()
}

fn exactly(point: &[f64]) -> Vec<Number> {
    balls(point).iter().map(|x| x.to_rationals().0.into_number()).collect()
}

/// The points that agree with this one in some coordinates.
fn coordinate_slice(fixed: &[usize], point: &[Number]) -> Program {
    let row = |&i: &usize| {
        let unit = (0..point.len()).map(|j| Number::from(i64::from(i == j)));
        unit.chain([-&point[i]]).collect()
    };
    affine_forms(point.len(), &Vec::from_iter(fixed.iter().map(row)))
}
