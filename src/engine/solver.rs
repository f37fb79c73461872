//! One attempt of either engine, and the checks that make its answer modulo primes an exact one.

use super::choice::{Engine, Isolated, Query, Solved};
use super::expansion::{MAX_TERMS, expand};
use super::forms::separating_candidates;
use super::groebner::Ideal;
use super::parts::{Classify, ModularSolutions, Part, image};
use super::rank::RankTest;
use super::refusal::{Attempt, Refusal, Stop};
use super::resolution::ModularResolution;
use super::symbolic::{lift_regular, solve_by_homotopy, solve_composition};
use crate::arith::lanes::LANES;
use crate::arith::poly::Poly;
use crate::arith::{Number, PrimeField, Sparse};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::{Block, Image, recover, recover_batches};

pub(super) const STAGE: &str = "solving modulo primes";

/// One query on one engine. Its methods give `None` for bad luck.
pub(super) struct Solver<'a> {
    pub engine: Engine,
    pub query: Query<'a>,
}

/// What the homotopy finds modulo its first prime.
pub(super) struct Regular {
    field: PrimeField,
    form: Vec<i64>,
    parts: ModularParts,
    /// Whether the number of the regular solutions proves that there are no others.
    pub is_complete: bool,
}

type ModularParts = Vec<Part<ModularResolution>>;

