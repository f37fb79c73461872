//! The inner loops, written once for every backend.
//!
//! They use plain loops, since a closure would be compiled without the backend's instructions.
#![expect(clippy::needless_range_loop, reason = "`zip` may stay a call into another codegen unit")]

use super::backend::{Arithmetic, Kernel};
use super::{LANES, Lanes};

/// Calls a method whose block size is a constant parameter, which a trait's constant cannot be.
macro_rules! in_blocks_of {
    ($size:expr, $kernel:ident.$method:ident($($argument:expr),*)) => {
        match const { $size } {
            1 => $kernel.$method::<_, 1>($($argument),*),
            2 => $kernel.$method::<_, 2>($($argument),*),
            _ => $kernel.$method::<_, 4>($($argument),*),
        }
    };
}

/// A stored operand.
pub(crate) trait Coefficient: Copy + Send + Sync {
    fn load<A: Arithmetic>(&self, arithmetic: A) -> A::Operand;
}

impl Coefficient for Lanes {
    #[inline(always)]
    fn load<A: Arithmetic>(&self, arithmetic: A) -> A::Operand {
        arithmetic.load(self)
    }
}

/// The same value in every lane.
impl Coefficient for u64 {
    #[inline(always)]
    fn load<A: Arithmetic>(&self, arithmetic: A) -> A::Operand {
        arithmetic.load(&Lanes([*self; LANES]))
    }
}

/// Lanes in the form that one backend multiplies, for operands that are read many times.
#[derive(Clone, Copy)]
pub(crate) struct Encoded(Lanes);

impl Coefficient for Encoded {
    #[inline(always)]
    fn load<A: Arithmetic>(&self, arithmetic: A) -> A::Operand {
        arithmetic.load_encoded(&self.0)
    }
}

pub(super) struct Encode<'a>(pub &'a [Lanes]);

impl Kernel for Encode<'_> {
    type Output = Vec<Encoded>;

    #[inline(always)]
    fn run<A: Arithmetic>(self, arithmetic: A) -> Vec<Encoded> {
        let mut encoded = Vec::with_capacity(self.0.len());
        for value in self.0 {
            encoded.push(Encoded(arithmetic.encode(value)));
        }
        encoded
    }
}

#[inline(always)]
fn product<A: Arithmetic>(arithmetic: A, a: &Lanes, b: &Lanes) -> Lanes {
    let (zero, a, b) = (arithmetic.start(&Lanes::ZERO), arithmetic.load(a), arithmetic.load(b));
    arithmetic.finish(arithmetic.accumulate(zero, a, b))
}

/// `total + a·b`.
#[inline(always)]
fn add_dot<A: Arithmetic, C: Coefficient>(
    arithmetic: A,
    mut total: Lanes,
    a: &[C],
    b: &[C],
) -> Lanes {
    for (a, b) in a.chunks(arithmetic.capacity()).zip(b.chunks(arithmetic.capacity())) {
        let mut sum = arithmetic.start(&total);
        for (a, b) in a.iter().zip(b) {
            sum = arithmetic.accumulate(sum, a.load(arithmetic), b.load(arithmetic));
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
pub(super) struct Reciprocal<'a> {
    pub value: &'a Lanes,
    pub moduli: &'a Lanes,
}

impl Kernel for Reciprocal<'_> {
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
            let (scale, entry) = (arithmetic.load(self.scale), arithmetic.load(&target[k]));
            sums[k] = arithmetic.accumulate(sums[k], scale, entry);
        }
        let mut room = arithmetic.capacity() - 1;
        for (j, weight) in self.weights.iter().enumerate() {
            if room == 0 {
                room = arithmetic.capacity();
                for sum in &mut sums {
                    *sum = arithmetic.start(&arithmetic.finish(*sum));
                }
            }
            room -= 1;
            let (weight, row) = (arithmetic.load(weight), &self.rows[j][first..first + N]);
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
        let blocked = self.target.len() / A::BLOCK * A::BLOCK;
        for first in (0..blocked).step_by(A::BLOCK) {
            in_blocks_of!(A::BLOCK, self.columns(arithmetic, first));
        }
        for column in blocked..self.target.len() {
            self.columns::<A, 1>(arithmetic, column);
        }
    }
}

pub(super) struct Multiply<'a, C> {
    pub rows: &'a [&'a [C]],
    pub vector: &'a [C],
    pub output: &'a mut [Lanes],
}

