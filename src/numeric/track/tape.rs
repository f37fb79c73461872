//! A program compiled for vectors of floats.
//!
//! Sums with constant coefficients become the rows of small matrices. Rows that read the same
//! values, as the equations of a dense system do, share one pass over them.

use std::collections::BTreeMap;

use pulp::Simd;

use crate::arith::Ring;
use crate::numeric::ball::{Ball, Balls};
use crate::numeric::words::{Entry, WordVectors};
use crate::program::{Node, Program, Step};

/// Their sums fit the sixteen registers of AVX2.
const MAX_ROWS: usize = 6;
/// The slot that holds the number 1. The variables follow it.
const ONE: u32 = 0;

/// Each result goes to the next free slot.
enum Instruction {
    /// The imaginary unit.
    Unit,
    Product(u32, u32),
    Sum(u32, u32),
    Difference(u32, u32),
    /// The next `columns` operands, times the next matrix of coefficients.
    Matrix {
        rows: u32,
        columns: u32,
    },
}

#[derive(Default)]
pub(super) struct Tape {
    pub inputs: usize,
    pub slots: usize,
    pub outputs: Vec<u32>,
    instructions: Vec<Instruction>,
    operands: Vec<u32>,
    /// The high and the low words, column by column.
    coefficients: [Vec<f64>; 2],
}

impl Tape {
    pub fn new(program: &Program) -> Self {
        let (ring, inputs) = (Balls::new(128), program.input_count());
        let mut compiler = Compiler {
            ring,
            tape: Self { inputs, slots: inputs + 1, ..Self::default() },
            terms: Vec::with_capacity(program.steps().len()),
            slots: vec![None; program.steps().len()],
            pending: Vec::new(),
        };
        let constants = ring.numbers(program.constants()).expect("balls hold every number");
        for (node, step) in program.nodes().zip(program.steps()) {
            compiler.add(node, step, &constants);
        }
        let outputs = program.outputs().iter().map(|&node| compiler.slot(node)).collect();
        Self { outputs, ..compiler.tape }
    }

    /// Fills the slots after those of 1 and the variables.
    #[inline(always)]
    pub fn run<S: Simd, const N: usize>(
        &self,
        words: WordVectors<S, N>,
        slots: &mut [Entry<S, N>],
    ) {
        let (mut free, mut operands) = (self.inputs + 1, &self.operands[..]);
        let (mut high, mut low) = (&self.coefficients[0][..], &self.coefficients[1][..]);
        for instruction in &self.instructions {
            slots[free] = match *instruction {
                Instruction::Unit => [slots[ONE as usize][1], slots[ONE as usize][0]],
                Instruction::Product(a, b) => words.mul(slots[a as usize], slots[b as usize]),
                Instruction::Sum(a, b) => words.add(slots[a as usize], slots[b as usize]),
                Instruction::Difference(a, b) => words.sub(slots[a as usize], slots[b as usize]),
                Instruction::Matrix { rows, columns } => {
                    let (rows, columns) = (rows as usize, columns as usize);
                    let (known, results) = slots.split_at_mut(free);
                    let matrix = SharedPass { operands: &operands[..columns], high, low };
                    match rows {
                        1 => matrix.apply::<S, N, 1>(words, known, results),
                        2 => matrix.apply::<S, N, 2>(words, known, results),
                        3 => matrix.apply::<S, N, 3>(words, known, results),
                        4 => matrix.apply::<S, N, 4>(words, known, results),
                        5 => matrix.apply::<S, N, 5>(words, known, results),
                        _ => matrix.apply::<S, N, MAX_ROWS>(words, known, results),
                    }
                    (high, low) = (&high[rows * columns..], &low[rows * columns..]);
                    (free, operands) = (free + rows, &operands[columns..]);
                    continue;
                }
            };
            free += 1;
        }
    }
}

struct SharedPass<'a> {
    operands: &'a [u32],
    high: &'a [f64],
    low: &'a [f64],
}

impl SharedPass<'_> {
    #[inline(always)]
    fn apply<S: Simd, const N: usize, const ROWS: usize>(
        &self,
        words: WordVectors<S, N>,
        known: &[Entry<S, N>],
        results: &mut [Entry<S, N>],
    ) {
        let columns = self.operands.len();
        let high = &self.high.as_chunks::<ROWS>().0[..columns];
        let low = &self.low.as_chunks::<ROWS>().0[..columns];
        let mut sums = [words.zero(); ROWS];
        for k in 0..columns {
            let operand = known[self.operands[k] as usize];
            for row in 0..ROWS {
                sums[row] =
                    words.scale_add(words.splat(high[k][row], low[k][row]), operand, sums[row]);
            }
        }
        *results.first_chunk_mut().expect("each row has a slot") = sums;
    }
}

/// A constant times a step. Without a step it is the constant, and without that the step.
#[derive(Clone)]
struct Multiple {
    factor: Option<Ball>,
    of: Option<Node>,
}

/// The coefficient of each slot in a sum.
type SlotSum = BTreeMap<u32, Ball>;

struct Compiler {
    ring: Balls,
    tape: Tape,
    /// Each step so far, with constant factors pulled out.
    terms: Vec<Multiple>,
    slots: Vec<Option<u32>>,
    /// Sums that wait for others to share their matrix.
    pending: Vec<(Node, SlotSum)>,
}

