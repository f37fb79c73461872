//! Tests substitutions for being symmetries, with an account of the work.

use std::cell::{Cell, OnceCell};

use super::span::Span;
use crate::arith::PrimeField;
use crate::context::Context;
use crate::error::Result;
use crate::program::{Evaluator, Program};
use crate::subring::Sampler;

/// The most equations whose span is computed, which takes cubic time.
const MAX_SPAN: usize = 256;
/// So many steps of the program may go into tests that fail: about a second.
const BUDGET: usize = 200_000_000;

/// What a symmetry has to do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Demand {
    FixEachEquation,
    PreserveTheSpan,
}

/// Equations, and what is asked of their symmetries.
pub(super) struct Subject<'a> {
    pub context: &'a Context<'a>,
    pub f: &'a Program,
    demand: Demand,
    wasted: Cell<usize>,
}

impl<'a> Subject<'a> {
    pub fn new(context: &'a Context<'a>, f: &'a Program, demand: Demand) -> Self {
        let demand = if f.output_count() > MAX_SPAN { Demand::FixEachEquation } else { demand };
        Self { context, f, demand, wasted: Cell::new(0) }
    }

    /// Whether a search should try no more than its likeliest candidates.
    pub fn is_exhausted(&self) -> bool {
        self.wasted.get() > BUDGET
    }

    pub fn probe(&'a self, sampler: &'a Sampler) -> Result<Probe<'a>> {
        let evaluator = sampler.evaluator(self.f)?;
        let points = sampler.points(self.context, "symmetry", self.f.input_count());
        let values = points.iter().map(|point| evaluator.run(point)).collect();
        Ok(Probe { subject: self, sampler, evaluator, points, values, span: OnceCell::new() })
    }
}

/// A subject modulo one prime.
pub(super) struct Probe<'a> {
    subject: &'a Subject<'a>,
    sampler: &'a Sampler,
    evaluator: Evaluator<'a, PrimeField>,
    points: Vec<Vec<u64>>,
    values: Vec<Vec<u64>>,
    span: OnceCell<Result<Span<'a>>>,
}

impl Probe<'_> {
    /// Whether the substitution is a symmetry.
    pub fn admits(&self, substitute: impl Fn(&[u64]) -> Result<Vec<u64>>) -> Result<bool> {
        let Subject { context, f, demand, wasted } = self.subject;
        context.check()?;
        let images = self.points.iter().map(|point| Ok(self.evaluator.run(&substitute(point)?)));
        if images.collect::<Result<Vec<_>>>()? == self.values {
            return Ok(true);
        }
        let mut evaluations = self.points.len();
        if *demand == Demand::PreserveTheSpan {
            let span = self.span.get_or_init(|| Span::new(context, self.sampler, f));
            if span.as_ref().map_err(Clone::clone)?.escapes(substitute)?.is_none() {
                return Ok(true);
            }
            evaluations += f.output_count();
        }
        wasted.set(wasted.get().saturating_add(evaluations * f.steps().len()));
        Ok(false)
    }
}
