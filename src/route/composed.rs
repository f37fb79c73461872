//! The routes for f = h∘g with a system's own inner map: first h, then the fibres of g.

use num_bigint::BigUint;
use num_traits::One;

use super::full::{Assembly, PointSet};
use super::invariant::{Reduction, solve_plain};
use super::job::{Job, Offer};
use crate::answer::{Completeness, ExactPart, Orbit, Solution};
use crate::arith::PrimeField;
use crate::arith::poly::PolyRing;
use crate::context::Context;
use crate::engine::numerical::Total;
use crate::engine::symbolic::InnerMap;
use crate::engine::{Attempt, Method, Part, Query, unless_refused};
use crate::error::Result;
use crate::fibre::{Cover, Located, Locator, fibre_equations};
use crate::invariants::{Rewritten, rewrite_in};
use crate::modular::ModularPoints;
use crate::program::Program;
use crate::system::Inner;

/// Up to this many solutions, their resolution in the variables costs next to nothing. It lets
/// single rational coordinates be recognised.
const FEW_SOLUTIONS: usize = 64;

/// The label of the solutions of h whose fibres are proven full. The others are special.
const FULL: [usize; 1] = [0];

/// A system as h∘g. Each of its solutions is an orbit of the trivial group.
pub(super) struct Composition<'a> {
    job: Job<'a>,
    names: &'a [String],
    h: Program,
    g: InnerMap,
    /// For solutions that have a resolution in the variables.
    plain: Reduction<'a>,
}

impl<'a> Composition<'a> {
    pub fn new(context: &Context, job: Job<'a>, inner: &'a Inner) -> Result<Self> {
        let (f, place) = (job.system.equations(), |i| job.system.equation_place(i));
        let h = rewrite_in(context, f, &inner.map, job.system.field(), &place)?;
        let plain =
            Reduction::new(context, job, Rewritten::in_catalogue(job.group, f.clone()), &[])?;
        Ok(Self { job, names: &inner.names, h, g: InnerMap::new(&inner.map), plain })
    }

    fn is_square(&self) -> bool {
        self.h.input_count() == self.g.program().input_count()
    }

    /// Vu's algorithm, which gives the regular solutions in the variables. It takes a job that
    /// asks for the homotopy, unless the prime is too small or the series too long.
    pub fn solve_at_once(&self, context: &Context) -> Result<Offer> {
        if self.job.options.method != Method::Homotopy || !self.is_square() {
            return Ok(Offer::Declined);
        }
        let Rewritten { outer: f, weights, .. } = &self.plain.rewritten;
        let query = Query { composition: Some((&self.h, &self.g)), ..Query::new(f, weights) };
        let attempt = self.job.engine().solve(context, query).map(Some);
        let Some(solved) = unless_refused(attempt)? else { return Ok(Offer::Declined) };
        let mut solution = self.job.start(solved.dimension);
        for part in solved.parts {
            self.add_points(context, &mut solution, part)?;
        }
        Ok(Offer::Solved(solution.into()))
    }

    /// Finds the solutions of h, and then their fibres, by paths. It declines unless the solutions
    /// are all simple and the fibres all full.
    pub fn solve_by_paths(&self, context: &Context) -> Result<Offer> {
        let points = if self.is_square() { unless_refused(self.paths(context))? } else { None };
        let Some(points) = points else { return Ok(Offer::Declined) };
        let mut solution = self.job.start(Some(if points.is_empty() { -1 } else { 0 }));
        let orbits = self.plain.regular_orbits(points, &BigUint::one());
        solution.push_certified(orbits, Some(Completeness::Counted));
        Ok(Offer::Solved(solution.into()))
    }

    /// Splits the solutions of h by their fibres, and solves only the special ones again. It
    /// declines if h has a curve of solutions, or if those fibres are harder than the system.
    pub fn solve_by_fibres(&self, context: &Context) -> Result<Offer> {
        let applies = self.is_square() && !self.job.is_numeric();
        let solution = if applies { unless_refused(self.fibres(context))? } else { None };
        Ok(solution.map_or(Offer::Declined, |solution| Offer::Solved(solution.into())))
    }

    pub fn solve_as_it_stands(&self, context: &Context) -> Result<Solution> {
        let note = "The fibres of the inner map could not settle this system, so it was solved as it stands.";
        Ok(Solution { notes: vec![note.to_owned()], ..solve_plain(context, self.job)? })
    }

    fn paths(&self, context: &Context) -> Attempt<Option<Vec<Located>>> {
        let (engine, weights) = (self.job.engine(), self.g.weights(&self.h));
        let search = self.job.search(context, Query::new(&self.h, &weights))?;
        let Some((mut search, Total::Attained(total) | Total::Counted(total))) = search else {
            return Ok(None);
        };
        search.pursue(context, total)?;
        let size =
            Cover::new(context, &engine, &engine.prime(context, "sample"), &self.g)?.degree();
        if search.zeros().len() != total || size == 0 {
            return Ok(None);
        }
        let Some(locator) = Locator::new(context, &self.g, size)? else { return Ok(None) };
        let fibres = locator.points(context, search.zeros(), self.job.options.bits(), false)?;
        let mut points = fibres.map(|fibres| fibres.concat());
        points.iter_mut().for_each(|points| points.sort_by(Located::compare));
        Ok(points)
    }

