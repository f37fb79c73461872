//! The supports of a growing Gröbner basis, and its critical pairs.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::monomials::{Id, MonomialTable};

/// A polynomial whose coefficients lie in a pool that all polynomials share.
///
/// Only the pool depends on the prime, so one basis serves every replay. It is in the encoding of
/// its [`LaneField`](crate::arith::lanes::LaneField).
#[derive(Clone)]
pub(super) struct Support {
    /// In descending order.
    pub monomials: Arc<[Id]>,
    /// Where the leading coefficient is in the pool. In a basis element it is −1.
    pub offset: u32,
}

#[derive(Clone)]
pub(super) struct Pair {
    pub lcm: Id,
    pub members: [usize; 2],
}

pub(super) struct GrowingBasis {
    pub table: MonomialTable,
    pub elements: Vec<Support>,
    /// The elements whose leading monomial no later one divides, with that monomial. The
    /// shortest come first.
    pub minimal: Vec<(usize, Id)>,
    pub pairs: Vec<Pair>,
    /// The last multiple made for each leading monomial. Most recur from one matrix to the next.
    multiples: FxHashMap<Id, Support>,
    /// For each monomial, how many of the first elements are known not to reduce it.
    cleared: Vec<u32>,
}

impl GrowingBasis {
    pub fn new(table: MonomialTable) -> Self {
        let (elements, minimal, pairs, multiples, cleared) = Default::default();
        Self { table, elements, minimal, pairs, multiples, cleared }
    }

    /// Whether a power of each variable leads an element.
    pub fn has_finite_staircase(&self) -> bool {
        let is_power = |(_, lead): &&(usize, Id)| self.table.support(*lead).len() == 1;
        self.minimal.iter().filter(is_power).count() == self.table.ascending_variables().len()
    }

    /// The shortest element that reduces the monomial.
    pub fn reducer(&self, monomial: Id) -> Option<usize> {
        let (index, _) =
            self.minimal.iter().find(|(_, lead)| self.table.divides(*lead, monomial))?;
        Some(*index)
    }

    /// Like [`Self::reducer`], and quick for a monomial that had none when it was last asked about.
    pub fn reducer_again(&mut self, monomial: Id) -> Option<usize> {
        self.cleared.resize(self.table.len(), 0);
        let cleared = self.cleared[monomial as usize] as usize;
        let divides = |element: &Support| self.table.divides(element.monomials[0], monomial);
        let is_open = cleared == 0 || self.elements[cleared..].iter().any(divides);
        let reducer = is_open.then(|| self.reducer(monomial)).flatten();
        self.cleared[monomial as usize] = reducer.map_or(self.elements.len() as u32, |_| 0);
        reducer
    }

    /// The monomials of the multiple of an element that has this leading monomial.
    pub fn multiple(&mut self, element: usize, lead: Id) -> Support {
        let Support { monomials, offset } = &self.elements[element];
        if let Some(known) = self.multiples.get(&lead).filter(|known| known.offset == *offset) {
            return known.clone();
        }
        let factor = self.table.quotient(lead, monomials[0]);
        let monomials = self.table.multiples(factor, monomials).collect();
        let multiple = Support { monomials, offset: *offset };
        self.multiples.insert(lead, multiple.clone());
        multiple
    }

    /// The tail of the element that the monomial leads, which equals it modulo the ideal.
    pub fn tail(&self, monomial: Id) -> Option<Support> {
        let (index, _) = self.minimal.iter().find(|(_, lead)| *lead == monomial)?;
        let Support { monomials, offset } = &self.elements[*index];
        Some(Support { monomials: monomials[1..].into(), offset: offset + 1 })
    }

    /// Adds an element that no earlier one reduces, and the pairs that Gebauer and Möller's
    /// criteria keep.
    pub fn insert(&mut self, element: Support) {
        let (new, lead, table) = (self.elements.len(), element.monomials[0], &mut self.table);
        let mut lcms: Vec<Option<Id>> = vec![None; new];
        let mut lcm_with = |table: &mut MonomialTable, index: usize| {
            *lcms[index].get_or_insert_with(|| table.lcm(self.elements[index].monomials[0], lead))
        };
        self.pairs.retain(|pair| {
            !table.divides(lead, pair.lcm)
                || pair.members.iter().any(|&index| lcm_with(table, index) == pair.lcm)
        });

        // A coprime pair is not needed, and among minimal elements its lcm divides no other.
        let mut candidates: Vec<(usize, Id)> = self.minimal.clone();
        candidates.retain(|(_, other)| !table.are_coprime(*other, lead));
        candidates.iter_mut().for_each(|(index, lcm)| *lcm = lcm_with(table, *index));
        candidates.sort_by_key(|&(index, lcm)| (table.degree(lcm), new - index));
        let mut kept: Vec<Id> = Vec::new();
        for (index, lcm) in candidates {
            if !kept.iter().any(|&smaller| table.divides(smaller, lcm)) {
                kept.push(lcm);
                self.pairs.push(Pair { lcm, members: [index, new] });
            }
        }
        self.minimal.retain(|(_, other)| !table.divides(lead, *other));
        let is_shorter = |(index, _): &(usize, Id)| {
            self.elements[*index].monomials.len() < element.monomials.len()
        };
        self.minimal.insert(self.minimal.partition_point(is_shorter), (new, lead));
        self.elements.push(element);
    }
}
