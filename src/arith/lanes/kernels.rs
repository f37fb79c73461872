//! The inner loops, written once for every backend.
//!
//! They use plain loops, since a closure would be compiled without the backend's instructions.

use super::backend::{Arithmetic, Kernel};
use super::{LANES, Lanes};

/// Independent sums that hide the latency of a multiply-add.
const BLOCK: usize = 4;

#[inline(always)]
fn product<A: Arithmetic>(arithmetic: A, a: &Lanes, b: &Lanes) -> Lanes {
    arithmetic.finish(arithmetic.accumulate(
        arithmetic.start(&Lanes::ZERO),
        arithmetic.load(a),
        arithmetic.load(b),
    ))
}

/// `total + a·b`.
#[inline(always)]
fn add_dot<A: Arithmetic>(arithmetic: A, mut total: Lanes, a: &[Lanes], b: &[Lanes]) -> Lanes {
    for (a, b) in a.chunks(arithmetic.capacity()).zip(b.chunks(arithmetic.capacity())) {
        let mut sum = arithmetic.start(&total);
        for (a, b) in a.iter().zip(b) {
            sum = arithmetic.accumulate(sum, arithmetic.load(a), arithmetic.load(b));
        }
        total = arithmetic.finish(sum);
    }
    total
}

pub(super) struct Product<'a>(pub &'a Lanes, pub &'a Lanes);

impl Kernel for Product<'_> {
    type Output = Lanes;

    #[inline(always)]
    fn run<A: Arithmetic>(self, arithmetic: A) -> Lanes {
        product(arithmetic, self.0, self.1)
    }
}

pub(super) struct Dot<'a>(pub &'a [Lanes], pub &'a [Lanes]);

impl Kernel for Dot<'_> {
    type Output = Lanes;

    #[inline(always)]
    fn run<A: Arithmetic>(self, arithmetic: A) -> Lanes {
        add_dot(arithmetic, Lanes::ZERO, self.0, self.1)
    }
}

/// Fermat's a^(p−2), which needs no branch on the lane.
pub(super) struct Inverse<'a> {
    pub value: &'a Lanes,
    pub moduli: &'a Lanes,
}

impl Kernel for Inverse<'_> {
    type Output = Lanes;

    #[inline(always)]
    fn run<A: Arithmetic>(self, arithmetic: A) -> Lanes {
        let (mut exponents, mut square, mut power) = (*self.moduli, *self.value, Lanes::ZERO);
        for i in 0..LANES {
            exponents.0[i] -= 2;
            power.0[i] = u64::from(square.0[i] != 0);
        }
        while exponents != Lanes::ZERO {
            let mut factor = square;
            for i in 0..LANES {
                factor.0[i] = if exponents.0[i] & 1 == 1 { square.0[i] } else { 1 };
                exponents.0[i] >>= 1;
            }
            power = product(arithmetic, &power, &factor);
            square = product(arithmetic, &square, &square);
        }
        power
    }
}

pub(super) struct Combine<'a> {
    pub target: &'a mut [Lanes],
    pub scale: &'a Lanes,
    pub weights: &'a [Lanes],
    pub rows: &'a [&'a [Lanes]],
}

impl Combine<'_> {
    #[inline(always)]
    fn columns<A: Arithmetic, const N: usize>(&mut self, arithmetic: A, first: usize) {
        let target = &mut self.target[first..first + N];
        let mut sums = [arithmetic.start(&Lanes::ZERO); N];
        for k in 0..N {
            sums[k] = arithmetic.accumulate(
                sums[k],
                arithmetic.load(self.scale),
                arithmetic.load(&target[k]),
            );
        }
        let mut room = arithmetic.capacity() - 1;
        for (weight, row) in self.weights.iter().zip(self.rows) {
            if room == 0 {
                room = arithmetic.capacity();
                for sum in &mut sums {
                    *sum = arithmetic.start(&arithmetic.finish(*sum));
                }
            }
            room -= 1;
            let (weight, row) = (arithmetic.load(weight), &row[first..first + N]);
            for k in 0..N {
                sums[k] = arithmetic.accumulate(sums[k], weight, arithmetic.load(&row[k]));
            }
        }
        for k in 0..N {
            target[k] = arithmetic.finish(sums[k]);
        }
    }
}

