//! Gaussian elimination on matrices of balls, stored as rows.

use super::magnitude::Magnitude;
use super::ring::Balls;
use super::{Ball, largest};
use crate::arith::{Ring, linear};
use crate::program::Program;

/// A factorization that proves every matrix in an enclosure to have independent columns.
pub(crate) struct Elimination {
    ring: Balls,
    /// The original indices of the pivot rows.
    pivots: Vec<usize>,
    /// L below the diagonal, U above it, and the inverses of the pivots on it.
    rows: Vec<Vec<Ball>>,
}

impl Elimination {
    /// Crout's order, with pivots chosen relative to their rows. `None` if a pivot may be zero.
    pub fn new(ring: &Balls, matrix: &[Vec<Ball>]) -> Option<Self> {
        let width = matrix.first().map_or(0, Vec::len);
        let scaled = |(i, row): (usize, &Vec<Ball>)| (i, largest(row), row.clone());
        let mut rest: Vec<(usize, Magnitude, Vec<Ball>)> =
            matrix.iter().enumerate().map(scaled).filter(|row| !row.1.is_zero()).collect();
        let (mut pivots, mut rows) = (Vec::new(), Vec::<Vec<Ball>>::new());
        for k in 0..width {
            let reduce = |row: &[Ball], j: usize| {
                ring.sub_products(&row[j], row.iter().zip(rows.iter().map(|above| &above[j])))
            };
            rest.iter_mut().for_each(|(_, _, row)| row[k] = reduce(row, k));
            let weight = |i: usize| (rest[i].2[k].lower() / rest[i].1).log2();
            let best = (0..rest.len()).max_by(|&i, &j| weight(i).total_cmp(&weight(j)))?;
            let (index, _, mut pivot) = rest.swap_remove(best);
            pivot[k] = ring.inverse(&pivot[k])?;
            (k + 1..width).for_each(|j| pivot[j] = reduce(&pivot, j));
            rest.iter_mut().for_each(|(_, _, row)| row[k] = ring.mul(&row[k], &pivot[k]));
            pivots.push(index);
            rows.push(pivot);
        }
        Some(Self { ring: *ring, pivots, rows })
    }

    /// The indices of as many independent rows as there are columns.
    pub fn pivots(&self) -> &[usize] {
        &self.pivots
    }

    /// The solution of the equations in the pivot rows. `right` has an entry for every row.
    pub fn solve(&self, right: &[Ball]) -> Vec<Ball> {
        let mut x: Vec<Ball> = Vec::with_capacity(self.rows.len());
        for (row, &index) in self.rows.iter().zip(&self.pivots) {
            x.push(self.ring.sub_products(&right[index], row.iter().zip(&x)));
        }
        for (k, row) in self.rows.iter().enumerate().rev() {
            let rest = self.ring.sub_products(&x[k], row[k + 1..].iter().zip(&x[k + 1..]));
            x[k] = self.ring.mul(&rest, &row[k]);
        }
        x
    }
}

impl Balls {
    /// The values of a program at a point.
    pub fn evaluate(&self, program: &Program, point: &[Ball]) -> Vec<Ball> {
        program.run(self, point).expect("balls hold every number")
    }

    /// `true` proves that the program's outputs, in rows of this width, have independent columns
    /// throughout the balls.
    pub fn has_full_rank(&self, entries: &Program, width: usize, point: &[Ball]) -> bool {
        Elimination::new(self, &linear::rows(&self.evaluate(entries, point), width)).is_some()
    }

    /// Takes from each row the multiple of the pivot row that clears this column, and drops the
    /// column. Returns the pivot; `None` if it may be zero.
    pub fn eliminate(
        &self,
        mut pivot: Vec<Ball>,
        column: usize,
        rows: &mut [Vec<Ball>],
    ) -> Option<Ball> {
        let entry = pivot.remove(column);
        let inverse = self.inverse(&entry)?;
        for row in rows {
            let factor = self.mul(&row.remove(column), &inverse).negated();
            row.iter_mut().zip(&pivot).for_each(|(a, b)| *a = self.mul_add(&factor, b, a));
        }
        Some(entry)
    }

    /// The difference of two vectors.
    pub fn sub_vectors(&self, a: &[Ball], b: &[Ball]) -> Vec<Ball> {
        a.iter().zip(b).map(|(a, b)| self.sub(a, b)).collect()
    }
}
