//! The inner loops, written once for every backend.
//!
//! They use plain loops, since a closure would be compiled without the backend's instructions.
#![expect(clippy::needless_range_loop, reason = "`zip` may stay a call into another codegen unit")]

use super::Lanes;
use super::backend::{Arithmetic, Kernel};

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
pub(super) use in_blocks_of;

/// A stored operand.
pub(super) trait Coefficient {
    fn load<A: Arithmetic>(&self, arithmetic: A) -> A::Operand;
}

impl Coefficient for Lanes {
    #[inline(always)]
    fn load<A: Arithmetic>(&self, arithmetic: A) -> A::Operand {
        arithmetic.load(self)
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
        let (a, b) = (arithmetic.load(self.0), arithmetic.load(self.1));
        arithmetic.finish(arithmetic.accumulate(arithmetic.start(&Lanes::ZERO), a, b))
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

pub(super) struct Multiply<'a> {
    pub rows: &'a [&'a [Encoded]],
    pub vector: &'a [Encoded],
    pub output: &'a mut [Lanes],
}

impl Multiply<'_> {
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

impl Kernel for Multiply<'_> {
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
