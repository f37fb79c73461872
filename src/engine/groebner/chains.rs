//! Danilevsky's reduction of a multiplication matrix to companion blocks, many pivots at a time.
//!
//! The basis falls into chains a, t·a, t²·a, …, and only t times the top of each is a dense row.
//! A round extends the longest chains, and their new vectors take the places of those of the
//! shortest. So the rows get fewer as it goes on, and the work is in matrix products. With k rows
//! of length D it takes about 0.7·k·D² multiplications, where a Krylov sequence takes 2·k·D².

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::ops::RangeInclusive;

use super::multiplication::{Multiplication, Origin};
use super::rows::DenseRows;
use crate::arith::lanes::{Echelon, LANES, LaneField, Lanes, RowEntry};
use crate::arith::{Ring, array_of};
use crate::context::Context;
use crate::error::Result;

/// Chains that grow side by side share each pass over the rows.
const SIDE_BY_SIDE: usize = 8;
/// With fewer chains than this, only the first one grows: all others have to go in the end.
const MANY_CHAINS: usize = 32;
/// A round reduces each vector of the rows once, and works on each pair of its pivots. These bounds
/// on their number balance the two.
const PIVOTS: RangeInclusive<usize> = 8..=48;
const VECTORS_PER_PIVOT_PAIR: usize = 10;

/// What a row of the next round is, before the basis changes.
#[derive(Clone, Copy)]
enum NextRow {
    Kept(usize),
    /// The basis vector in this place.
    Unit(usize),
    /// This one of the new vectors.
    Grown(usize),
}

/// A multiplication matrix, in a basis that changes.
pub(super) struct Chains<E> {
    field: LaneField,
    size: usize,
    /// The places of each chain in the basis, from its bottom. The first is the next to close, and
    /// the others are sorted from the longest to the shortest.
    chains: Vec<Vec<usize>>,
    /// The variables, then t times the top of each chain.
    rows: DenseRows<E>,
    variables: usize,
    /// The new vectors of a round.
    grown: DenseRows<E>,
    /// Room for the next rows.
    spare: DenseRows<E>,
    /// Whether every pivot was a unit in each lane.
    pub is_valid: [bool; LANES],
}

/// A chain that t maps into itself. Polynomials in t stand for their products with its bottom.
pub(super) struct Closed<E> {
    /// The coefficients of t^length in the lower powers.
    pub relation: Vec<E>,
    /// Those of each variable. They mean something only if the chain is the whole basis.
    pub variables: Vec<Vec<E>>,
}

impl<E: RowEntry> Chains<E> {
    /// The first chain starts from the first vector of the basis.
    pub fn new(field: &LaneField, matrix: &Multiplication<E>) -> Self {
        let (size, products) = (matrix.size(), matrix.products());
        let (mut chains, mut is_taken) = (Vec::<Vec<usize>>::new(), vec![false; size]);
        for bottom in 0..size {
            let (mut chain, mut next) = (Vec::new(), Origin::Standard(bottom));
            while let Origin::Standard(place) = next
                && !std::mem::replace(&mut is_taken[place], true)
            {
                chain.push(place);
                next = products[place];
            }
            chains.extend((!chain.is_empty()).then_some(chain));
        }
        chains[1..].sort_by_key(|chain| Reverse(chain.len()));
        let tops = chains.iter().map(|chain| &products[top(chain)]);
        let origins = Vec::from_iter(matrix.variables().iter().chain(tops));
        let (mut rows, grown, spare) = <(DenseRows<E>, _, _)>::default();
        rows.reset(origins.len(), size);
        for (row, origin) in origins.into_iter().enumerate() {
            match *origin {
                Origin::Standard(place) => rows.set(row, place, E::ONE),
                Origin::Row(index) => {
                    rows.columns_mut().zip(matrix.row(index)).for_each(|(to, from)| to[row] = *from)
                }
            }
        }
        rows.columns_mut().for_each(|column| field.encode_in_place(column));
        let (field, variables) = (field.clone(), matrix.variables().len());
        Self { field, size, chains, rows, variables, grown, spare, is_valid: [true; LANES] }
    }

