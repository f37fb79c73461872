//! Newton's step on as many paths as a vector has lanes.

#![expect(clippy::needless_range_loop, reason = "a range needs no adapter to be inlined")]

use num_complex::Complex64;
use pulp::{Simd, WithSimd};

use super::control::{Order, Reading};
use super::tape::Tape;
use super::{Arc, Workspace};
use crate::arith::Ring;
use crate::numeric::ball::{Ball, Balls};
use crate::numeric::words::{Entry, WordVectors};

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
    /// The tangent, the tangent before, and the move between the two.
    history: [Entry<S, N>; 3],
    from: Entry<S, N>,
    to: Entry<S, N>,
    /// The size that a change of the variable is compared with.
    scale: S::f64s,
}

/// The fields of the lanes' orders and readings, with 1 for `true`.
#[derive(Clone, Copy)]
struct Exchange<V> {
    accepts: V,
    predicts: V,
    weights: [V; 3],
    done: V,
    left: V,
    correction: V,
    distance: V,
    speed: V,
    least_pivot: V,
}

struct VectorWorkspace<'a, S: Simd, const N: usize> {
    words: WordVectors<S, N>,
    tape: &'a Tape,
    columns: Vec<Column<S, N>>,
    twist: Entry<S, N>,
    exchange: Exchange<S::f64s>,
    /// Those of the variables hold the trial point.
    slots: Vec<Entry<S, N>>,
    /// The rows of the Jacobian, each followed by the homotopy and its derivative by `done`.
    matrix: Vec<Entry<S, N>>,
}

impl<'a, S: Simd, const N: usize> VectorWorkspace<'a, S, N> {
    fn boxed(simd: S, tape: &'a Tape) -> Box<dyn Workspace + 'a> {
        let (words, n) = (WordVectors(simd), tape.inputs);
        let (zero, o) = (words.zero(), simd.splat_f64s(0.0));
        let column = Column { point: zero, history: [zero; 3], from: zero, to: zero, scale: o };
        let exchange = Exchange {
            accepts: o,
            predicts: o,
            weights: [o; 3],
            done: o,
            left: o,
            correction: o,
            distance: o,
            speed: o,
            least_pivot: o,
        };
        let mut slots = vec![zero; tape.slots];
        slots[0][0] = words.splat(1.0, 0.0);
        let (columns, matrix) = (vec![column; n], vec![zero; n * (n + 2)]);
        Box::new(Self { words, tape, columns, twist: zero, exchange, slots, matrix })
    }

    /// Newton's step and the tangent for one variable, once the matrix is eliminated.
    #[inline(always)]
    fn solved(&self, variable: usize) -> [Entry<S, N>; 2] {
        let end = (variable + 1) * (self.columns.len() + 2);
        [self.matrix[end - 2], self.matrix[end - 1]]
    }

    #[inline(always)]
    fn obey(&mut self) {
        let (words, simd, zero) = (self.words, self.words.0, self.words.0.splat_f64s(0.0));
        let Exchange { accepts, predicts, weights, .. } = self.exchange;
        let (accepts, predicts) =
            (simd.greater_than_f64s(accepts, zero), simd.greater_than_f64s(predicts, zero));
        for j in 0..self.columns.len() {
            let ([correction, tangent], column) = (self.solved(j), &mut self.columns[j]);
            let corrected = words.add(self.slots[j + 1], correction);
            let history = [tangent, column.history[0], words.sub(corrected, column.point)];
            column.point = words.select(accepts, corrected, column.point);
            column.scale = simd.add_f64s(words.size(column.point), simd.splat_f64s(1.0));
            let mut offset = words.zero();
            for k in 0..3 {
                column.history[k] = words.select(accepts, history[k], column.history[k]);
                offset = words.scale_add(words.pair(weights[k], zero), column.history[k], offset);
            }
            self.slots[j + 1] = words.select(predicts, words.add(column.point, offset), corrected);
        }
    }

    #[inline(always)]
    fn measure(&mut self) {
        let (words, simd) = (self.words, self.words.0);
        let mut lengths = [simd.splat_f64s(0.0); 3];
        for j in 0..self.columns.len() {
            let ([correction, tangent], column) = (self.solved(j), &self.columns[j]);
            let vectors = [correction, words.sub(self.slots[j + 1], column.point), tangent];
            let weight = simd.div_f64s(simd.splat_f64s(1.0), column.scale);
            for k in 0..3 {
                lengths[k] = simd.mul_add_e_f64s(words.size(vectors[k]), weight, lengths[k]);
            }
        }
        [self.exchange.correction, self.exchange.distance, self.exchange.speed] = lengths;
    }

    /// Fills the matrix, with its rows scaled to one size so that pivots can be compared.
    #[inline(always)]
    fn assemble(&mut self) {
        let (words, simd, n) = (self.words, self.words.0, self.columns.len());
        let (slots, (values, rest)) = (&self.slots, self.tape.outputs.split_at(n));
        let (jacobian, powers) = rest.split_at(n * n);
        let done = words.pair(self.exchange.done, simd.splat_f64s(0.0));
        let of_start =
            words.scale(words.pair(self.exchange.left, simd.splat_f64s(0.0)), self.twist);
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
        self.exchange.least_pivot = simd.splat_f64s(1.0);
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
            let size = simd.mul_f64s(words.size(pivot[k]), self.columns[k].scale);
            self.exchange.least_pivot = simd.min_f64s(self.exchange.least_pivot, size);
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
        self.obey();
        self.tape.run(self.words, &mut self.slots);
        self.assemble();
        self.eliminate();
        self.measure();
    }
}

impl<S: Simd, const N: usize> Workspace for VectorWorkspace<'_, S, N> {
    fn lanes(&self) -> usize {
        S::F64_LANES
    }

