//! All the points of a part's orbits under a product of S_n, B_n and D_n, modulo a prime.
//!
//! Summed over the permutations of x, exp(z·λ·x) is the permanent of the matrix exp(z·λ_i·x_j). By
//! inclusion and exclusion that is a sum over the partitions of its rows, and each block contributes
//! the power sums of x, which the invariants give. So 3^n/2 products of series give the power sums
//! of λ·x on an orbit. No point is ever lifted.

use num_bigint::BigUint;

use crate::answer::ExactPart;
use crate::arith::poly::{Bivariate, BivariateTransform, Coefficients, Poly, Quotient, Spectrum};
use crate::arith::{Field, PrimeField, Ring};
use crate::context::Context;
use crate::engine::symbolic::{ModularCurve, affordable, require_above};
use crate::engine::{Attempt, ModularResolution};
use crate::error::Result;
use crate::group::{Group, Kind};
use crate::modular::ModularPoints;

/// A larger factor has small orbits only on mirrors, where lifting them is faster.
const MAX_RANK: usize = 8;

/// The orbits of a part.
pub(crate) struct ClassicalOrbits<'a> {
    group: &'a Group,
    part: &'a ExactPart,
    /// The number of points in each.
    size: usize,
}

/// A sum of exp(z·λ·x) over some points x, and then the same with each coordinate as a factor.
type Exponentials = Vec<Bivariate>;

/// What a row of a permanent is summed over.
#[derive(Clone, Copy, PartialEq)]
enum Signs {
    Positive,
    Both,
    /// Both, with the sign as a factor. The permanent is divided by the product of the coordinates.
    Alternating,
}

impl<'a> ClassicalOrbits<'a> {
    /// The stabilizers have this order. `None` for any other group.
    pub fn new(group: &'a Group, part: &'a ExactPart, stabilizer: &BigUint) -> Option<Self> {
        let is_classical = |kind: &Kind| {
            matches!(kind, Kind::Fixed | Kind::Symmetric(_) | Kind::Signed(_) | Kind::EvenSigned(_))
                && kind.variable_count() <= MAX_RANK
        };
        let size = usize::try_from(group.order() / stabilizer).ok()?;
        let applies = group.factors().iter().all(|factor| is_classical(&factor.kind));
        applies.then_some(Self { group, part, size })
    }

    /// Every point; `None` for an unlucky prime or a bad form.
    pub fn points(
        &self,
        context: &Context,
        field: &PrimeField,
        lambda: &[u64],
    ) -> Attempt<Option<ModularResolution>> {
        let Some(values) = self.part.catalogue_values(field) else { return Ok(None) };
        let (ring, length) = (&values.ring, self.size + 1);
        require_above(field, self.size * values.q().degree())?;
        let rank = self.group.factors().iter().map(|factor| factor.variables.len()).max();
        let series = (values.q().degree() as u128) << rank.unwrap_or(0);
        affordable("a resolution of all points", series, length as u128)?;
        let Some(mut sums) = self.exponentials(context, &values, lambda)? else { return Ok(None) };

        // The group reaches each point as often as its stabilizer has elements.
        let repeats = field.inverse(&sums[0][0].coefficient(0));
        let Some(mut weight) = repeats.map(|c| field.mul(&c, &(self.size as u64))) else {
            return Ok(None);
        };
        for k in 0..length {
            sums.iter_mut().for_each(|sum| sum[k] = ring.cover().scale(&sum[k], weight));
            weight = field.mul(&weight, &field.integer(k as i64 + 1));
        }
        let q = ring.bivariate_exp(&sums[0][1..].iter().map(|c| ring.neg(c)).collect(), length);
        let v = sums[1..].iter().map(|sum| ring.bivariate_mul(sum, &q, self.size));
        let reversed = [q.clone()].into_iter().chain(v).collect();
        let curve = ModularCurve::from_reversed(lambda, reversed, self.size);
        Ok(curve.above(context, field, values.q())?.and_then(|limits| {
            let v = self.group.to_variables(ring.cover(), &limits.points.v)?;
            Some(ModularResolution { v, ..limits.points })
        }))
    }

    /// The sums over the group, in the catalogue coordinates. `None` if the field lacks the frame.
    fn exponentials(
        &self,
        context: &Context,
        ModularPoints { ring, y }: &ModularPoints,
        lambda: &[u64],
    ) -> Result<Option<Exponentials>> {
        let (field, length) = (ring.cover().field(), self.size + 1);
        let on_unit = |i| {
            let unit = Vec::from_iter((0..y.len()).map(|j| u64::from(i == j)));
            Some(field.dot(lambda, &self.group.to_variables(field, &unit)?))
        };
        let form: Option<Vec<u64>> = (0..y.len()).map(on_unit).collect();
        let Some((form, transform)) =
            form.zip(BivariateTransform::new(ring, length, 1 << MAX_RANK))
        else {
            return Ok(None);
        };
        let mut all = vec![vec![ring.one()]; y.len() + 1];
        for factor in self.group.factors() {
            let (mut e, n) = (y[factor.invariants.clone()].to_vec(), factor.variables.len());
            let product = e[n - 1].clone();
            if matches!(factor.kind, Kind::EvenSigned(_)) {
                e[n - 1] = ring.mul(&product, &product);
            }
            let is_signed = matches!(factor.kind, Kind::Signed(_) | Kind::EvenSigned(_));
            let permanent = Permanent {
                ring,
                transform: &transform,
                form: factor.variables.iter().map(|&i| form[i]).collect(),
                power_sums: power_sums(ring, &e, 1 + usize::from(is_signed), length + 1),
            };
            let mut own =
                permanent.sums(context, if is_signed { Signs::Both } else { Signs::Positive })?;
            if matches!(factor.kind, Kind::EvenSigned(_)) {
                // The odd changes of sign cancel, and the even ones count twice.
                for (even, odd) in own.iter_mut().zip(permanent.sums(context, Signs::Alternating)?)
                {
                    even.iter_mut().zip(odd).for_each(|(a, b)| *a = ring.mul_add(&product, &b, a));
                }
            }
            for (index, sum) in all.iter_mut().enumerate() {
                let place = factor.variables.iter().position(|&i| i + 1 == index);
                *sum = ring.bivariate_mul(sum, &own[place.map_or(0, |place| place + 1)], length);
            }
        }
        all.iter_mut().for_each(|sum| sum.resize(length, ring.zero()));
        Ok(Some(all))
    }
}