    /// Grows the first chain until it closes, and goes on modulo its span. The product of all the
    /// relations is the characteristic polynomial. `None` once no chain is left.
    pub fn close(&mut self, context: &Context) -> Result<Option<Closed<E>>> {
        if self.chains.is_empty() {
            return Ok(None);
        }
        let (mut growing, mut wanted) = (SIDE_BY_SIDE, *PIVOTS.start());
        while !self.is_closed() {
            context.check()?;
            if self.chains.len() < MANY_CHAINS {
                growing = 1;
            }
            let others = self.chains[growing..].iter().map(Vec::len).sum();
            let vectors = (self.variables + self.chains.len()) * self.size / E::PER_VECTOR;
            let most =
                (vectors / VECTORS_PER_PIVOT_PAIR).isqrt().clamp(*PIVOTS.start(), *PIVOTS.end());
            let asked = wanted.min(most).min(others).next_multiple_of(growing);
            let pivots = self.advance(growing, asked);
            wanted = if pivots == asked { 2 * asked } else { pivots + 1 };
            if pivots < growing {
                growing = 1;
            }
        }
        let (chain, variables) = (self.chains.remove(0), std::mem::take(&mut self.variables));
        let coefficients = |row| {
            let residues = self.rows.residues(&self.field, row, &chain);
            (0..chain.len()).map(|j| E::get(&residues, j)).collect()
        };
        let (relation, own) = (coefficients(variables), (0..variables).map(coefficients).collect());
        if !self.chains.is_empty() {
            let kept = (1..=self.chains.len()).map(|index| NextRow::Kept(variables + index));
            self.rearrange(&Vec::from_iter(kept));
        }
        Ok(Some(Closed { relation, variables: own }))
    }

    fn is_closed(&self) -> bool {
        let mut others = self.chains[1..].iter().flatten();
        others.all(|&place| self.rows.get(self.variables, place) == E::default())
    }

    /// Adds up to `count` vectors to the first few chains, in turn. Gives their number.
    fn advance(&mut self, growing: usize, count: usize) -> usize {
        self.grow(growing, count);
        let (pivots, inverse) = self.pivots(growing, count);
        if pivots.is_empty() {
            return 0;
        }
        self.relink(growing, &pivots);

        // A combination of the new vectors clears a row in the pivots, and is written there instead.
        let (Self { field, rows, grown, .. }, count) = (&mut *self, pivots.len());
        let height = rows.columns().next().map_or(0, <[Lanes]>::len);
        let mut entries = Vec::with_capacity(height * count);
        (0..height)
            .for_each(|row| entries.extend(pivots.iter().map(|&place| rows.get(row, place))));
        let mut combinations = DenseRows::<E>::default();
        combinations.reset(height, count);
        combinations.add_products(field, 0..height, &entries, (&inverse, 0..count));
        entries.clear();
        (0..height).for_each(|row| entries.extend((0..count).map(|j| combinations.get(row, j))));
        for (row, &pivot) in pivots.iter().enumerate() {
            let mut entry = [grown.get(row, pivot).lanes()];
            field.decode_in_place(&mut entry);
            entry[0] = field.sub(&entry[0], &field.one());
            field.encode_in_place(&mut entry);
            grown.set(row, pivot, E::get(&entry, 0));
        }
        rows.add_products(field, 0..height, &entries, (grown, 0..count));
        count
    }

    /// Finds the next `count` vectors of the growing chains in turn, and then one more of each.
    fn grow(&mut self, growing: usize, count: usize) {
        let Self { field, chains, rows, grown, variables, .. } = self;
        grown.reset(count + growing, self.size);
        for (to, from) in grown.columns_mut().zip(rows.columns()) {
            to[..growing].copy_from_slice(&from[*variables..][..growing]);
        }
        let mut below = vec![None; self.size];
        chains
            .iter()
            .flat_map(|own| own.windows(2))
            .for_each(|link| below[link[1]] = Some(link[0]));
        let link = |(place, below): (usize, Option<usize>)| {
            Some([grown.address(below?), grown.address(place)])
        };
        let moves = Vec::from_iter(below.into_iter().enumerate().filter_map(link));
        let (tops, mut weights) = (*variables..*variables + chains.len(), Vec::new());
        for first in (0..count).step_by(growing) {
            let (known, next) = (first..first + growing, first + growing..first + 2 * growing);
            known.clone().for_each(|row| grown.carry([row, row + growing], &moves));
            weights.clear();
            known.for_each(|row| weights.extend(chains.iter().map(|own| grown.get(row, top(own)))));
            grown.add_products(field, next, &weights, (rows, tops.clone()));
        }
    }

