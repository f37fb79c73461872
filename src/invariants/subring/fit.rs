//! Fits polynomials in g to values of f, modulo one prime.

use std::collections::BTreeMap;

use crate::arith::{Field, Monomial, PrimeField, Ring, linear};
use crate::context::{Context, Random};
use crate::error::Result;
use crate::modular::Sampler;
use crate::program::Program;

/// Up to this many unknowns, one linear system costs less than the evaluations that split it.
pub(super) const UNSPLIT: usize = 200;
/// So many useless points in a row mean that the monomials in g are linearly dependent.
const PATIENCE: usize = 24;

/// The map that f is to be written in.
pub(super) struct GradedMap<'a> {
    pub program: &'a Program,
    pub degrees: &'a [u32],
    pub is_homogeneous: bool,
}

impl GradedMap<'_> {
    pub fn degree_of(&self, monomial: &Monomial) -> u64 {
        monomial.iter().zip(self.degrees).map(|(&e, &d)| u64::from(e) * u64::from(d)).sum()
    }
}

/// For each target its coefficients on the monomials, or `None` if it is not in their span.
pub(super) type Fits = Vec<Option<Vec<u64>>>;

/// Writes each target as a combination of the `monomials` in g, and confirms it at further points.
/// `None` if the monomials are dependent modulo this prime.
pub(super) fn fit(
    context: &Context,
    sampler: &Sampler,
    targets: &Program,
    g: &GradedMap,
    monomials: &[Monomial],
) -> Result<Option<Fits>> {
    let field = &sampler.field;
    let (on_targets, on_g) = (sampler.evaluator(targets)?, sampler.evaluator(g.program)?);
    let mut random = context.fork(field.modulus() as usize).random("fit");
    let is_split = g.is_homogeneous && monomials.len() > UNSPLIT;
    let mut slices: BTreeMap<u64, Vec<usize>> = BTreeMap::new();
    for (index, monomial) in monomials.iter().enumerate() {
        slices.entry(if is_split { g.degree_of(monomial) } else { 0 }).or_default().push(index);
    }
    let (scales, separators) = if is_split {
        separate(field, &slices.keys().copied().collect::<Vec<_>>(), &mut random)
    } else {
        (vec![1], vec![vec![1]])
    };
    let count = targets.output_count();
    let mut systems: Vec<_> = slices.values().map(|s| LinearFit::new(s.len(), count)).collect();
    let top = |i: usize| monomials.iter().map(|monomial| monomial[i]).max().unwrap_or(0);
    let tops: Vec<u32> = (0..g.degrees.len()).map(top).collect();
    while systems.iter().any(|system| system.confirmations < sampler.rounds) {
        context.check()?;
        let point = field.random_point(targets.input_count(), &mut random);
        let along_line = |scale: &u64| {
            on_targets.run(&point.iter().map(|x| field.mul(x, scale)).collect::<Vec<_>>())
        };
        let values = linear::transpose(&scales.iter().map(along_line).collect::<Vec<_>>());
        let powers: Vec<Vec<u64>> = (on_g.run(&point).iter().zip(&tops))
            .map(|(y, &top)| powers_of(field, *y, top))
            .collect();
        for ((system, slice), separator) in systems.iter_mut().zip(slices.values()).zip(&separators)
        {
            if system.confirmations >= sampler.rounds {
                continue;
            }
            let value_of = |index: &usize| {
                let factors = monomials[*index].iter().zip(&powers).filter(|(e, _)| **e > 0);
                factors.fold(1, |product, (&e, powers)| field.mul(&product, &powers[e as usize]))
            };
            let right = values.iter().map(|values| field.dot(separator, values));
            system.add_row(field, slice.iter().map(value_of).chain(right).collect());
            if system.useless > PATIENCE {
                return Ok(None);
            }
        }
    }
    let coefficients = |target: usize| {
        let mut all = vec![0; monomials.len()];
        for (system, slice) in systems.iter().zip(slices.values()) {
            slice.iter().zip(system.solution(field, target)?).for_each(|(i, c)| all[*i] = c);
        }
        Some(all)
    };
    Ok(Some((0..count).map(coefficients).collect()))
}

fn powers_of(field: &PrimeField, base: u64, top: u32) -> Vec<u64> {
    std::iter::successors(Some(1), |power| Some(field.mul(power, &base)))
        .take(top as usize + 1)
        .collect()
}

/// Scales s_j, and for each degree the weights that take the values f(s_j·x) to the component of
/// that degree at x, for any f that has only these degrees.
fn separate(field: &PrimeField, degrees: &[u64], random: &mut Random) -> (Vec<u64>, Vec<Vec<u64>>) {
    loop {
        let scales = field.random_point(degrees.len(), random);
        let row = |scale| degrees.iter().map(|degree| field.pow(scale, *degree)).collect();
        if let Some(inverse) = linear::inverse(field, &scales.iter().map(row).collect::<Vec<_>>()) {
            return (scales, inverse);
        }
    }
}

/// An LU factorisation that grows a row at a time, with all its work in dot products.
///
/// Rows come from random points, so a zero pivot is met by dropping the row.
struct LinearFit {
    unknowns: usize,
    /// The columns of U, then those of the reduced right sides.
    columns: Vec<Vec<u64>>,
    inverse_pivots: Vec<u64>,
    is_consistent: Vec<bool>,
    /// Rows seen after the last pivot was found.
    confirmations: usize,
    /// Rows dropped since the latest pivot.
    useless: usize,
}

impl LinearFit {
    fn new(unknowns: usize, right_sides: usize) -> Self {
        Self {
            unknowns,
            columns: vec![Vec::new(); unknowns + right_sides],
            inverse_pivots: Vec::new(),
            is_consistent: vec![true; right_sides],
            confirmations: 0,
            useless: 0,
        }
    }

    fn add_row(&mut self, field: &PrimeField, mut row: Vec<u64>) {
        let rank = self.inverse_pivots.len();
        for (j, column) in self.columns.iter().enumerate() {
            let reduced = field.sub(&row[j], &field.dot(&row[..j.min(rank)], column));
            row[j] = self.inverse_pivots.get(j).map_or(reduced, |scale| field.mul(&reduced, scale));
        }
        if rank == self.unknowns {
            self.is_consistent.iter_mut().zip(&row[rank..]).for_each(|(ok, r)| *ok &= *r == 0);
            self.confirmations += 1;
        } else if let Some(inverse) = field.inverse(&row[rank]) {
            self.inverse_pivots.push(inverse);
            self.columns.iter_mut().zip(row).skip(rank).for_each(|(column, u)| column.push(u));
            self.useless = 0;
        } else {
            self.useless += 1;
        }
    }

    fn solution(&self, field: &PrimeField, right_side: usize) -> Option<Vec<u64>> {
        if !self.is_consistent[right_side] {
            return None;
        }
        let mut solution = self.columns[self.unknowns + right_side].clone();
        for j in (0..self.unknowns).rev() {
            let value = field.mul(&solution[j], &self.inverse_pivots[j]);
            solution[j] = value;
            if value != 0 {
                for (entry, u) in solution[..j].iter_mut().zip(&self.columns[j]) {
                    *entry = field.sub(entry, &field.mul(u, &value));
                }
            }
        }
        Some(solution)
    }
}
