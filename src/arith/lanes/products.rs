//! The dense matrix product, with half the multiplications (Winograd, 1968).
//!
//! Σ a_j·b_j is Σ (a_2j + b_2j+1)(a_2j+1 + b_2j), less one sum that depends only on a and one that
//! depends only on b. Every row and every column pays for its own sum once.
#![expect(clippy::needless_range_loop, reason = "`zip` may stay a call into another codegen unit")]

use super::backend::{Arithmetic, Kernel};
use super::entry::RowEntry;
use super::kernels::in_blocks_of;
use super::{LANES, Lanes};

/// With fewer rows than this, the sum of each column costs more than it saves.
const PAIRED_ROWS: usize = 3;

/// The weights of one pass over the columns, which stay in the first cache level.
const CACHED_BYTES: usize = 1 << 14;

/// Changes values to their encoding, or `BACK`.
pub(super) struct Recode<'a, const BACK: bool>(pub &'a mut [Lanes]);

impl<const BACK: bool> Kernel for Recode<'_, BACK> {
    type Output = ();

    #[inline(always)]
    fn run<A: Arithmetic>(self, arithmetic: A) {
        for value in self.0 {
            *value = if BACK { arithmetic.decode(value) } else { arithmetic.encode(value) };
        }
    }
}

pub(super) struct AddProducts<'a, 'b, E> {
    pub weights: &'a [E],
    pub targets: &'a mut [&'b mut [Lanes]],
    pub sources: &'a [&'a [Lanes]],
    pub moduli: &'a Lanes,
}

impl<E: RowEntry> AddProducts<'_, '_, E> {
    /// −Σ entries[2j]·entries[2j + 1], between 1 and p.
    #[inline(always)]
    fn surplus<A: Arithmetic, F: RowEntry>(&self, arithmetic: A, entries: &[F]) -> Lanes {
        let mut total = Lanes::ZERO;
        for pairs in entries.as_chunks::<2>().0.chunks(arithmetic.capacity()) {
            let mut sum = arithmetic.start(&total);
            for [a, b] in pairs {
                sum = arithmetic.accumulate(sum, a.operand(arithmetic), b.operand(arithmetic));
            }
            total = arithmetic.finish(sum);
        }
        for i in 0..LANES {
            total.0[i] = self.moduli.0[i] - total.0[i];
        }
        total
    }

    /// The entries of one target from `first` on, with the surpluses of the rows and of the column.
    #[inline(always)]
    fn paired<A: Arithmetic, const N: usize>(
        &mut self,
        arithmetic: A,
        (column, first): (usize, usize),
        (of_rows, of_column): (&[Lanes], &Lanes),
    ) {
        let (source, target) = (self.sources[column], &mut self.targets[column][first..first + N]);
        let (pairs, rest) = source.as_chunks::<2>();
        let (mut sums, mut rows) = ([arithmetic.start(&Lanes::ZERO); N], [self.weights; N]);
        for k in 0..N {
            let mut total = arithmetic.decode(&target[k]);
            for i in 0..LANES {
                total.0[i] += of_rows[first + k].0[i] + of_column.0[i];
            }
            sums[k] = arithmetic.start(&total);
            rows[k] = &self.weights[(first + k) * source.len()..][..source.len()];
        }
        // A product of sums is up to four times as large, and the odd term needs room too.
        let (room, mut done) = (arithmetic.capacity() / 4 - 1, 0);
        loop {
            let pairs = &pairs[done..pairs.len().min(done + room)];
            let mut heads = [&[][..]; N];
            for k in 0..N {
                heads[k] = &rows[k].as_chunks::<2>().0[done..][..pairs.len()];
            }
            for j in 0..pairs.len() {
                let (even, odd) =
                    (pairs[j][0].operand(arithmetic), pairs[j][1].operand(arithmetic));
                for k in 0..N {
                    let a = arithmetic.add(heads[k][j][0].operand(arithmetic), odd);
                    let b = arithmetic.add(heads[k][j][1].operand(arithmetic), even);
                    sums[k] = arithmetic.accumulate(sums[k], a, b);
                }
            }
            done += pairs.len();
            if done == source.len() / 2 {
                break;
            }
            for k in 0..N {
                sums[k] = arithmetic.start(&arithmetic.finish(sums[k]));
            }
        }
        for k in 0..N {
            if let [last] = rest {
                let weight = rows[k][source.len() - 1].operand(arithmetic);
                sums[k] = arithmetic.accumulate(sums[k], weight, last.operand(arithmetic));
            }
            target[k] = arithmetic.encode(&arithmetic.finish(sums[k]));
        }
    }

    #[inline(always)]
    fn plain<A: Arithmetic>(&mut self, arithmetic: A, column: usize, row: usize) {
        let (source, target) = (self.sources[column], &mut self.targets[column][row]);
        let (weights, mut total) = (&self.weights[row * source.len()..], arithmetic.decode(target));
        for start in (0..source.len()).step_by(arithmetic.capacity()) {
            let source = &source[start..source.len().min(start + arithmetic.capacity())];
            let (weights, mut sum) = (&weights[start..][..source.len()], arithmetic.start(&total));
            for j in 0..source.len() {
                let (a, b) = (weights[j].operand(arithmetic), source[j].operand(arithmetic));
                sum = arithmetic.accumulate(sum, a, b);
            }
            total = arithmetic.finish(sum);
        }
        *target = arithmetic.encode(&total);
    }
}

impl<E: RowEntry> Kernel for AddProducts<'_, '_, E> {
    type Output = ();

    #[inline(always)]
    fn run<A: Arithmetic>(mut self, arithmetic: A) {
        let (Some(target), Some(source)) = (self.targets.first(), self.sources.first()) else {
            return;
        };
        let (height, length, width) = (target.len(), source.len(), self.sources.len());
        if height < PAIRED_ROWS {
            for column in 0..width {
                for row in 0..height {
                    self.plain(arithmetic, column, row);
                }
            }
            return;
        }
        let (mut of_rows, mut of_columns) = (Vec::with_capacity(height), Vec::with_capacity(width));
        for row in 0..height {
            of_rows.push(self.surplus(arithmetic, &self.weights[row * length..][..length]));
        }
        let cached = (CACHED_BYTES / size_of::<E>() / length.max(1)).max(1).next_multiple_of(4);
        for top in (0..height).step_by(cached) {
            let bottom = height.min(top + cached);
            let blocked = bottom - (bottom - top) % A::BLOCK;
            for column in 0..width {
                if top == 0 {
                    of_columns.push(self.surplus(arithmetic, self.sources[column]));
                }
                let (surpluses, mut row) = ((&of_rows[..], &of_columns[column]), top);
                while row < blocked {
                    in_blocks_of!(A::BLOCK, self.paired(arithmetic, (column, row), surpluses));
                    row += A::BLOCK;
                }
                for row in blocked..bottom {
                    self.paired::<A, 1>(arithmetic, (column, row), surpluses);
                }
            }
        }
    }
}
