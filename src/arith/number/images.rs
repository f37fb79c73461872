//! The images of number fields modulo a prime.

use malachite_base::num::arithmetic::traits::{Gcd, Lcm, ModInverse, ModSqrt};
use malachite_q::Rational;

use super::{Irrational, Number};
use crate::arith::{PrimeField, Ring};

/// A tower within the limit on the degree has fewer levels.
const MAX_LEVELS: usize = 8;
/// An odd root is sought among at most this many candidates.
const MAX_SYLOW_ORDER: u64 = 1 << 16;

/// An image of the generator of each level of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::arith) struct Embedding {
    field: Irrational,
    images: [u64; MAX_LEVELS],
}

impl Irrational {
    /// A prime that is 1 modulo this has the roots of unity that the conjugates of the field need.
    pub fn unity_order(self) -> u64 {
        let (mut cosine, mut roots) = (1, 2);
        for level in self.levels() {
            match level {
                Self::Cosine(k) => cosine = 2 * u64::from(k),
                _ => roots *= (level.degree() / level.stride()) as u64,
            }
        }
        roots.lcm(cosine)
    }
}

impl PrimeField {
    /// This field with a fixed image of a number field, the same on every call, if it has one.
    pub fn embedding(self, field: Irrational) -> Option<Self> {
        if self.embedding.is_some_and(|own| own.field == field) {
            return Some(self);
        }
        self.extensions(field, 1)?.pop()
    }

    /// This field with each image of a number field, if they are as many as its degree.
    pub fn embeddings(self, field: Irrational) -> Option<Vec<Self>> {
        self.extensions(field, usize::MAX).filter(|all| all.len() == field.degree())
    }

    /// The images of the basis of the field that is embedded.
    pub fn basis(&self) -> Vec<u64> {
        let Some(Embedding { field, images }) = self.embedding else { return vec![1] };
        let mut basis = vec![1];
        for (level, image) in field.levels().into_iter().zip(images) {
            (0..level.degree() - level.stride())
                .for_each(|k| basis.push(self.mul(&basis[k], &image)));
        }
        basis
    }

    /// The image of an irrational number. One outside the embedded field gets an image of its own.
    pub(in crate::arith) fn algebraic(&self, value: &Number) -> Option<u64> {
        if let Some(embedding) = &self.embedding
            && let Some(lifted) = value.lifted(embedding.field)
        {
            return self.evaluate(lifted.irrational(), &embedding.images, lifted.coordinates());
        }
        self.embedding(value.irrational()?)?.algebraic(value)
    }

    fn evaluate(&self, field: Option<Irrational>, images: &[u64], c: &[Rational]) -> Option<u64> {
        let Some(field) = field else {
            return if c[0] == 0u32 { Some(0) } else { self.rational(&c[0]) };
        };
        let image = &images[height(field) - 1];
        c.chunks(field.stride()).rev().try_fold(0, |value, part| {
            Some(self.mul_add(&value, image, &self.evaluate(field.base(), images, part)?))
        })
    }

    /// Embeddings that take at most this many images of each generator; `None` if one has none.
    fn extensions(self, field: Irrational, most: usize) -> Option<Vec<Self>> {
        let lower = match field.base() {
            Some(base) => self.extensions(base, most)?,
            None => vec![self],
        };
        let mut all = Vec::new();
        for prime in lower {
            let lower = prime.embedding.filter(|_| field.base().is_some());
            let mut images = lower.map_or([0; MAX_LEVELS], |own| own.images);
            for image in prime.generators(field, most)? {
                images[height(field) - 1] = image;
                let mut above = prime;
                above.embedding = Some(Embedding { field, images });
                all.push(above);
            }
        }
        Some(all)
    }

    /// Up to this many images of a field's generator, where the field below is embedded.
    fn generators(&self, field: Irrational, most: usize) -> Option<Vec<u64>> {
        if let Irrational::Cosine(k) = field {
            let (k, root) = (u64::from(k), self.root_of_unity(2 * u64::from(k))?);
            let image = |j| self.add(&self.pow(&root, j), &self.pow(&root, 2 * k - j));
            return Some((1..k).filter(|j| j.gcd(2 * k) == 1).take(most).map(image).collect());
        }
        let (index, radicand) = field.as_root()?;
        let first = self.root(self.number(&radicand)?, index.into())?;
        let unit = (most > 1 && first != 0).then(|| self.root_of_unity(index.into())).flatten();
        let all = std::iter::successors(Some(first), |root| Some(self.mul(root, &unit?)));
        Some(all.take(index as usize).collect())
    }

    /// A root of prime index.
    fn root(&self, value: u64, index: u64) -> Option<u64> {
        if index == 2 {
            return value.mod_sqrt(self.modulus());
        }
        let (mut odd, mut sylow) = (self.modulus() - 1, 1);
        while odd.is_multiple_of(index) {
            (odd, sylow) = (odd / index, sylow * index);
        }
        if sylow > MAX_SYLOW_ORDER
            || sylow > 1 && self.pow(&value, (self.modulus() - 1) / index) > 1
        {
            return None;
        }
        // This is a root up to a factor whose order divides `sylow`.
        let near = self.pow(&value, if odd > 1 { (index % odd).mod_inverse(odd)? } else { 1 });
        let unit = self.root_of_unity(sylow)?;
        let candidates = std::iter::successors(Some(near), |root| Some(self.mul(root, &unit)));
        candidates.take(sylow as usize).find(|root| self.pow(root, index) == value)
    }
}

fn height(field: Irrational) -> usize {
    1 + field.base().map_or(0, height)
}