    /// A place in the short chains for each of the first new vectors, as far as they are independent
    /// there. With it comes the combination of them that is −1 in that place, and 0 in the others.
    fn pivots(&mut self, growing: usize, count: usize) -> (Vec<usize>, DenseRows<E>) {
        // Each vector proposes places where it is not zero, since a graded system has many zeros.
        let others = self.chains[growing..].iter().rev().flat_map(|chain| chain.iter().rev());
        let (mut open, mut places) = (VecDeque::from_iter(others.copied()), Vec::new());
        for index in (0..count).chain(0..count / 4) {
            let found = open.iter().position(|&place| self.grown.get(index, place) != E::default());
            places.extend(found.and_then(|k| open.remove(k)));
        }
        let (mut echelon, width) =
            (Echelon::<E>::new(&self.field), places.len().div_ceil(E::PER_VECTOR));
        for index in 0..count {
            let mut row = self.grown.residues(&self.field, index, &places);
            row.resize(width + count.div_ceil(E::PER_VECTOR), Lanes::ZERO);
            E::set(&mut row[width..], index, E::ONE);
            let Some(pivot) = echelon.reduce(&mut row).filter(|&j| j < places.len()) else { break };
            let entry = E::get(&row, pivot).lanes();
            self.is_valid = array_of(|i| self.is_valid[i] && entry.0[i] != 0);
            echelon.push(row, pivot);
        }
        let pivots = Vec::from_iter(echelon.pivots().iter().map(|&j| places[j]));
        let mut inverse = DenseRows::default();
        inverse.reset(count, pivots.len());
        for (index, mut row) in echelon.into_reduced().into_iter().enumerate() {
            self.field.encode_in_place(&mut row[width..]);
            inverse.columns_mut().zip(&row[width..]).for_each(|(to, from)| to[index] = *from);
        }
        (pivots, inverse)
    }

    /// Moves the pivots to the growing chains, and gives every chain that is left its row.
    fn relink(&mut self, growing: usize, pivots: &[usize]) {
        let mut is_pivot = vec![false; self.size];
        pivots.iter().for_each(|&pivot| is_pivot[pivot] = true);
        let mut next = Vec::with_capacity(self.chains.len());
        for (index, mut chain) in std::mem::take(&mut self.chains).into_iter().enumerate() {
            let mut row = NextRow::Kept(self.variables + index);
            if index < growing {
                let own = pivots.iter().skip(index).step_by(growing);
                row = NextRow::Grown(index + own.len() * growing);
                chain.extend(own);
            } else {
                while let Some(cut) = chain.iter().rposition(|&place| is_pivot[place]) {
                    next.push((chain.split_off(cut + 1), row));
                    row = NextRow::Unit(chain.swap_remove(cut));
                }
            }
            next.push((chain, row));
        }
        next.retain(|(chain, _)| !chain.is_empty());
        next[1..].sort_by_key(|(chain, _)| Reverse(chain.len()));
        let rows: Vec<NextRow>;
        (self.chains, rows) = next.into_iter().unzip();
        self.rearrange(&rows);
    }

    /// Keeps the variables, and puts these rows behind them.
    fn rearrange(&mut self, next: &[NextRow]) {
        let Self { rows, spare, grown, variables, .. } = self;
        std::mem::swap(rows, spare);
        rows.reset(*variables + next.len(), self.size);
        for (column, old) in rows.columns_mut().zip(spare.columns()) {
            column[..*variables].copy_from_slice(&old[..*variables]);
            for (to, row) in column[*variables..].iter_mut().zip(next) {
                if let NextRow::Kept(index) = *row {
                    *to = old[index];
                }
            }
        }
        let one = self.field.encode_entries(&[E::ONE])[0];
        for (row, next) in (*variables..).zip(next) {
            match *next {
                NextRow::Kept(_) => {}
                NextRow::Unit(place) => rows.set(row, place, one),
                NextRow::Grown(index) => rows
                    .columns_mut()
                    .zip(grown.columns())
                    .for_each(|(to, from)| to[row] = from[index]),
            }
        }
    }
}

fn top(chain: &[usize]) -> usize {
    chain[chain.len() - 1]
}
