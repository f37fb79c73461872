//! Builds programs, sharing repeated steps and folding constants.

use std::cell::RefCell;
use std::collections::BTreeMap;

use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

use super::{Node, Program, Step};
use crate::arith::{Irrational, Number, Numbers, Ring, Sparse};

/// A growing list of steps.
///
/// It is a ring whose elements are nodes, so any division-free algorithm written for rings
/// records itself as a program. All constants must be compatible.
#[derive(Default)]
pub(crate) struct Builder(RefCell<Tables>);

#[derive(Default)]
struct Tables {
    steps: Vec<Step>,
    constants: Vec<Number>,
    known_steps: FxHashMap<Step, Node>,
    known_constants: FxHashMap<Number, Node>,
}

impl Builder {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn input(&self, index: usize) -> Node {
        self.push(Step::Input(index))
    }

    pub fn constant(&self, value: &Number) -> Node {
        let Tables { steps, constants, known_constants, .. } = &mut *self.0.borrow_mut();
        if let Some(&node) = known_constants.get(value) {
            return node;
        }
        let node = Node(steps.len() as u32);
        steps.push(Step::Constant(constants.len()));
        constants.push(value.clone());
        known_constants.insert(value.clone(), node);
        node
    }

    /// The node's value, if it is a constant.
    pub fn as_constant(&self, node: Node) -> Option<Number> {
        let tables = self.0.borrow();
        match tables.steps[node.index()] {
            Step::Constant(index) => Some(tables.constants[index].clone()),
            _ => None,
        }
    }

    /// The number of steps so far.
    pub fn len(&self) -> usize {
        self.0.borrow().steps.len()
    }

    pub fn step(&self, node: Node) -> Step {
        self.0.borrow().steps[node.index()].clone()
    }

    /// The constant term and the nonzero coefficient of each input, if the node is written as a
    /// linear polynomial with short coefficients. They come in `field`, which must hold them.
    pub fn as_linear(
        &self,
        node: Node,
        field: Option<Irrational>,
    ) -> Option<(Number, Vec<(usize, Number)>)> {
        const MAX_BITS: u64 = 1 << 12;
        let value = |node| self.as_constant(node).map(|c| c.in_tower(field));
        let mut pending = BTreeMap::from([(node, Number::one())]);
        let (mut constant, mut terms) = (Number::zero(), Vec::new());
        while let Some((node, scale)) = pending.pop_last() {
            (scale.bits() <= MAX_BITS).then_some(())?;
            let mut pass = |to, share| *pending.entry(to).or_insert_with(Number::zero) += share;
            match self.step(node) {
                _ if scale.is_zero() => {}
                Step::Input(input) => terms.push((input, scale)),
                Step::Constant(_) => constant += scale * value(node)?,
                Step::Sum(all) => {
                    all.iter().for_each(|&(to, negated)| {
                        pass(to, if negated { -&scale } else { scale.clone() })
                    });
                }
                Step::Product(a, b) => match value(a) {
                    Some(factor) => pass(b, scale * factor),
                    None => pass(a, scale * value(b)?),
                },
                Step::Power(..) => return None,
            }
        }
        terms.sort_by_key(|term| term.0);
        Some((constant, terms))
    }

    /// The inputs with an operand that the outputs need, also through those operands, the last first.
    pub(super) fn composite_inputs(
        &self,
        outputs: &[Node],
        operand: impl Fn(usize) -> Option<Node>,
    ) -> Vec<usize> {
        let (steps, mut inputs) = (&self.0.borrow().steps, Vec::new());
        let mut needed = vec![false; steps.len()];
        outputs.iter().for_each(|node| needed[node.index()] = true);
        for (index, step) in steps.iter().enumerate().rev() {
            if needed[index] {
                step.operands().for_each(|node| needed[node.index()] = true);
                if let Step::Input(input) = *step
                    && let Some(node) = operand(input)
                {
                    needed[node.index()] = true;
                    inputs.push(input);
                }
            }
        }
        inputs
    }

    /// The outputs of `program` at `arguments`.
    pub fn call(&self, program: &Program, arguments: &[Node]) -> Vec<Node> {
        program.run(self, arguments).expect("a builder holds every number")
    }

    /// Σ coefficient·variable.
    pub fn linear_form(&self, coefficients: &[Number], variables: &[Node]) -> Node {
        self.dot(&coefficients.iter().map(|c| self.constant(c)).collect::<Vec<_>>(), variables)
    }

    /// The polynomial with these coefficients, constant term first, at t.
    pub fn polynomial(&self, coefficients: &[Number], t: &Node) -> Node {
        self.horner(&coefficients.iter().map(|c| self.constant(c)).collect::<Vec<_>>(), t)
    }

