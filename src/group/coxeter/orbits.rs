//! The orbit of an exact point, its stabilizer and its point in the fundamental chamber.

use num_traits::Zero;

use super::Group;
use super::reflection::Reflection;
use super::stabilizer::Stabilizer;
use super::walk::Walk;
use crate::arith::{Irrational, Number, Numbers, common_field};
use crate::error::{Error, Result, check_count};

/// The points of an orbit, computed one at a time in constant memory. See [`Group::orbit`].
#[derive(Clone, Debug)]
pub struct OrbitPoints {
    group: Group,
    walk: Walk,
    next: Option<Vec<Number>>,
}

impl Iterator for OrbitPoints {
    type Item = Vec<Number>;

    fn next(&mut self) -> Option<Vec<Number>> {
        let current = self.next.take()?;
        let mut point = current.clone();
        let has_moved = self.walk.advance(|i| _ = self.group.reflect(i, &Numbers, &mut point));
        self.next = has_moved.then_some(point);
        Some(current)
    }
}

impl Group {
    /// Each point of the orbit once, lazily, starting in the fundamental chamber.
    ///
    /// ```
    /// use chevalley::{Group, Number};
    ///
    /// let e8: Group = "E8".parse()?;
    /// let root = [1, 1, 0, 0, 0, 0, 0, 0].map(Number::from);
    /// assert_eq!(e8.orbit(&root)?.count(), 240);
    /// # Ok::<(), chevalley::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if the point has the wrong length, and [`Error::Limit`] if it and
    /// the group's matrices need too large a number field.
    pub fn orbit(&self, point: &[Number]) -> Result<OrbitPoints> {
        let first = self.chamber_representative(point)?;
        Ok(OrbitPoints { group: self.clone(), walk: self.walk_from(&first)?, next: Some(first) })
    }

    /// The one point of the orbit at which no simple root is negative. Two points share an orbit
    /// exactly when they share this one.
    ///
    /// ```
    /// use chevalley::{Group, Number};
    ///
    /// let group: Group = "D3".parse()?;
    /// let sorted = group.chamber_representative(&[1, -3, 2].map(Number::from))?;
    /// assert_eq!(sorted, [3, 2, -1].map(Number::from));
    /// # Ok::<(), chevalley::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Self::orbit`].
    pub fn chamber_representative(&self, point: &[Number]) -> Result<Vec<Number>> {
        let mut moved = point.to_vec();
        self.walk_from(point)?.enter_chamber(|i| _ = self.reflect(i, &Numbers, &mut moved));
        Ok(moved)
    }

    /// The subgroup that fixes the point. See [`Stabilizer`] for an example.
    ///
    /// # Errors
    ///
    /// As for [`Self::orbit`].
    pub fn stabilizer(&self, point: &[Number]) -> Result<Stabilizer> {
        let (mut walk, mut word) = (self.walk_from(point)?, Vec::new());
        walk.enter_chamber(|i| word.push(i));
        let simple = self.simple_reflections();
        let carried_back = |wall: usize| {
            word.iter().rev().fold(simple[wall].clone(), |s: Reflection, &i| {
                if s.cartan(&simple[i]).is_zero() { s } else { simple[i].conjugate(&s) }
            })
        };
        Stabilizer::generated_by(self, walk.walls().map(carried_back).collect())
    }

    /// The subgroup that the simple reflections with these indices generate, counted from 0.
    ///
    /// ```
    /// let e8: chevalley::Group = "E8".parse()?;
    /// assert_eq!(e8.parabolic(&[0, 1, 2, 3, 4, 5, 6])?.to_string(), "E7");
    /// assert_eq!(e8.parabolic(&[1, 2, 3, 4, 6])?.to_string(), "D4xS2");
    /// # Ok::<(), chevalley::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Input`] for an index that is not below [`Self::rank`].
    pub fn parabolic(&self, indices: &[usize]) -> Result<Stabilizer> {
        let simple = self.simple_reflections();
        let reflection = |&i: &usize| {
            simple.get(i).cloned().ok_or_else(|| {
                let rank = simple.len();
                Error::input(format!("{self} has {rank} simple reflections, so none has index {i}"))
            })
        };
        Stabilizer::generated_by(self, indices.iter().map(reflection).collect::<Result<_>>()?)
    }

    fn walk_from(&self, point: &[Number]) -> Result<Walk> {
        check_count(self.variable_count(), point.len(), "coordinates")?;
        self.check_field(point.iter().filter_map(Number::irrational))?;
        Ok(Walk::new(self.simple_reflections(), point))
    }

    /// Fails unless numbers with these irrationals can be combined with the group's.
    fn check_field(&self, others: impl IntoIterator<Item = Irrational>) -> Result<()> {
        let mut others = others.into_iter().peekable();
        if others.peek().is_none() {
            return Ok(());
        }
        common_field(others.chain(self.irrationals())).map(drop)
    }
}
