//! The search for a linear form t that separates the solutions, and is cheap to multiply by.
//!
//! Multiplication by the smallest variable has few dense rows. So a form in several variables becomes
//! the smallest variable of a second basis, unless that costs more than its dense matrix.

use super::general::Parametrizer;
use super::multiplication::{Multiplication, Sparsity};
use super::staircase::Staircase;
use super::{Ideal, Replay, solutions, window};
use crate::arith::lanes::LaneField;
use crate::arith::{Monomial, Number, Numbers, Sparse};
use crate::context::{Context, Random};
use crate::engine::forms::{separating_candidates, small_forms, wide_form};
use crate::engine::parts::ModularSolutions;
use crate::error::{Error, Result};

/// Above this many solutions, a form that fails costs about as much as [`Ideal::solve_in_batches`].
/// So only one is tried if the field has fewer elements than that, and may have no form at all.
const FEW_SOLUTIONS: usize = 64;

/// The work that a second basis may take, for each product of the dense matrix's reduction. Replays
/// skip most of that work, so a traced basis may take more.
const WORK_PER_PRODUCT: [f64; 2] = [4.0, 32.0];

/// The equations of an ideal, with the weights of their variables.
type Generators<'a> = (&'a [Sparse<Number>], &'a [u32]);

/// A form, with the ideal in which it is multiplied.
struct FormTrial {
    form: Vec<i64>,
    /// The ideal with t as a further variable, in front of the others.
    adjoined: Option<Ideal>,
    pattern: Sparsity,
    parametrizer: Parametrizer,
}

impl Ideal {
    /// The solutions of an ideal of dimension 0, or `None` if no form tried separates them. The
    /// form is one in the first `visible` variables, which must determine the others.
    pub fn solve(
        &mut self,
        context: &Context,
        generators: Generators,
        (visible, has_ties): (usize, bool),
    ) -> Result<Option<(ModularSolutions, Replay)>> {
        let found = self.separate(context, generators, (visible, has_ties))?;
        Ok(found.map(|(solutions, FormTrial { form, mut adjoined, pattern, .. })| {
            let trace = std::mem::take(&mut adjoined.as_mut().unwrap_or(self).learned.trace);
            (solutions, Replay { trace, pattern, form })
        }))
    }

