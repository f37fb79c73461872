//! Polynomials in U whose coefficients are polynomials in T, multiplied by Kronecker substitution.

use std::slice::from_ref;

use super::quotient::Quotient;
use super::series::Series;
use super::{Poly, PolyRing};
use crate::arith::ring::{Field, Ring};

/// An inverse grows by at least this many terms at a time.
const MIN_BLOCK: usize = 16;

/// The coefficients of the powers of U, constant first. Trailing zeros are allowed.
pub(crate) type Bivariate = Vec<Poly>;

/// A quotient of k[T], as the coefficients of polynomials in U.
pub(crate) trait Coefficients: Ring<Element = Poly> {
    fn cover(&self) -> &PolyRing;

    /// The class of any polynomial in T.
    fn class(&self, a: &Poly) -> Poly;

    fn classes(&self, all: &[Poly]) -> Vec<Poly> {
        all.iter().map(|a| self.class(a)).collect()
    }

    /// The dot product of each row with each column modulo U^length, row by row.
    fn bivariate_products(
        &self,
        rows: &[impl AsRef<[Bivariate]>],
        columns: &[impl AsRef<[Bivariate]>],
        length: usize,
    ) -> Vec<Vec<Bivariate>> {
        let stride = top_degree(rows, length) + top_degree(columns, length) + 1;
        let (rows, columns) = (pack(rows, length, stride), pack(columns, length, stride));
        let products = self.cover().products_low(&rows, &columns, length.saturating_mul(stride));
        let unpack = |packed: Poly| -> Bivariate {
            packed.0.chunks(stride).map(|block| self.class(&Poly::new(block.to_vec()))).collect()
        };
        products.into_iter().map(|row| row.into_iter().map(unpack).collect()).collect()
    }

    /// a·b modulo U^length.
    fn bivariate_mul(&self, a: &Bivariate, b: &Bivariate, length: usize) -> Bivariate {
        if let ([factor], other) | (other, [factor]) = (&a[..], &b[..]) {
            return other.iter().take(length).map(|c| self.mul(c, factor)).collect();
        }
        self.bivariate_products(&[from_ref(a)], &[from_ref(b)], length).remove(0).remove(0)
    }

    /// The sum of the terms, each negated if its flag is set.
    fn bivariate_sum(&self, terms: &[(&Bivariate, bool)]) -> Bivariate {
        let length = terms.iter().map(|(a, _)| a.len()).max().unwrap_or(0);
        let coefficient = |k: usize| {
            self.signed_sum(terms.iter().filter_map(|(a, negated)| Some((a.get(k)?, *negated))))
        };
        (0..length).map(coefficient).collect()
    }

    /// The inverse modulo U^length of a series in U with constant term one.
    fn bivariate_inverse(&self, a: &Bivariate, length: usize) -> Bivariate {
        // Past the length of a, only that many of the last terms have a part in the error.
        let block = length.min(a.len().max(MIN_BLOCK));
        let later = (block..length).step_by(block).map(|known| (known, length.min(known + block)));
        Series::doublings(block).chain(later).fold(
            vec![self.one()],
            |mut inverse, (known, next)| {
                inverse.resize(known, self.zero());
                let first = known.saturating_sub(a.len());
                let error = self.bivariate_mul(a, &inverse[first..].to_vec(), next - first);
                let error = error.into_iter().skip(known - first).collect();
                let step =
                    self.bivariate_mul(&error, &inverse[..next - known].to_vec(), next - known);
                inverse.extend(step.iter().map(|c| self.neg(c)));
                inverse
            },
        )
    }

    /// The series a in U with a(0) = 1 and a′/a = `slope`, modulo U^length. The characteristic must
    /// pass the length.
    fn bivariate_exp(&self, slope: &Bivariate, length: usize) -> Bivariate {
        let (cover, field) = (self.cover(), self.cover().field());
        Series::doublings(length).fold(vec![self.one()], |mut a, (known, next)| {
            // The derivative of a has no part in the terms that are still wrong.
            let defect = self.bivariate_mul(slope, &a, next - 1).into_iter().skip(known - 1);
            let inverse = self.bivariate_inverse(&a, next - known);
            let rate = self.bivariate_mul(&defect.collect(), &inverse, next - known);
            let integral = |(c, k): (&Poly, u64)| cover.scale(c, field.inverse(&k).unwrap_or(0));
            let integral = rate.iter().zip(known as u64..).map(integral).collect();
            let step = self.bivariate_mul(&integral, &a, next - known);
            a.resize(known, self.zero());
            a.extend(step);
            a
        })
    }
}

fn top_degree(vectors: &[impl AsRef<[Bivariate]>], length: usize) -> usize {
    let entries = vectors.iter().flat_map(AsRef::as_ref);
    entries.flat_map(|a| a.iter().take(length)).map(Poly::degree).max().unwrap_or(0)
}

/// Substitutes T^stride for U in every entry.
fn pack(vectors: &[impl AsRef<[Bivariate]>], length: usize, stride: usize) -> Vec<Vec<Poly>> {
    let substitute = |a: &Bivariate| {
        let mut packed = vec![0; a.len().min(length) * stride];
        for (block, c) in packed.chunks_mut(stride).zip(a) {
            block[..c.0.len()].copy_from_slice(&c.0);
        }
        Poly::new(packed)
    };
    vectors.iter().map(|vector| vector.as_ref().iter().map(substitute).collect()).collect()
}

impl Coefficients for PolyRing {
    fn cover(&self) -> &PolyRing {
        self
    }

    fn class(&self, a: &Poly) -> Poly {
        a.clone()
    }
}

impl Coefficients for Series {
    fn cover(&self) -> &PolyRing {
        &self.ring
    }

    fn class(&self, a: &Poly) -> Poly {
        a.truncated(self.precision())
    }
}

impl Coefficients for Quotient {
    fn cover(&self) -> &PolyRing {
        &self.ring
    }

    fn class(&self, a: &Poly) -> Poly {
        self.reduce(a)
    }
}