    pub fn expanded(&self, polynomial: &Sparse<Number>, variables: &[Node]) -> Node {
        let (coefficients, monomials): (Vec<_>, Vec<_>) = (polynomial.terms().iter())
            .map(|(exponents, coefficient)| {
                let factors = variables.iter().zip(exponents).filter(|(_, e)| **e > 0);
                let powers = factors.map(|(x, &e)| self.pow(x, e.into()));
                let coefficient = self.constant(coefficient);
                (coefficient, powers.reduce(|a, b| self.mul(&a, &b)).unwrap_or_else(|| self.one()))
            })
            .unzip();
        self.dot(&coefficients, &monomials)
    }

    /// The program of `outputs`, without the steps that they do not need.
    pub fn program(&self, inputs: usize, outputs: &[Node]) -> Program {
        let tables = self.0.borrow();
        extract(inputs, &tables.constants, &tables.steps, outputs)
    }

    fn push(&self, step: Step) -> Node {
        let Tables { steps, known_steps, .. } = &mut *self.0.borrow_mut();
        *known_steps.entry(step).or_insert_with_key(|step| {
            steps.push(step.clone());
            Node(steps.len() as u32 - 1)
        })
    }
}

impl Ring for Builder {
    type Element = Node;

    fn integer(&self, value: i64) -> Node {
        self.constant(&value.into())
    }

    fn number(&self, value: &Number) -> Option<Node> {
        Some(self.constant(value))
    }

    fn add(&self, a: &Node, b: &Node) -> Node {
        self.signed_sum([(a, false), (b, false)].into_iter())
    }

    fn sub(&self, a: &Node, b: &Node) -> Node {
        self.signed_sum([(a, false), (b, true)].into_iter())
    }

    fn mul(&self, a: &Node, b: &Node) -> Node {
        match (self.as_constant(*a), self.as_constant(*b), a, b) {
            (Some(a), Some(b), ..) => self.constant(&(a * b)),
            (Some(c), _, zero, _) | (_, Some(c), _, zero) if c.is_zero() => *zero,
            (Some(c), _, _, other) | (_, Some(c), other, _) if c.is_one() => *other,
            _ => self.push(Step::Product(*a.min(b), *a.max(b))),
        }
    }

    fn pow(&self, base: &Node, exponent: u64) -> Node {
        match (self.as_constant(*base), exponent) {
            (_, 0) => self.one(),
            (_, 1) => *base,
            (Some(value), _) => self.constant(&Numbers.pow(&value, exponent)),
            (None, _) => {
                self.push(Step::Power(*base, exponent.try_into().expect("exponents are limited")))
            }
        }
    }

    fn signed_sum<'a>(&self, terms: impl Iterator<Item = (&'a Node, bool)>) -> Node {
        let (mut constant, mut kept) = (Number::zero(), Vec::new());
        for (&node, negated) in terms {
            match self.as_constant(node) {
                Some(value) if negated => constant -= value,
                Some(value) => constant += value,
                None => kept.push((node, negated)),
            }
        }
        if kept.is_empty() || !constant.is_zero() {
            kept.push((self.constant(&constant), false));
        }
        match kept[..] {
            [(node, false)] => node,
            _ => self.push(Step::Sum(kept.into())),
        }
    }
}

/// The program of those `steps` that `outputs` need.
pub(super) fn extract(
    inputs: usize,
    constants: &[Number],
    steps: &[Step],
    outputs: &[Node],
) -> Program {
    let mut needed = vec![false; steps.len()];
    outputs.iter().for_each(|node| needed[node.index()] = true);
    for (index, step) in steps.iter().enumerate().rev() {
        if needed[index] {
            step.operands().for_each(|node| needed[node.index()] = true);
        }
    }
    let mut program =
        Program { inputs, constants: Vec::new(), steps: Vec::new(), outputs: Vec::new() };
    let mut moved = vec![Node(0); steps.len()];
    for (index, step) in steps.iter().enumerate().filter(|(index, _)| needed[*index]) {
        moved[index] = Node(program.steps.len() as u32);
        program.steps.push(match step {
            Step::Input(i) => Step::Input(*i),
            Step::Constant(i) => {
                program.constants.push(constants[*i].clone());
                Step::Constant(program.constants.len() - 1)
            }
            Step::Sum(terms) => Step::Sum(
                terms.iter().map(|(node, negated)| (moved[node.index()], *negated)).collect(),
            ),
            Step::Product(a, b) => Step::Product(moved[a.index()], moved[b.index()]),
            Step::Power(base, exponent) => Step::Power(moved[base.index()], *exponent),
        });
    }
    program.outputs = outputs.iter().map(|node| moved[node.index()]).collect();
    program
}