    fn separate(
        &mut self,
        context: &Context,
        generators: Generators,
        (visible, has_ties): (usize, bool),
    ) -> Result<Option<(ModularSolutions, FormTrial)>> {
        let staircase = Staircase::new(&mut self.learned.basis)?;
        // A variable outside the staircase is an affine function of those inside, or of smaller monomials.
        let (mut variables, dependent): (Vec<usize>, Vec<usize>) =
            (self.learned.basis.table.ascending_variables().iter())
                .partition(|&&i| staircase.positions.contains_key(&staircase.variables[i]));
        variables.extend(dependent);
        variables.retain(|&i| i < visible);
        let (size, weights) = (staircase.monomials.len(), generators.1);
        let is_crowded = size > FEW_SOLUTIONS && self.field.modulus() < size as u64;
        let fits = size * size * weights.len() / 2 <= window::MAX_RESIDUES;
        let most = if is_crowded && fits { 1 } else { usize::MAX };
        let random = &mut context.random("functionals");
        let mut forms = separating_candidates(context, variables, has_ties).take(most).peekable();
        // Only a long check tells multiple solutions from a form that fails to separate simple ones.
        // So among many solutions, a single variable must first take as many values as a wide form.
        if size > FEW_SOLUTIONS && most > 1 {
            let mut singles = Vec::new();
            while let Some(form) = forms.next_if(|form| is_single(form)) {
                let trial = self.trial(context, generators, form)?;
                if trial.parametrizer.is_cyclic() {
                    return self.conclude(context, trial, random);
                }
                singles.push(trial);
            }
            let wide = self.trial(context, generators, wide_form(context, visible, size))?;
            let values = (!wide.parametrizer.is_cyclic()).then(|| wide.parametrizer.value_count());
            singles.retain(|own| values.is_some_and(|most| own.parametrizer.value_count() >= most));
            for trial in singles.into_iter().chain([wide]) {
                let Some(found) = self.conclude(context, trial, random)? else { continue };
                if !self.learned.effort.is_traced || has_ties || is_single(&found.1.form) {
                    return Ok(Some(found));
                }
                // Over the rationals, each bit of the form costs one in every number for each point.
                let separates =
                    |form: &Vec<i64>| found.0.resolution.is_separated_by(&self.field, form);
                let Some(form) = small_forms(context, visible).find(separates) else { continue };
                let trial = self.trial(context, generators, form)?;
                return Ok(self.conclude(context, trial, random)?.or(Some(found)));
            }
        }
        for form in forms {
            let trial = self.trial(context, generators, form)?;
            if let Some(found) = self.conclude(context, trial, random)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// The ideal with the equation t = form. `None` if its basis takes too much work.
    fn adjoined(
        &self,
        context: &Context,
        (equations, weights): Generators,
        form: &[i64],
        size: usize,
    ) -> Result<Option<Self>> {
        let behind_t = |m: &Monomial| [0].into_iter().chain(m.iter().copied()).collect();
        let moved = |equation: &Sparse<Number>| {
            Sparse::from_terms(
                &Numbers,
                equation.terms().iter().map(|(m, c)| (behind_t(m), c.clone())),
            )
        };
        let term = |(i, &c): (usize, &i64)| {
            ((0..=form.len()).map(|j| u32::from(i == j)).collect(), Number::from(c))
        };
        let terms = [&-1].into_iter().chain(form).enumerate().map(term);
        let extended = Vec::from_iter(
            equations.iter().map(moved).chain([Sparse::from_terms(&Numbers, terms)]),
        );
        let (weights, is_traced) =
            ([&weights[..1], weights].concat(), self.learned.effort.is_traced);
        let work = WORK_PER_PRODUCT[usize::from(is_traced)] * (size as f64).powi(3);
        match Self::new(context, self.field, &extended, &weights, is_traced, work) {
            Err(Error::Limit { .. }) => Ok(None),
            ideal => ideal.map(Some),
        }
    }

    /// The form may leave out the last variables.
    fn trial(
        &mut self,
        context: &Context,
        generators: Generators,
        mut form: Vec<i64>,
    ) -> Result<FormTrial> {
        let (size, weights) = (self.degree()?, generators.1);
        form.resize(weights.len(), 0);
        let is_worth = size > FEW_SOLUTIONS && !is_single(&form);
        let mut adjoined = match is_worth && weights.iter().all(|w| *w == weights[0]) {
            true => self.adjoined(context, generators, &form, size)?,
            false => None,
        };
        let (pattern, matrix) = match &mut adjoined {
            Some(own) => own.multiplication(context, &[1])?,
            None => self.multiplication(context, &form)?,
        };
        let parametrizer = Parametrizer::new(context, self.field, matrix)?;
        Ok(FormTrial { form, adjoined, pattern, parametrizer })
    }

    /// The matrix of a form in the first variables, with its pattern.
    fn multiplication(
        &mut self,
        context: &Context,
        form: &[i64],
    ) -> Result<(Sparsity, Multiplication<u64>)> {
        let staircase = Staircase::new(&mut self.learned.basis)?;
        let pattern = Sparsity::new(context, &mut self.learned.basis, &staircase, form)?;
        let lanes = LaneField::single(self.field);
        let matrix = pattern.fill(context, &lanes, &self.learned.pool)?;
        Ok((pattern, matrix))
    }

    /// The solutions, if the form of the trial separates them.
    fn conclude(
        &mut self,
        context: &Context,
        mut trial: FormTrial,
        random: &mut Random,
    ) -> Result<Option<(ModularSolutions, FormTrial)>> {
        let FormTrial { form, adjoined, parametrizer, .. } = &mut trial;
        let Some(points) = parametrizer.points(context, random)? else { return Ok(None) };
        let ideal = adjoined.as_mut().unwrap_or(self);
        let other = |form: &[i64]| Ok(ideal.multiplication(context, form)?.1);
        let is_right = parametrizer.confirms(context, &points, other, random)?;
        let solutions = is_right.then(|| solutions(&self.field, form, points));
        Ok(solutions.map(|solutions| (solutions, trial)))
    }
}

fn is_single(form: &[i64]) -> bool {
    form.iter().filter(|&&c| c != 0).count() == 1
}
