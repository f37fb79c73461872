//! Solves an outer system exactly with either engine, and checks the answer.

use super::expansion::{MAX_TERMS, crossover, expand};
use super::groebner::Ideal;
use super::parts::{Classify, ModularSolutions, Part, image};
use super::regular::Regular;
use super::resolution::{ModularResolution, Resolution};
use super::symbolic::lift_regular;
use crate::arith::lanes::LANES;
use crate::arith::poly::Quotient;
use crate::arith::{Irrational, Number, PrimeField, Sparse};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::{Image, Primes, Recovered, recover, recover_batches};
use crate::program::Program;

/// Each attempt starts from another first prime.
const ATTEMPTS: usize = 4;

const STAGE: &str = "solving modulo primes";

/// The engine that solves the outer system.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The faster engine, among those that find every solution.
    #[default]
    Auto,
    /// Vu's symbolic homotopy. It never expands the equations, and finds the regular solutions only.
    Homotopy,
    /// F4 and FGLM. It also finds multiplicities and the dimension.
    Groebner,
}

/// Equations, any number of them, in weighted variables.
#[derive(Clone, Copy)]
pub(crate) struct Outer<'a> {
    pub equations: &'a Program,
    pub weights: &'a [u32],
    /// `None` for characteristic zero.
    pub field: Option<PrimeField>,
    pub method: Method,
    /// What a classification needs in its fields, beyond the equations' own coefficients.
    pub irrational: Option<Irrational>,
}

pub(crate) struct Solved {
    /// `None` if the homotopy left it open. Unless it is 0, the parts hold the regular solutions only.
    pub dimension: Option<isize>,
    pub parts: Vec<Part>,
}

/// The solutions, split by multiplicity and by `classify`.
pub(crate) fn solve_outer(
    context: &Context,
    outer: &Outer,
    classify: Option<&Classify>,
) -> Result<Solved> {
    let solver = Solver {
        outer: *outer,
        classify,
        irrational: outer.equations.irrational().or(outer.irrational),
    };
    if outer.method == Method::Homotopy {
        return solver.retry(context, |context| solver.homotopy(context, false));
    }
    context.report("expanding the equations", 0, None)?;
    let is_auto = outer.method == Method::Auto;
    let mut expanded = None;
    if let Some(terms) = is_auto.then(|| crossover(outer.equations, outer.weights)).flatten() {
        expanded = expand(outer.equations, outer.weights, outer.field, terms);
        if expanded.is_none() {
            // The homotopy's answer stands only if its size proves that it is complete.
            match solver.homotopy(context, true) {
                Ok(Some(solved)) => return Ok(solved),
                Err(Error::Cancelled) => return Err(Error::Cancelled),
                Ok(None) | Err(_) => {}
            }
        }
    }
    match expanded.or_else(|| expand(outer.equations, outer.weights, outer.field, MAX_TERMS)) {
        Some(expanded) => solver.retry(context, |context| solver.groebner(context, &expanded)),
        None if is_auto => solver.retry(context, |context| solver.homotopy(context, false)),
        None => Err(Error::limit(format!(
            "--method groebner expands the equations, and they pass {MAX_TERMS} terms: leave it out"
        ))),
    }
}

struct Solver<'a> {
    outer: Outer<'a>,
    classify: Option<&'a Classify<'a>>,
    irrational: Option<Irrational>,
}

type ModularParts = Vec<Part<ModularResolution>>;