/// The first power sums of the numbers whose `power`-th powers have the elementary symmetric
/// functions `e`. Those that e does not give are zero.
fn power_sums(ring: &Quotient, e: &[Poly], power: usize, count: usize) -> Vec<Poly> {
    let polynomial = ring.with_elementary(e);
    let reversed = |a: &[Poly]| Vec::from_iter(a.iter().rev().cloned());
    let terms = count.div_ceil(power);
    let inverse = ring.bivariate_inverse(&reversed(&polynomial), terms);
    let own = ring.bivariate_mul(&reversed(&ring.differentiate(&polynomial)), &inverse, terms);
    let mut sums = vec![ring.zero(); count];
    sums.iter_mut().step_by(power).zip(own).for_each(|(sum, own)| *sum = own);
    sums
}

/// The permanent of one factor. A set of its rows is a mask.
struct Permanent<'a> {
    ring: &'a Quotient,
    transform: &'a BivariateTransform<'a>,
    form: Vec<u64>,
    /// One more than the series have terms.
    power_sums: Vec<Poly>,
}

impl Permanent<'_> {
    fn sums(&self, context: &Context, signs: Signs) -> Result<Exponentials> {
        let (field, n) = (self.ring.cover().field(), self.form.len());
        let all = (1usize << n) - 1;
        let mut scales = vec![1];
        for k in 1..self.power_sums.len() as i64 - 1 {
            scales.push(
                field.mul(&scales[k as usize - 1], &field.inverse(&field.integer(k)).unwrap_or(0)),
            );
        }
        let block = |rows, marked| self.block(rows, marked, signs, &scales);
        let blocks = Vec::from_iter((1..=all).map(|rows| block(rows, None)));
        // A minor is the sum over the ways of giving its rows different columns.
        let mut minors = vec![self.transform.forward([(1, &self.ring.one())])];
        let with_row = |rows: usize, row: usize| {
            (1..=rows).filter(move |block| block & !rows == 0 && block >> row & 1 == 1)
        };
        let mut sums = Vec::new();
        for rows in 1..=all {
            context.check()?;
            let first = with_row(rows, rows.trailing_zeros() as usize);
            let minor =
                self.transform.dot(first.map(|own| (&blocks[own - 1], &minors[rows ^ own])));
            match rows == all {
                true => sums.push(minor),
                false => minors.push(self.transform.forward(minor.iter().map(|c| (1, c)))),
            }
        }
        drop(blocks);
        let mut marked = Vec::new();
        for row in 0..n {
            context.check()?;
            // Without signs, it makes no difference which row of a block has the factor.
            if row == 0 || signs != Signs::Positive {
                let is_needed = |rows: usize| signs == Signs::Positive || rows >> row & 1 == 1;
                let own = |rows| is_needed(rows).then(|| block(rows, Some(row)));
                marked = Vec::from_iter((1..=all).map(own));
            }
            let pair = |own: usize| Some((marked[own - 1].as_ref()?, &minors[all ^ own]));
            sums.push(self.transform.dot(with_row(all, row).filter_map(pair)));
        }
        Ok(sums)
    }

    /// The sum over the columns of the product of these rows, times the Möbius function of the
    /// block. A `marked` row has its coordinate as a further factor. `scales` are the 1/k!.
    fn block(&self, rows: usize, marked: Option<usize>, signs: Signs, scales: &[u64]) -> Spectrum {
        let (field, count) = (self.ring.cover().field(), rows.count_ones() as usize);
        let moebius = field.integer((1..count as i64).map(|k| -k).product());
        let mut terms = vec![(moebius, 0)];
        for (row, slope) in self.form.iter().enumerate().filter(|(row, _)| rows >> row & 1 == 1) {
            let is_odd = (signs == Signs::Alternating) != (marked == Some(row));
            let negated = |&(weight, sum): &(u64, u64)| {
                (if is_odd { field.neg(&weight) } else { weight }, field.sub(&sum, slope))
            };
            let others =
                Vec::from_iter(terms.iter().filter(|_| signs != Signs::Positive).map(negated));
            terms.iter_mut().for_each(|(_, sum)| *sum = field.add(sum, slope));
            terms.extend(others);
        }
        let lost = if signs == Signs::Alternating { count } else { 0 };
        let (gained, zero) = (usize::from(marked.is_some()), self.ring.zero());
        self.transform.forward(scales.iter().enumerate().map(|(k, scale)| {
            let total = terms.iter().fold(0, |total, (weight, _)| field.add(&total, weight));
            terms.iter_mut().for_each(|(weight, sum)| *weight = field.mul(weight, sum));
            let power = (k + gained).checked_sub(lost);
            (field.mul(&total, scale), power.map_or(&zero, |power| &self.power_sums[power]))
        }))
    }
}
