//! Paths from the start system x_i^e_i = 1, with exponents that respect the weights.
//!
//! Equation i has at most the weighted degree of x_i^e_i, and the start system has no solution at
//! infinity. So a path leads to every isolated solution. If the weights divide the degrees, there
//! are as many paths as the weighted Bézout number.

use std::collections::hash_map::Entry;
use std::f64::consts::TAU;

use malachite_base::num::arithmetic::traits::CoprimeWith;
use num_bigint::BigUint;
use num_complex::Complex64;
use rustc_hash::FxHashMap;

use super::start::{StartEquation, SymmetricStart};
use super::zeros::Zeros;
use crate::context::Context;
use crate::error::Result;
use crate::numeric::{Arc, Rung, Tracker, Waypoint};
use crate::parallel::par_map;
use crate::program::Program;

/// The number of paths saturates here.
const COUNTLESS: u64 = 1 << 60;

/// The lower of the weighted and the plain Bézout number of a square system, rounded up. It
/// saturates. If that many simple zeros exist, there is no other solution.
pub(crate) fn bezout_bound(equations: &Program, weights: &[u32]) -> usize {
    let bound = |weights: &[u32]| {
        let divisor: BigUint = weights.iter().product();
        (equations.bezout_number(weights) + &divisor - 1u32) / divisor
    };
    match equations.degrees().contains(&0) {
        true => usize::MAX,
        false => {
            bound(weights).min(bound(&equations.unit_weights())).try_into().unwrap_or(usize::MAX)
        }
    }
}

/// An equation for each variable, and the exponent that covers it.
pub(super) struct Pairing {
    pub equations: Vec<usize>,
    exponents: Vec<u32>,
}

impl Pairing {
    /// One with few paths, under these weights or none.
    pub fn new(equations: &Program, weights: &[u32]) -> Self {
        let [weighted, plain] = [weights, &equations.unit_weights()].map(|weights| {
            let (degrees, n) = (equations.degree_bounds(weights), weights.len());
            let exponent = |i: usize, j: usize| {
                degrees[i].div_ceil(weights[j].into()).clamp(1, u32::MAX.into())
            };
            let mut order = Vec::from_iter(0..n);
            let gains = |order: &[usize], (a, b): (usize, usize)| {
                exponent(order[a], b) * exponent(order[b], a)
                    < exponent(order[a], a) * exponent(order[b], b)
            };
            while let Some((a, b)) =
                (0..n).flat_map(|a| (0..a).map(move |b| (a, b))).find(|&pair| gains(&order, pair))
            {
                order.swap(a, b);
            }
            Self {
                exponents: (0..n).map(|j| exponent(order[j], j) as u32).collect(),
                equations: order,
            }
        });
        if plain.paths() < weighted.paths() { plain } else { weighted }
    }

    fn paths(&self) -> u64 {
        self.exponents
            .iter()
            .fold(1u64, |product, &e| product.saturating_mul(e.into()))
            .min(COUNTLESS)
    }
}

pub(super) struct PowerPaths {
    equations: Vec<StartEquation>,
    /// The starts that are taken, unless all are. No two of them end at zeros that count as one.
    numbers: Option<Vec<u64>>,
    tracker: Tracker,
    arc: Arc,
    pub count: u64,
    /// Paths are taken at this stride, so that the first few are a fair sample.
    stride: u64,
    pub started: u64,
    /// The paths that have no zero of their own yet, and where to take them up.
    pub open: Vec<(u64, Waypoint)>,
    /// The path that led to each zero.
    owners: FxHashMap<usize, u64>,
}

impl PowerPaths {
    /// The equations of the zeros must be in the order of the pairing.
    pub fn new(context: &Context, zeros: &Zeros, pairing: Pairing) -> Self {
        let equation = |(class, &degree)| StartEquation { degree, has_zero: false, class };
        let equations = pairing.exponents.iter().enumerate().map(equation).collect();
        Self::from_equations(context, zeros, equations, None, pairing.paths())
    }

