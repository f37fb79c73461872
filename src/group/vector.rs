//! Sparse exact vectors, so that a transposition costs the same in any number of variables.

use num_traits::{One, Zero};

use crate::arith::{Field, Number, Numbers, Ring};

/// Nonzero entries in ascending order of position. It holds a point or a linear form.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Vector(Vec<(usize, Number)>);

impl Vector {
    /// The sum of the entries, which may come in any order and repeat positions.
    pub fn new(entries: impl IntoIterator<Item = (usize, Number)>) -> Self {
        Self(Numbers.collect_terms(entries.into_iter().collect(), usize::cmp))
    }

    pub fn unit(position: usize) -> Self {
        Self(vec![(position, Number::one())])
    }

    pub fn from_dense(values: &[Number]) -> Self {
        Self::new(values.iter().cloned().enumerate())
    }

    pub fn to_dense(&self, length: usize) -> Vec<Number> {
        let mut values = vec![Number::zero(); length];
        self.0.iter().for_each(|(i, value)| values[*i] = value.clone());
        values
    }

    pub fn entries(&self) -> &[(usize, Number)] {
        &self.0
    }

    pub fn get(&self, position: usize) -> Option<&Number> {
        Some(&self.0[self.0.binary_search_by_key(&position, |entry| entry.0).ok()?].1)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn dot(&self, other: &Self) -> Number {
        let products = self.0.iter().filter_map(|(i, a)| Some(a * other.get(*i)?));
        products.reduce(|a, b| a + b).unwrap_or_else(Number::zero)
    }

    pub fn dot_dense(&self, other: &[Number]) -> Number {
        self.0.iter().fold(Number::zero(), |sum, (i, a)| sum + a * &other[*i])
    }

    /// The value of this form at a point of any ring; `None` if an entry has no image there.
    pub fn value<R: Ring>(&self, ring: &R, point: &[R::Element]) -> Option<R::Element> {
        let terms = self.0.iter().map(|(i, c)| signed_product(ring, c, &point[*i]));
        let terms: Vec<_> = terms.collect::<Option<_>>()?;
        Some(ring.signed_sum(terms.iter().map(|(term, negated)| (term, *negated))))
    }

    pub fn scaled(&self, factor: &Number) -> Self {
        Self::new(self.0.iter().map(|(i, value)| (*i, value * factor)))
    }

    pub fn negated(&self) -> Self {
        Self(self.0.iter().map(|(i, value)| (*i, -value)).collect())
    }

    /// `self − factor·other`.
    pub fn minus(&self, factor: &Number, other: &Self) -> Self {
        if factor.is_zero() {
            return self.clone();
        }
        let factor = -factor;
        Self::new(self.0.iter().cloned().chain(other.0.iter().map(|(i, c)| (*i, c * &factor))))
    }

    /// Moves entry `i` to `positions[i]`.
    pub fn placed(&self, positions: &[usize]) -> Self {
        Self::new(self.0.iter().map(|(i, value)| (positions[*i], value.clone())))
    }

    /// The combination of `rows` with these coefficients.
    pub fn combination(&self, rows: &[Vec<Number>]) -> Self {
        let row = |(i, c): &(usize, Number)| Self::from_dense(&rows[*i]).scaled(c).0;
        Self::new(self.0.iter().flat_map(row))
    }

    /// The product of the matrix with these `rows` and this column.
    pub fn image(&self, rows: &[Vec<Number>]) -> Self {
        Self::new(rows.iter().map(|row| self.dot_dense(row)).enumerate())
    }
}

/// `coefficient·element` as a term and a flag that negates it, with no product for ±1.
pub(super) fn signed_product<R: Ring>(
    ring: &R,
    coefficient: &Number,
    element: &R::Element,
) -> Option<(R::Element, bool)> {
    Some(match coefficient.as_rational() {
        Some(unit) if *unit == 1 || *unit == -1 => (element.clone(), *unit == -1),
        _ => (ring.mul(&ring.number(coefficient)?, element), false),
    })
}
