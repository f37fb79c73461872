//! Interned monomials in the weighted reverse lexicographic order.

use std::cmp::Ordering;

use smallvec::SmallVec;

/// Exponents are packed four to a word, each below a guard bit.
const FIELD_BITS: usize = 16;
const FIELDS: usize = 4;
const GUARDS: u64 = 0x8000_8000_8000_8000;
const EMPTY: u32 = u32::MAX;

/// A weighted degree up to this one keeps every exponent below its guard bit.
pub(super) const MAX_DEGREE: u64 = (1 << (FIELD_BITS - 1)) - 1;

/// The index of a monomial in its table.
pub(super) type Id = u32;

type Words = SmallVec<[u64; 8]>;

/// The lightest variable is the smallest, which is what makes weights pay: the multiplication
/// matrix of that variable is then nearly free, and the basis is smallest.
pub(super) struct MonomialTable {
    /// The variables from the smallest to the largest.
    ascending: Vec<usize>,
    /// Their weights, in that order.
    weights: Vec<u64>,
    /// Words for each monomial: its weighted degree, then its exponents from the smallest variable on.
    stride: usize,
    words: Vec<u64>,
    slots: Vec<Id>,
}

impl MonomialTable {
    pub const ONE: Id = 0;

    pub fn new(weights: &[u32]) -> Self {
        let mut ascending: Vec<usize> = (0..weights.len()).collect();
        ascending.sort_by_key(|&i| weights[i]);
        let mut table = Self {
            weights: ascending.iter().map(|&i| weights[i].into()).collect(),
            stride: 1 + weights.len().div_ceil(FIELDS),
            ascending,
            words: Vec::new(),
            slots: vec![EMPTY; 1 << 10],
        };
        table.with_exponents(&vec![0; weights.len()]);
        table
    }

    pub fn len(&self) -> usize {
        self.words.len() / self.stride
    }

    pub fn ascending_variables(&self) -> &[usize] {
        &self.ascending
    }

    /// The heaviest weight less the lightest.
    pub fn weight_spread(&self) -> u64 {
        self.weights.last().map_or(0, |heaviest| heaviest - self.weights[0])
    }

    pub fn with_exponents(&mut self, exponents: &[u32]) -> Id {
        let words = self.pack(|position| exponents[self.ascending[position]].into());
        self.intern(&words)
    }

    pub fn variable(&mut self, variable: usize) -> Id {
        let words = self.pack(|position| (self.ascending[position] == variable).into());
        self.intern(&words)
    }

    pub fn degree(&self, id: Id) -> u64 {
        self.get(id)[0]
    }

    /// The variables that occur in the monomial.
    pub fn support(&self, id: Id) -> Vec<usize> {
        let positions =
            (0..self.ascending.len()).filter(|&position| self.exponent(id, position) > 0);
        positions.map(|position| self.ascending[position]).collect()
    }

    pub fn compare(&self, a: Id, b: Id) -> Ordering {
        let (a, b) = (self.get(a), self.get(b));
        a[0].cmp(&b[0]).then_with(|| b[1..].cmp(&a[1..]))
    }

    #[inline]
    pub fn divides(&self, divisor: Id, multiple: Id) -> bool {
        let (a, b) = (self.get(divisor), self.get(multiple));
        (1..self.stride).fold(GUARDS, |guards, k| guards & ((b[k] | GUARDS) - a[k])) == GUARDS
    }

    /// Whether no variable occurs in both.
    #[inline]
    pub fn are_coprime(&self, a: Id, b: Id) -> bool {
        let occurring = |word: u64| (word | GUARDS) - (GUARDS >> (FIELD_BITS - 1));
        let pairs = self.get(a)[1..].iter().zip(&self.get(b)[1..]);
        pairs.fold(0, |shared, (&a, &b)| shared | occurring(a) & occurring(b)) & GUARDS == 0
    }

    /// `factor` times each of the monomials.
    pub fn multiples(&mut self, factor: Id, monomials: &[Id]) -> impl Iterator<Item = Id> {
        let factor = Words::from_slice(self.get(factor));
        let mut product = factor.clone();
        monomials.iter().map(move |&id| {
            let (sums, factor) = (product.as_mut_slice(), factor.as_slice());
            for (k, word) in self.get(id).iter().enumerate() {
                sums[k] = factor[k] + word;
            }
            self.intern(sums)
        })
    }

    pub fn quotient(&mut self, multiple: Id, divisor: Id) -> Id {
        let words: Words =
            self.get(multiple).iter().zip(self.get(divisor)).map(|(a, b)| a - b).collect();
        self.intern(&words)
    }

    pub fn gcd(&mut self, a: Id, b: Id) -> Id {
        let words =
            self.pack(|position| self.exponent(a, position).min(self.exponent(b, position)));
        self.intern(&words)
    }

    pub fn lcm(&mut self, a: Id, b: Id) -> Id {
        let words =
            self.pack(|position| self.exponent(a, position).max(self.exponent(b, position)));
        self.intern(&words)
    }

    #[inline]
    fn get(&self, id: Id) -> &[u64] {
        &self.words[id as usize * self.stride..][..self.stride]
    }

    fn exponent(&self, id: Id, position: usize) -> u64 {
        self.get(id)[1 + position / FIELDS] >> shift(position) & MAX_DEGREE
    }

    fn pack(&self, exponent: impl Fn(usize) -> u64) -> Words {
        let mut words = Words::from_elem(0, self.stride);
        for (position, weight) in self.weights.iter().enumerate() {
            let exponent = exponent(position);
            words[0] += exponent * weight;
            words[1 + position / FIELDS] |= exponent << shift(position);
        }
        words
    }

    /// The slot that holds these words, or the free one where they belong.
    #[inline]
    fn slot(&self, words: &[u64]) -> usize {
        let hash = words[1..].iter().fold(0u64, |hash, word| {
            (hash.rotate_left(26) ^ word ^ word >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        });
        let mut slot = (hash >> (u64::BITS - self.slots.len().ilog2())) as usize;
        let differs = |other: &[u64]| (0..words.len()).any(|k| other[k] != words[k]);
        while self.slots[slot] != EMPTY && differs(self.get(self.slots[slot])) {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    #[inline]
    fn intern(&mut self, words: &[u64]) -> Id {
        let slot = self.slot(words);
        if self.slots[slot] == EMPTY { self.insert(slot, words) } else { self.slots[slot] }
    }

    #[cold]
    fn insert(&mut self, slot: usize, words: &[u64]) -> Id {
        let id = self.len() as Id;
        self.slots[slot] = id;
        self.words.extend_from_slice(words);
        if 4 * self.len() > self.slots.len() {
            self.slots = vec![EMPTY; 2 * self.slots.len()];
            for id in 0..=id {
                let slot = self.slot(self.get(id));
                self.slots[slot] = id;
            }
        }
        id
    }
}

fn shift(position: usize) -> usize {
    FIELD_BITS * (FIELDS - 1 - position % FIELDS)
}
