//! The linear relations among the columns of a large matrix modulo a prime.

use crate::arith::PrimeField;
use crate::arith::lanes::{Echelon, LaneField, Lanes, RowEntry};
use crate::context::Context;
use crate::error::Result;

/// A reduced echelon form.
pub(super) struct Dependencies {
    /// The columns that do not depend on earlier ones, in ascending order.
    pub independent: Vec<usize>,
    /// The row of each, with −1 in that column.
    rows: Vec<Vec<Lanes>>,
}

impl Dependencies {
    /// Reads rows until they end or have this rank.
    pub fn new(
        context: &Context,
        field: &PrimeField,
        mut rows: impl Iterator<Item = Vec<Lanes>>,
        rank: usize,
    ) -> Result<Self> {
        let lanes = LaneField::single(*field);
        let mut echelon = Echelon::<u64>::new(&lanes);
        while echelon.rank() < rank
            && let Some(row) = rows.next()
        {
            context.check()?;
            echelon.insert(row);
        }
        let pivots = echelon.pivots().to_vec();
        let mut rows = Vec::from_iter(pivots.into_iter().zip(echelon.into_reduced()));
        rows.sort_unstable_by_key(|row| row.0);
        let (independent, rows) = rows.into_iter().unzip();
        Ok(Self { independent, rows })
    }

    /// The other columns of a matrix of this width.
    pub fn dependent(&self, width: usize) -> impl Iterator<Item = usize> {
        (0..width).filter(|column| self.independent.binary_search(column).is_err())
    }

    /// The multiples of the independent columns that add up to zero with this one.
    pub fn cancelling(&self, column: usize) -> Vec<u64> {
        self.rows.iter().map(|row| u64::get(row, column)).collect()
    }

    /// A basis of the vectors that every row annihilates.
    pub fn kernel(&self, width: usize) -> Vec<Vec<u64>> {
        let vector = |column: usize| {
            let mut vector = vec![0; width];
            vector[column] = 1;
            self.independent.iter().zip(self.cancelling(column)).for_each(|(&j, c)| vector[j] = c);
            vector
        };
        self.dependent(width).map(vector).collect()
    }
}
