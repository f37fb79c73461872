//! Newton's step on as many paths as a vector has lanes.

use num_complex::Complex64;
use pulp::{Simd, WithSimd};

use super::control::Probe;
use super::tape::Tape;
use super::words::{Entry, Words};
use super::{Arc, Workspace};
use crate::arith::Ring;
use crate::numeric::ball::{Ball, Balls};

/// A workspace for numbers of `N` words, on the first of the kernels that the processor has.
pub(super) fn workspace<'a, const N: usize>(
    tape: &'a Tape,
    kernels: &[&str],
) -> Box<dyn Workspace + 'a> {
    let named = |name: &&str| match *name {
        #[cfg(target_arch = "x86_64")]
        "avx512" => Some(VectorWorkspace::<_, N>::boxed(pulp::x86::V4::try_new()?, tape)),
        #[cfg(target_arch = "x86_64")]
        "avx2" => Some(VectorWorkspace::<_, N>::boxed(pulp::x86::V3::try_new()?, tape)),
        #[cfg(target_arch = "aarch64")]
        "neon" => Some(VectorWorkspace::<_, N>::boxed(pulp::aarch64::Neon::try_new()?, tape)),
        _ => None,
    };
    let portable = || VectorWorkspace::<_, N>::boxed(pulp::Scalar::new(), tape);
    kernels.iter().find_map(named).unwrap_or_else(portable)
}

/// What the lanes hold for one variable, and for the equation of the same number.
#[derive(Clone, Copy)]
struct Column<S: Simd, const N: usize> {
    point: Entry<S, N>,
    shift: Entry<S, N>,
    offset: Entry<S, N>,
    from: Entry<S, N>,
    to: Entry<S, N>,
    /// The size that a change of the variable is compared with.
    scale: S::f64s,
}

struct VectorWorkspace<'a, S: Simd, const N: usize> {
    words: Words<S, N>,
    tape: &'a Tape,
    columns: Vec<Column<S, N>>,
    /// `done` and `left`, as the two parts of a complex number.
    position: Entry<S, N>,
    twist: Entry<S, N>,
    slots: Vec<Entry<S, N>>,
    /// The rows of the Jacobian, each followed by the homotopy and its derivative by `done`.
    matrix: Vec<Entry<S, N>>,
}

