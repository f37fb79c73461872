//! Every point of an orbit.

use super::angles::{Protractor, Spot};
use super::orbit::{Orbit, Value};
use super::projective::generic_form;
use super::solution::Solution;
use crate::arith::{Irrational, Number};
use crate::group::{FiniteGroup, Permutation, PointAction};
use crate::numeric::ball::{Ball, Balls};
use crate::system::Coordinate;

impl Solution {
    /// Every point of one of this solution's orbits, once each, computed as they are asked for.
    ///
    /// They need not meet the system's inequalities. An angle has its real part in (−π, π].
    ///
    /// ```
    /// let solution = chevalley::solve(&"x + y = 3\nx*y = 2".parse()?, &Default::default())?;
    /// assert_eq!(solution.points(&solution.orbits()[0]).count(), 2);
    /// # Ok::<(), chevalley::Error>(())
    /// ```
    pub fn points(&self, orbit: &Orbit) -> impl Iterator<Item = Vec<Value>> + use<> {
        let protractor = self.has_angles().then(|| Protractor::new(self.options.digits));
        let coordinates = self.coordinates.clone();
        let is_real = orbit.is_real && orbit.real_points.is_none();
        let scalars =
            self.is_projective().then(|| (generic_form(orbit.point.len()), orbit.scalars));
        let once = move |point: Vec<Value>| match &scalars {
            Some((form, order)) => Value::is_first_multiple(&point, form, *order)
                .then(|| Value::normalized(&point).unwrap_or(point)),
            None => Some(point),
        };
        self.images(orbit).filter_map(once).flat_map(move |point| {
            let with_angles = protractor.as_ref().map(|protractor| {
                let choices = |(&coordinate, x): (&Coordinate, &Value)| {
                    let spot = protractor
                        .spot(coordinate, x, is_real)
                        .expect("it is as narrow as the listed one");
                    let other = protractor.mirrored(coordinate, &spot);
                    [spot].into_iter().chain(other).map(|Spot { value, .. }| value).collect()
                };
                combinations(coordinates.iter().zip(&point).map(choices).collect())
            });
            with_angles.into_iter().flatten().chain(protractor.is_none().then_some(point))
        })
    }

    /// The images of an orbit's point under the group, in the coordinates of the polynomials.
    pub(crate) fn images(&self, orbit: &Orbit) -> Box<dyn Iterator<Item = Vec<Value>>> {
        let Some(subgroup) = orbit.stabilizer.subgroup() else {
            return Box::new(self.reflections_of(orbit));
        };
        let (action, point) = (self.action(&subgroup.group), orbit.in_coordinates().to_vec());
        Box::new(subgroup.cosets().map(move |element| Value::image(&action, &element, &point)))
    }

    /// A group in the precision of the points.
    pub(crate) fn action(&self, group: &FiniteGroup) -> PointAction {
        PointAction::new(group, Balls::new(self.options.bits() + 128))
    }

    fn reflections_of(&self, orbit: &Orbit) -> impl Iterator<Item = Vec<Value>> + use<> {
        let (digits, point) = (self.options.digits, orbit.in_coordinates());
        let exact: Option<Vec<Number>> = point.iter().map(|x| x.exact.clone()).collect();
        let is_quadratic =
            self.group.irrationals().iter().all(|g| matches!(g, Irrational::Sqrt(_)));
        let exact = exact.filter(|_| is_quadratic).and_then(|x| self.group.orbit(&x).ok());
        let balls = exact.is_none().then(|| {
            let ring = Balls::new(self.options.bits() + 64);
            self.group.orbit_balls(ring, &Value::balls(point), &orbit.stabilizer)
        });
        let exactly =
            move |x: Vec<Number>| x.into_iter().map(|c| Value::exactly(c, digits)).collect();
        let nearly =
            move |x: Vec<Ball>| x.into_iter().map(|c| Value::approximate(c, digits)).collect();
        exact.into_iter().flatten().map(exactly).chain(balls.into_iter().flatten().map(nearly))
    }
}

impl Value {
    /// The point that an element takes this one to. A coordinate is exact if those that it is a
    /// rational combination of are.
    pub(crate) fn image(action: &PointAction, element: &Permutation, point: &[Self]) -> Vec<Self> {
        let balls = action.image(element, &Self::balls(point)).into_iter().enumerate();
        let value = |(i, ball)| {
            let exact = action.group.exact_coordinate(element, i, |j| point[j].exact.as_ref());
            exact.map_or(Self::approximate(ball, point[i].digits), |own| {
                Self::exactly(own, point[i].digits)
            })
        };
        balls.map(value).collect()
    }
}

/// Each way to take one value from each list.
fn combinations(lists: Vec<Vec<Value>>) -> impl Iterator<Item = Vec<Value>> {
    let mut next = Some(vec![0; lists.len()]);
    std::iter::from_fn(move || {
        let mut choice = next.take()?;
        let point = lists.iter().zip(&choice).map(|(list, &k)| list[k].clone()).collect();
        next = (0..lists.len()).rfind(|&i| choice[i] + 1 < lists[i].len()).map(|i| {
            choice[i] += 1;
            choice[i + 1..].fill(0);
            choice
        });
        Some(point)
    })
}
