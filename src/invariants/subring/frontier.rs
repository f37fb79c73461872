//! The part of a program that has to be rewritten.
//!
//! A step that lies in the subring, and whose operands all do, can be kept as it is. Only the
//! steps that lie in the subring without their operands need work. Rewriting just those keeps h
//! as short as f.

use rustc_hash::FxHashMap;

use crate::arith::Ring;
use crate::context::Context;
use crate::error::Result;
use crate::modular::Sampler;
use crate::program::{Builder, Evaluator, Node, Program, Step};

/// A signed sum of steps of f that lies in the subring and has to be rewritten.
pub(super) struct Piece {
    pub terms: Vec<(Node, bool)>,
    /// The first equation that needs it.
    pub equation: usize,
}

enum StepRole {
    Unused,
    /// Equal to this inner polynomial.
    Inner(usize),
    Kept,
    /// A piece, plus the terms of a sum that lie in the subring by themselves.
    Piece(usize, Vec<(Node, bool)>),
}

pub(super) struct Frontier<'a> {
    f: &'a Program,
    roles: Vec<StepRole>,
    pub pieces: Vec<Piece>,
}

impl<'a> Frontier<'a> {
    /// `inside` tells which steps are known to lie in the subring; the outputs are taken to.
    /// `inner` is the result of [`recognise`].
    pub fn new(f: &'a Program, inside: &[bool], inner: &[Option<usize>]) -> Self {
        let is_monomial = monomial_steps(f);
        let mut needed_by = vec![usize::MAX; f.steps().len()];
        for (equation, output) in f.outputs().iter().enumerate().rev() {
            needed_by[output.index()] = equation;
        }
        let (mut roles, mut pieces) = (Vec::with_capacity(needed_by.len()), Vec::new());
        for (node, step) in f.nodes().rev().map(|node| (node, &f.steps()[node.index()])) {
            let equation = needed_by[node.index()];
            let mut need = |operand: Node| {
                needed_by[operand.index()] = needed_by[operand.index()].min(equation);
            };
            let is_input = matches!(step, Step::Input(_));
            roles.push(if equation == usize::MAX {
                StepRole::Unused
            } else if let Some(index) = inner[node.index()] {
                StepRole::Inner(index)
            } else if !is_input && step.operands().all(|operand| inside[operand.index()]) {
                step.operands().for_each(need);
                StepRole::Kept
            } else {
                // The monomials of an expanded sum stay together, to be read in one go.
                let (kept, terms): (Vec<_>, Vec<_>) = match step {
                    Step::Sum(terms) => terms.iter().copied().partition(|(term, _)| {
                        let index = term.index();
                        let is_constant = matches!(f.steps()[index], Step::Constant(_));
                        inside[index] && (is_constant || !is_monomial[index])
                    }),
                    _ => (Vec::new(), vec![(node, false)]),
                };
                kept.iter().for_each(|(term, _)| need(*term));
                pieces.push(Piece { terms, equation });
                StepRole::Piece(pieces.len() - 1, kept)
            });
        }
        roles.reverse();
        Self { f, roles, pieces }
    }

    /// The inner polynomials that f uses as they are.
    pub fn used_inner(&self) -> impl Iterator<Item = usize> {
        self.roles.iter().filter_map(|role| match role {
            StepRole::Inner(index) => Some(*index),
            _ => None,
        })
    }

    /// The outputs of h, given the nodes of the inner polynomials and of the rewritten pieces.
    pub fn assemble(&self, builder: &Builder, inner: &[Node], pieces: &[Node]) -> Vec<Node> {
        let unused = builder.zero();
        let mut values: Vec<Node> = Vec::with_capacity(self.roles.len());
        for (role, step) in self.roles.iter().zip(self.f.steps()) {
            let value_of = |(term, negated): &(Node, bool)| (&values[term.index()], *negated);
            values.push(match (role, step) {
                (StepRole::Inner(index), _) => inner[*index],
                (StepRole::Piece(index, kept), _) => builder.signed_sum(
                    [(&pieces[*index], false)].into_iter().chain(kept.iter().map(value_of)),
                ),
                (StepRole::Unused, _) | (StepRole::Kept, Step::Input(_)) => unused,
                (StepRole::Kept, Step::Constant(i)) => builder.constant(&self.f.constants()[*i]),
                (StepRole::Kept, Step::Sum(terms)) => {
                    builder.signed_sum(terms.iter().map(value_of))
                }
                (StepRole::Kept, Step::Product(a, b)) => {
                    builder.mul(&values[a.index()], &values[b.index()])
                }
                (StepRole::Kept, Step::Power(base, exponent)) => {
                    builder.pow(&values[base.index()], (*exponent).into())
                }
            });
        }
        self.f.outputs().iter().map(|node| values[node.index()]).collect()
    }
}

/// The program whose outputs are these pieces of f.
pub(super) fn pieces_program<'a>(
    f: &Program,
    pieces: impl IntoIterator<Item = &'a Piece>,
) -> Program {
    Program::build(f.input_count(), |builder, variables| {
        let evaluator = Evaluator::new(f, builder).expect("a builder holds every number");
        let steps = evaluator.run_steps(variables);
        let sum = |piece: &Piece| {
            builder.signed_sum(piece.terms.iter().map(|(t, negated)| (&steps[t.index()], *negated)))
        };
        pieces.into_iter().map(sum).collect()
    })
}

/// Which steps are a constant times a monomial.
pub(super) fn monomial_steps(f: &Program) -> Vec<bool> {
    let mut flags: Vec<bool> = Vec::with_capacity(f.steps().len());
    for step in f.steps() {
        flags
            .push(!matches!(step, Step::Sum(_)) && step.operands().all(|node| flags[node.index()]));
    }
    flags
}

/// For each step of f, the output of g that it equals, if any.
pub(super) fn recognise(
    context: &Context,
    sampler: &Sampler,
    f: &Program,
    g: &Program,
) -> Result<Vec<Option<usize>>> {
    let (on_f, on_g) = (sampler.evaluator(f)?, sampler.evaluator(g)?);
    // Each step meets every output, so one test's confidence is not enough.
    let points = ["recognise", "recognise again"]
        .map(|purpose| sampler.points(context, purpose, f.input_count()));
    let mut fingerprints = (vec![0u64; f.steps().len()], vec![0u64; g.output_count()]);
    let absorb = |prints: &mut [u64], values: Vec<u64>| {
        for (print, value) in prints.iter_mut().zip(values) {
            *print = print.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(value);
        }
    };
    for point in points.iter().flatten() {
        absorb(&mut fingerprints.0, on_f.run_steps(point));
        absorb(&mut fingerprints.1, on_g.run(point));
    }
    let outputs: FxHashMap<u64, usize> = fingerprints.1.into_iter().zip(0..).collect();
    Ok(fingerprints.0.iter().map(|print| outputs.get(print).copied()).collect())
}

/// The steps that are built from constants and recognised steps alone.
pub(super) fn built_from(f: &Program, inner: &[Option<usize>]) -> Vec<bool> {
    let mut inside: Vec<bool> = Vec::with_capacity(inner.len());
    for (step, inner) in f.steps().iter().zip(inner) {
        let is_built =
            !matches!(step, Step::Input(_)) && step.operands().all(|node| inside[node.index()]);
        inside.push(inner.is_some() || is_built);
    }
    inside
}
