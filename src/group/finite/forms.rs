//! The linear forms that a group takes the variables to. It permutes them faithfully.
//!
//! Forms are told apart modulo a random prime, so only each new coefficient is computed exactly.

use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

use super::chain::Permutation;
use super::substitution::Substitution;
use crate::arith::{Field, Irrational, Number, PrimeField, Ring, linear};
use crate::context::Context;
use crate::group::Vector;
use crate::modular::Primes;

/// A generator whose powers give more forms than this is taken to have infinite order.
pub(super) const MAX_FORMS: usize = 60_000;
/// And so is one whose forms have more terms in all.
const MAX_TERMS: usize = 1 << 22;

/// The terms of a form, by ascending variable.
pub(super) type ModularForm = Vec<(usize, u64)>;

/// The first forms are the variables.
pub(super) struct Forms {
    pub field: PrimeField,
    pub residues: Vec<ModularForm>,
    pub places: FxHashMap<ModularForm, u16>,
    /// The exact value of each coefficient.
    pub numbers: FxHashMap<u64, Number>,
    /// The form and the generator that first gave each form after the variables.
    origins: Vec<(usize, usize)>,
}

/// Substitutions modulo a prime.
pub(super) struct ModularGenerators {
    field: PrimeField,
    count: usize,
    rows: Vec<Vec<ModularForm>>,
}

impl ModularGenerators {
    /// The entries must lie in the number field.
    pub fn new(count: usize, generators: &[Substitution], irrational: Option<Irrational>) -> Self {
        let random = Context::seeded(0).bound_to(generators).random("forms");
        let mut primes = Primes::new(random, irrational);
        loop {
            let field = primes.draw();
            let term = |(j, c): &(usize, Number)| Some((*j, field.number(c).filter(|c| *c != 0)?));
            let rows = |own: &Substitution| {
                own.0.iter().map(|row| row.entries().iter().map(term).collect()).collect()
            };
            if let Some(rows) = generators.iter().map(rows).collect() {
                return Self { field, count, rows };
            }
        }
    }

    pub fn is_invertible(&self, index: usize) -> bool {
        let dense = |row: &ModularForm| {
            let mut dense = vec![0; self.count];
            row.iter().for_each(|&(j, c)| dense[j] = c);
            dense
        };
        linear::rank(&self.field, &Vec::from_iter(self.rows[index].iter().map(dense))) == self.count
    }

    /// The forms under some of the generators, which must be invertible, and how each of those
    /// permutes them. `None` past the limits.
    pub fn closure(&self, chosen: std::ops::Range<usize>) -> Option<(Forms, Vec<Permutation>)> {
        let field = self.field;
        let mut residues = Vec::from_iter((0..self.count).map(|i| vec![(i, 1)]));
        let mut places = FxHashMap::from_iter(residues.iter().cloned().zip(0..));
        let (mut images, mut origins) = (vec![Vec::new(); chosen.len()], Vec::new());
        let (mut next, mut terms) = (0, 0);
        while next < residues.len() {
            for (index, images) in chosen.clone().zip(&mut images) {
                let products = residues[next].iter().flat_map(|(i, c)| {
                    self.rows[index][*i].iter().map(move |(j, entry)| (*j, field.mul(c, entry)))
                });
                let image = field.collect_terms(products.collect(), usize::cmp);
                images.push(*places.entry(image).or_insert_with_key(|image| {
                    terms += image.len();
                    origins.push((next, index));
                    residues.push(image.clone());
                    residues.len() as u16 - 1
                }));
                (residues.len() <= MAX_FORMS && terms <= MAX_TERMS).then_some(())?;
            }
            next += 1;
        }
        let numbers = FxHashMap::from_iter([(1, Number::one())]);
        let forms = Forms { field, residues, places, numbers, origins };
        Some((forms, images.into_iter().map(Permutation).collect()))
    }
}

impl Forms {
    pub fn len(&self) -> usize {
        self.residues.len()
    }

    /// Finds the exact coefficients, from the generators of the closure.
    pub fn with_numbers(mut self, generators: &[Substitution]) -> Self {
        let first = self.len() - self.origins.len();
        for (form, &(parent, index)) in self.residues[first..].iter().zip(&self.origins) {
            for &(j, residue) in form {
                if !self.numbers.contains_key(&residue) {
                    let products = self.residues[parent].iter().filter_map(|(i, c)| {
                        Some(&self.numbers[c] * generators[index].0[*i].get(j)?)
                    });
                    let number = products.fold(Number::zero(), |sum, product| sum + product);
                    self.numbers.insert(residue, number);
                }
            }
        }
        self
    }

    pub fn exact(&self, form: usize) -> Vector {
        Vector::new(self.residues[form].iter().map(|(j, c)| (*j, self.numbers[c].clone())))
    }

    /// The value of a form at a point modulo the prime.
    pub fn value(&self, form: usize, point: &[u64]) -> u64 {
        self.residues[form].iter().fold(0, |sum, (j, c)| self.field.mul_add(c, &point[*j], &sum))
    }
}
