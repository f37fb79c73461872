//! The supports of a growing Gröbner basis, and its critical pairs.

use super::monomials::{Id, Monomials};

/// A polynomial whose coefficients lie in a pool that all polynomials share.
///
/// Only the pool depends on the prime, so one basis serves every replay.
#[derive(Clone)]
pub(super) struct Support {
    /// In descending order.
    pub monomials: Vec<Id>,
    /// Where the leading coefficient is in the pool. In a basis element it is −1.
    pub offset: u32,
}

pub(super) struct Pair {
    pub lcm: Id,
    pub members: [usize; 2],
}

pub(super) struct Basis {
    pub table: Monomials,
    pub elements: Vec<Support>,
    /// The elements whose leading monomial no later one divides, with that monomial.
    pub minimal: Vec<(usize, Id)>,
    pub pairs: Vec<Pair>,
}

impl Basis {
    pub fn new(table: Monomials) -> Self {
        Self { table, elements: Vec::new(), minimal: Vec::new(), pairs: Vec::new() }
    }

    /// An element that reduces the monomial. The latest has the most reduced tail.
    pub fn reducer(&self, monomial: Id) -> Option<usize> {
        self.minimal
            .iter()
            .rev()
            .find(|(_, lead)| self.table.divides(*lead, monomial))
            .map(|(index, _)| *index)
    }

    /// The monomials of the multiple of an element that has this leading monomial.
    pub fn multiple(&mut self, element: usize, lead: Id) -> Support {
        let Support { monomials, offset } = &self.elements[element];
        let factor = self.table.quotient(lead, monomials[0]);
        Support { monomials: self.table.multiples(factor, monomials), offset: *offset }
    }

    /// Adds an element that no earlier one reduces, and the pairs that Gebauer and Möller's
    /// criteria keep.
    pub fn insert(&mut self, element: Support) {
        let (new, lead, table) = (self.elements.len(), element.monomials[0], &mut self.table);
        let leads = self.elements.iter().map(|element| element.monomials[0]);
        let lcms: Vec<Id> = leads.map(|other| table.lcm(other, lead)).collect();
        self.pairs.retain(|pair| {
            !table.divides(lead, pair.lcm) || pair.members.iter().any(|&i| lcms[i] == pair.lcm)
        });

        // A coprime pair comes first among those of its degree, so that it removes its equals.
        let is_coprime = |(index, other): (usize, Id)| {
            table.degree(lcms[index]) == table.degree(other) + table.degree(lead)
        };
        let mut candidates = self.minimal.clone();
        candidates.sort_by_key(|&(index, other)| {
            (table.degree(lcms[index]), !is_coprime((index, other)), new - index)
        });
        let mut kept: Vec<Id> = Vec::new();
        for (index, other) in candidates {
            if !kept.iter().any(|&smaller| table.divides(smaller, lcms[index])) {
                kept.push(lcms[index]);
                if !is_coprime((index, other)) {
                    self.pairs.push(Pair { lcm: lcms[index], members: [index, new] });
                }
            }
        }
        self.minimal.retain(|(_, other)| !table.divides(lead, *other));
        self.minimal.push((new, lead));
        self.elements.push(element);
    }
}
