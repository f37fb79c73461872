//! The exact values of rational invariants on regular orbits, from many digits of one point of each.
//!
//! The Galois group permutes the orbits of one size, so their q and v have rational coefficients.

use malachite_base::num::arithmetic::traits::Floor;
use malachite_base::num::basic::traits::OneHalf;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use crate::answer::{Orbit, suggested_rational};
use crate::arith::{IntoNumber, Number, Ring};
use crate::context::Context;
use crate::engine::{ImageMap, Resolution};
use crate::error::Result;
use crate::modular::Block;
use crate::numeric::FloatForm;
use crate::numeric::ball::{Ball, Balls, Magnitude, widest};
use crate::parallel::{par_map, try_par_map};

/// A fraction must agree with this many bits more than it takes to find it.
const MARGIN_BITS: i64 = 128;
/// The first precision, beyond four times the size of the system's numbers.
const FIRST_BITS: u64 = 384;
/// The most products of words in one round, for orbits that may be only some: about twenty seconds.
const MAX_WORK: f64 = 1e10;
const MAX_BITS: u64 = 1 << 22;

/// The resolution of the projection's values on the orbits of one size. `None` if its numbers are too
/// long, or if some orbits are missing.
pub(super) fn resolve(
    context: &Context,
    form: &FloatForm,
    projection: &ImageMap,
    orbits: &[&Orbit],
    is_complete: bool,
) -> Result<Option<Resolution>> {
    let (count, n) = (orbits.len() as f64, form.values.input_count() as f64);
    let mut bits =
        FIRST_BITS + 4 * form.values.constants().iter().map(Number::bits).max().unwrap_or(0);
    // Only balls with some room can be narrowed.
    let loosened =
        |point: Vec<Ball>| Vec::from_iter(point.iter().map(|x| x.clone().widened(widest(&point))));
    let mut points = Vec::from_iter(orbits.iter().map(|orbit| loosened(orbit.balls())));
    let work =
        |bits: u64| count * (count * (n + 1.0) / 2.0 + n.powi(3)) * (bits as f64 / 64.0).powi(2);
    while bits <= MAX_BITS && (is_complete || work(bits) <= MAX_WORK) {
        context.report("recovering the exact parts", bits as usize, None)?;
        let ring = Balls::new(bits + 64);
        let narrowed = |(point, orbit): (Vec<Ball>, &&Orbit)| {
            context.check().map(|()| form.narrow(&point, orbit.is_real, bits).unwrap_or(point))
        };
        points = try_par_map(points.into_iter().zip(orbits), narrowed)?;
        let values = par_map(&points, |point| ring.evaluate(&projection.map, point));
        if let Some(block) = coefficients(context, &ring, &projection.form, &values)? {
            return Ok(Some(Resolution::from_block(&projection.form, block)));
        }
        bits += bits / 2;
    }
    Ok(None)
}

/// Those of q below its leading one, and those of each v_i = Σ y_i·q/(T − t).
fn coefficients(
    context: &Context,
    ring: &Balls,
    form: &[i64],
    values: &[Vec<Ball>],
) -> Result<Option<Block>> {
    let form = Vec::from_iter(form.iter().map(|&c| ring.integer(c)));
    let roots = Vec::from_iter(values.iter().map(|y| ring.dot(&form, y)));
    let mut fractions = Recognition { ring, denominator: 1.into(), numerators: Vec::new() };
    // The sums are cheap, and mostly show that the precision is too low.
    let sum = |i: usize| ring.sum(&Vec::from_iter(values.iter().map(|y| y[i].clone())));
    if (0..form.len()).try_for_each(|i| fractions.push(&sum(i))).is_none() {
        return Ok(None);
    }
    fractions.numerators.clear();
    let mut q = vec![ring.one()];
    for root in &roots {
        context.check()?;
        q.insert(0, ring.zero());
        (1..q.len())
            .for_each(|k| q[k - 1] = ring.sub_products(&q[k - 1], [(root, &q[k])].into_iter()));
    }
    if q[..roots.len()].iter().rev().try_for_each(|c| fractions.push(c)).is_none() {
        return Ok(None);
    }
    fractions.numerators.reverse();
    let cofactors = par_map(&roots, |root| {
        let mut cofactor = q.clone();
        ring.divide_at(&mut cofactor, root);
        cofactor.split_off(1)
    });
    let entry = |k: usize| {
        let (i, power) = (k / roots.len(), k % roots.len());
        context.check().map(|()| {
            ring.sum_products(values.iter().zip(&cofactors).map(|(y, own)| (&y[i], &own[power])))
        })
    };
    let v: Vec<Ball> = try_par_map(0..form.len() * roots.len(), entry)?;
    Ok(v.iter().try_for_each(|c| fractions.push(c)).map(|()| fractions.into_block()))
}

/// Numbers that were recognised, over their common denominator so far.
struct Recognition<'a> {
    ring: &'a Balls,
    denominator: Integer,
    numerators: Vec<Integer>,
}

impl Recognition<'_> {
    /// `None` if the ball suggests no fraction.
    fn push(&mut self, value: &Ball) -> Option<()> {
        let scaled = self.ring.mul(value, &self.ring.rational(&(&self.denominator).into()));
        let wide = scaled.clone().widened(scaled.radius().shifted(MARGIN_BITS));
        let holds = |c: &Rational| self.ring.rational(c).overlaps(&scaled);
        // Most need no further denominator, and a continued fraction is slow.
        let nearest = Rational::from((scaled.to_rationals().0 + Rational::ONE_HALF).floor());
        let whole = Some(nearest).filter(|c| wide.radius() < Magnitude::ONE && holds(c));
        let fraction =
            whole.or_else(|| suggested_rational(&wide)?.as_rational().cloned().filter(holds))?;
        let factor = Integer::from(fraction.denominator_ref());
        if factor != 1 {
            self.numerators
                .iter_mut()
                .chain([&mut self.denominator])
                .for_each(|own| *own *= &factor);
        }
        self.numerators.push(Integer::from_sign_and_abs(fraction >= 0, fraction.into_numerator()));
        Some(())
    }

    fn into_block(self) -> Block {
        let numerators = self.numerators.into_iter().map(IntoNumber::into_number).collect();
        Block { numerators, denominator: self.denominator.into_number() }
    }
}
