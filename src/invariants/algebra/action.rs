//! How the generators of a group act on the polynomials modulo an ideal that it preserves.
//!
//! The invariant classes are those of the invariants, so new generators are found here without a
//! sum over the group, and without expanding them.

use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::GradedIdeal;
use super::dependencies::Dependencies;
use crate::arith::lanes::{LaneField, Lanes, RowEntry, add_multiples};
use crate::arith::{Monomial, PrimeField, Ring, Sparse, linear};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::group::{FiniteGroup, Substitution, Vector};
use crate::parallel::try_par_map;

/// The most entries in the matrices of all generators, in one degree.
const MAX_ENTRIES: usize = 1 << 27;

pub(super) struct QuotientAction {
    field: PrimeField,
    /// For each generator and variable, the terms of its image.
    generators: Vec<Vec<Vec<(usize, u64)>>>,
    degree: u32,
    /// The monomials of that degree that were standard when it was reached.
    monomials: Vec<Monomial>,
    /// For each generator and each of those, the coordinates of its image.
    images: Vec<Vec<Vec<u64>>>,
}

impl QuotientAction {
    /// The field must hold the group's numbers.
    pub fn new(group: &FiniteGroup, field: PrimeField) -> Self {
        let term = |(j, c): &(usize, _)| (*j, field.number(c).expect("the field holds it"));
        let row = |row: &Vector| row.entries().iter().map(term).collect();
        let rows = |own: &Substitution| own.0.iter().map(row).collect();
        let generators: Vec<_> = group.substitutions().iter().map(rows).collect();
        let (monomials, images) =
            (vec![smallvec![0; group.variable_count()]], vec![vec![vec![1]]; generators.len()]);
        Self { field, generators, degree: 0, monomials, images }
    }

    /// Adds the invariants of this degree to the ideal. Gives the first candidates whose averages
    /// would do the same; they must include the standard monomials.
    pub fn add_invariants(
        &mut self,
        context: &Context,
        ideal: &mut dyn GradedIdeal,
        degree: u32,
        candidates: &[Monomial],
    ) -> Result<Vec<usize>> {
        while self.degree < degree {
            self.advance(context, ideal)?;
        }
        // An invariant functional has the same value on a monomial and on its average.
        let (field, functionals) = (self.field, self.fixed_vectors(context, false)?);
        if functionals.is_empty() {
            return Ok(Vec::new());
        }
        let classes = ideal.normal_forms(context, degree, &singles(&field, candidates))?;
        let classes = Vec::from_iter(classes.iter().map(|row| unpacked(row, self.monomials.len())));
        let values = functionals.iter().map(|own| Lanes::pack(&field.apply(&classes, own)));
        let chosen = Dependencies::new(context, &field, values, functionals.len())?.independent;
        let polynomial = |vector: Vec<u64>| {
            Sparse::from_terms(&field, self.monomials.iter().cloned().zip(vector))
        };
        let invariants =
            Vec::from_iter(self.fixed_vectors(context, true)?.into_iter().map(polynomial));
        ideal.extend(context, degree, &invariants)?;
        Ok(chosen)
    }

    /// A basis of the classes, or else of the functionals on them, that the group fixes.
    fn fixed_vectors(&self, context: &Context, of_classes: bool) -> Result<Vec<Vec<u64>>> {
        let moved = |(k, mut row): (usize, Vec<u64>)| {
            row[k] = self.field.sub(&row[k], &1);
            Lanes::pack(&row)
        };
        let rows = self.images.iter().flat_map(|matrix| {
            let rows = if of_classes { linear::transpose(matrix) } else { matrix.clone() };
            rows.into_iter().enumerate().map(moved)
        });
        let size = self.monomials.len();
        Ok(Dependencies::new(context, &self.field, rows, size)?.kernel(size))
    }

    /// Goes up one degree: the image of x_i·m is that of x_i times that of m.
    fn advance(&mut self, context: &Context, ideal: &mut dyn GradedIdeal) -> Result<()> {
        let (field, degree, n) = (self.field, self.degree + 1, self.monomials[0].len());
        let standard = ideal.standard_monomials(context, degree)?;
        let size = standard.len();
        if size * size * self.generators.len() > MAX_ENTRIES {
            return Err(Error::limit(format!(
                "the generators need matrices of {size} rows in degree {degree}; the limit is {}",
                (MAX_ENTRIES / self.generators.len()).isqrt()
            )));
        }
        // The products with a variable are numbered after the standard monomials, unless they are some.
        let mut places: FxHashMap<Monomial, usize> = standard.iter().cloned().zip(0..).collect();
        let (mut border, mut products) = (Vec::new(), vec![Vec::new(); n]);
        for (i, products) in products.iter_mut().enumerate() {
            for mut monomial in self.monomials.iter().cloned() {
                monomial[i] += 1;
                products.push(*places.entry(monomial).or_insert_with_key(|monomial| {
                    border.push(monomial.clone());
                    size + border.len() - 1
                }));
            }
        }
        let classes = ideal.normal_forms(context, degree, &singles(&field, &border))?;
        let lower: FxHashMap<&Monomial, usize> = self.monomials.iter().zip(0..).collect();
        let lanes = LaneField::single(field);
        let image = |generator: usize, monomial: &Monomial| {
            context.check()?;
            let i = monomial.iter().position(|&e| e > 0).expect("the degree is positive");
            let mut parent = monomial.clone();
            parent[i] -= 1;
            let (known, mut sum) = (&self.images[generator][lower[&parent]], vec![0; places.len()]);
            for (j, c) in &self.generators[generator][i] {
                for (entry, &place) in known.iter().zip(&products[*j]).filter(|term| *term.0 != 0) {
                    sum[place] = field.mul_add(c, entry, &sum[place]);
                }
            }
            let mut row = Lanes::pack(&sum[..size]);
            add_multiples(&lanes, &mut row, sum[size..].iter().map(|&c| Lanes::splat(c)), &classes);
            Ok(unpacked(&row, size))
        };
        let matrix = |generator| try_par_map(&standard, |monomial| image(generator, monomial));
        self.images = (0..self.generators.len()).map(matrix).collect::<Result<_>>()?;
        (self.degree, self.monomials) = (degree, standard);
        Ok(())
    }
}

pub(super) fn singles(field: &PrimeField, monomials: &[Monomial]) -> Vec<Sparse<u64>> {
    monomials.iter().map(|monomial| Sparse::from_terms(field, [(monomial.clone(), 1)])).collect()
}

pub(super) fn unpacked(row: &[Lanes], length: usize) -> Vec<u64> {
    (0..length).map(|column| u64::get(row, column)).collect()
}