impl<C: Coefficient> Multiply<'_, C> {
    #[inline(always)]
    fn products<A: Arithmetic, const N: usize>(&mut self, arithmetic: A, first: usize) {
        let rows = &self.rows[first..first + N];
        let (mut shared, mut longest) = (self.vector.len(), 0);
        for row in rows {
            (shared, longest) = (shared.min(row.len()), longest.max(row.len()));
        }
        if longest > arithmetic.capacity() {
            for (output, row) in self.output[first..].iter_mut().zip(rows) {
                *output = add_dot(arithmetic, Lanes::ZERO, row, self.vector);
            }
            return;
        }
        let (mut sums, mut heads) = ([arithmetic.start(&Lanes::ZERO); N], [self.vector; N]);
        for k in 0..N {
            heads[k] = &rows[k][..shared];
        }
        for (i, entry) in self.vector[..shared].iter().enumerate() {
            let entry = entry.load(arithmetic);
            for k in 0..N {
                sums[k] = arithmetic.accumulate(sums[k], entry, heads[k][i].load(arithmetic));
            }
        }
        for k in 0..N {
            for i in shared..rows[k].len().min(self.vector.len()) {
                let (a, b) = (rows[k][i].load(arithmetic), self.vector[i].load(arithmetic));
                sums[k] = arithmetic.accumulate(sums[k], a, b);
            }
            self.output[first + k] = arithmetic.finish(sums[k]);
        }
    }
}

impl<C: Coefficient> Kernel for Multiply<'_, C> {
    type Output = ();

    #[inline(always)]
    fn run<A: Arithmetic>(mut self, arithmetic: A) {
        let blocked = self.rows.len() / A::BLOCK * A::BLOCK;
        for first in (0..blocked).step_by(A::BLOCK) {
            in_blocks_of!(A::BLOCK, self.products(arithmetic, first));
        }
        for row in blocked..self.rows.len() {
            self.products::<A, 1>(arithmetic, row);
        }
    }
}

/// `coefficients[coefficient] · values[source]`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Term {
    pub source: u32,
    pub coefficient: u32,
}

/// For each j in turn, `values[j]` gains the terms in `starts[j]..starts[j + 1]`, whose sources
/// ascend.
pub(crate) struct Recurrence {
    pub starts: Vec<usize>,
    pub terms: Vec<Term>,
}

pub(super) struct Sweep<'a, C, const N: usize> {
    pub recurrence: &'a Recurrence,
    pub coefficients: &'a [C],
    pub values: &'a mut [[Lanes; N]],
    pub first: u32,
}

impl<C: Coefficient, const N: usize> Sweep<'_, C, N> {
    /// Adds the terms to the values `first..first + M` of entry j, whose sources are encoded.
    #[inline(always)]
    fn add<A: Arithmetic, const M: usize>(
        &mut self,
        arithmetic: A,
        terms: &[Term],
        j: usize,
        first: usize,
    ) {
        let mut sums = [arithmetic.start(&Lanes::ZERO); M];
        for k in 0..M {
            sums[k] = arithmetic.start(&self.values[j][first + k]);
        }
        for term in terms {
            let coefficient = self.coefficients[term.coefficient as usize].load(arithmetic);
            let source = &self.values[term.source as usize][first..first + M];
            for k in 0..M {
                let source = arithmetic.load_encoded(&source[k]);
                sums[k] = arithmetic.accumulate(sums[k], coefficient, source);
            }
        }
        for k in 0..M {
            self.values[j][first + k] = arithmetic.finish(sums[k]);
        }
    }
}

impl<C: Coefficient, const N: usize> Kernel for Sweep<'_, C, N> {
    type Output = ();

    #[inline(always)]
    fn run<A: Arithmetic>(mut self, arithmetic: A) {
        let Recurrence { starts, terms } = self.recurrence;
        for (j, range) in starts.windows(2).enumerate().skip(self.first as usize) {
            let terms = &terms[range[0]..range[1]];
            let idle = terms.partition_point(|term| term.source < self.first);
            for terms in terms[idle..].chunks(arithmetic.capacity()) {
                for first in (0..N).step_by(A::BLOCK) {
                    in_blocks_of!(
                        if N < A::BLOCK { N } else { A::BLOCK },
                        self.add(arithmetic, terms, j, first)
                    );
                }
            }
            for value in &mut self.values[j] {
                *value = arithmetic.encode(value);
            }
        }
        for value in self.values[self.first as usize..].as_flattened_mut() {
            *value = arithmetic.decode(value);
        }
    }
}
