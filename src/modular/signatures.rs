//! Tells polynomials apart up to constant factors.

use crate::arith::{Field, PrimeField, Ring};
use crate::context::Context;
use crate::error::Result;
use crate::program::Program;

/// The ratios of a polynomial's values at three random points.
pub(crate) type Signature = [u64; 2];

/// The points at which signatures are taken.
pub(crate) struct Signatures {
    field: PrimeField,
    points: Vec<Vec<u64>>,
}

impl Signatures {
    /// The field must be large, and hold the constants of the programs.
    pub fn new(context: &Context, field: PrimeField, variables: usize) -> Self {
        let mut random = context.random("signatures up to factors");
        Self { field, points: (0..3).map(|_| field.random_point(variables, &mut random)).collect() }
    }

    /// The signatures of polynomials after a substitution.
    pub fn moved(&self, substitute: impl Fn(&[u64]) -> Result<Vec<u64>>) -> Result<Self> {
        let points = self.points.iter().map(|point| substitute(point));
        Ok(Self { field: self.field, points: points.collect::<Result<_>>()? })
    }

    pub fn of(&self, program: &Program) -> Vec<Signature> {
        let values =
            |k: usize| program.run(&self.field, &self.points[k]).expect("the field holds it");
        let [first, second, third] = [0, 1, 2].map(values);
        let signature = |k: usize| {
            let scale = self.field.inverse(&first[k]).unwrap_or(0);
            [second[k], third[k]].map(|value| self.field.mul(&value, &scale))
        };
        (0..first.len()).map(signature).collect()
    }
}
