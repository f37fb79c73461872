//! How a group moves products of its forms. Forms that are multiples of each other lie on one line.

use rustc_hash::FxHashMap;

use super::FiniteGroup;
use crate::arith::{Field, Number, Numbers, PrimeField, Ring};
use crate::group::Vector;

/// The exponent of each line that occurs, by ascending line.
pub(crate) type LineMonomial = Vec<(usize, u32)>;

/// The first lines are those of the variables. A group that only permutes and scales the variables
/// has no others.
pub(crate) struct LineAction<'a> {
    group: &'a FiniteGroup,
    /// The first form on each line.
    forms: Vec<usize>,
    /// For each generator and line: the line of the image, and the factor modulo the prime.
    pub images: Vec<Vec<(usize, u64)>>,
}

/// The different monomials that a group takes one to, each with its coefficient.
pub(crate) struct MonomialOrbit {
    pub terms: Vec<(LineMonomial, u64)>,
    /// The term and the generator that gave each term after the first.
    origins: Vec<(usize, usize)>,
    /// Whether an element multiplies the monomial by a number other than 1. Its orbit then adds up
    /// to zero.
    pub cancels: bool,
}

impl<'a> LineAction<'a> {
    pub fn new(group: &'a FiniteGroup) -> Self {
        let (all, mut forms, mut places) = (&group.action.forms, Vec::new(), FxHashMap::default());
        let field = &all.field;
        let ratio = |a: u64, b: u64| field.mul(&a, &field.inverse(&b).expect("it is not zero"));
        let on_line = |(form, terms): (usize, &Vec<(usize, u64)>)| {
            let monic = Vec::from_iter(terms.iter().map(|&(j, c)| (j, ratio(c, terms[0].1))));
            let line = *places.entry(monic).or_insert_with(|| {
                forms.push(form);
                forms.len() - 1
            });
            (line, ratio(terms[0].1, all.residues[forms[line]][0].1))
        };
        let lines = Vec::from_iter(all.residues.iter().enumerate().map(on_line));
        let generators = group.action.generators.iter();
        let images = generators.map(|g| forms.iter().map(|&k| lines[g.at(k)]).collect()).collect();
        Self { group, forms, images }
    }

    /// The prime of the factors and coefficients. It holds the group's numbers.
    pub fn field(&self) -> &PrimeField {
        &self.group.action.forms.field
    }

    pub fn len(&self) -> usize {
        self.forms.len()
    }

    pub fn form(&self, line: usize) -> Vector {
        self.group.action.forms.exact(self.forms[line])
    }

    /// The terms of a line's form, modulo the prime.
    pub fn residues(&self, line: usize) -> &[(usize, u64)] {
        &self.group.action.forms.residues[self.forms[line]]
    }

    /// The value of each line's form at a point modulo the prime.
    pub fn values(&self, point: &[u64]) -> Vec<u64> {
        self.forms.iter().map(|&form| self.group.action.forms.value(form, point)).collect()
    }

    /// The exact factor with which a generator takes a line to its image.
    pub fn factor(&self, generator: usize, line: usize) -> Number {
        let all = &self.group.action.forms;
        let leading = |form: usize| &all.numbers[&all.residues[form][0].1];
        let image = self.group.action.generators[generator].at(self.forms[line]);
        leading(image) / leading(self.forms[self.images[generator][line].0])
    }

    /// `None` if it has more than `most` terms.
    pub fn orbit(&self, monomial: LineMonomial, most: usize) -> Option<MonomialOrbit> {
        let field = self.field();
        let mut known = FxHashMap::from_iter([(monomial.clone(), 1)]);
        let mut orbit =
            MonomialOrbit { terms: vec![(monomial, 1)], origins: Vec::new(), cancels: false };
        let mut next = 0;
        while let Some((monomial, coefficient)) = orbit.terms.get(next).cloned() {
            for (generator, images) in self.images.iter().enumerate() {
                let mut image = Vec::from_iter(monomial.iter().map(|&(k, e)| (images[k].0, e)));
                image.sort_unstable();
                let factors = monomial.iter().map(|&(k, e)| field.pow(&images[k].1, e.into()));
                let coefficient = factors.fold(coefficient, |a, b| field.mul(&a, &b));
                orbit.cancels |= coefficient
                    != *known.entry(image).or_insert_with_key(|image| {
                        orbit.terms.push((image.clone(), coefficient));
                        orbit.origins.push((next, generator));
                        coefficient
                    });
            }
            (orbit.terms.len() <= most).then_some(())?;
            next += 1;
        }
        Some(orbit)
    }

    /// The exact coefficients of an orbit's terms.
    pub fn coefficients(&self, orbit: &MonomialOrbit) -> Vec<Number> {
        let minus_one = self.field().integer(-1);
        let mut known = FxHashMap::from_iter([(1, Number::from(1)), (minus_one, Number::from(-1))]);
        for ((_, residue), &(parent, generator)) in orbit.terms[1..].iter().zip(&orbit.origins) {
            if !known.contains_key(residue) {
                let (monomial, start) = &orbit.terms[parent];
                let power = |&(line, e): &(usize, u32)| {
                    Numbers.pow(&self.factor(generator, line), e.into())
                };
                known.insert(
                    *residue,
                    monomial.iter().map(power).fold(known[start].clone(), |a, b| a * b),
                );
            }
        }
        orbit.terms.iter().map(|(_, residue)| known[residue].clone()).collect()
    }
}
