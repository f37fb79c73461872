//! The invariants modulo an ideal of invariants, with products of generators for a basis.

use rustc_hash::FxHashMap;
use smallvec::smallvec;

use super::action::unpacked;
use super::products::next_monomials;
use super::simplex::expand_form_modulo;
use super::size::is_slow_to_expand;
use super::{GradedIdeal, GradedPolynomials, InvariantAlgebra};
use crate::arith::lanes::{Echelon, LaneField};
use crate::arith::{Monomial, PrimeField, Ring, Sparse, SparseRing};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::parallel::par_map;
use crate::program::Program;

/// The most terms of an expanded invariant.
const MAX_TERMS: usize = 1 << 20;
/// The most products that are reduced at once.
const BATCH: usize = 512;

pub(super) struct ResidueProducts<'a> {
    pub field: PrimeField,
    /// It may grow between the degrees.
    pub ideal: Box<dyn GradedIdeal>,
    generators: &'a GradedPolynomials,
    /// The generators up to the degree so far, in the variables.
    expanded: Vec<Option<Sparse<u64>>>,
    /// For each degree so far, monomials in the generators that span it.
    pub bases: Vec<Vec<Monomial>>,
    /// The normal form of each, in the variables.
    pub classes: FxHashMap<Monomial, Sparse<u64>>,
}

impl<'a> ResidueProducts<'a> {
    /// At degree 0, modulo the zero ideal.
    pub fn new(algebra: &'a InvariantAlgebra, context: &Context) -> Result<Self> {
        let (generators, n) = (algebra.generators(context)?, algebra.group.variable_count());
        let field = algebra.field(context, &[&generators.program])?;
        let one: Monomial = smallvec![0; generators.degrees.len()];
        Ok(Self {
            field,
            ideal: (algebra.new_ideal)(field, &vec![1; n]),
            generators,
            expanded: vec![None; one.len()],
            bases: vec![vec![one.clone()]],
            classes: FxHashMap::from_iter([(one, SparseRing::new(field, n, 1).one())]),
        })
    }

    /// Finds a basis of the next degree, whose dimension is known to be at most `most`.
    pub fn advance(&mut self, context: &Context, most: usize) -> Result<()> {
        let (degree, field) = (self.bases.len() as u32, self.field);
        let GradedPolynomials { program, degrees } = self.generators;
        let (candidates, mut basis) = (next_monomials(degrees, &self.bases), Vec::new());
        let lanes = LaneField::single(field);
        let (mut echelon, mut rest) = (Echelon::<u64>::new(&lanes), &candidates[..]);
        while basis.len() < most && !rest.is_empty() {
            let batch;
            (batch, rest) = rest.split_at(rest.len().min(BATCH).min((most - basis.len()).max(32)));
            let first = |m: &Monomial| m.iter().position(|&e| e > 0).expect("it has a degree");
            for i in batch.iter().map(first) {
                if self.expanded[i].is_none() {
                    self.expanded[i] = Some(expanded(context, &program.select([i]), field)?);
                }
            }
            let (factors, classes) = (&self.expanded, &self.classes);
            let products = par_map(batch, |monomial| {
                let (i, mut other) = (first(monomial), monomial.clone());
                other[i] -= 1;
                let ring = SparseRing::new(field, program.input_count(), MAX_TERMS);
                let product = ring.mul(factors[i].as_ref()?, &classes[&other]);
                (!ring.is_exhausted()).then_some(product)
            });
            let products: Vec<_> =
                products.into_iter().collect::<Option<_>>().ok_or_else(too_long)?;
            let standard = self.ideal.standard_monomials(context, degree)?;
            for (monomial, row) in
                batch.iter().zip(self.ideal.normal_forms(context, degree, &products)?)
            {
                let coordinates = unpacked(&row, standard.len());
                if echelon.insert(row) {
                    let terms = standard.iter().zip(coordinates).filter(|term| term.1 != 0);
                    let class = Sparse::from_terms(&field, terms.map(|(m, c)| (m.clone(), c)));
                    self.classes.insert(monomial.clone(), class);
                    basis.push(monomial.clone());
                }
            }
        }
        self.bases.push(basis);
        Ok(())
    }
}

/// A program with one homogeneous output, which must run in the field.
pub(super) fn expanded(
    context: &Context,
    program: &Program,
    field: PrimeField,
) -> Result<Sparse<u64>> {
    let sum = match is_slow_to_expand(program) {
        true => expand_form_modulo(context, &field, program, program.degree() as u32)?,
        false => program.expand_over(field, MAX_TERMS).and_then(|mut sums| sums.pop()),
    };
    sum.ok_or_else(too_long)
}

fn too_long() -> Error {
    Error::limit("an invariant is too large to expand, which this result needs")
}
