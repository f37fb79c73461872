//! Walks through an orbit by simple reflections, in constant memory.

use num_traits::Zero;

use super::reflection::Reflection;
use crate::arith::Number;
use crate::numeric::sign;

/// A real point, known by the values of the simple roots at it.
///
/// The orbit is a tree: its root is the point in the fundamental chamber, and the parent of any
/// other point is its image in the first wall on whose wrong side it lies. That rule needs no
/// record of the points seen (reverse search).
#[derive(Clone, Debug)]
pub(crate) struct Walk {
    values: Vec<Number>,
    is_negative: Vec<bool>,
    /// For each reflection i, the nonzero Cartan numbers α_j(α_i^∨).
    cartan: Vec<Vec<(usize, Number)>>,
}

impl Walk {
    /// The point's numbers must be compatible with the roots'.
    pub fn new(simple: &[Reflection], point: &[Number]) -> Self {
        let values: Vec<Number> = simple.iter().map(|s| s.root.dot_dense(point)).collect();
        let column = |s: &Reflection| {
            let numbers = simple.iter().map(|t| t.cartan(s)).enumerate();
            numbers.filter(|(_, number)| !number.is_zero()).collect()
        };
        let is_negative = values.iter().map(|value| sign(value).is_lt()).collect();
        Self { is_negative, cartan: simple.iter().map(column).collect(), values }
    }

    /// The walls that hold the point.
    pub fn walls(&self) -> impl Iterator<Item = usize> {
        (0..self.values.len()).filter(|&i| self.values[i].is_zero())
    }

    /// Moves into the fundamental chamber, and tells `step` each reflection that it applies.
    pub fn enter_chamber(&mut self, mut step: impl FnMut(usize)) {
        while let Some(i) = self.parent() {
            self.reflect(i);
            step(i);
        }
    }

    /// Moves to the next point in depth-first order, and tells `step` each reflection that it
    /// applies. After the last point it returns `false`, back in the fundamental chamber.
    pub fn advance(&mut self, mut step: impl FnMut(usize)) -> bool {
        let mut first_untried = 0;
        loop {
            let child = (first_untried..self.values.len()).find(|&i| self.leads_to_child(i));
            let Some(i) = child.or_else(|| self.parent()) else {
                return false;
            };
            self.reflect(i);
            step(i);
            if child.is_some() {
                return true;
            }
            first_untried = i + 1;
        }
    }

    fn parent(&self) -> Option<usize> {
        self.is_negative.iter().position(|&is_negative| is_negative)
    }

    /// Whether the image in wall `i` has this point as its parent.
    fn leads_to_child(&self, i: usize) -> bool {
        let is_repaired = |j: usize| {
            let number = self.cartan[i].iter().find(|entry| entry.0 == j);
            number.is_some_and(|(_, a)| sign(&(&self.values[j] - &(a * &self.values[i]))).is_ge())
        };
        !self.is_negative[i]
            && !self.values[i].is_zero()
            && (0..i).all(|j| !self.is_negative[j] || is_repaired(j))
    }

    fn reflect(&mut self, i: usize) {
        let value = self.values[i].clone();
        for (j, number) in &self.cartan[i] {
            self.values[*j] -= number * &value;
            self.is_negative[*j] = sign(&self.values[*j]).is_lt();
        }
    }
}
