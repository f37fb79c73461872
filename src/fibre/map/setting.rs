//! The fibres of an inner map above the exact solutions of the outer system.

use num_traits::Zero;

use super::cover::Cover;
use crate::arith::poly::PolyRing;
use crate::arith::{Irrational, Number, PrimeField, Ring};
use crate::context::Context;
use crate::engine::symbolic::InnerMap;
use crate::engine::{Method, ModularResolution, Outer, Resolution, Solved, solve_outer};
use crate::error::{Error, Result};
use crate::modular::{Image, Primes, recover};
use crate::program::{Node, Program};

/// The coefficient field of a job, and its engine.
#[derive(Clone)]
pub(crate) struct Setting {
    /// `None` for characteristic zero.
    pub field: Option<PrimeField>,
    /// The square root that exact answers may hold.
    pub irrational: Option<Irrational>,
    /// What the primes must hold beyond that.
    pub further: Vec<Irrational>,
    pub method: Method,
}

impl Setting {
    /// The system's own field, or else a random prime.
    pub fn prime(&self, context: &Context) -> PrimeField {
        let generators = self.irrational.iter().chain(&self.further).copied();
        self.field.unwrap_or_else(|| Primes::new(context.random("sample"), generators).draw())
    }

    pub fn solve(&self, context: &Context, equations: &Program, weights: &[u32]) -> Result<Solved> {
        let Self { field, irrational, method, .. } = *self;
        solve_outer(context, &Outer { equations, weights, field, method, irrational }, None)
    }

    /// Solves equations without weights.
    pub fn solve_plain(&self, context: &Context, equations: &Program) -> Result<Solved> {
        self.solve(context, equations, &equations.unit_weights())
    }

    /// The map modulo a prime, with its generic fibre from this setting's engine.
    pub fn cover<'a>(
        &self,
        context: &Context,
        field: &PrimeField,
        map: &'a InnerMap,
    ) -> Result<Cover<'a>> {
        let modular = Self { field: Some(*field), ..self.clone() };
        Cover::new(context, field, map, |context, equations| {
            let parts = modular.solve_plain(context, equations)?.parts;
            Ok(match parts.iter().find(|part| part.multiplicity == 1) {
                Some(regular) => regular.resolution.reduce(field),
                None => Some(ModularResolution::empty(vec![0; equations.input_count()])),
            })
        })
    }

    /// Those of the points whose fibres are proven full, and the others. `cover` is the map modulo
    /// the prime `field`.
    pub fn split(
        &self,
        context: &Context,
        map: &InnerMap,
        (field, cover): (&PrimeField, &Cover),
        points: Resolution,
    ) -> Result<[Option<Resolution>; 2]> {
        let halves = |field: &PrimeField, cover: &Cover| {
            let Some(points) = points.reduce(field) else { return Ok(None) };
            Ok(cover.full_factor(context, &points)?.and_then(|full| {
                let rest = PolyRing::new(*field).div(&points.q, &full);
                Some([points.restrict(field, &full)?, points.restrict(field, &rest)?])
            }))
        };
        let Some(sample) = halves(field, cover)? else { return Ok([None, Some(points)]) };
        match sample.each_ref().map(|half| half.q.degree()) {
            [_, 0] => return Ok([Some(points), None]),
            [0, _] => return Ok([None, Some(points)]),
            _ if self.field.is_some() => return Ok(sample.map(|h| Some(h.to_resolution(field)))),
            _ => {}
        }
        let recovered = recover(context, "finding the special fibres", self.irrational, |field| {
            let halves = halves(field, &self.cover(context, field, map)?)?;
            let blocks = halves.map(|halves| halves.iter().map(|half| half.flatten()).collect());
            Ok(blocks.map(|blocks| Image { shape: Vec::new(), blocks }))
        })?;
        let (form, mut blocks) = (points.integer_form(), recovered.blocks.into_iter());
        let exact = sample.map(|half| {
            let block = blocks.next()?;
            Some(Resolution::from_block(&form, block.numerators, block.denominator))
                .filter(|exact| exact.reduce(field) == Some(half))
        });
        match exact {
            [Some(_), Some(_)] => Ok(exact),
            _ => Err(Error::gave_up("the primes disagree on the special fibres")),
        }
    }
}

/// A square system whose ideal is that of the points, pulled back by the map.
pub(crate) fn fibre_equations(map: &Program, points: &Resolution) -> Program {
    // On the roots of q, the form gives one coordinate from the others.
    let implied = points.lambda().iter().position(|c| !c.is_zero());
    let slope: Vec<Number> =
        points.q().iter().zip(0..).skip(1).map(|(c, power)| c * &Number::from(power)).collect();
    Program::build(map.input_count(), |builder, x| {
        let y = builder.call(map, x);
        let t = builder.linear_form(points.lambda(), &y);
        let at_t = |a: &[Number]| {
            builder.horner(&a.iter().map(|c| builder.constant(c)).collect::<Vec<Node>>(), &t)
        };
        let coordinates = (0..y.len())
            .filter(|&i| Some(i) != implied)
            .map(|i| builder.sub(&builder.mul(&y[i], &at_t(&slope)), &at_t(&points.v()[i])));
        coordinates.chain([at_t(points.q())]).collect()
    })
}

/// `None` in place of an error that another route may not meet: a prime too small for this one, a
/// size that it refuses, or bad luck.
pub(crate) fn unless_refused<T>(result: Result<Option<T>>) -> Result<Option<T>> {
    match result {
        Err(Error::Input { .. } | Error::Limit { .. } | Error::GaveUp { .. }) => Ok(None),
        other => other,
    }
}
