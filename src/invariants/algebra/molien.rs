//! The Molien series: the mean of 1/det(1 − t·g) over the group.

use std::fmt;

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::denominator::{Poles, over_one_minus, times_one_minus};
use super::shape::Shape;
use super::{InvariantAlgebra, cached};
use crate::arith::poly::{Poly, Series};
use crate::arith::{Field, Number, PrimeField, Ring};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::{Image, Primes, recover_batches};
use crate::program::written_sum;

/// The highest degree of a denominator that is computed with.
const MAX_DEGREE: u64 = 20_000;

/// The series whose coefficient of t^d is the dimension of the invariants of degree d, as a fraction
/// N(t)/∏(1 − t^d_i) with one factor for each variable.
///
/// ```
/// use chevalley::{InvariantRing, Options};
///
/// let ring = InvariantRing::new(&"Z3".parse()?, &Options::new())?;
/// let series = ring.molien_series()?;
/// assert_eq!(series.to_string(), "(1 + t^3)/((1 - t)*(1 - t^2)*(1 - t^3))");
/// assert_eq!(series.coefficients(4), [1u32, 1, 2, 4, 5].map(Into::into));
/// # Ok::<(), chevalley::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct MolienSeries {
    numerator: Vec<BigInt>,
    degrees: Vec<u32>,
}

impl MolienSeries {
    /// The coefficients of N, from the constant term up. The fraction need not be in lowest terms.
    pub fn numerator(&self) -> &[BigInt] {
        &self.numerator
    }

    /// The degrees d_i in ascending order. Primary invariants often have them, but not always.
    pub fn denominator_degrees(&self) -> &[u32] {
        &self.degrees
    }

    /// The dimensions of the invariants of degree 0, 1, …, `max_degree`.
    pub fn coefficients(&self, max_degree: u32) -> Vec<BigUint> {
        self.series(max_degree as usize + 1).into_iter().map(|c| c.into_parts().1).collect()
    }

    /// As [`Self::coefficients`], saturating.
    pub(super) fn dimensions(&self, max_degree: u32) -> Vec<usize> {
        self.coefficients(max_degree).iter().map(|c| c.to_usize().unwrap_or(usize::MAX)).collect()
    }

    /// The same series over other degrees, which must clear its poles.
    pub(super) fn over(&self, degrees: &[u32]) -> Self {
        Self::from_series(self.series(length(degrees)), degrees.to_vec())
    }

    /// Whether the numerator could count secondary invariants.
    pub(super) fn is_positive(&self) -> bool {
        !self.numerator.iter().any(Signed::is_negative)
    }

    fn new(mut numerator: Vec<BigInt>, mut degrees: Vec<u32>) -> Self {
        while numerator.pop_if(|c| c.is_zero()).is_some() {}
        degrees.sort_unstable();
        Self { numerator, degrees }
    }

    /// From the first [`length`] coefficients.
    fn from_series(mut series: Vec<BigInt>, degrees: Vec<u32>) -> Self {
        degrees.iter().for_each(|&degree| times_one_minus(&mut series, degree as usize));
        Self::new(series, degrees)
    }

    fn series(&self, length: usize) -> Vec<BigInt> {
        let mut series = self.numerator.clone();
        series.resize(length, BigInt::zero());
        self.degrees.iter().for_each(|&degree| over_one_minus(&mut series, degree as usize));
        series
    }

    fn times(&self, other: &Self) -> Self {
        let mut product = vec![BigInt::zero(); self.numerator.len() + other.numerator.len()];
        for (i, a) in self.numerator.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            other.numerator.iter().zip(&mut product[i..]).for_each(|(b, sum)| *sum += a * b);
        }
        Self::new(product, [&self.degrees[..], &other.degrees].concat())
    }
}

/// Writes the fraction in t, in the syntax of system files.
impl fmt::Display for MolienSeries {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let raised = |base: &str, exponent: usize| match exponent {
            0 => String::new(),
            1 => base.to_owned(),
            _ => format!("{base}^{exponent}"),
        };
        let bracketed = |text: String, count| if count > 1 { format!("({text})") } else { text };
        let numerator = Vec::from_iter(self.numerator.iter().cloned().map(Number::from));
        let terms = numerator.iter().zip(0..).filter(|(c, _)| !c.is_zero());
        let above = written_sum(terms.map(|(c, k)| (c, raised("t", k))));
        let factor =
            |run: &[u32]| raised(&format!("(1 - {})", raised("t", run[0] as usize)), run.len());
        let factors = Vec::from_iter(self.degrees.chunk_by(u32::eq).map(factor));
        let below = bracketed(factors.join("*"), factors.len());
        write!(f, "{}/{below}", bracketed(above, numerator.len()))
    }
}

