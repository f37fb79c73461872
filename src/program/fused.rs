//! A program laid out so that each sum takes its products in one go.

use std::ops::Range;

use super::{Node, Program, Step};
use crate::arith::Ring;

/// A product that so few sums read is taken by each of them, and not stored.
const MAX_READERS: u8 = 3;

/// Operands are places among the values of the earlier steps.
enum FusedStep {
    Input(usize),
    Constant(usize),
    Sum { terms: Range<usize>, pairs: Range<usize> },
    Product(u32, u32),
    Power(u32, u32),
}

#[derive(Default)]
pub(super) struct FusedProgram {
    steps: Vec<FusedStep>,
    terms: Vec<(u32, bool)>,
    pairs: Vec<(u32, u32, bool)>,
    outputs: Vec<u32>,
}

impl FusedProgram {
    pub fn new(program: &Program) -> Self {
        let (mut fused, readers) = (Self::default(), sum_readers(program));
        let mut places = Vec::with_capacity(program.steps.len());
        let factors = |node: Node| match program.steps[node.index()] {
            Step::Product(a, b) if readers[node.index()] <= MAX_READERS => Some((a, b)),
            _ => None,
        };
        for (node, step) in program.nodes().zip(&program.steps) {
            places.push(fused.steps.len() as u32);
            let place = |node: Node| places[node.index()];
            let step = match *step {
                Step::Product(..) if factors(node).is_some() => continue,
                Step::Product(a, b) => FusedStep::Product(place(a), place(b)),
                Step::Power(base, exponent) => FusedStep::Power(place(base), exponent),
                Step::Input(i) => FusedStep::Input(i),
                Step::Constant(i) => FusedStep::Constant(i),
                Step::Sum(ref all) => {
                    let (terms, pairs) = (fused.terms.len(), fused.pairs.len());
                    for &(term, negated) in all.iter() {
                        match factors(term) {
                            Some((a, b)) => fused.pairs.push((place(a), place(b), negated)),
                            None => fused.terms.push((place(term), negated)),
                        }
                    }
                    FusedStep::Sum {
                        terms: terms..fused.terms.len(),
                        pairs: pairs..fused.pairs.len(),
                    }
                }
            };
            fused.steps.push(step);
        }
        Self { outputs: program.outputs.iter().map(|node| places[node.index()]).collect(), ..fused }
    }

    pub fn run<R: Ring>(
        &self,
        ring: &R,
        constants: &[R::Element],
        point: &[R::Element],
    ) -> Vec<R::Element> {
        let mut values: Vec<R::Element> = Vec::with_capacity(self.steps.len());
        for step in &self.steps {
            let at = |place: u32| &values[place as usize];
            let value = match step {
                FusedStep::Input(i) => point[*i].clone(),
                FusedStep::Constant(i) => constants[*i].clone(),
                FusedStep::Sum { terms, pairs } => ring.signed_products(
                    self.terms[terms.clone()].iter().map(|&(a, negated)| (at(a), negated)),
                    self.pairs[pairs.clone()]
                        .iter()
                        .map(|&(a, b, negated)| (at(a), at(b), negated)),
                ),
                FusedStep::Product(a, b) => ring.mul(at(*a), at(*b)),
                FusedStep::Power(base, exponent) => ring.pow(at(*base), (*exponent).into()),
            };
            values.push(value);
        }
        self.outputs.iter().map(|&place| values[place as usize].clone()).collect()
    }
}

/// How many sums read each step. It is the largest number if anything else does.
fn sum_readers(program: &Program) -> Vec<u8> {
    let mut readers = vec![0u8; program.steps.len()];
    for step in &program.steps {
        let weight = if matches!(step, Step::Sum(_)) { 1 } else { u8::MAX };
        step.operands()
            .for_each(|node| readers[node.index()] = readers[node.index()].saturating_add(weight));
    }
    program.outputs.iter().for_each(|node| readers[node.index()] = u8::MAX);
    readers
}
