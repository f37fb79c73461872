//! Dense vectors, laid out for products with small matrices.

use std::marker::PhantomData;
use std::ops::Range;

use crate::arith::lanes::{LaneField, Lanes, RowEntry};
use crate::parallel::par_map;

/// Fewer products of vectors than this are not worth a second thread.
const MIN_SHARE: usize = 1 << 14;

/// Rows in the field's encoding. Each column holds one vector of lanes from every row.
#[derive(Default)]
pub(super) struct DenseRows<E> {
    entries: Vec<Lanes>,
    height: usize,
    entry: PhantomData<E>,
}

impl<E: RowEntry> DenseRows<E> {
    /// Makes it this many rows of this length, all zero. The height must not be.
    pub fn reset(&mut self, height: usize, length: usize) {
        self.entries.clear();
        self.entries.resize(height * length.div_ceil(E::PER_VECTOR), Lanes::ZERO);
        self.height = height;
    }

    pub fn columns(&self) -> impl Iterator<Item = &[Lanes]> {
        self.entries.chunks_exact(self.height)
    }

    pub fn columns_mut(&mut self) -> impl Iterator<Item = &mut [Lanes]> {
        self.entries.chunks_exact_mut(self.height)
    }

    /// Where the first row has this place. Each further row has it one vector later.
    #[inline]
    pub fn address(&self, place: usize) -> usize {
        place / E::PER_VECTOR * E::PER_VECTOR * self.height + place % E::PER_VECTOR
    }

    #[inline]
    pub fn get(&self, row: usize, place: usize) -> E {
        E::get(&self.entries, self.address(place) + row * E::PER_VECTOR)
    }

    #[inline]
    pub fn set(&mut self, row: usize, place: usize, value: E) {
        let address = self.address(place) + row * E::PER_VECTOR;
        E::set(&mut self.entries, address, value);
    }

    /// Copies entries of one row to another, from one [address](Self::address) of each pair to the other.
    pub fn carry(&mut self, [from, to]: [usize; 2], moves: &[[usize; 2]]) {
        let (entries, [from, to]) =
            (&mut self.entries[..], [from, to].map(|row| row * E::PER_VECTOR));
        for [source, target] in moves {
            E::set(entries, to + target, E::get(entries, from + source));
        }
    }

    /// The residues of a row in these places.
    pub fn residues(&self, field: &LaneField, row: usize, places: &[usize]) -> Vec<Lanes> {
        let mut residues = vec![Lanes::ZERO; places.len().div_ceil(E::PER_VECTOR)];
        (0..places.len()).for_each(|j| E::set(&mut residues, j, self.get(row, places[j])));
        field.decode_in_place(&mut residues);
        residues
    }

    /// Adds to some rows a combination of some rows of `other`. Each has its weights in turn.
    pub fn add_products(
        &mut self,
        field: &LaneField,
        rows: Range<usize>,
        weights: &[E],
        (other, terms): (&Self, Range<usize>),
    ) {
        let mut targets =
            Vec::from_iter(self.columns_mut().map(|column| &mut column[rows.clone()]));
        let sources = Vec::from_iter(other.columns().map(|column| &column[terms.clone()]));
        let shares = (weights.len() * sources.len() / MIN_SHARE).min(rayon::current_num_threads());
        if shares <= 1 {
            return field.add_products(weights, &mut targets, &sources);
        }
        let share = sources.len().div_ceil(shares);
        let shares = targets.chunks_mut(share).zip(sources.chunks(share));
        par_map(shares, |(targets, sources)| field.add_products(weights, targets, sources));
    }
}
