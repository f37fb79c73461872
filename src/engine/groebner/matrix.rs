//! F4's matrices: symbolic preprocessing, and the reduction of target rows by the reducers.

use super::basis::{GrowingBasis, Support};
use super::monomials::Id;
use crate::arith::lanes::{LaneField, Lanes, Recurrence, RowEntry, Term};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::parallel::{par_map, try_par_map};

/// The most entries of one matrix, at twelve bytes each.
const MAX_ENTRIES: usize = 1 << 29;

/// Vectors of target rows that one pass over the reducers serves.
const BLOCK: usize = 4;
/// A pass takes every reducer that one of its rows needs, so it serves at most this many.
const MAX_RUN: usize = 16;

/// A panel has at least so many reducers, and so many entries for each column: every sum over a
/// panel costs one modular reduction.
const MIN_PANEL: usize = 128;
const TERMS_PER_SUM: usize = 48;

const ENTRY_WORK: f64 = 100.0;

const UNSEEN: u32 = u32::MAX;

/// A row whose entries are `pool[offset..]`.
struct Row {
    columns: Vec<u32>,
    offset: u32,
    /// The position among the rows that were asked for.
    index: usize,
    /// The first column. No reducer before it has any part in this row.
    first: u32,
}

/// A matrix by rows. The reducible monomials come first, then the others, each in descending order.
pub(super) struct MacaulayMatrix {
    /// Reducer j leads in column j.
    reducers: Vec<Support>,
    targets: Vec<Support>,
    /// The column of each monomial.
    column: Vec<u32>,
    /// The monomials of the columns that no reducer leads in.
    pub free: Vec<Id>,
}

impl MacaulayMatrix {
    /// Adds to `reducers`, whose leading monomials differ, one for every other reducible monomial.
    pub fn new(
        context: &Context,
        basis: &mut GrowingBasis,
        mut reducers: Vec<Support>,
        targets: Vec<Support>,
    ) -> Result<Self> {
        let mut column = vec![UNSEEN; basis.table.len()];
        reducers.iter().for_each(|row| column[row.monomials[0] as usize] = 0);
        let (mut free, mut pending, mut entries) = (Vec::new(), Vec::new(), 0);
        let mut scan = |row: &Support, known: usize, pending: &mut Vec<Id>| {
            column.resize(known, UNSEEN);
            for &id in row.monomials.iter() {
                if std::mem::replace(&mut column[id as usize], 0) == UNSEEN {
                    pending.push(id);
                }
            }
        };
        reducers.iter().chain(&targets).for_each(|row| scan(row, basis.table.len(), &mut pending));
        while let Some(monomial) = pending.pop() {
            let Some(element) = basis.reducer_again(monomial) else {
                free.push(monomial);
                continue;
            };
            let row = basis.multiple(element, monomial);
            scan(&row, basis.table.len(), &mut pending);
            entries += row.monomials.len();
            reducers.push(row);
            if entries > MAX_ENTRIES {
                return Err(Error::limit(format!(
                    "the elimination needs a matrix of more than {MAX_ENTRIES} entries"
                )));
            }
            context.check()?;
        }

        reducers.sort_unstable_by(|a, b| basis.table.compare(b.monomials[0], a.monomials[0]));
        free.sort_unstable_by(|a, b| basis.table.compare(*b, *a));
        for (index, monomial) in
            reducers.iter().map(|row| &row.monomials[0]).chain(&free).enumerate()
        {
            column[*monomial as usize] = index as u32;
        }
        Ok(Self { reducers, targets, column, free })
    }

    /// About the products that reduce the targets by the reducers, and then by each other. Setting
    /// up an entry costs as much as many of them.
    pub fn work(&self) -> f64 {
        let entries: usize = self.reducers.iter().map(|row| row.monomials.len()).sum();
        let (targets, free) = (self.targets.len() as f64, self.free.len() as f64);
        entries as f64 * (targets + ENTRY_WORK) + targets * free * targets.min(free) / 2.0
    }

