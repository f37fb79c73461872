//! Curves over the T-axis: from series for their branches to polynomials.

use std::ops::Range;

use rayon::prelude::*;

use crate::arith::poly::{Bivariate, Coefficients, Extension, Poly, Quotient, Series};
use crate::arith::{PrimeField, Ring};
use crate::context::{Context, Random};
use crate::engine::refusal::{Attempt, Refusal, Stop};
use crate::error::Result;

/// The most residues that the series of a curve may take. Products need about 100 bytes for each.
const MAX_RESIDUES: u128 = 1 << 25;

/// The points x_i = v_i/(∂q/∂U) on q(U, T) = 0, where U is the value of λ.
#[derive(Clone, Debug)]
pub(crate) struct ModularCurve {
    pub lambda: Vec<u64>,
    pub q: Bivariate,
    pub v: Vec<Bivariate>,
}

impl ModularCurve {
    /// The curve with these branches, to the precision of the series.
    pub fn from_branches(
        context: &Context,
        series: &Series,
        lambda: &[u64],
        branches: &[Vec<Poly>],
    ) -> Result<Self> {
        let count = branches.len();
        let sum =
            sum_fractions(context, series, lambda, 0..count, count, &|k| branches[k].clone())?;
        Ok(Self::from_reversed(lambda, sum, count))
    }

    /// The curve of this degree in U whose q and v_i have these coefficients, highest power first.
    pub fn from_reversed(lambda: &[u64], mut reversed: Vec<Bivariate>, degree: usize) -> Self {
        for (index, a) in reversed.iter_mut().enumerate() {
            a.resize(degree + usize::from(index == 0), Poly::default());
            a.reverse();
        }
        Self { lambda: lambda.to_vec(), q: reversed.remove(0), v: reversed }
    }

    /// Applies `change` to every polynomial in T.
    pub fn map(&self, change: impl Fn(&Poly) -> Poly + Sync) -> Self {
        let map = |a: &Bivariate| a.par_iter().with_min_len(16).map(&change).collect();
        Self { lambda: self.lambda.clone(), q: map(&self.q), v: self.v.iter().map(map).collect() }
    }

    pub fn coefficients(&self) -> impl Iterator<Item = &Poly> {
        self.q.iter().chain(self.v.iter().flatten())
    }

    /// The monic q and the w_i ≡ v_i/(∂q/∂U) as series. `None` unless the points above T = 0 are
    /// finite and have distinct values of U.
    pub fn expand(&self, field: &PrimeField, precision: usize) -> Option<Vec<Bivariate>> {
        let series = Series::new(*field, precision);
        let scale = vec![series.inverse(self.q.last()?)?];
        let q = series.bivariate_mul(&self.q, &scale, usize::MAX);
        if q.len() == 1 {
            return Some([q].into_iter().chain(self.v.iter().map(|_| Vec::new())).collect());
        }
        let slope = series.differentiate(&self.q);
        let at_origin = |a: &Bivariate| Poly::new(a.iter().map(|c| c.coefficient(0)).collect());
        let start = Quotient::new(*field, &at_origin(&q)).inverse(&at_origin(&slope))?;
        let start = start.constants();
        let inverse = Series::doublings(precision).fold(start, |inverse, (_, next)| {
            let ring = Extension::new(Series::new(*field, next), &q);
            ring.mul(&inverse, &ring.sub(&ring.integer(2), &ring.mul(&slope, &inverse)))
        });
        let ring = Extension::new(series, &q);
        Some([q].into_iter().chain(self.v.iter().map(|v| ring.mul(v, &inverse))).collect())
    }

    /// Reads the series as fractions of at most this degree, and clears their least common
    /// denominator. `None` if they are no such fractions, or by bad luck.
    ///
    /// One Padé approximant, of a random combination, gives the denominator. The result is certain
    /// if the true degree is at most `degree`, and the precision is more than twice that.
    pub fn clear_denominators(
        &self,
        series: &Series,
        degree: usize,
        random: &mut Random,
    ) -> Option<Self> {
        let ring = series.cover();
        let combination = self.coefficients().fold(ring.zero(), |sum, c| {
            ring.add(&sum, &ring.scale(c, ring.field().random(random)))
        });
        let modulus = ring.one().shifted_up(series.precision());
        let (_, denominator) = ring.approximant(&combination, &modulus, degree + 1);
        if denominator.degree() > degree || denominator.coefficient(0) == 0 {
            return None;
        }
        let cleared = self.map(|c| series.mul(c, &denominator));
        let fits = cleared.coefficients().all(|c| c.degree() <= degree);
        fits.then_some(cleared)
    }
}

/// Σ x/(1 − λ(x)·z) over the branches x in `range`, by a product tree: the common denominator and
/// then the numerator of each coordinate, up to z^degree.
pub(crate) fn sum_fractions(
    context: &Context,
    series: &Series,
    lambda: &[u64],
    range: Range<usize>,
    degree: usize,
    branch: &(dyn Fn(usize) -> Vec<Poly> + Sync),
) -> Result<Vec<Bivariate>> {
    if range.len() == 1 {
        let point = branch(range.start);
        let denominator =
            vec![series.one(), series.neg(&series.cover().combination(lambda, &point))];
        return Ok([denominator].into_iter().chain(point.into_iter().map(|x| vec![x])).collect());
    }
    let middle = range.start.midpoint(range.end);
    let half = |range| sum_fractions(context, series, lambda, range, degree, branch);
    let (left, right) = rayon::join(|| half(range.start..middle), || half(middle..range.end));
    let (left, mut right) = (left?, right?);
    context.check()?;
    let column = [std::mem::take(&mut right[0]), left[0].clone()];
    let rows: Vec<[Bivariate; 2]> = left.into_iter().zip(right).map(Into::into).collect();
    Ok(series.bivariate_products(&[column], &rows, degree + 1).remove(0))
}

/// The precision as an index, if so many series of it fit the memory limit.
pub(crate) fn affordable(what: &str, series: u128, precision: u128) -> Attempt<usize> {
    let residues = series.saturating_mul(precision);
    if residues > MAX_RESIDUES {
        let (what, limit) = (what.into(), MAX_RESIDUES);
        return Err(Stop::Refused(Refusal::LongSeries { what, residues, limit }));
    }
    Ok(precision as usize)
}
