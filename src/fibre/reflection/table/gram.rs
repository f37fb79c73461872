//! The matrix B(y) of the inner products of the gradients of the invariants.
//!
//! Its rank r is the dimension of the space that the stabilizer fixes. Near such a point, the
//! Schur complement S of an invertible r×r block vanishes exactly where the rank stays r, and its
//! differential is that of the stabilizer's own matrix B at the origin.

use std::sync::{Arc, OnceLock};

use super::inner_products::inner_products;
use crate::arith::{Field, Ring, linear};
use crate::context::Context;
use crate::error::Result;
use crate::fibre::reflection::fibres::FactorLabel;
use crate::group::{Reflection, Table, classify};
use crate::numeric::ball::{Ball, Balls, Elimination};
use crate::program::Program;

pub(super) struct Gram {
    table: Arc<Table>,
    /// The lower triangle, row by row, as polynomials in the invariants.
    entries: Program,
    slopes: OnceLock<Program>,
    /// For each corank, every parabolic subgroup.
    parabolics: Vec<OnceLock<Vec<Parabolic>>>,
}

#[derive(Clone)]
struct Parabolic {
    /// Σ d and Σ d² over the degrees of each irreducible factor.
    moments: Vec<[i64; 2]>,
    order: usize,
}

/// What tells the stabilizers of one corank apart. A small prime may divide some Σ d².
struct StabilizerSignature<E> {
    /// The number of irreducible factors whose Σ d² is not zero.
    factors: usize,
    /// The sum of (Σ d)²/Σ d² over those. `None` if another factor has a nonzero Σ d.
    sum: Option<E>,
}

impl Parabolic {
    fn has<F: Field>(&self, field: &F, signature: &StabilizerSignature<F::Element>) -> bool {
        let (mut factors, mut sum) = (0, Some(field.zero()));
        for [first, second] in self.moments.iter().map(|own| own.map(|m| field.integer(m))) {
            match field.inverse(&second) {
                Some(scale) => {
                    factors += 1;
                    sum = sum.map(|sum| field.mul_add(&field.mul(&first, &first), &scale, &sum));
                }
                None => sum = sum.filter(|_| field.is_zero(&first)),
            }
        }
        factors == signature.factors
            && match (&sum, &signature.sum) {
                (Some(a), Some(b)) => field.is_zero(&field.sub(a, b)),
                (a, b) => a.is_none() && b.is_none(),
            }
    }
}

fn position(i: usize, j: usize) -> usize {
    i.max(j) * (i.max(j) + 1) / 2 + i.min(j)
}

impl Gram {
    pub fn new(context: &Context, table: &Arc<Table>) -> Result<Self> {
        let entries = inner_products(context, table)?;
        let parabolics = vec![OnceLock::new(); table.degrees().len() + 1];
        Ok(Self { table: table.clone(), entries, slopes: OnceLock::new(), parabolics })
    }

    /// The stratum's pattern is the order of the stabilizer.
    pub fn classify<F: Field>(&self, field: &F, y: &[F::Element]) -> Option<FactorLabel> {
        let mut matrix = self.matrix(field, y)?;
        let pivots = linear::echelonize(field, &mut matrix);
        let free: Vec<usize> = (0..y.len()).filter(|i| !pivots.contains(i)).collect();
        if free.is_empty() {
            return Some(FactorLabel { corank: 0, pattern: vec![1] });
        }
        let kernel = linear::kernel(field, matrix, y.len());
        let signature = signature(field, &self.schur_slopes(field, y, &kernel, &free)?);
        let matching = self.parabolics(free.len()).iter().filter(|own| own.has(field, &signature));
        let mut orders = Vec::from_iter(matching.map(|own| own.order));
        orders.dedup();
        (orders.len() == 1).then_some(FactorLabel { corank: free.len(), pattern: orders })
    }

    /// Whether at most one point of `region`, for each value of the coordinates `pivots`, has a
    /// matrix of a rank as low as their number. `Some` is a proof.
    pub fn determines(&self, ring: &Balls, region: &[Ball], pivots: &[usize]) -> Option<()> {
        let matrix = self.matrix(ring, region)?;
        let restrict =
            |i: usize| -> Vec<Ball> { pivots.iter().map(|&j| matrix[i][j].clone()).collect() };
        let block =
            Elimination::new(ring, &pivots.iter().map(|&i| restrict(i)).collect::<Vec<_>>())?;
        let free: Vec<usize> = (0..region.len()).filter(|i| !pivots.contains(i)).collect();
        let kernel_vector = |&i: &usize| {
            let mut vector = vec![Ball::zero(); region.len()];
            vector[i] = ring.one();
            for (&j, c) in pivots.iter().zip(block.solve(&restrict(i))) {
                vector[j] = c.negated();
            }
            vector
        };
        let kernel: Vec<_> = free.iter().map(kernel_vector).collect();
        // By the mean value theorem, S is injective in the free coordinates.
        let slopes = self.schur_slopes(ring, region, &kernel, &free)?.concat();
        Elimination::new(ring, &slopes).map(drop)
    }

