//! The orbits of a perturbed system modulo a prime, for one value of ε at a time.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_bigint::BigUint;

use super::idle::IdleFactors;
use super::perturbed_system::PerturbedSystem;
use crate::arith::poly::{Poly, PolyRing, Series};
use crate::arith::{PrimeField, Ring};
use crate::context::Context;
use crate::engine::{Classify, Engine, IdealSize, Method, Query, RankTest};
use crate::error::Result;
use crate::fibre::Fibres;
use crate::modular::{ModularPoints, rounds};
use crate::program::Program;
use crate::route::job::Job;

/// The products that the solves for all ε may take: about two minutes.
const MAX_WORK: f64 = 1e12;
/// A system is not begun unless the work is enough for this many.
const FEW_SOLVES: usize = 32;

/// Values of the invariants, each with its multiplicity in the invariant part of the system.
#[derive(Default)]
pub(super) struct WeightedOrbits(Vec<(ModularPoints, usize)>);

impl WeightedOrbits {
    pub fn distinct(&self) -> usize {
        self.0.iter().map(|(points, _)| points.q().degree()).sum()
    }

    pub fn count(&self) -> usize {
        self.0.iter().map(|(points, multiplicity)| points.q().degree() * multiplicity).sum()
    }

    /// ∏(T − t) over the values t of a linear form; `None` if the prime is too small.
    pub fn polynomial(&self, field: &PrimeField, form: &[u64]) -> Option<Poly> {
        let length = self.count() + 1;
        Some(self.reversed_polynomial(field, form, length)?.reversed(length))
    }

    /// The first coefficients of ∏(1 − t·T), from the power sums. `None` if they are more than the
    /// prime.
    pub fn reversed_polynomial(
        &self,
        field: &PrimeField,
        form: &[u64],
        length: usize,
    ) -> Option<Poly> {
        let (ring, mut slope) = (PolyRing::new(*field), vec![0; length - 1]);
        for (points, multiplicity) in &self.0 {
            let value = ring.combination(form, &points.y);
            let weight = field.integer(-(*multiplicity as i64));
            // The trace of a is the top coefficient of a·q′ modulo q.
            let mut power = ring.derivative(points.q());
            for sum in &mut slope {
                power = points.ring.mul(&power, &value);
                *sum = field.mul_add(&weight, &power.coefficient(points.q().degree() - 1), sum);
            }
        }
        Series::new(*field, length).exp_integral(&Poly::new(slope))
    }
}

/// The solutions for one ε.
#[derive(Default)]
pub(super) struct Section {
    /// Those that keep the size of their orbit when ε moves, by that size.
    pub stable: BTreeMap<BigUint, WeightedOrbits>,
    /// The singular ones on mirrors.
    pub singular: WeightedOrbits,
}

impl Section {
    /// The number of orbits of each size; `None` if some are singular.
    pub fn counts(&self) -> Option<Vec<(&BigUint, usize)>> {
        let counts = self.stable.iter().map(|(size, orbits)| (size, orbits.count()));
        (self.singular.count() == 0).then(|| counts.collect())
    }

    pub fn total(&self) -> usize {
        self.stable.values().chain([&self.singular]).map(WeightedOrbits::count).sum()
    }
}

/// The perturbed systems for all ε.
pub(super) struct Pencil<'a> {
    pub job: Job<'a>,
    pub system: PerturbedSystem,
    idle: Arc<IdleFactors>,
    fibres: Fibres,
    tests: Vec<RankTest>,
}

impl<'a> Pencil<'a> {
    /// `None` if a general member has too many orbits, or too long a Gröbner basis.
    pub fn new(
        context: &Context,
        job: Job<'a>,
        system: PerturbedSystem,
        idle: Arc<IdleFactors>,
        field: &PrimeField,
    ) -> Result<Option<Self>> {
        let (fibres, tests) = (Fibres::new(context, job.group)?, job.exclusions(context)?.tests);
        let (equations, pencil) = (system.at(1), Self { job, system, idle, fibres, tests });
        let can_run =
            pencil.system.overdetermined().iter().chain([&equations]).all(|h| h.runs_in(field));
        let is_quick = can_run
            && match pencil.engine(field).count(context, pencil.query(&equations, 0))? {
                Some(IdealSize::Finite(orbits)) => is_affordable(orbits, FEW_SOLVES),
                size => size.is_some(),
            };
        Ok(is_quick.then_some(pencil))
    }

    /// The solutions for most ε; `None` if they are not all stable. In a small field, several
    /// values are tried, since a special one may have lost orbits to infinity.
    pub fn general(&self, context: &Context, field: &PrimeField) -> Result<Option<Section>> {
        let section =
            |epsilon: usize| self.solve(context, field, &self.system.at(epsilon as u64), 0);
        let sections = (1..=rounds(field, 1)).map(section).collect::<Result<Vec<_>>>()?;
        let stable = sections.into_iter().flatten().filter(|section| section.counts().is_some());
        Ok(stable.max_by_key(Section::total))
    }

    /// Solves one of this many members. `None` unless its solutions are finitely many, and found
    /// with their share of the work.
    pub fn solve(
        &self,
        context: &Context,
        field: &PrimeField,
        equations: &Program,
        solves: usize,
    ) -> Result<Option<Section>> {
        let classify: &Classify = &|points| self.fibres.classify(points);
        let query =
            Query { tests: &self.tests, ..self.query(equations, solves).classified(classify) };
        let solved = self.engine(field).solve_modulo_prime(context, query, "perturbed")?;
        let Some(solved) = solved.filter(|solved| solved.dimension == Some(0)) else {
            return Ok(None);
        };
        let (mut section, order) = (Section::default(), self.job.group.order());
        for part in solved.parts {
            let Some(points) = part.resolution.points(field) else { return Ok(None) };
            let size = &order / self.fibres.stabilizer_order(&part.label);
            let Some(is_off_idle) = self.idle.are_avoided(&points) else { return Ok(None) };
            let orbits = match part.multiplicity == 1 && is_off_idle || size == order {
                true => section.stable.entry(size).or_default(),
                false => &mut section.singular,
            };
            orbits.0.push((points, part.multiplicity));
        }
        Ok(Some(section))
    }

    fn engine(&self, field: &PrimeField) -> Engine {
        Engine { method: Method::Groebner, ..self.job.engine().modulo(*field) }
    }

    fn query<'b>(&'b self, equations: &'b Program, solves: usize) -> Query<'b> {
        let max_work = MAX_WORK / solves.max(FEW_SOLVES) as f64;
        Query { max_work, needs_finite: true, ..Query::new(equations, self.job.group.degrees()) }
    }
}

/// Whether the linear algebra of this many solves stays within the limit.
pub(super) fn is_affordable(orbits: usize, solves: usize) -> bool {
    (orbits as f64).powi(3) * solves as f64 <= MAX_WORK
}