impl Solver<'_> {
    /// Repeats an attempt that reports bad luck, with other random choices.
    fn retry(
        &self,
        context: &Context,
        attempt: impl Fn(&Context) -> Result<Option<Solved>>,
    ) -> Result<Solved> {
        for index in 0..ATTEMPTS {
            match attempt(&context.fork(index)) {
                Ok(Some(solved)) => return Ok(solved),
                Ok(None) | Err(Error::GaveUp { .. }) => {}
                Err(error) => return Err(error),
            }
        }
        Err(match self.outer.field {
            Some(field) => Error::input(format!(
                "the field of {} elements is too small: no linear form over it was found that separates the solutions; use a larger prime",
                field.modulus()
            )),
            None => {
                Error::gave_up(format!("{ATTEMPTS} attempts at the equations failed their checks"))
            }
        })
    }

    fn prime(&self, context: &Context, purpose: &str) -> PrimeField {
        self.outer
            .field
            .unwrap_or_else(|| Primes::new(context.random(purpose), self.irrational).draw())
    }

    fn groebner(&self, context: &Context, equations: &[Sparse<Number>]) -> Result<Option<Solved>> {
        let (field, is_exact) = (self.prime(context, "first prime"), self.outer.field.is_none());
        let mut ideal = Ideal::new(context, field, equations, self.outer.weights, is_exact)?;
        let dimension = ideal.dimension(context)?;
        // Simple solutions are checked in the equations at the end. Anything else needs a second basis.
        let is_confirmed = |degree: Option<usize>| -> Result<bool> {
            if !is_exact {
                return Ok(true);
            }
            let mut second = Ideal::new(
                context,
                self.prime(context, "second prime"),
                equations,
                self.outer.weights,
                false,
            )?;
            Ok(second.dimension(context)? == dimension
                && (degree.is_none() || Some(second.degree()?) == degree))
        };
        if dimension != 0 {
            if !is_confirmed(None)? {
                return Ok(None);
            }
            let parts = if dimension < 0 {
                Some(Vec::new())
            } else {
                let explain = |error| match error {
                    Error::Limit { message, .. } => Error::limit(format!(
                        "the solutions form a set of dimension {dimension}; {message}"
                    )),
                    other => other,
                };
                self.homotopy(context, false).map_err(explain)?.map(|solved| solved.parts)
            };
            return Ok(parts.map(|parts| Solved { dimension: Some(dimension), parts }));
        }

        let degree = ideal.degree()?;
        let Some((solutions, replay)) = ideal.solve(context)? else { return Ok(None) };
        let is_simple = solutions.resolution.q.degree() == degree;
        let Some(first) = solutions.split(&field, self.classify) else { return Ok(None) };
        if !is_simple && !is_confirmed(Some(degree))? {
            return Ok(None);
        }
        let classify = self.classifier_after(&first);
        let parts = self.complete(context, &replay.form, first, || {
            recover_batches(context, STAGE, self.irrational, &[], |fields: &[PrimeField; LANES]| {
                let mut found = replay.run(context, fields, is_simple)?.into_iter();
                Ok(fields.map(|field| Some(image(&found.next()??.split(&field, classify)?))))
            })
        })?;
        Ok(parts.map(|parts| Solved { dimension: Some(0), parts }))
    }

    /// With `needs_all` it gives up unless the regular solutions are proven to be all.
    fn homotopy(&self, context: &Context, needs_all: bool) -> Result<Option<Solved>> {
        let field = self.prime(context, "first prime");
        let Some((regular, resolution, is_complete)) =
            Regular::find(context, &field, self.outer.equations, self.outer.weights)?
        else {
            return Ok(None);
        };
        let first = ModularSolutions::simple(resolution).split(&field, self.classify);
        let Some(first) = first.filter(|_| is_complete || !needs_all) else { return Ok(None) };
        let dimension = is_complete.then_some(if first.is_empty() { -1 } else { 0 });
        let classify = self.classifier_after(&first);
        let image_in = |field: &PrimeField| {
            let parts = regular
                .solve(context, field)?
                .and_then(|(found, _)| ModularSolutions::simple(found).split(field, classify));
            Ok(parts.as_deref().map(image))
        };
        let parts = self.complete(context, &regular.form, first.clone(), || {
            if self.irrational.is_some() {
                return recover(context, STAGE, self.irrational, image_in);
            }
            // One prime lifts p-adically. A second one confirms what the Bézout number does not.
            let sizes = |image: Image| Vec::from_iter(image.blocks.iter().map(Vec::len));
            let unlucky = || Error::gave_up("the first prime was unlucky");
            if (!is_complete || classify.is_some())
                && image_in(&self.prime(context, "second prime"))?.map(sizes)
                    != Some(sizes(image(&first)))
            {
                return Err(unlucky());
            }
            let block = |part: &Part<ModularResolution>| {
                lift_regular(
                    context,
                    &field,
                    self.outer.equations,
                    &regular.form,
                    &part.resolution,
                )?
                .ok_or_else(unlucky)
            };
            Ok(Recovered {
                shape: Vec::new(),
                blocks: first.iter().map(block).collect::<Result<_>>()?,
            })
        })?;
        Ok(parts.map(|parts| Solved { dimension, parts }))
    }

    /// Further primes need no classification if the first gave every point the same label.
    fn classifier_after(&self, first: &ModularParts) -> Option<&Classify<'_>> {
        self.classify.filter(|_| first.iter().any(|part| part.label != first[0].label))
    }

    /// The exact parts whose image modulo the first prime is `first`; `None` if they fail the check.
    fn complete(
        &self,
        context: &Context,
        form: &[i64],
        first: ModularParts,
        recover: impl FnOnce() -> Result<Recovered>,
    ) -> Result<Option<Vec<Part>>> {
        let with = |resolution, part: &Part<ModularResolution>| Part {
            resolution,
            multiplicity: part.multiplicity,
            label: part.label.clone(),
        };
        if let Some(field) = &self.outer.field {
            return Ok(Some(
                first.iter().map(|part| with(part.resolution.to_resolution(field), part)).collect(),
            ));
        }
        let blocks = recover()?.blocks;
        if !blocks
            .iter()
            .map(|block| block.numerators.len())
            .eq(first.iter().map(|part| part.resolution.flatten().len()))
        {
            return Ok(None);
        }
        let resolutions = blocks
            .into_iter()
            .map(|block| Resolution::from_block(form, block.numerators, block.denominator));
        let parts: Vec<_> =
            resolutions.zip(&first).map(|(resolution, part)| with(resolution, part)).collect();
        let field = self.prime(context, "checking prime");
        Ok(parts.iter().all(|part| self.holds(&field, part) == Some(true)).then_some(parts))
    }

    /// Whether the part solves the equations and deserves its label, modulo a fresh prime.
    fn holds(&self, field: &PrimeField, part: &Part) -> Option<bool> {
        let resolution = part.resolution.reduce(field)?;
        let point = resolution.coordinates(field)?;
        let residuals = self.outer.equations.run(&Quotient::new(*field, &resolution.q), &point)?;
        let is_labelled = match self.classify {
            Some(classify) => classify(field, &resolution.q, &point)?
                .iter()
                .all(|(_, label)| *label == part.label),
            None => true,
        };
        Some(is_labelled && residuals.iter().all(|residual| residual.is_zero()))
    }
}
