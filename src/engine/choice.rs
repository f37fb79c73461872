//! What an engine is asked, and which engine answers.

use super::expansion::{MAX_TERMS, crossover, expand};
use super::parts::{Classify, LabelTest, Part};
use super::projection::ImageMap;
use super::rank::RankTest;
use super::refusal::{Attempt, Refusal, Stop, unless_refused};
use super::solver::Solver;
use super::symbolic::InnerMap;
use crate::arith::{Irrational, PrimeField, joined};
use crate::context::Context;
use crate::error::Error;
use crate::modular::Primes;
use crate::program::Program;

/// Each attempt starts from another first prime.
const ATTEMPTS: usize = 4;

/// The engine that solves the outer system.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The faster engine, among those that find every solution.
    #[default]
    Auto,
    /// Vu's symbolic homotopy. It never expands the equations, and finds the regular solutions only.
    Homotopy,
    /// A Gröbner basis, by F4. It also finds multiplicities and the dimension.
    Groebner,
    /// Certified path tracking alone. It finds the regular solutions only, and no exact parts. It
    /// needs as many equations as unknowns, and no prime field.
    Numeric,
}

/// Which of the isolated solutions are wanted beside an infinite set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Isolated {
    None,
    #[default]
    Regular,
    All,
}

/// An exact method, with the field that it solves over.
#[derive(Clone, Copy)]
pub(crate) struct Engine {
    /// `None` for characteristic zero.
    pub field: Option<PrimeField>,
    pub method: Method,
    /// A number field that the primes must hold, besides that of the equations.
    pub irrational: Option<Irrational>,
    pub isolated: Isolated,
}

pub(crate) struct Solved {
    /// `None` if the homotopy left it open, and the parts then hold the regular solutions only.
    /// Above 0, they hold the [isolated](Engine::isolated) ones that are wanted.
    pub dimension: Option<isize>,
    pub parts: Vec<Part>,
}

/// What is to be solved: any number of equations, in weighted variables.
#[derive(Clone, Copy)]
pub(crate) struct Query<'a> {
    pub equations: &'a Program,
    pub weights: &'a [u32],
    /// Points that fail one of these are no solutions. They must allow a [`RankTest::saturation`].
    pub tests: &'a [RankTest],
    /// Splits the solutions beyond their multiplicities.
    pub classify: Option<&'a Classify<'a>>,
    /// The equations as h∘g. The homotopy then runs on h, and its solutions are lifted through g.
    pub composition: Option<(&'a Program, &'a InnerMap)>,
    /// Whether the dimension is all that is wanted of infinitely many solutions.
    pub needs_finite: bool,
    /// The simple solutions whose label passes this test are known, and may be left out.
    pub is_known: Option<&'a LabelTest<'a>>,
    /// The parts hold the values of a map at the solutions, in place of those.
    pub projection: Option<&'a ImageMap>,
    /// Whether a symmetry makes it unlikely that one variable tells the solutions apart.
    pub has_ties: bool,
    /// The products that a Gröbner basis may take, before it ends in [`Error::Limit`].
    pub max_work: f64,
}

impl<'a> Query<'a> {
    pub fn new(equations: &'a Program, weights: &'a [u32]) -> Self {
        Self {
            equations,
            weights,
            tests: &[],
            classify: None,
            composition: None,
            needs_finite: false,
            is_known: None,
            projection: None,
            has_ties: false,
            max_work: f64::INFINITY,
        }
    }

    pub fn classified(self, classify: &'a Classify<'a>) -> Self {
        Self { classify: Some(classify), ..self }
    }
}

impl Engine {
    pub fn new(field: Option<PrimeField>, method: Method, irrational: Option<Irrational>) -> Self {
        Self { field, method, irrational, isolated: Isolated::Regular }
    }

    pub fn modulo(self, field: PrimeField) -> Self {
        Self { field: Some(field), ..self }
    }

    /// The engine with primes that hold the constants of these equations.
    pub fn for_equations(self, equations: &Program) -> Self {
        Self {
            irrational: joined(self.irrational.into_iter().chain(equations.irrational())),
            ..self
        }
    }

    /// The engine with primes that hold the constants of the equations and of the tests.
    pub fn for_query(self, query: Query) -> Self {
        let tests = query.tests.iter().map(|test| &test.entries);
        let programs = tests.chain(query.projection.map(|projection| &projection.map));
        programs.fold(self.for_equations(query.equations), Self::for_equations)
    }

    /// The engine's own field, or else a random prime.
    pub fn prime(&self, context: &Context, purpose: &str) -> PrimeField {
        self.field.unwrap_or_else(|| Primes::new(context.random(purpose), self.irrational).draw())
    }

    /// Solves equations without weights or labels.
    pub fn solve_plain(&self, context: &Context, equations: &Program) -> Attempt<Solved> {
        self.solve(context, Query::new(equations, &equations.unit_weights()))
    }

    /// The solutions, split by multiplicity and by label.
    ///
    /// A small prime field may need several parts for one multiplicity and label. If it is too small
    /// for the homotopy, the Gröbner engine takes over, except from a composition.
    pub fn solve(&self, context: &Context, query: Query) -> Attempt<Solved> {
        match self.solve_by_method(context, query) {
            Err(Stop::Refused(Refusal::SmallPrime { .. } | Refusal::NoSeparatingForm { .. }))
                if self.method == Method::Homotopy && query.composition.is_none() =>
            {
                Self { method: Method::Auto, ..*self }.solve_by_method(context, query)
            }
            solved => solved,
        }
    }

    fn solve_by_method(&self, context: &Context, query: Query) -> Attempt<Solved> {
        let Query { equations, weights, .. } = query;
        let solver = Solver { engine: self.for_query(query), query };
        let expand = |terms| expand(equations, weights, self.field, terms);
        let (mut expanded, mut regular) = (None, None);
        if self.method != Method::Homotopy {
            context.report("expanding the equations", 0, None)?;
            let crossover = (self.method == Method::Auto).then(|| crossover(equations, weights));
            if let Some(terms) = crossover.flatten() {
                expanded = expand(terms);
                if expanded.is_none() {
                    regular = unless_refused(solver.regular(context))?;
                }
            }
            // The homotopy is enough if its count proves it complete. Else it is kept for later.
            if !regular.as_ref().is_some_and(|regular| regular.is_complete) {
                expanded = expanded.or_else(|| expand(MAX_TERMS));
            }
            if expanded.is_none() && self.method == Method::Groebner {
                return Err(Stop::Refused(Refusal::LongExpansion { limit: MAX_TERMS }));
            }
        }
        for context in (0..ATTEMPTS).map(|index| context.fork(index)) {
            let attempt = match &expanded {
                Some(expanded) => solver.groebner(&context, (expanded, weights), regular.take()),
                None => solver.homotopy(&context, regular.take()),
            };
            match attempt {
                Ok(None) | Err(Stop::Failed(Error::GaveUp { .. })) => {}
                Ok(Some(solved)) => return Ok(solved),
                Err(stop) => return Err(stop),
            }
        }
        Err(match self.field {
            Some(field) => Stop::Refused(Refusal::NoSeparatingForm { prime: field.modulus() }),
            None => {
                Error::gave_up(format!("{ATTEMPTS} attempts at the equations failed their checks"))
                    .into()
            }
        })
    }
}
