//! What every route is given.

use crate::answer::{Options, Solution};
use crate::arith::PrimeField;
use crate::context::Context;
use crate::engine::Engine;
use crate::error::Result;
use crate::group::Group;
use crate::modular::Primes;
use crate::program::Program;
use crate::system::System;

/// A system, a group that maps its solutions to each other, and what is asked for.
#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub system: &'a System,
    pub group: &'a Group,
    pub options: &'a Options,
}

/// What a route makes of a job. It declines before it has solved the system, never after.
pub(super) enum Offer {
    Solved(Box<Solution>),
    Declined,
}

impl Offer {
    /// The solution, or else what the next route offers.
    pub fn or_else(self, next: impl FnOnce() -> Result<Self>) -> Result<Self> {
        if matches!(self, Self::Declined) { next() } else { Ok(self) }
    }

    /// The solution, or else that of a route which takes every job.
    pub fn or_finally(self, last: impl FnOnce() -> Result<Solution>) -> Result<Solution> {
        if let Self::Solved(solution) = self { Ok(*solution) } else { last() }
    }
}

impl Job<'_> {
    pub fn engine(&self) -> Engine {
        let irrational = self.system.irrational().or(self.group.invariants().irrational());
        Engine { field: self.system.field(), method: self.options.method, irrational }
    }

    /// The system's own field, or else a random prime that holds the system and the group.
    pub fn prime(&self, context: &Context) -> PrimeField {
        let generators = self.engine().irrational.into_iter().chain(self.group.irrationals());
        self.system
            .field()
            .unwrap_or_else(|| Primes::new(context.random("sample"), generators).draw())
    }

    /// A solution with nothing counted yet.
    pub fn start(&self, dimension: Option<isize>) -> Solution {
        Solution::empty(self.system, self.group, self.options, dimension)
    }

    /// Whether the program's constants exist in the system's field.
    pub fn can_run(&self, program: &Program) -> bool {
        self.system.field().is_none_or(|field| program.runs_in(&field))
    }
}