    pub fn width(&self) -> usize {
        self.reducers.len() + self.free.len()
    }

    pub fn target_count(&self) -> usize {
        self.targets.len()
    }

    /// The reduction of these targets, without the reducers that they cannot reach.
    pub fn reduction(&self, targets: impl IntoIterator<Item = usize>) -> RowReduction {
        let column = |monomial: &Id| self.column[*monomial as usize];
        let row = |(index, target): (usize, usize)| {
            let Support { monomials, offset } = &self.targets[target];
            let columns: Vec<u32> = monomials.iter().map(column).collect();
            let first = columns.iter().copied().min().unwrap_or(u32::MAX);
            Row { columns, offset: *offset, index, first }
        };
        let mut targets: Vec<Row> = targets.into_iter().enumerate().map(row).collect();
        targets.sort_by_key(|row| row.first);
        let reducers = match targets.len() == self.targets.len() {
            true => (0..self.reducers.len() as u32).collect(),
            false => self.reached_by(&targets),
        };
        let panels = self.transposed(&reducers);
        RowReduction { panels, reducible: self.reducers.len(), width: self.width(), targets }
    }

    /// The reducers and then the targets by rows, over the columns in reverse. It extends values on
    /// the free columns to a functional that vanishes on the reducers, and applies that to the targets.
    pub fn evaluation(&self) -> Recurrence {
        let last = self.width() as u32 - 1;
        let tails = self.reducers.iter().rev().map(|row| (&row.monomials[1..], row.offset + 1));
        let rows = tails.chain(self.targets.iter().map(|row| (&row.monomials[..], row.offset)));
        let mut terms = Vec::with_capacity(rows.clone().map(|(row, _)| row.len()).sum());
        let mut sums = Vec::new();
        for ((monomials, offset), place) in rows.zip(self.free.len() as u32..) {
            terms.extend((0..monomials.len()).map(|k| Term {
                source: last - self.column[monomials[k] as usize],
                coefficient: offset + k as u32,
            }));
            sums.push((place, terms.len() as u32));
        }
        Recurrence { sums, terms }
    }

    /// The columns of a reducer after its leading one.
    fn tail(&self, reducer: u32) -> impl Iterator<Item = usize> {
        let monomials = &self.reducers[reducer as usize].monomials[1..];
        monomials.iter().map(|monomial| self.column[*monomial as usize] as usize)
    }

    /// The reducers that these rows need, in order.
    fn reached_by(&self, targets: &[Row]) -> Vec<u32> {
        let mut is_reached = vec![false; self.width()];
        targets.iter().flat_map(|row| &row.columns).for_each(|&j| is_reached[j as usize] = true);
        let mut reached = Vec::new();
        for reducer in 0..self.reducers.len() as u32 {
            if is_reached[reducer as usize] {
                self.tail(reducer).for_each(|j| is_reached[j] = true);
                reached.push(reducer);
            }
        }
        reached
    }

    /// The tails of these reducers by columns, in panels. The sources of one panel stay in the cache.
    fn transposed(&self, mut reducers: &[u32]) -> Vec<(u32, Recurrence)> {
        let (least, mut panels) = (TERMS_PER_SUM * self.width(), Vec::new());
        while !reducers.is_empty() {
            let mut entries = 0;
            let is_full = |(count, &reducer): (usize, &u32)| {
                entries += self.reducers[reducer as usize].monomials.len();
                count >= MIN_PANEL && entries > least
            };
            let end = reducers.iter().enumerate().position(is_full).unwrap_or(reducers.len());
            panels.extend(reducers.split_off(..end));
        }
        par_map(panels, |panel| (panel[panel.len() - 1], self.panel(panel)))
    }

