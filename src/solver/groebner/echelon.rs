//! Dense elimination, row by row, with every reduction delayed to the end of its row.

use std::marker::PhantomData;

use super::entry::Entry;
use crate::arith::Ring;
use crate::arith::lanes::{LaneField, Lanes};

/// Rows with distinct pivots. Each pivot entry is −1, so that eliminating only ever adds.
pub(super) struct Echelon<'a, E> {
    field: &'a LaneField,
    rows: Vec<Vec<Lanes>>,
    pivots: Vec<usize>,
    /// For each pivot, the entries of the earlier rows in its column.
    above: Vec<Vec<Lanes>>,
    entry: PhantomData<E>,
}

impl<'a, E: Entry> Echelon<'a, E> {
    pub fn new(field: &'a LaneField) -> Self {
        Self { field, rows: Vec::new(), pivots: Vec::new(), above: Vec::new(), entry: PhantomData }
    }

    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// Clears the row's pivot columns, and returns its first nonzero column.
    pub fn reduce(&self, row: &mut [Lanes]) -> Option<usize> {
        E::first_nonzero(row)?;
        let mut weights = Vec::with_capacity(self.rows.len());
        for (&pivot, above) in self.pivots.iter().zip(&self.above) {
            weights.push(
                self.field.add(&E::get(row, pivot).lanes(), &self.field.dot(&weights, above)),
            );
        }
        self.field.combine(row, &self.field.one(), &weights, &slices(&self.rows));
        E::first_nonzero(row)
    }

    /// Adds a reduced row. A lane in which its pivot entry vanishes becomes zero throughout.
    pub fn push(&mut self, mut row: Vec<Lanes>, pivot: usize) {
        let scale = self.field.neg(&self.field.inverse_or_zero(&E::get(&row, pivot).lanes()));
        self.field.combine(&mut row, &scale, &[], &[]);
        self.above.push(self.rows.iter().map(|row| E::get(row, pivot).lanes()).collect());
        self.rows.push(row);
        self.pivots.push(pivot);
    }

    /// The rows of the reduced echelon form, in the order of insertion.
    pub fn into_reduced(mut self) -> Vec<Vec<Lanes>> {
        for i in (0..self.rows.len()).rev() {
            let (earlier, later) = self.rows.split_at_mut(i + 1);
            let weights: Vec<Lanes> = self.above[i + 1..].iter().map(|column| column[i]).collect();
            self.field.combine(&mut earlier[i], &self.field.one(), &weights, &slices(later));
        }
        self.rows
    }
}

pub(super) fn slices<T>(rows: &[Vec<T>]) -> Vec<&[T]> {
    rows.iter().map(Vec::as_slice).collect()
}
