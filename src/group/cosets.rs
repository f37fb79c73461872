//! The points of an orbit that is known only approximately, one for each coset of its stabilizer.

use super::{Group, Stabilizer, Vector, Walk};
use crate::arith::Number;
use crate::arith::ball::{Ball, Balls};
use crate::context::Context;

/// A lazy stream of the points of one orbit, each exactly once.
///
/// It walks the orbit of an exact real point with the same stabilizer, so it never compares
/// balls, and serves complex points too. The group element is exact: errors do not accumulate.
pub(crate) struct OrbitBalls {
    walk: Walk,
    element: Element,
    ring: Balls,
    start: Vec<Ball>,
    current: Vec<Ball>,
    is_finished: bool,
}

/// A group element as the rows of its matrix, with the rows changed since they were last used.
struct Element {
    group: Group,
    rows: Vec<Vector>,
    is_stale: Vec<bool>,
}

impl Element {
    fn reflect(&mut self, index: usize) {
        let reflection = &self.group.simple_reflections()[index];
        let terms = reflection.root.entries().iter();
        let root = terms.fold(Vector::default(), |sum, (i, c)| sum.minus(&-c, &self.rows[*i]));
        for (i, c) in reflection.coroot.entries() {
            self.rows[*i] = self.rows[*i].minus(c, &root);
            self.is_stale[*i] = true;
        }
    }
}

impl Group {
    /// Every point of the orbit of `point`, whose stabilizer is given. A radius grows by at most
    /// the sum of the sizes in a row of a group matrix, plus rounding to the ring's precision.
    pub(crate) fn orbit_balls(
        &self,
        ring: Balls,
        point: &[Ball],
        stabilizer: &Stabilizer,
    ) -> OrbitBalls {
        let rows = (0..point.len()).map(Vector::unit).collect();
        let mut element = Element { group: self.clone(), rows, is_stale: vec![false; point.len()] };
        let mut walk = Walk::new(self.simple_reflections(), &self.model_point(stabilizer));
        walk.enter_chamber(|i| element.reflect(i));
        let (start, current) = (point.to_vec(), point.to_vec());
        OrbitBalls { walk, element, ring, start, current, is_finished: false }
    }

    /// An exact real point that only the stabilizer fixes, if that is a parabolic subgroup.
    pub(crate) fn model_point(&self, stabilizer: &Stabilizer) -> Vec<Number> {
        let basis = stabilizer.fixed_space();
        let mut random = Context::seeded(0).random("model point");
        loop {
            // Descending coefficients keep a point of a classical group near the chamber.
            let mut weights: Vec<i64> =
                basis.iter().map(|_| random.below(1 << 24) as i64).collect();
            weights.sort_unstable_by(|a, b| b.cmp(a));
            let weights = Vector::new(weights.into_iter().map(Number::from).enumerate());
            let point = weights.combination(&basis).to_dense(self.variable_count());
            let mut walk = Walk::new(self.simple_reflections(), &point);
            walk.enter_chamber(|_| ());
            if walk.walls().count() <= stabilizer.rank() {
                return point;
            }
        }
    }
}

impl Iterator for OrbitBalls {
    type Item = Vec<Ball>;

    fn next(&mut self) -> Option<Vec<Ball>> {
        if self.is_finished {
            return None;
        }
        let Element { rows, is_stale, .. } = &mut self.element;
        for (i, row) in rows.iter().enumerate().filter(|(i, _)| std::mem::take(&mut is_stale[*i])) {
            self.current[i] = row.value(&self.ring, &self.start).expect("balls hold every number");
        }
        self.is_finished = !self.walk.advance(|i| self.element.reflect(i));
        Some(self.current.clone())
    }
}
