//! The irreducible components of an infinite set of solutions, up to the group.
//!
//! Each dimension has its witness points from the exact engine. Paths sort them into components, and
//! a prime confirms the number of those. `docs/infinite.md` has the method.

mod bound;
mod decompose;
mod deflation;
mod equations;
mod paths;
mod point;
mod real;
mod witness;

pub(crate) use equations::define_component;
use paths::WitnessPaths;
use witness::Budget;

use super::job::Job;
use super::request::Request;
use crate::answer::{Component, Decomposition, Options, Orbit, Solution};
use crate::context::Context;
use crate::engine::{Isolated, Method};
use crate::error::{Error, Result};
use crate::group::Group;
use crate::program::{Polynomial, Program};

const QUICK: Budget = Budget { points: 64, work: 1e8, attempts: 2 };
const PATIENT: Budget = Budget { points: 2000, work: f64::INFINITY, attempts: 4 };
/// The fewest digits with which a point is followed to its component.
const DIGITS: usize = 40;

/// Adds the components of at least this dimension to a solution, if the options ask for them. Where
/// they cannot be found, a note says why.
pub(super) fn describe(
    context: &Context,
    request: Request,
    lowest: usize,
    solution: &mut Solution,
) -> Result<()> {
    let budget = match request.options.decomposition {
        Decomposition::Never => return Ok(()),
        Decomposition::IfQuick => QUICK,
        Decomposition::Always => PATIENT,
    };
    let found = match solution.dimension {
        Some(..=0) => Ok(Vec::new()),
        None => Err(Error::limit("the dimension is unknown")),
        _ if request.system.field().is_some() => {
            Err(Error::input("they are found over the complex numbers only"))
        }
        _ if request.system.has_pi() => {
            Err(Error::input("they need exact coefficients, and pi is none"))
        }
        Some(dimension) => {
            let dimensions = (lowest, dimension.unsigned_abs() + lowest - 1);
            context
                .watching(false, |context| {
                    decompose(context, request, solution, dimensions, budget)
                })
                .0
        }
    };
    match found {
        Ok(components) => {
            solution.notes.extend(remarks(request).filter(|_| !components.is_empty()));
            solution.components = Some(components);
        }
        Err(Error::Cancelled) => return Err(Error::Cancelled),
        Err(error) if request.options.decomposition == Decomposition::Always => {
            solution.notes.push(format!("The components are not described: {error}."));
        }
        Err(_) => {}
    }
    Ok(())
}

fn remarks(Request { system, .. }: Request) -> impl Iterator<Item = String> {
    let coordinates =
        || format!("The components are those in {}.", system.coordinate_names().join(", "));
    let inequalities = || "The components and their points ignore the inequalities.".to_owned();
    system
        .has_angles()
        .then(coordinates)
        .into_iter()
        .chain(system.has_inequalities().then(inequalities))
}

fn decompose(
    context: &Context,
    request: Request,
    solution: &Solution,
    (lowest, highest): (usize, usize),
    budget: Budget,
) -> Result<Vec<Component>> {
    let (system, f) = (&request.system.without_inequalities(), request.system.equations());
    let (n, group) = (f.input_count(), &Group::trivial(f.input_count()));
    let options =
        Options::new().digits(request.options.digits.max(DIGITS)).method(Method::Groebner);
    let options = &Options {
        isolated: Isolated::All,
        expressions: request.options.expressions.clone(),
        ..options
    };
    let search = ComponentSearch {
        job: Job { system, group, options },
        request,
        generators: solution.generators(),
        budget,
    };
    let mut components = Vec::new();
    // By Krull's theorem, each equation lowers the dimension by at most one.
    for dimension in (lowest.max(n.saturating_sub(f.output_count()))..=highest).rev() {
        let attempt = |attempt| {
            search.of_dimension(&context.fork(dimension).fork(attempt), dimension, attempt)
        };
        let retry = |known: Result<_>, next| match known {
            Err(Error::GaveUp { .. }) => attempt(next),
            known => known,
        };
        let mut found = (1..budget.attempts).fold(attempt(0), retry)?;
        found.sort_by_key(|component| (component.degree, component.size, !component.is_real()));
        components.extend(found);
    }
    Ok(components)
}

struct ComponentSearch<'a> {
    /// With the trivial group.
    job: Job<'a>,
    request: Request<'a>,
    generators: Vec<Program>,
    budget: Budget,
}

impl ComponentSearch<'_> {
    fn of_dimension(
        &self,
        context: &Context,
        dimension: usize,
        attempt: usize,
    ) -> Result<Vec<Component>> {
        context.report("finding the components of a dimension", dimension, None)?;
        let (job, mut components) = (self.job, Vec::new());
        for witness in witness::witness_sets(context, job, dimension, self.budget, attempt)? {
            let paths = WitnessPaths::new(context, &witness, attempt)?;
            let families = decompose::families(context, &witness, &paths, &self.generators)?;
            let points = point::points(
                context,
                &paths,
                &families,
                (job.system.coordinates(), &|slice| self.solve_on(context, slice)),
            )?;
            for (family, (point, on)) in families.iter().zip(points) {
                let (degree, names) = (family[0].len(), job.system.coordinate_names());
                let named = |sum| Polynomial::named(names.clone(), sum);
                let equations =
                    equations::short_equations(context, job.system, &paths, (on, degree))?;
                let equations = equations.map(|sums| sums.into_iter().map(named).collect());
                let curve = (names.len() == 2 && dimension == 1).then(|| {
                    Program::joined(2, &[paths.equations.clone(), job.system.equations().clone()])
                });
                components.push(Component {
                    dimension,
                    degree,
                    size: family.len(),
                    point,
                    equations,
                    curve,
                });
            }
        }
        Ok(components)
    }

    fn solve_on(&self, context: &Context, slice: &Program) -> Result<Vec<Orbit>> {
        let Job { system, group, options } = self.job;
        let request = Request {
            system: &system.augmented(slice),
            group: Some(group),
            options,
            ..self.request
        };
        Ok(request.solve(context)?.orbits)
    }
}