    fn load(&mut self, lane: usize, arc: &Arc, point: &[Ball]) {
        let write = |entry: &mut Entry<S, N>, [high, low]: [Complex64; 2]| {
            WordVectors::<S, N>::write(entry, N - 1, lane, low);
            WordVectors::<S, N>::write(entry, 0, lane, high);
        };
        let zero = Complex64::ZERO;
        write(&mut self.twist, [arc.twist, zero]);
        for (j, column) in self.columns.iter_mut().enumerate() {
            write(
                &mut column.point,
                if N == 1 { [point[j].to_complex64(), zero] } else { point[j].to_pair() },
            );
            write(&mut column.from, [arc.from[j], zero]);
            write(&mut column.to, [arc.to[j], zero]);
            column.history.iter_mut().for_each(|entry| write(entry, [zero; 2]));
        }
    }

    fn point(&self, lane: usize, accepts: bool) -> Vec<Ball> {
        let coordinate = |j: usize| {
            let entry = match accepts {
                true => self.words.add(self.slots[j + 1], self.solved(j)[0]),
                false => self.columns[j].point,
            };
            let word = |word: usize| Ball::from(WordVectors::<S, N>::read(&entry, word, lane));
            (1..N).fold(word(0), |high, low| Balls::new(128).add(&high, &word(low)).centre())
        };
        (0..self.columns.len()).map(coordinate).collect()
    }

    fn advance(&mut self, orders: &[Order], readings: &mut [Reading]) {
        let exchange = &mut self.exchange;
        for lane in 0..S::F64_LANES {
            let set = |vector: &mut S::f64s, value: f64| {
                WordVectors::<S, N>::lanes_mut(vector)[lane] = value
            };
            let Order { accepts, weights, done, left } = orders[lane];
            set(&mut exchange.accepts, accepts.into());
            set(&mut exchange.predicts, weights.is_some().into());
            (0..3).for_each(|k| set(&mut exchange.weights[k], weights.unwrap_or_default()[k]));
            set(&mut exchange.done, done);
            set(&mut exchange.left, left);
        }
        self.words.0.vectorize(&mut *self);
        let Exchange { correction, distance, speed, least_pivot, .. } = &self.exchange;
        for lane in 0..S::F64_LANES {
            let get = |vector: &S::f64s| WordVectors::<S, N>::lanes(vector)[lane];
            readings[lane] = Reading {
                correction: get(correction),
                distance: get(distance),
                speed: get(speed),
                least_pivot: get(least_pivot),
            };
        }
    }
}