/// A numerator over these degrees is shorter than this.
fn length(degrees: &[u32]) -> usize {
    degrees.iter().map(|&degree| degree as usize).sum()
}

fn check_degree(degree: u64) -> Result<()> {
    match degree {
        ..=MAX_DEGREE => Ok(()),
        _ => Err(Error::limit(format!(
            "the Molien series has a denominator of degree {degree}; the limit is {MAX_DEGREE}"
        ))),
    }
}

impl InvariantAlgebra {
    /// It is the same over a prime field, since the prime does not divide the order.
    pub fn molien(&self, context: &Context) -> Result<&MolienSeries> {
        let n = self.group.variable_count();
        cached(&self.molien, || match &self.shape {
            Shape::Free(basis) => {
                Ok(MolienSeries::new(vec![BigInt::one()], basis.invariants.degrees.clone()))
            }
            Shape::Product(factors) => {
                let one = MolienSeries::new(vec![BigInt::one()], Vec::new());
                factors.iter().try_fold(one, |all, (_, own)| Ok(all.times(own.molien(context)?)))
            }
            Shape::Alternating => {
                let top = n * (n - 1) / 2;
                let numerator = (0..=top).map(|k| u32::from(k % top == 0).into()).collect();
                Ok(MolienSeries::new(numerator, (1..=n as u32).collect()))
            }
            Shape::Tuples(own) => of_tuples(context, own.families[0].len(), own.families.len()),
            Shape::Other => self.summed_molien(context),
        })
    }

    fn summed_molien(&self, context: &Context) -> Result<MolienSeries> {
        let (classes, n) = (self.group.power_traces(context)?, self.group.variable_count());
        let determinant = |field: &PrimeField, traces: &[Number]| {
            let mut coefficients =
                field.with_elementary(&field.elementary(&field.numbers(traces)?)?);
            coefficients.reverse();
            Some(Poly::new(coefficients))
        };
        let further = Vec::from_iter(self.group.irrational());
        let field = Primes::new(context.random("poles"), further.clone()).draw();
        let mut poles = Poles::default();
        for (traces, _) in &classes {
            context.check()?;
            let own = determinant(&field, traces).expect("traces are algebraic integers");
            poles.include(&field, own);
        }
        let degrees = poles.least_degrees(n);
        check_degree(degrees.iter().fold(0, |sum, &degree| degree.saturating_add(sum)))?;
        let degrees = Vec::from_iter(degrees.into_iter().map(|degree| degree as u32));
        let (order, length) = (Number::from(BigInt::from(self.group.order())), length(&degrees));
        let image = |field: &PrimeField| {
            let (ring, mut sum) = (Series::new(*field, length), vec![0; length]);
            let share = field.inverse(&field.number(&order)?)?;
            for (traces, count) in &classes {
                let series = ring.inverse(&determinant(field, traces)?)?;
                let weight = field.mul(&share, &field.integer(*count as i64));
                field.add_multiple(&mut sum, weight, series.coefficients());
            }
            Some(Image { shape: Vec::new(), blocks: vec![sum] })
        };
        let stage = "finding the Molien series";
        let found =
            recover_batches(context, stage, None, &further, |_, [field]| Ok([image(field)]))?;
        let whole = |c: &Number| Some(c.to_rational().filter(|c| c.is_integer())?.to_integer());
        let series: Option<_> = found.blocks[0].values().iter().map(whole).collect();
        let least =
            MolienSeries::from_series(series.ok_or_else(|| Error::gave_up(stage))?, degrees);
        let likely = poles.likely_degrees(n, least.series(2 * length + 1));
        Ok(likely
            .map(|likely| least.over(&likely))
            .filter(MolienSeries::is_positive)
            .unwrap_or(least))
    }
}

/// For S_n on k families, from the cycle index: n·Z_n = Σ_j Z_(n−j)/(1 − t^j)^k.
fn of_tuples(context: &Context, n: usize, k: usize) -> Result<MolienSeries> {
    let degrees = Vec::from_iter((1..=n as u32).flat_map(|degree| vec![degree; k]));
    check_degree(length(&degrees) as u64)?;
    let mut all = vec![MolienSeries::new(vec![BigInt::one()], Vec::new()).series(length(&degrees))];
    for size in 1..=n {
        context.report("finding the Molien series", size - 1, Some(n))?;
        let mut sum = vec![BigInt::zero(); all[0].len()];
        for cycle in 1..=size {
            let mut term = all[size - cycle].clone();
            (0..k).for_each(|_| over_one_minus(&mut term, cycle));
            sum.iter_mut().zip(term).for_each(|(sum, c)| *sum += c);
        }
        all.push(sum.into_iter().map(|c| c / size).collect());
    }
    Ok(MolienSeries::from_series(all.swap_remove(n), degrees))
}