    fn panel(&self, reducers: &[u32]) -> Recurrence {
        let mut next = vec![0u32; self.width()];
        reducers.iter().for_each(|&reducer| self.tail(reducer).for_each(|j| next[j] += 1));
        let (mut sums, mut end) = (Vec::new(), 0);
        for (column, count) in next.iter_mut().enumerate().filter(|(_, count)| **count > 0) {
            end += std::mem::replace(count, end);
            sums.push((column as u32, end));
        }
        let mut terms = vec![Term::default(); end as usize];
        for &source in reducers {
            let offset = self.reducers[source as usize].offset;
            for (k, j) in self.tail(source).enumerate() {
                terms[next[j] as usize] = Term { source, coefficient: offset + 1 + k as u32 };
                next[j] += 1;
            }
        }
        Recurrence { sums, terms }
    }
}

/// A matrix by columns, so that each entry of a result is one sum held in registers.
pub(super) struct RowReduction {
    /// Each with its last reducer.
    panels: Vec<(u32, Recurrence)>,
    reducible: usize,
    width: usize,
    /// By first column, so that neighbours need much the same reducers.
    targets: Vec<Row>,
}

impl RowReduction {
    pub fn target_count(&self) -> usize {
        self.targets.len()
    }

    /// The free columns of each target, once the reducers have cleared the others.
    pub fn run<E: RowEntry>(
        &self,
        context: &Context,
        field: &LaneField,
        pool: &[E],
    ) -> Result<Vec<Vec<Lanes>>> {
        let block = |targets: &&[Row]| {
            context.check()?;
            Ok(match targets.len().div_ceil(E::PER_VECTOR) {
                1 => self.block::<E, 1>(field, pool, targets),
                2 => self.block::<E, 2>(field, pool, targets),
                _ => self.block::<E, BLOCK>(field, pool, targets),
            })
        };
        let blocks = self.blocks(E::PER_VECTOR);
        // Replays already run side by side, one batch of primes to a thread.
        let reduced: Result<Vec<_>> = match E::PER_VECTOR {
            1 => blocks.iter().map(block).collect(),
            _ => try_par_map(&blocks, block),
        };
        let mut rows = vec![Vec::new(); self.targets.len()];
        for (target, row) in self.targets.iter().zip(reduced?.into_iter().flatten()) {
            rows[target.index] = row;
        }
        Ok(rows)
    }

    /// Runs of targets that fill 1, 2 or [`BLOCK`] vectors. Those that need no reducer stay apart.
    fn blocks(&self, per_vector: usize) -> Vec<&[Row]> {
        let reduced = self.targets.partition_point(|row| (row.first as usize) < self.reducible);
        let (early, late) = self.targets.split_at(reduced);
        let length = (BLOCK * per_vector).min(MAX_RUN);
        let runs = [early, late].into_iter().flat_map(|rows| rows.chunks(length));
        let halve = |run: &[Row]| run.len().div_ceil(per_vector) == 3;
        runs.flat_map(|run| run.chunks(if halve(run) { 2 * per_vector } else { run.len() }))
            .collect()
    }

    fn block<E: RowEntry, const N: usize>(
        &self,
        field: &LaneField,
        pool: &[E],
        targets: &[Row],
    ) -> Vec<Vec<Lanes>> {
        let mut values = vec![[Lanes::ZERO; N]; self.width];
        for (k, row) in targets.iter().enumerate() {
            for (&column, &entry) in row.columns.iter().zip(&pool[row.offset as usize..]) {
                E::set(&mut values[column as usize], k, entry);
            }
        }
        let first = targets[0].first;
        for (_, panel) in self.panels.iter().filter(|(last, _)| *last >= first) {
            field.sweep(panel, pool, &mut values, first);
        }
        field.decode_in_place(values[self.reducible..].as_flattened_mut());
        let free = &values[self.reducible..];
        let row = |k| {
            let mut row = vec![Lanes::ZERO; free.len().div_ceil(E::PER_VECTOR)];
            free.iter().enumerate().for_each(|(j, column)| E::set(&mut row, j, E::get(column, k)));
            row
        };
        (0..targets.len()).map(row).collect()
    }
}
