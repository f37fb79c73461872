//! What every route is given.

use crate::answer::{Exactness, Options, Solution};
use crate::arith::PrimeField;
use crate::context::Context;
use crate::engine::{Engine, Method, Query};
use crate::error::{Error, Result};
use crate::group::Group;
use crate::modular::Primes;
use crate::program::Program;
use crate::system::System;

/// Up to this many solutions the exact engine is about as fast, and recognises more coordinates.
const FEW_SOLUTIONS: usize = 40;
/// Up to this many, their exact parts seldom take a second.
const QUICK_SOLUTIONS: usize = 128;

/// A system, a group that maps its solutions to each other, and what is asked for.
#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub system: &'a System,
    pub group: &'a Group,
    pub options: &'a Options,
}

/// What a route makes of a job. It declines before it has found every solution, never after.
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
        let irrational = self.group.field_with(self.system.irrational());
        let method = if self.is_numeric() { Method::Auto } else { self.options.method };
        Engine { field: self.system.field(), method, irrational, isolated: self.options.isolated }
    }

    /// Asks for the solutions of the system as it stands.
    pub fn on_points<T>(&self, ask: impl FnOnce(Query) -> T) -> T {
        let (f, tests) = (self.system.equations(), self.point_tests());
        ask(Query { tests: &tests, ..Query::new(f, &f.unit_weights()) })
    }

    /// Whether the numerical engine has to do without the exact one, except for counts.
    pub fn is_numeric(&self) -> bool {
        self.options.method == Method::Numeric
    }

    /// Fails if the numerical engine is asked for, and cannot take the system.
    pub fn check_method(&self) -> Result<()> {
        let f = self.system.equations();
        let need = match (f.output_count(), f.input_count()) {
            _ if !self.is_numeric() => return Ok(()),
            _ if self.system.field().is_some() => "complex numbers, not a prime field".into(),
            (equations, unknowns) if equations == unknowns => return Ok(()),
            (equations, unknowns) => {
                format!("as many equations as unknowns, not {equations} in {unknowns}")
            }
        };
        Err(Error::input(format!("--method numeric needs {need}: use --no-exact instead")))
    }

    /// Whether equations with this many solutions are for the numerical engine.
    pub fn takes_paths(&self, equations: &Program, solutions: usize) -> bool {
        // An exact answer has a coefficient for each basis vector of the field.
        let solutions = solutions
            .saturating_mul(self.system.irrational().map_or(1, |field| field.degree() / 2));
        let is_large = match self.options.exactness {
            Exactness::Always => false,
            Exactness::IfQuick => solutions > QUICK_SOLUTIONS && !self.options.full,
            Exactness::Never => solutions > FEW_SOLUTIONS,
        };
        (self.is_numeric() || self.options.method == Method::Auto && is_large)
            && self.system.field().is_none()
            && equations.output_count() == equations.input_count()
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