    pub fn symmetric(context: &Context, zeros: &Zeros, start: SymmetricStart) -> Self {
        let count = start.numbers.len() as u64;
        Self::from_equations(context, zeros, start.equations, Some(start.numbers), count)
    }

    fn from_equations(
        context: &Context,
        zeros: &Zeros,
        equations: Vec<StartEquation>,
        numbers: Option<Vec<u64>>,
        count: u64,
    ) -> Self {
        let size = |own: &StartEquation| zeros.system.sizes[own.class];
        let powers =
            Vec::from_iter(equations.iter().map(|own| (size(own), own.degree, own.has_zero)));
        let arc = Arc {
            from: equations
                .iter()
                .map(|own| if own.has_zero { 0.0 } else { size(own) }.into())
                .collect(),
            to: vec![Complex64::ZERO; equations.len()],
            twist: Complex64::cis(1.5 + context.random("twist").real()),
        };
        let golden = (count as f64 * 0.618_034) as u64;
        let stride = (golden..).find(|stride| stride.coprime_with(count)).unwrap_or(1);
        let tracker = Tracker::from_powers(&zeros.system.form.linearized, &powers);
        let (open, owners) = Default::default();
        Self { equations, numbers, tracker, arc, count, stride, started: 0, open, owners }
    }

    /// Follows up to this many paths that were not started before.
    pub fn start(
        &mut self,
        context: &Context,
        zeros: &mut Zeros,
        rung: Rung,
        count: u64,
    ) -> Result<()> {
        let numbers = self.started..self.count.min(self.started + count);
        self.started = numbers.end;
        let paths = par_map(numbers, |number| (number, self.origin(number)));
        self.follow(context, zeros, rung, paths)
    }

    /// A path that stops is left open where it is. Those with a false or a shared end start anew.
    pub fn follow(
        &mut self,
        context: &Context,
        zeros: &mut Zeros,
        rung: Rung,
        paths: Vec<(u64, Waypoint)>,
    ) -> Result<()> {
        let starts = Vec::from_iter(paths.iter().map(|(_, start)| (&self.arc, start)));
        let ends =
            paths.iter().map(|path| path.0).zip(self.tracker.follow(context, rung, &starts)?);
        let (arrived, stopped): (Vec<_>, Vec<_>) = ends.partition(|(_, end)| end.has_arrived);
        self.open.extend(stopped);
        let ends = Vec::from_iter(arrived.iter().map(|(_, end)| &end.point[..]));
        let mut again = Vec::new();
        for (zero, &(number, _)) in
            zeros.admit(context, &self.tracker, &ends, rung.bits)?.into_iter().zip(&arrived)
        {
            match zero.map(|zero| self.owners.entry(zero)) {
                None => again.push(number),
                Some(Entry::Vacant(entry)) => _ = entry.insert(number),
                // Many zeros may share a label.
                Some(Entry::Occupied(_)) if zeros.has_labels() && self.numbers.is_none() => {}
                Some(Entry::Occupied(entry)) => again.extend([entry.remove(), number]),
            }
        }
        let origins = Vec::from_iter(again.into_iter().map(|number| (number, self.origin(number))));
        self.open.extend(origins);
        Ok(())
    }

    fn origin(&self, number: u64) -> Waypoint {
        let place = (u128::from(number) * u128::from(self.stride) % u128::from(self.count)) as u64;
        let mut digits = self.numbers.as_ref().map_or(place, |numbers| numbers[place as usize]);
        let root = |equation: &StartEquation| {
            let (digit, roots) = ((digits % u64::from(equation.degree)) as u32, equation.roots());
            digits /= u64::from(equation.degree);
            match digit < roots {
                true => Complex64::cis(TAU * (f64::from(digit) / f64::from(roots))).into(),
                false => Complex64::ZERO.into(),
            }
        };
        Waypoint::start(self.equations.iter().map(root).collect())
    }
}