impl Solver<'_> {
    /// The expanded equations and their weights are those of the query, or of its saturation.
    pub fn groebner(
        &self,
        context: &Context,
        (equations, weights): (&[Sparse<Number>], &[u32]),
        regular: Option<Regular>,
    ) -> Attempt<Option<Solved>> {
        let (engine, is_exact) = (&self.engine, self.engine.field.is_none());
        let ideal = |field, traced| {
            Ideal::new(context, field, equations, weights, traced, self.query.max_work)
        };
        let Query { tests, weights: own_weights, .. } = self.query;
        let field = engine.prime(context, "first prime");
        let mut first = ideal(field, is_exact)?;
        let dimension = first.dimension(context)?;
        if dimension > 0 && !tests.is_empty() && weights.len() == own_weights.len() {
            return self.saturated(context, regular);
        }
        // Simple solutions are checked in the equations at the end. Anything else needs a second basis.
        let is_confirmed = |degree: Option<usize>| -> Result<bool> {
            if !is_exact {
                return Ok(true);
            }
            let mut second = ideal(engine.prime(context, "second prime"), false)?;
            Ok(second.dimension(context)? == dimension
                && (degree.is_none() || Some(second.degree()?) == degree))
        };
        if dimension != 0 && !is_confirmed(None)? {
            return Ok(None);
        } else if dimension < 0
            || dimension > 0 && (self.query.needs_finite || engine.isolated == Isolated::None)
        {
            return Ok(Some(Solved { dimension: Some(dimension), parts: Vec::new() }));
        } else if dimension > 0 {
            context.report_dimension(dimension);
            let parts = self.isolated(context, first, |field| ideal(field, false), regular)?;
            return Ok(parts.map(|parts| Solved { dimension: Some(dimension), parts }));
        }

        let degree = first.degree()?;
        let Some((solutions, replay)) =
            first.solve(context, (equations, weights), (own_weights.len(), self.query.has_ties))?
        else {
            let dimension = |parts: &[Part]| Some(if parts.is_empty() { -1 } else { 0 });
            let parts = self.in_batches(context, || Ok(first), true)?;
            return Ok(parts.map(|parts| Solved { dimension: dimension(&parts), parts }));
        };
        let is_simple = solutions.resolution.q.degree() == degree;
        let Some(first) = self.first_parts(&field, solutions)? else { return Ok(None) };
        if (!is_simple || !tests.is_empty()) && !is_confirmed(Some(degree))? {
            return Ok(None);
        }
        let classify = self.classifier_after(&first);
        let wanted = self.selection(&first, true);
        let dimension = Some(if first.is_empty() { -1 } else { 0 });
        let first = wanted(first);
        let images = |context: &Context, fields: &[PrimeField; LANES]| {
            let mut found = replay.run(context, fields, is_simple)?.into_iter();
            Ok(fields
                .map(|field| Some(image(&wanted(self.parts(&field, found.next()??, classify)?)))))
        };
        let blocks = || Ok(recover_batches(context, STAGE, engine.irrational, &[], images)?.blocks);
        let parts = self.complete(context, &replay.form[..own_weights.len()], &first, blocks)?;
        Ok(parts.map(|parts| Solved { dimension, parts }))
    }

    /// The isolated solutions that no one form separates. Over a given prime field they come in more
    /// parts, and those that share a multiplicity and a label have different forms or values.
    pub(super) fn in_batches(
        &self,
        context: &Context,
        ideal: impl FnOnce() -> Result<Ideal>,
        with_singular: bool,
    ) -> Attempt<Option<Vec<Part>>> {
        let Some(field) = &self.engine.field else { return Ok(None) };
        let Some(batches) = ideal()?.solve_in_batches(context, self.query.weights.len())? else {
            return Err(Stop::Refused(Refusal::NoSeparatingForm { prime: field.modulus() }));
        };
        let mut parts = Vec::new();
        for batch in batches {
            parts.extend(self.first_parts(field, batch)?.into_iter().flatten());
        }
        parts.sort_by(|a, b| (a.multiplicity, &a.label).cmp(&(b.multiplicity, &b.label)));
        let wanted = self.selection(&parts, with_singular)(parts);
        Ok(Some(wanted.iter().map(|part| part.over(field)).collect()))
    }

    /// The parts modulo the first prime. One that was given cannot be replaced if it is unlucky.
    pub(super) fn first_parts(
        &self,
        field: &PrimeField,
        solutions: ModularSolutions,
    ) -> Attempt<Option<ModularParts>> {
        match self.parts(field, solutions, self.query.classify) {
            None if self.engine.field.is_some() => {
                Err(Stop::Refused(Refusal::UnluckyPrime { prime: field.modulus() }))
            }
            parts => Ok(parts),
        }
    }

    /// Keeps the wanted parts of each image, by their places in the first. The others may need far
    /// more primes.
    pub(super) fn selection(
        &self,
        first: &ModularParts,
        with_singular: bool,
    ) -> impl Fn(ModularParts) -> ModularParts + use<> {
        let is_left_out = |part: &Part<_>| match part.multiplicity {
            1 => self.query.is_known.is_some_and(|test| test(&part.label)),
            _ => !with_singular,
        };
        let left_out = Vec::from_iter(first.iter().map(is_left_out));
        move |parts| {
            let numbered = parts.into_iter().enumerate();
            numbered
                .filter_map(|(k, part)| (left_out.get(k) != Some(&true)).then_some(part))
                .collect()
        }
    }

    /// Removes the infinite sets that fail the tests. If that is too large, the dimension stays open.
    fn saturated(&self, context: &Context, regular: Option<Regular>) -> Attempt<Option<Solved>> {
        let Query { equations, tests, weights, needs_finite, .. } = self.query;
        let (equations, mut weights) = (RankTest::saturation(tests, equations), weights.to_vec());
        weights.resize(equations.input_count(), 1);
        match expand(&equations, &weights, self.engine.field, MAX_TERMS) {
            Some(expanded) => self.groebner(context, (&expanded, &weights), regular),
            None if needs_finite => Ok(Some(Solved { dimension: None, parts: Vec::new() })),
            None => self.homotopy(context, regular),
        }
    }

    pub(super) fn parts(
        &self,
        field: &PrimeField,
        solutions: ModularSolutions,
        classify: Option<&Classify>,
    ) -> Option<ModularParts> {
        let admitted = solutions.admitted(field, self.query.weights.len(), self.query.tests)?;
        let parts = admitted.split(field, classify)?;
        let Some(projection) = self.query.projection else { return Some(parts) };
        let project = |part: Part<ModularResolution>| {
            let resolution = projection.image(field, &part.resolution.points(field)?)?;
            Some(Part { resolution, ..part })
        };
        parts.into_iter().map(project).collect()
    }

    /// The regular solutions under a random form, and whether they are proven to be all.
    fn regular_in(
        &self,
        context: &Context,
        field: &PrimeField,
    ) -> Attempt<Option<(ModularResolution, bool)>> {
        match self.query.composition {
            Some((h, g)) => solve_composition(context, field, h, g),
            None => solve_by_homotopy(context, field, self.query.equations, self.query.weights),
        }
    }

    pub fn regular(&self, context: &Context) -> Attempt<Option<Regular>> {
        let (field, weights) = (self.engine.prime(context, "first prime"), self.query.weights);
        let Some((points, is_complete)) = self.regular_in(context, &field)? else {
            return Ok(None);
        };
        let mut variables: Vec<usize> = (0..weights.len()).collect();
        variables.sort_by_key(|&i| weights[i]);
        Ok(separating_candidates(context, variables, false).find_map(|form| {
            let points = ModularSolutions::simple(points.with_integer_form(&field, &form)?);
            let parts = self.parts(&field, points, self.query.classify)?;
            Some(Regular { field, form, parts, is_complete })
        }))
    }

    /// The regular solutions, going on from their first image if that is known.
    pub fn homotopy(&self, context: &Context, known: Option<Regular>) -> Attempt<Option<Solved>> {
        let regular = known.map_or_else(|| self.regular(context), |known| Ok(Some(known)))?;
        let Some(Regular { field, form, parts: first, is_complete }) = regular else {
            return Ok(None);
        };
        let classify = self.classifier_after(&first);
        let image_in = |field: &PrimeField| {
            let found = self.regular_in(context, field)?;
            let points = found.and_then(|(points, _)| points.with_integer_form(field, &form));
            let parts = points
                .and_then(|points| self.parts(field, ModularSolutions::simple(points), classify));
            Ok(parts.as_deref().map(image))
        };
        let is_certain = is_complete && classify.is_none() && self.query.tests.is_empty();
        let blocks = || self.blocks(context, (&field, &form), &first, is_certain, image_in);
        let dimension = is_complete.then_some(if first.is_empty() { -1 } else { 0 });
        Ok(self.complete(context, &form, &first, blocks)?.map(|parts| Solved { dimension, parts }))
    }

    /// The numbers of the simple parts with this first image. Rational ones lift p-adically, once a
    /// second prime has confirmed their sizes or those are certain. Others take an image for each prime.
    pub(super) fn blocks(
        &self,
        context: &Context,
        (field, form): (&PrimeField, &[i64]),
        first: &ModularParts,
        is_certain: bool,
        image_in: impl Fn(&PrimeField) -> Result<Option<Image>> + Sync,
    ) -> Result<Vec<Block>> {
        let irrational = self.engine.irrational;

        if irrational.is_some() || self.query.projection.is_some() {
            return Ok(recover(context, STAGE, irrational, image_in)?.blocks);
        }
        let sizes = |image: Image| Vec::from_iter(image.blocks.iter().map(Vec::len));
        let unlucky = || Error::gave_up("the first prime was unlucky");
        if !is_certain
            && image_in(&self.engine.prime(context, "second prime"))?.map(sizes)
                != Some(sizes(image(first)))
        {
            return Err(unlucky());
        }
        let lift = |points| lift_regular(context, field, self.query.equations, form, points);
        first.iter().map(|part| lift(&part.resolution)?.ok_or_else(unlucky)).collect()
    }

    /// Further primes need no classification if the first gave every point the same label.
    pub(super) fn classifier_after(&self, first: &ModularParts) -> Option<&Classify<'_>> {
        self.query.classify.filter(|_| first.iter().any(|part| part.label != first[0].label))
    }

    /// The exact parts whose image modulo the first prime is `first`; `None` if they fail the check.
    pub(super) fn complete(
        &self,
        context: &Context,
        form: &[i64],
        first: &ModularParts,
        blocks: impl FnOnce() -> Result<Vec<Block>>,
    ) -> Result<Option<Vec<Part>>> {
        let form = self.query.projection.map_or(form, |projection| &projection.form);
        let Some(parts) = self.engine.exact_parts(form, first, blocks)? else { return Ok(None) };
        if self.query.projection.is_some() {
            // Values cannot be put into the equations. The prime that confirmed them has to do.
            return Ok(Some(parts));
        }
        let field = self.engine.prime(context, "checking prime");
        let holds =
            |part: &Part| self.engine.field.is_some() || self.holds(&field, part) == Some(true);
        Ok(parts.iter().all(holds).then_some(parts))
    }

    /// Whether the part solves the equations and deserves its label, modulo a fresh prime.
    fn holds(&self, field: &PrimeField, part: &Part) -> Option<bool> {
        let points = part.resolution.points(field)?;
        let (classes, values) = rayon::join(
            || self.query.classify.map_or(Some(Vec::new()), |classify| classify(&points)),
            || points.map(self.query.equations),
        );
        let (classes, is_solution) = (classes?, values?.y.iter().all(Poly::is_zero));
        let is_admitted = RankTest::passing(self.query.tests, &points, points.q())? == *points.q();
        Some(is_solution && is_admitted && classes.iter().all(|(_, label)| *label == part.label))
    }
}