    /// `true` proves that the matrix at the real y is not positive semidefinite, as it is at the
    /// invariants of a real point.
    pub fn has_negative_direction(&self, ring: &Balls, y: &[Ball]) -> bool {
        let mut rows = self.matrix(ring, y).expect("balls hold every number");
        while !(0..rows.len()).any(|i| rows[i][i].negated().is_positive()) {
            let positive = (0..rows.len()).find(|&i| rows[i][i].is_positive());
            if positive.and_then(|k| ring.eliminate(rows.remove(k), k, &mut rows)).is_none() {
                return false;
            }
        }
        true
    }

    /// `true` proves that the matrix at y has full rank.
    pub fn is_regular(&self, ring: &Balls, y: &[Ball]) -> bool {
        self.matrix(ring, y).and_then(|rows| Elimination::new(ring, &rows)).is_some()
    }

    fn matrix<R: Ring>(&self, ring: &R, y: &[R::Element]) -> Option<Vec<Vec<R::Element>>> {
        let entries = self.entries.run(ring, y)?;
        let row = |i| (0..y.len()).map(|j| entries[position(i, j)].clone()).collect();
        Some((0..y.len()).map(row).collect())
    }

    /// Entry (a, b, k) is the derivative of S_ab = K_aᵀ·B·K_b by the k-th free coordinate.
    fn schur_slopes<R: Ring>(
        &self,
        ring: &R,
        y: &[R::Element],
        kernel: &[Vec<R::Element>],
        free: &[usize],
    ) -> Option<Vec<Vec<Vec<R::Element>>>> {
        let n = y.len();
        let slopes = self.slopes.get_or_init(|| self.entries.jacobian()).run(ring, y)?;
        let block = |a: &Vec<R::Element>| {
            let image = |&k: &usize| -> Vec<R::Element> {
                let row =
                    |i| (0..n).map(|j| slopes[position(i, j) * n + k].clone()).collect::<Vec<_>>();
                (0..n).map(|i| ring.dot(&row(i), a)).collect()
            };
            let images: Vec<_> = free.iter().map(image).collect();
            kernel.iter().map(|b| images.iter().map(|image| ring.dot(image, b)).collect()).collect()
        };
        Some(kernel.iter().map(block).collect())
    }

    fn parabolics(&self, corank: usize) -> &[Parabolic] {
        let simple = self.table.simple_reflections();
        let describe = |subset: u32| {
            let chosen = (0..simple.len()).filter(|i| subset >> i & 1 == 1);
            let chosen: Vec<Reflection> = chosen.map(|i| simple[i].clone()).collect();
            let (mut moments, mut order) = (Vec::new(), 1);
            for component in classify(&chosen).expect("they are simple") {
                let degrees = component.shape.kind().degrees().into_iter().filter(|&d| d > 1);
                moments.push([1, 2].map(|k| degrees.clone().map(|d| i64::from(d).pow(k)).sum()));
                order *= degrees.map(|d| d as usize).product::<usize>();
            }
            Parabolic { moments, order }
        };
        let subsets =
            (0..1u32 << simple.len()).filter(|subset| subset.count_ones() as usize == corank);
        self.parabolics[corank].get_or_init(|| subsets.map(describe).collect())
    }
}

/// The signature of the stabilizer.
///
/// A combination of the matrices `slopes[a]` acts on each factor as a multiple of its Euler field,
/// whose eigenvalues are the degrees, plus something nilpotent. So with the linear form ℓ = tr M
/// and the quadratic form Q = tr M², the factors number the rank of Q, and the sum is ℓᵀ·Q⁻¹·ℓ.
fn signature<F: Field>(
    field: &F,
    slopes: &[Vec<Vec<F::Element>>],
) -> StabilizerSignature<F::Element> {
    let size = slopes.len();
    let trace = |m: &Vec<Vec<F::Element>>| field.signed_sum((0..size).map(|i| (&m[i][i], false)));
    let traces: Vec<_> = slopes.iter().map(trace).collect();
    let row = |(a, trace): (&Vec<Vec<F::Element>>, &F::Element)| {
        let flipped = linear::transpose(a).concat();
        slopes.iter().map(|b| field.dot(&flipped, &b.concat())).chain([trace.clone()]).collect()
    };
    let mut system: Vec<Vec<_>> = slopes.iter().zip(&traces).map(row).collect();
    let pivots = linear::echelonize(field, &mut system);
    let term = |(row, &i): (&Vec<F::Element>, &usize)| Some(field.mul(&row[size], traces.get(i)?));
    let terms: Option<Vec<_>> = system.iter().zip(&pivots).map(term).collect();
    let factors = pivots.iter().filter(|&&pivot| pivot < size).count();
    StabilizerSignature { factors, sum: terms.map(|terms| field.sum(&terms)) }
}