impl<'a, S: Simd, const N: usize> VectorWorkspace<'a, S, N> {
    fn boxed(simd: S, tape: &'a Tape) -> Box<dyn Workspace + 'a> {
        let (words, n) = (Words(simd), tape.inputs);
        let zero = words.zero();
        let column = Column {
            point: zero,
            shift: zero,
            offset: zero,
            from: zero,
            to: zero,
            scale: zero[0][0],
        };
        let mut slots = vec![zero; tape.slots];
        slots[0][0] = words.splat(1.0, 0.0);
        let (columns, matrix) = (vec![column; n], vec![zero; n * (n + 2)]);
        Box::new(Self { words, tape, columns, position: zero, twist: zero, slots, matrix })
    }

    #[inline(always)]
    fn evaluate(&mut self) {
        let (words, simd) = (self.words, self.words.0);
        for j in 0..self.columns.len() {
            let column = &mut self.columns[j];
            column.point = words.add(column.point, column.shift);
            column.scale = simd.add_f64s(words.size(column.point), simd.splat_f64s(1.0));
            self.slots[j + 1] = words.add(column.point, column.offset);
        }
        self.tape.run(words, &mut self.slots);
    }

    /// Fills the matrix, with its rows scaled to one size so that pivots can be compared.
    #[inline(always)]
    fn assemble(&mut self) {
        let (words, simd, n) = (self.words, self.words.0, self.columns.len());
        let (slots, (values, rest)) = (&self.slots, self.tape.outputs.split_at(n));
        let (jacobian, powers) = rest.split_at(n * n);
        let (done, of_start) = (self.position[0], words.scale(self.position[1], self.twist));
        let of_both = words.add(of_start, [done, words.splat(0.0, 0.0)]);
        for i in 0..n {
            let row = &mut self.matrix[i * (n + 2)..][..n + 2];
            let (gradient, mut start) = (&jacobian[i * n..][..n], slots[values[i] as usize]);
            let end = words.sub(start, self.columns[i].to);
            if powers.is_empty() {
                for j in 0..n {
                    row[j] = words.mul(of_both, slots[gradient[j] as usize]);
                }
            } else {
                for j in 0..n {
                    row[j] = words.scale(done, slots[gradient[j] as usize]);
                }
                row[i] = words.mul_add(of_start, slots[powers[n + i] as usize], row[i]);
                start = slots[powers[i] as usize];
            }
            let start = words.sub(start, self.columns[i].from);
            row[n] = words.mul_add(of_start, start, words.scale(done, end));
            row[n + 1] = words.sub(end, words.mul(self.twist, start));
            let mut size = simd.splat_f64s(0.0);
            for j in 0..n {
                size = simd.mul_add_e_f64s(words.size(row[j]), self.columns[j].scale, size);
            }
            let factor =
                words.pair(simd.div_f64s(simd.splat_f64s(1.0), size), simd.splat_f64s(0.0));
            for entry in row {
                *entry = words.scale(factor, *entry);
            }
        }
    }

    /// Gaussian elimination, with the pivots of each lane brought up by masked swaps. The last two
    /// columns are left holding the negated solutions.
    #[inline(always)]
    fn eliminate(&mut self) {
        let (words, simd, n) = (self.words, self.words.0, self.columns.len());
        let width = n + 2;
        for k in 0..n {
            let (pivot, below) = self.matrix[k * width..].split_at_mut(width);
            for i in 0..n - 1 - k {
                let row = &mut below[i * width..][..width];
                let is_larger = simd.greater_than_f64s(words.size(row[k]), words.size(pivot[k]));
                for j in k..width {
                    (pivot[j], row[j]) = (
                        words.select(is_larger, row[j], pivot[j]),
                        words.select(is_larger, pivot[j], row[j]),
                    );
                }
            }
            let factor = words.negative_inverse(pivot[k]);
            for entry in &mut pivot[k + 1..] {
                *entry = words.mul(factor, *entry);
            }
            for i in 0..n - 1 - k {
                let row = &mut below[i * width..][..width];
                let factor = row[k];
                for j in k + 1..width {
                    row[j] = words.mul_add(factor, pivot[j], row[j]);
                }
            }
        }
        for k in (1..n).rev() {
            let solved = [self.matrix[k * width + n], self.matrix[k * width + n + 1]];
            for i in 0..k {
                let row = &mut self.matrix[i * width..][..width];
                row[n] = words.mul_add(row[k], solved[0], row[n]);
                row[n + 1] = words.mul_add(row[k], solved[1], row[n + 1]);
            }
        }
    }
}

impl<S: Simd, const N: usize> WithSimd for &mut VectorWorkspace<'_, S, N> {
    type Output = ();

    #[inline(always)]
    fn with_simd<T: Simd>(self, _: T) {
        self.evaluate();
        self.assemble();
        self.eliminate();
    }
}

impl<S: Simd, const N: usize> Workspace for VectorWorkspace<'_, S, N> {
    fn lanes(&self) -> usize {
        S::F64_LANES
    }

    fn load(&mut self, lane: usize, arc: &Arc, point: &[Ball]) {
        for (j, column) in self.columns.iter_mut().enumerate() {
            for (word, value) in point[j].to_pair().into_iter().enumerate().take(N) {
                Words::<S, N>::write(&mut column.point, word, lane, value);
            }
            Words::<S, N>::write(&mut column.from, 0, lane, arc.from[j]);
            Words::<S, N>::write(&mut column.to, 0, lane, arc.to[j]);
        }
    }

    fn point(&self, lane: usize) -> Vec<Ball> {
        let coordinate = |column: &Column<S, N>| {
            let words = (0..N).map(|word| Words::<S, N>::read(&column.point, word, lane).into());
            words.reduce(|high, low| Balls::new(128).add(&high, &low)).unwrap_or_else(Ball::zero)
        };
        self.columns.iter().map(coordinate).collect()
    }

    fn answer(&mut self, probes: &mut [Probe]) {
        let (n, write, read) = (self.columns.len(), Words::<S, N>::write, Words::<S, N>::read);
        for (lane, probe) in probes.iter_mut().enumerate() {
            write(&mut self.position, 0, lane, Complex64::new(probe.done, probe.left));
            write(&mut self.twist, 0, lane, probe.twist);
            for j in 0..n {
                write(&mut self.columns[j].shift, 0, lane, std::mem::take(&mut probe.shift[j]));
                write(&mut self.columns[j].offset, 0, lane, probe.offset[j]);
            }
        }
        self.words.0.vectorize(&mut *self);
        for (lane, probe) in probes.iter_mut().enumerate() {
            for j in 0..n {
                probe.correction[j] = read(&self.matrix[j * (n + 2) + n], 0, lane);
                probe.tangent[j] = read(&self.matrix[j * (n + 2) + n + 1], 0, lane);
            }
        }
    }
}
