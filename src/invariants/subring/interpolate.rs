//! Rewriting by interpolation: one prime finds the monomials of h, further ones its coefficients.

use smallvec::smallvec;

use super::fit::{GradedMap, fit};
use crate::arith::{IntoNumber, Monomial, Number, Numbers, PrimeField, Sparse, joined};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::modular::{Image, Sampler, recover};
use crate::program::Program;

/// Polynomials on their way to being written in g.
pub(super) struct Interpolation<'a> {
    context: &'a Context<'a>,
    sampler: &'a Sampler,
    targets: &'a Program,
    g: &'a GradedMap<'a>,
    /// Each target in g modulo the sampler's prime, once it is found.
    images: Vec<Option<Sparse<u64>>>,
}

impl<'a> Interpolation<'a> {
    pub fn new(
        context: &'a Context<'a>,
        sampler: &'a Sampler,
        targets: &'a Program,
        g: &'a GradedMap<'a>,
    ) -> Self {
        Self { context, sampler, targets, g, images: vec![None; targets.output_count()] }
    }

    /// The indices of the targets that no attempt has fitted.
    pub fn open(&self) -> Vec<usize> {
        (0..self.images.len()).filter(|i| self.images[*i].is_none()).collect()
    }

    /// Tries the combinations of 1 and the inner polynomials up to this degree.
    pub fn try_linear(&mut self, degree: u64) -> Result<()> {
        let count = self.g.degrees.len();
        let unit = |i| (0..count).map(|j| u32::from(i == j)).collect::<Monomial>();
        let low = (0..count).map(unit).filter(|monomial| self.g.degree_of(monomial) <= degree);
        let monomials: Vec<Monomial> = low.chain([smallvec![0; count]]).collect();
        self.try_monomials(&monomials)
    }

    /// Tries to fit the open targets with these monomials.
    pub fn try_monomials(&mut self, monomials: &[Monomial]) -> Result<()> {
        let open = self.open();
        let targets = self.targets.select(open.iter().copied());
        let field = &self.sampler.field;
        let fits = fit(self.context, self.sampler, &targets, self.g, monomials)?;
        let fits = fits.ok_or_else(|| {
            Error::input(format!(
                "the polynomials to rewrite in are algebraically dependent modulo {}; choose another prime",
                field.modulus()
            ))
        })?;
        for (target, coefficients) in open.into_iter().zip(fits) {
            self.images[target] =
                coefficients.map(|c| Sparse::from_terms(field, monomials.iter().cloned().zip(c)));
        }
        Ok(())
    }

    /// The targets in g over the coefficient field. None may be open.
    pub fn finish(self) -> Result<Vec<Sparse<Number>>> {
        let images: Vec<&Sparse<u64>> = self.images.iter().flatten().collect();
        let mut support: Vec<Monomial> =
            images.iter().flat_map(|image| image.terms()).map(|term| term.0.clone()).collect();
        support.sort_unstable();
        support.dedup();
        let with_coefficients = |image: &Sparse<u64>, coefficients: Vec<Number>| {
            let monomials = image.terms().iter().map(|term| term.0.clone());
            Sparse::from_terms(&Numbers, monomials.zip(coefficients))
        };
        if self.sampler.is_given || support.is_empty() {
            let residues = |image: &Sparse<u64>| {
                image.terms().iter().map(|term| term.1.into_number()).collect()
            };
            return Ok(images.iter().map(|i| with_coefficients(i, residues(i))).collect());
        }
        let irrational =
            joined([self.targets, self.g.program].into_iter().filter_map(Program::irrational));
        let recovered = recover(self.context, "rewriting", irrational, |field| {
            Ok(self.image(field, &images, &support)?.map(|blocks| Image { shape: vec![], blocks }))
        })?;
        let pairs = images.iter().zip(&recovered.blocks);
        Ok(pairs.map(|(image, block)| with_coefficients(image, block.values())).collect())
    }

    /// The coefficients of the known terms modulo another prime.
    fn image(
        &self,
        field: &PrimeField,
        known: &[&Sparse<u64>],
        support: &[Monomial],
    ) -> Result<Option<Vec<Vec<u64>>>> {
        if [self.targets, self.g.program].iter().any(|p| !p.runs_in(field)) {
            return Ok(None);
        }
        let sampler = Sampler { field: *field, ..*self.sampler };
        let Some(fits) = fit(self.context, &sampler, self.targets, self.g, support)? else {
            return Ok(None);
        };
        let block = |(coefficients, known): (Option<Vec<u64>>, &&Sparse<u64>)| {
            let coefficients = coefficients?;
            let position = |term: &(Monomial, u64)| support.binary_search(&term.0).ok();
            let block: Vec<u64> =
                known.terms().iter().filter_map(position).map(|i| coefficients[i]).collect();
            let nonzero = |values: &[u64]| values.iter().filter(|c| **c != 0).count();
            (nonzero(&block) == nonzero(&coefficients)).then_some(block)
        };
        Ok(fits.into_iter().zip(known).map(block).collect())
    }
}
