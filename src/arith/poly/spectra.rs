//! Sums of products of series in U over a quotient of k[T], with each factor transformed once.

use super::Poly;
use super::bivariate::Bivariate;
use super::quotient::Quotient;
use super::transform::{Spectrum, Transform};
use crate::arith::ring::Ring;

/// Kronecker's substitution and a transform, for series modulo U^length.
pub(crate) struct BivariateTransform<'a> {
    ring: &'a Quotient,
    transform: Transform,
    length: usize,
    stride: usize,
}

impl<'a> BivariateTransform<'a> {
    /// For sums of up to `terms` products. `None` if the series are too long for a transform.
    pub fn new(ring: &'a Quotient, length: usize, terms: usize) -> Option<Self> {
        let stride = 2 * ring.modulus().degree() - 1;
        let size = (2 * length - 1) * stride;
        let transform = Transform::if_faster(ring.ring.field(), size, terms, 0, 0)?;
        Some(Self { ring, transform, length, stride })
    }

    /// The series whose coefficients are these multiples of reduced polynomials.
    pub fn forward<'b>(&self, terms: impl IntoIterator<Item = (u64, &'b Poly)>) -> Spectrum {
        let (field, mut packed) = (self.ring.ring.field(), vec![0; self.length * self.stride]);
        for (block, (factor, c)) in packed.chunks_mut(self.stride).zip(terms) {
            (0..c.0.len()).for_each(|k| block[k] = field.mul(&factor, &c.0[k]));
        }
        self.transform.forward(&packed)
    }

    pub fn dot<'b>(
        &self,
        pairs: impl Iterator<Item = (&'b Spectrum, &'b Spectrum)> + Clone,
    ) -> Bivariate {
        let packed = self.transform.dot(pairs, self.length * self.stride);
        let class = |block: &[u64]| match Poly::new(block.to_vec()) {
            own if self.stride == 1 => own,
            own => self.ring.reduce(&own),
        };
        packed.chunks(self.stride).map(class).collect()
    }
}
