//! Fibres of the groups whose invariants are power sums: F4, H3, H4, E6, E7 and E8.

mod chart;
mod descent;
mod gram;
mod guesses;
mod inner_products;
mod placement;
mod power_sums;
mod resolvent;

use std::sync::Arc;

use num_complex::Complex64;

use super::fibres::{FactorLabel, FactorPoint};
use crate::arith::{Field, Ring};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::group::Table;
use crate::numeric::ball::{Ball, Balls, Elimination, Magnitude, hulls};
use crate::numeric::{Linearization, certify};
use descent::Descent;
use gram::Gram;
pub(super) use guesses::GUESS_BITS;
use guesses::Guesser;
pub(super) use placement::point_with_form_values;
pub(super) use resolvent::resolvent;

const MAX_LOST_PATHS: usize = 12;

/// The argument of a direction in which no root that is not zero is likely to vanish.
const GENERIC_ANGLE: f64 = 0.381_966;

pub(super) struct TableFibres {
    table: Arc<Table>,
    descent: Descent,
    guesser: Guesser,
    gram: Gram,
}

/// What an attempt at one precision leaves for the next.
#[derive(Default)]
pub(super) struct Approach {
    end: Option<Vec<Ball>>,
    /// Whether `end` is a certified point, which only needs more digits.
    is_certified: bool,
    lost: usize,
}

/// A_n does not: its weights are the roots of a polynomial.
pub(super) fn needs_path(table: &Table) -> bool {
    !table.name().starts_with('A')
}

impl TableFibres {
    pub fn new(context: &Context, table: &Arc<Table>) -> Result<Self> {
        let gram = Gram::new(context, table)?;
        Ok(Self {
            table: table.clone(),
            descent: Descent::new(table),
            guesser: Guesser::default(),
            gram,
        })
    }

    pub fn classify<F: Field>(&self, field: &F, y: &[F::Element]) -> Option<FactorLabel> {
        self.gram.classify(field, y)
    }

    /// `true` proves that no real point has the real invariants y.
    pub fn is_never_real(&self, ring: &Balls, y: &[Ball]) -> bool {
        self.gram.has_negative_direction(ring, y)
    }

    /// `true` proves that the points with the invariants y are on no mirror.
    pub fn is_off_mirrors(&self, ring: &Balls, y: &[Ball]) -> bool {
        self.gram.is_regular(ring, y)
    }

    /// A head start for [`Self::locate`] on each of many values off the mirrors.
    pub fn approaches(&self, context: &Context, values: &[&[Ball]]) -> Result<Vec<Approach>> {
        let ends = self.guesser.guess(context, &self.descent, values)?;
        Ok(ends.into_iter().map(|end| Approach { end, ..Approach::default() }).collect())
    }

    /// `None` if y is not accurate enough.
    pub fn locate(
        &self,
        context: &Context,
        ring: &Balls,
        y: &[Ball],
        corank: usize,
        is_real: bool,
        path: &mut Approach,
    ) -> Result<Option<FactorPoint>> {
        if corank == y.len() {
            let mirrors = self.table.simple_reflections().to_vec();
            let point = vec![Ball::zero(); corank];
            return Ok(Some(FactorPoint { point, real: true, mirrors }));
        }
        let near = match path.end.take() {
            Some(point) if path.is_certified => point,
            end => self.follow(context, ring, y, end, &mut path.lost)?,
        };
        let piece = self.certify(ring, y, &near, corank, is_real);
        path.is_certified = piece.is_some();
        path.end = Some(piece.as_ref().map_or(near, |piece| piece.point.clone()));
        let in_frame = |point: &[Ball]| self.descent.from_roots.apply(ring, point);
        Ok(piece.map(|piece| FactorPoint { point: in_frame(&piece.point), ..piece }))
    }

    /// A point of the chamber whose invariants are nearly y.
    fn follow(
        &self,
        context: &Context,
        ring: &Balls,
        y: &[Ball],
        mut start: Option<Vec<Ball>>,
        lost: &mut usize,
    ) -> Result<Vec<Ball>> {
        let target = self.descent.target(ring, y);
        // Krawczyk's test includes a Newton step, which supplies the rest of the bits.
        let tolerance = Magnitude::power_of_two(-(ring.bits() as i64) * 5 / 8);
        while *lost < MAX_LOST_PATHS {
            let context = context.fork(*lost);
            if let Some(end) = self.descent.approach(&context, &target, start.take(), tolerance)? {
                let mut vectors = [end];
                self.descent.enter_chamber(ring, Complex64::cis(GENERIC_ANGLE), &mut vectors);
                let [end] = vectors;
                return Ok(end);
            }
            *lost += 1;
        }
        Err(Error::gave_up("every path to a point of an orbit was lost"))
    }

    /// Proves a point with the invariants y on the face of the chamber that is nearest to `near`.
    /// Both are given by the values of the simple roots.
    fn certify(
        &self,
        ring: &Balls,
        y: &[Ball],
        near: &[Ball],
        corank: usize,
        is_real: bool,
    ) -> Option<FactorPoint> {
        let mut nodes: Vec<usize> = (0..near.len()).collect();
        nodes.sort_by(|&i, &j| near[i].size().log2().total_cmp(&near[j].size().log2()));
        let (walls, free) = nodes.split_at_mut(corank);
        walls.sort_unstable();
        let on_face = |coordinates: &[Ball]| {
            let mut point = vec![Ball::zero(); near.len()];
            free.iter().zip(coordinates).for_each(|(&i, value)| point[i] = value.clone());
            point
        };
        let map = |ring: &Balls, coordinates: &[Ball]| {
            let at = self.descent.sums.linearize(ring, &on_face(coordinates));
            let jacobian = at.jacobian.iter().map(|row| pick(row, free)).collect();
            Linearization { jacobian, ..at }.minus(ring, y)
        };
        let guess = pick(&self.project(ring, near, walls)?, free);
        // The group is real, so either all the points of an orbit are real or none is.
        let certificate = certify(map, is_real, &guess, [ring.bits()], 0)?;
        let point = on_face(&certificate.point);
        if corank > 0 {
            // The point's invariants and y agree in the equations solved, and both have rank
            // n − corank at most. That must leave no room for them to differ in the others.
            let found = self.descent.sums.values(ring, &point);
            let region = hulls(&found, y);
            self.gram.determines(ring, &region, &certificate.equations)?;
        }
        let mirrors = pick(self.table.simple_reflections(), walls);
        Some(FactorPoint { point, real: certificate.is_real, mirrors })
    }

    /// The orthogonal projection on the intersection of these walls.
    fn project(&self, ring: &Balls, point: &[Ball], walls: &[usize]) -> Option<Vec<Ball>> {
        let coroots = pick(self.descent.coroots.rows(ring), walls);
        let at_root =
            |j: usize| -> Vec<Ball> { coroots.iter().map(|coroot| coroot[j].clone()).collect() };
        let cartan: Vec<_> = walls.iter().map(|&j| at_root(j)).collect();
        let shares = Elimination::new(ring, &cartan)?.solve(&pick(point, walls));
        let moved = |j: usize| ring.sub(&point[j], &ring.dot(&at_root(j), &shares));
        Some((0..point.len()).map(moved).collect())
    }
}

fn pick<T: Clone>(items: &[T], indices: &[usize]) -> Vec<T> {
    indices.iter().map(|&i| items[i].clone()).collect()
}
