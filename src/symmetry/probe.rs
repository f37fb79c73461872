//! Tests substitutions for being symmetries, with an account of the work.

use std::cell::{Cell, OnceCell};

use super::span::Span;
use crate::arith::{Irrational, PrimeField, integers};
use crate::context::Context;
use crate::error::Result;
use crate::modular::Sampler;
use crate::program::{Evaluator, Program};
use crate::system::System;

/// The largest dimension of a span that is searched with, which takes cubic time.
const MAX_SPAN: usize = 256;
/// So many steps of the program may go into tests that fail: about a second.
const BUDGET: usize = 200_000_000;

/// From this many variables on, a gradient costs less than testing all their pairs.
const MANY_VARIABLES: usize = 16;

/// What a symmetry has to do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Demand {
    FixEachEquation,
    PreserveTheSpan,
}

/// Equations, and what is asked of their symmetries.
pub(super) struct Subject<'a> {
    pub context: &'a Context<'a>,
    pub f: &'a Program,
    /// What has to be fixed, whatever the demand.
    fixed: Program,
    demand: Demand,
    /// Once it is, each equation has to be fixed.
    is_span_too_large: Cell<bool>,
    wasted: Cell<usize>,
}

impl<'a> Subject<'a> {
    pub fn new(context: &'a Context<'a>, system: &'a System, demand: Demand) -> Self {
        let (f, fixed) = (system.equations(), system.excluded_square());
        Self {
            context,
            f,
            fixed,
            demand,
            is_span_too_large: Cell::new(false),
            wasted: Cell::new(0),
        }
    }

    /// A random image of the exact numbers that holds these number fields too.
    pub fn sampler(&self, further: &[Irrational]) -> Sampler {
        Sampler::exact(self.context, &[self.f, &self.fixed], further)
    }

    /// Whether candidates were passed over, or held to a stricter demand, to save time.
    pub fn is_cut_short(&self) -> bool {
        self.is_span_too_large.get() || self.is_exhausted()
    }

    /// Whether a search should try no more than its likeliest candidates.
    pub fn is_exhausted(&self) -> bool {
        self.wasted.get() > BUDGET
    }

    pub fn probe(&'a self, sampler: &'a Sampler) -> Result<Probe<'a>> {
        let evaluator = sampler.evaluator(self.f)?;
        let points = sampler.points(self.context, "symmetry", self.f.input_count());
        let values = points.iter().map(|point| evaluator.run(point)).collect();
        let fixed = sampler.evaluator(&self.fixed)?;
        let tested = if self.fixed.degree() > 0 { &points[..] } else { &[] };
        let fixed_values = tested.iter().map(|point| fixed.run(point)).collect();
        Ok(Probe {
            subject: self,
            sampler,
            evaluator,
            fixed,
            points,
            values,
            fixed_values,
            span: OnceCell::new(),
        })
    }
}

/// A subject modulo one prime.
pub(super) struct Probe<'a> {
    subject: &'a Subject<'a>,
    sampler: &'a Sampler,
    evaluator: Evaluator<'a, PrimeField>,
    fixed: Evaluator<'a, PrimeField>,
    points: Vec<Vec<u64>>,
    values: Vec<Vec<u64>>,
    /// Those of what has to be fixed, and none if that is constant.
    fixed_values: Vec<Vec<u64>>,
    span: OnceCell<Result<Option<Span<'a>>>>,
}

impl<'a> Probe<'a> {
    /// A number for each variable, equal for two whose exchange is a symmetry.
    pub fn signatures(&self) -> Result<Vec<u64>> {
        let (Subject { context, f, .. }, field) = (self.subject, &self.sampler.field);
        if f.input_count() < MANY_VARIABLES || self.span()?.is_some() {
            return Ok(vec![0; f.input_count()]);
        }
        // The exchange fixes a point on the diagonal, and so the gradient of each equation there.
        let mut random = context.random("signatures");
        let weights = integers(&field.random_point(f.output_count(), &mut random));
        let mixture = Program::linear(weights.len(), &[weights]).compose(f);
        let diagonal = vec![field.random(&mut random); f.input_count()];
        Ok(self.sampler.evaluator(&mixture.jacobian())?.run(&diagonal))
    }

    /// `None` if each equation has to be fixed.
    fn span(&self) -> Result<Option<&Span<'a>>> {
        let Subject { context, f, demand, is_span_too_large, .. } = self.subject;
        if *demand == Demand::FixEachEquation || is_span_too_large.get() {
            return Ok(None);
        }
        let span = self.span.get_or_init(|| Span::within(context, self.sampler, f, MAX_SPAN));
        let span = span.as_ref().map_err(Clone::clone)?.as_ref();
        is_span_too_large.set(span.is_none());
        Ok(span)
    }

    /// Whether the substitution is a symmetry.
    pub fn admits(&self, substitute: impl Fn(&[u64]) -> Result<Vec<u64>>) -> Result<bool> {
        let Subject { context, f, wasted, .. } = self.subject;
        context.check()?;
        for (point, value) in self.points.iter().zip(&self.fixed_values) {
            if self.fixed.run(&substitute(point)?) != *value {
                return Ok(false);
            }
        }
        let images = self.points.iter().map(|point| Ok(self.evaluator.run(&substitute(point)?)));
        if images.collect::<Result<Vec<_>>>()? == self.values {
            return Ok(true);
        }
        let mut evaluations = self.points.len();
        if let Some(span) = self.span()? {
            if span.escapes(substitute)?.is_none() {
                return Ok(true);
            }
            evaluations += span.basis.len();
        }
        wasted.set(wasted.get().saturating_add(evaluations * f.steps().len()));
        Ok(false)
    }
}