    fn fibres(&self, context: &Context) -> Attempt<Option<Solution>> {
        let (engine, weights) = (self.job.engine(), self.g.weights(&self.h));
        let field = engine.prime(context, "sample");
        let cover = Cover::new(context, &engine, &field, &self.g)?;
        if cover.degree() == 0 {
            return Ok(None);
        }
        let outer =
            engine.solve(context, Query { needs_finite: true, ..Query::new(&self.h, &weights) })?;
        // The image of g may miss a curve of outer solutions, so it does not give the dimension.
        if outer.dimension > Some(0) {
            return Ok(None);
        }
        let classify = |prime: &PrimeField, points: &ModularPoints| {
            let own = (*prime != field).then(|| Cover::new(context, &engine, prime, &self.g));
            let full = own.transpose()?.as_ref().unwrap_or(&cover).full_factor(context, points)?;
            let special = |full| (PolyRing::new(*prime).div(points.q(), full), Vec::new());
            Ok(full.as_ref().map(|full| vec![(full.clone(), FULL.into()), special(full)]))
        };
        let mut pieces = Vec::new();
        for part in outer.parts {
            pieces.extend(engine.split(context, &field, &part, classify)?.unwrap_or(vec![part]));
        }
        let (full, special): (Vec<_>, Vec<_>) = pieces.into_iter().partition(|p| p.label == FULL);
        let equations = |part: &Part| fibre_equations(self.g.program(), &part.resolution);
        let degree = self.job.system.equations().degree();
        if special.iter().any(|part| equations(part).degree() > degree) {
            return Ok(None);
        }
        let mut dimension = outer.dimension.map(|_| if full.is_empty() { -1 } else { 0 });
        let mut points = Vec::new();
        for part in &special {
            let above = engine.solve_plain(context, &equations(part))?;
            dimension = dimension.zip(above.dimension).map(|(most, own)| most.max(own));
            // At an isolated point of a fibre g is flat, so multiplicities multiply.
            let scaled =
                |own: Part| Part { multiplicity: own.multiplicity * part.multiplicity, ..own };
            points.extend(above.parts.into_iter().map(scaled));
        }
        let mut solution = self.job.start(dimension);
        for part in full {
            if solution.counts_in(Some(&part.multiplicity.into()))
                && !self.add_fibres(context, &mut solution, &part, cover.degree())?
            {
                let sets =
                    vec![PointSet::Fibres(InnerMap::new(self.g.program()), &part.resolution)];
                let degree = part.resolution.degree() * cover.degree();
                let Some(resolution) = Assembly { job: self.job, sets, degree }.resolve(context)?
                else {
                    return Ok(None);
                };
                self.add_points(context, &mut solution, Part { resolution, ..part })?;
            }
        }
        points.into_iter().try_for_each(|part| self.add_points(context, &mut solution, part))?;
        Ok(Some(solution))
    }

    /// Adds full fibres of this size, with the outer solutions as their exact part. Returns `false`
    /// if they need a resolution in the variables instead.
    fn add_fibres(
        &self,
        context: &Context,
        solution: &mut Solution,
        outer: &Part,
        size: usize,
    ) -> Attempt<bool> {
        let (Job { options, .. }, degree) = (self.job, outer.resolution.degree());
        if degree * size <= FEW_SOLUTIONS || !options.expressions.is_empty() {
            return Ok(false);
        }
        let mut part =
            ExactPart::new(context, self.g.program().clone(), outer.resolution.clone(), None)?;
        part.names = Some(self.names.to_vec());
        let mut fibres = vec![Vec::new(); degree];
        if let Some(enclosures) = &part.enclosures {
            let locator = Locator::new(context, &self.g, size)?;
            let found = locator
                .map(|l| l.points(context, &**enclosures, options.bits(), options.real_only));
            let Some(found) = found.transpose()?.flatten() else { return Ok(false) };
            fibres = found;
        }
        let (one, multiplicity) = (&BigUint::one(), &BigUint::from(outer.multiplicity));
        let orbits = fibres.into_iter().enumerate().flat_map(|(root, fibre)| {
            let mut points = fibre.into_iter();
            (0..size).map(move |_| {
                Orbit::new(root, points.next(), one, Some(multiplicity), options.digits)
            })
        });
        solution.push(part, orbits);
        Ok(true)
    }

    /// Adds solutions that have a resolution in the variables.
    fn add_points(&self, context: &Context, solution: &mut Solution, part: Part) -> Result<()> {
        self.plain.add(context, solution, Part { label: Vec::new(), ..part })
    }
}
