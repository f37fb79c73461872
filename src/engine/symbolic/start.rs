//! The weighted start system, whose solutions are a grid.

use crate::arith::Ring;
use crate::program::Program;

/// Up to this many equations, the best matching with the variables is found exactly.
const EXACT_MATCHING: usize = 12;

/// The equations ∏_j (y_σ(i) − j), with j from 1 to ⌈d_i / w_σ(i)⌉.
///
/// Each has at least the weighted degree d_i of its target, and together they have no solution at
/// infinity. So every isolated solution of the target is the end of a branch.
pub(super) struct Grid {
    /// The variable and the number of factors of each equation.
    axes: Vec<(usize, u64)>,
}

impl Grid {
    /// The smallest grid for equations of these positive weighted degrees.
    pub fn new(degrees: &[u64], weights: &[u32]) -> Self {
        let n = degrees.len();
        let factors = |i: usize, variable: usize| degrees[i].div_ceil(weights[variable].into());
        let mut variables = vec![0; n];
        if n <= EXACT_MATCHING {
            // The smallest grid that matches each set of variables with the first equations.
            let mut best = vec![(1u128, 0); 1 << n];
            for set in 1..best.len() {
                let i = set.count_ones() as usize - 1;
                let with =
                    |j: usize| (best[set ^ 1 << j].0.saturating_mul(factors(i, j).into()), j);
                best[set] =
                    (0..n).filter(|j| set >> j & 1 == 1).map(with).min().unwrap_or_default();
            }
            (0..n).rev().fold(best.len() - 1, |set, i| {
                variables[i] = best[set].1;
                set ^ 1 << variables[i]
            });
        } else {
            let (mut by_degree, mut by_weight): (Vec<_>, Vec<_>) = (0..n).map(|i| (i, i)).unzip();
            by_degree.sort_by_key(|&i| degrees[i]);
            by_weight.sort_by_key(|&j| weights[j]);
            by_degree.into_iter().zip(by_weight).for_each(|(i, j)| variables[i] = j);
        }
        Self { axes: variables.iter().enumerate().map(|(i, &j)| (j, factors(i, j))).collect() }
    }

    /// The number of points, or `u128::MAX`.
    pub fn size(&self) -> u128 {
        self.axes.iter().fold(1, |size, axis| size.saturating_mul(axis.1.into()))
    }

    pub fn point(&self, mut index: u64) -> Vec<u64> {
        let mut point = vec![0; self.axes.len()];
        for &(variable, length) in &self.axes {
            point[variable] = index % length + 1;
            index /= length;
        }
        point
    }

    /// A bound on the degree in T of the homotopy's curve: the bihomogeneous Bézout number of its
    /// equations, which are linear in T, and of one linear equation in y. Equations with fewer
    /// factors than `least` are taken as constant in T.
    pub fn curve_degree(&self, weights: &[u32], least: u64) -> u128 {
        let heaviest = weights.iter().copied().max().unwrap_or(1);
        let term = |&(variable, length): &(usize, u64)| {
            let others = self.size() / u128::from(length);
            others as f64 * f64::from(heaviest) / f64::from(weights[variable])
        };
        (self.axes.iter().filter(|axis| axis.1 >= least).map(term).sum::<f64>() + 1e-6) as u128
    }

    /// (1 − T)·start + T·target, with T as the last input.
    pub fn homotopy(&self, target: &Program) -> Program {
        let n = self.axes.len();
        Program::build(n + 1, |builder, inputs| {
            let equation = |(&(variable, length), target): (&(usize, u64), _)| {
                let start = (1..=length as i64).fold(builder.one(), |product, root| {
                    builder.mul(&product, &builder.sub(&inputs[variable], &builder.integer(root)))
                });
                builder.add(&start, &builder.mul(&inputs[n], &builder.sub(&target, &start)))
            };
            self.axes.iter().zip(builder.call(target, &inputs[..n])).map(equation).collect()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_matching_need_not_follow_the_order() {
        assert_eq!(Grid::new(&[8; 4], &[1, 2, 3, 4]).size(), 192);
        assert_eq!(Grid::new(&[3, 4], &[2, 3]).size(), 2);
    }
}