impl Compiler {
    fn add(&mut self, node: Node, step: &Step, constants: &[Ball]) {
        let mut term = Multiple { factor: None, of: Some(node) };
        match step {
            Step::Input(i) => self.slots[node.index()] = Some(*i as u32 + 1),
            // The matrices are real, so any other constant gets a slot.
            Step::Constant(i) if !constants[*i].is_real() => {
                let unit = self.emit(Instruction::Unit, 1);
                let row = SlotSum::from([(ONE, constants[*i].re()), (unit, constants[*i].im())]);
                self.slots[node.index()] = Some(self.emit_matrix(&[&row]));
            }
            Step::Constant(i) => term = Multiple { factor: Some(constants[*i].clone()), of: None },
            Step::Sum(terms) => self.add_sum(node, terms),
            Step::Product(a, b) => {
                let (a, b) = (self.terms[a.index()].clone(), self.terms[b.index()].clone());
                term.factor =
                    a.factor.into_iter().chain(b.factor).reduce(|a, b| self.ring.mul(&a, &b));
                match (a.of, b.of) {
                    (Some(a), Some(b)) => {
                        let product = Instruction::Product(self.own_slot(a), self.own_slot(b));
                        self.slots[node.index()] = Some(self.emit(product, 1));
                    }
                    (a, b) => term.of = a.or(b),
                }
            }
            Step::Power(base, exponent) => {
                let base = self.slot(*base);
                let mut power = base;
                for bit in (0..exponent.ilog2()).rev() {
                    power = self.emit(Instruction::Product(power, power), 1);
                    if exponent >> bit & 1 == 1 {
                        power = self.emit(Instruction::Product(power, base), 1);
                    }
                }
                self.slots[node.index()] = Some(power);
            }
        }
        self.terms.push(term);
    }

    fn add_sum(&mut self, node: Node, terms: &[(Node, bool)]) {
        if let &[(a, false), (b, negated)] = terms
            && [a, b].iter().all(|term| self.terms[term.index()].factor.is_none())
        {
            let combine = if negated { Instruction::Difference } else { Instruction::Sum };
            let instruction = combine(self.slot(a), self.slot(b));
            self.slots[node.index()] = Some(self.emit(instruction, 1));
            return;
        }
        let row = self.row(terms);
        // A shared pass must not spend more than a quarter of its work on zeros.
        let mut columns =
            Vec::from_iter(self.pending.iter().flat_map(|row| row.1.keys()).chain(row.keys()));
        let entries = columns.len();
        columns.sort_unstable();
        columns.dedup();
        if self.pending.len() == MAX_ROWS
            || 3 * columns.len() * (self.pending.len() + 1) > 4 * entries
        {
            self.flush();
        }
        self.pending.push((node, row));
    }

    fn row(&mut self, terms: &[(Node, bool)]) -> SlotSum {
        let mut row = SlotSum::new();
        for &(term, negated) in terms {
            let Multiple { factor, of } = self.terms[term.index()].clone();
            let factor = factor.unwrap_or_else(|| self.ring.one());
            let factor = if negated { factor.negated() } else { factor };
            let slot = of.map_or(ONE, |node| self.own_slot(node));
            row.entry(slot).and_modify(|sum| *sum = self.ring.add(sum, &factor)).or_insert(factor);
        }
        row
    }

    /// The slot with the value of a step.
    fn slot(&mut self, node: Node) -> u32 {
        match self.terms[node.index()] {
            Multiple { factor: None, of: Some(node) } => self.own_slot(node),
            _ => {
                let row = self.row(&[(node, false)]);
                self.emit_matrix(&[&row])
            }
        }
    }

    /// The slot with the value of a step, without its constant factor.
    fn own_slot(&mut self, node: Node) -> u32 {
        if self.slots[node.index()].is_none() {
            self.flush();
        }
        self.slots[node.index()].expect("an earlier step has a slot or is pending")
    }

    fn flush(&mut self) {
        let pending = std::mem::take(&mut self.pending);
        if !pending.is_empty() {
            let first = self.emit_matrix(&Vec::from_iter(pending.iter().map(|(_, row)| row)));
            pending
                .iter()
                .zip(first..)
                .for_each(|((node, _), k)| self.slots[node.index()] = Some(k));
        }
    }

    fn emit_matrix(&mut self, rows: &[&SlotSum]) -> u32 {
        let mut columns: Vec<u32> = rows.iter().flat_map(|row| row.keys().copied()).collect();
        columns.sort_unstable();
        columns.dedup();
        for entry in columns.iter().flat_map(|slot| rows.iter().map(|row| row.get(slot))) {
            let [high, low] = entry.map(Ball::to_pair).unwrap_or_default();
            self.tape.coefficients[0].push(high.re);
            self.tape.coefficients[1].push(low.re);
        }
        self.tape.operands.extend(&columns);
        self.emit(
            Instruction::Matrix { rows: rows.len() as u32, columns: columns.len() as u32 },
            rows.len(),
        )
    }

    /// Gives the slot of the first result.
    fn emit(&mut self, instruction: Instruction, results: usize) -> u32 {
        self.tape.instructions.push(instruction);
        self.tape.slots += results;
        (self.tape.slots - results) as u32
    }
}