impl Kernel for Combine<'_> {
    type Output = ();

    #[inline(always)]
    fn run<A: Arithmetic>(mut self, arithmetic: A) {
        let blocked = self.target.len() / BLOCK * BLOCK;
        for first in (0..blocked).step_by(BLOCK) {
            self.columns::<A, BLOCK>(arithmetic, first);
        }
        for column in blocked..self.target.len() {
            self.columns::<A, 1>(arithmetic, column);
        }
    }
}

pub(super) struct Multiply<'a> {
    pub rows: &'a [&'a [Lanes]],
    pub vector: &'a [Lanes],
    pub output: &'a mut [Lanes],
}

impl Kernel for Multiply<'_> {
    type Output = ();

    #[inline(always)]
    fn run<A: Arithmetic>(self, arithmetic: A) {
        for (rows, output) in self.rows.chunks(BLOCK).zip(self.output.chunks_mut(BLOCK)) {
            // A short last block repeats its last row.
            let mut block = [rows[rows.len() - 1]; BLOCK];
            block[..rows.len()].copy_from_slice(rows);
            let mut shared = self.vector.len();
            for row in block {
                shared = shared.min(row.len());
            }
            let mut totals = [Lanes::ZERO; BLOCK];
            for first in (0..shared).step_by(arithmetic.capacity()) {
                let range = first..shared.min(first + arithmetic.capacity());
                let (mut sums, mut pieces) = ([arithmetic.start(&Lanes::ZERO); BLOCK], block);
                for k in 0..BLOCK {
                    (sums[k], pieces[k]) = (arithmetic.start(&totals[k]), &block[k][range.clone()]);
                }
                for (i, entry) in self.vector[range].iter().enumerate() {
                    let entry = arithmetic.load(entry);
                    for k in 0..BLOCK {
                        sums[k] =
                            arithmetic.accumulate(sums[k], entry, arithmetic.load(&pieces[k][i]));
                    }
                }
                for k in 0..BLOCK {
                    totals[k] = arithmetic.finish(sums[k]);
                }
            }
            for ((output, row), total) in output.iter_mut().zip(rows).zip(totals) {
                *output = add_dot(arithmetic, total, &row[shared..], &self.vector[shared..]);
            }
        }
    }
}

/// One value for each lane, or one for all of them.
pub(crate) trait Coefficient: Copy + Send + Sync {
    fn lanes(&self) -> Lanes;
}

impl Coefficient for Lanes {
    #[inline(always)]
    fn lanes(&self) -> Lanes {
        *self
    }
}

impl Coefficient for u64 {
    #[inline(always)]
    fn lanes(&self) -> Lanes {
        Lanes([*self; LANES])
    }
}

/// `coefficients[coefficient] · values[source]`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Term {
    pub source: u32,
    pub coefficient: u32,
}

/// For each j in turn, `values[j]` gains the terms in `starts[j]..starts[j + 1]`.
pub(crate) struct Recurrence {
    pub starts: Vec<usize>,
    pub terms: Vec<Term>,
}

pub(super) struct Sweep<'a, C, const N: usize> {
    pub recurrence: &'a Recurrence,
    pub coefficients: &'a [C],
    pub values: &'a mut [[Lanes; N]],
}

impl<C: Coefficient, const N: usize> Kernel for Sweep<'_, C, N> {
    type Output = ();

    #[inline(always)]
    fn run<A: Arithmetic>(self, arithmetic: A) {
        for (j, range) in self.recurrence.starts.windows(2).enumerate() {
            for terms in self.recurrence.terms[range[0]..range[1]].chunks(arithmetic.capacity()) {
                let mut sums = [arithmetic.start(&Lanes::ZERO); N];
                for (sum, value) in sums.iter_mut().zip(&self.values[j]) {
                    *sum = arithmetic.start(value);
                }
                for term in terms {
                    let coefficient =
                        arithmetic.load(&self.coefficients[term.coefficient as usize].lanes());
                    let source = &self.values[term.source as usize];
                    for k in 0..N {
                        sums[k] = arithmetic.accumulate(
                            sums[k],
                            coefficient,
                            arithmetic.load(&source[k]),
                        );
                    }
                }
                for (value, sum) in self.values[j].iter_mut().zip(sums) {
                    *value = arithmetic.finish(sum);
                }
            }
        }
    }
}
