//! The one evaluator of programs, for every ring.

use super::fused::FusedProgram;
use super::{Program, Step};
use crate::arith::Ring;

/// A program with its constants mapped into a ring, ready for many points.
pub(crate) struct Evaluator<'a, R: Ring> {
    program: &'a Program,
    ring: &'a R,
    constants: Vec<R::Element>,
    /// The last step that reads each step. Empty if elements own no memory worth freeing.
    last_reader: Vec<usize>,
    /// For rings that gain from it.
    fused: Option<FusedProgram>,
}

impl<'a, R: Ring> Evaluator<'a, R> {
    /// `None` if a constant has no image in the ring.
    pub fn new(program: &'a Program, ring: &'a R) -> Option<Self> {
        let constants = ring.numbers(&program.constants)?;
        let fused = R::FUSES_PRODUCTS.then(|| FusedProgram::new(program));
        let mut last_reader = Vec::new();
        if std::mem::needs_drop::<R::Element>() && fused.is_none() {
            last_reader.resize(program.steps.len(), 0);
            for (reader, step) in program.steps.iter().enumerate() {
                step.operands().for_each(|node| last_reader[node.index()] = reader);
            }
            program.outputs.iter().for_each(|node| last_reader[node.index()] = usize::MAX);
        }
        Some(Self { program, ring, constants, last_reader, fused })
    }

    /// The outputs at `point`.
    pub fn run(&self, point: &[R::Element]) -> Vec<R::Element> {
        match &self.fused {
            Some(fused) if R::FUSES_PRODUCTS => fused.run(self.ring, &self.constants, point),
            _ => self.run_with(point, |base, exponent| self.ring.pow(base, exponent.into())),
        }
    }

    /// The outputs at `point`, with the caller's way to take powers.
    pub fn run_with(
        &self,
        point: &[R::Element],
        power: impl Fn(&R::Element, u32) -> R::Element,
    ) -> Vec<R::Element> {
        let mut values = Vec::with_capacity(self.program.steps.len());
        let zero = self.ring.zero();
        for (reader, step) in self.program.steps.iter().enumerate() {
            values.push(match step {
                Step::Power(base, exponent) => power(&values[base.index()], *exponent),
                _ => self.apply(step, point, &values),
            });
            if std::mem::needs_drop::<R::Element>() && !R::FUSES_PRODUCTS {
                for node in step.operands().filter(|node| self.last_reader[node.index()] == reader)
                {
                    values[node.index()] = zero.clone();
                }
            }
        }
        self.program.outputs.iter().map(|node| values[node.index()].clone()).collect()
    }

    /// The value of every step at `point`.
    pub fn run_steps(&self, point: &[R::Element]) -> Vec<R::Element> {
        let mut values = Vec::with_capacity(self.program.steps.len());
        for step in &self.program.steps {
            values.push(self.apply(step, point, &values));
        }
        values
    }

    /// The value of every step, where that of an input comes from those of the steps before it.
    pub fn run_lazily<E>(
        &self,
        mut input: impl FnMut(usize, &[R::Element]) -> Result<R::Element, E>,
    ) -> Result<Vec<R::Element>, E> {
        let mut values = Vec::with_capacity(self.program.steps.len());
        for step in &self.program.steps {
            values.push(match step {
                Step::Input(index) => input(*index, &values)?,
                _ => self.apply(step, &[], &values),
            });
        }
        Ok(values)
    }

    #[inline]
    fn apply(&self, step: &Step, point: &[R::Element], values: &[R::Element]) -> R::Element {
        match step {
            Step::Input(i) => point[*i].clone(),
            Step::Constant(i) => self.constants[*i].clone(),
            Step::Sum(terms) => self
                .ring
                .signed_sum(terms.iter().map(|(node, negated)| (&values[node.index()], *negated))),
            Step::Product(a, b) => self.ring.mul(&values[a.index()], &values[b.index()]),
            Step::Power(base, exponent) => self.ring.pow(&values[base.index()], (*exponent).into()),
        }
    }
}
