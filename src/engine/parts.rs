//! Solutions in parts that share a multiplicity and a label, modulo one prime and exact.

use super::choice::Engine;
use super::rank::RankTest;
use super::refusal::Attempt;
use super::resolution::{ModularResolution, Resolution};
use crate::arith::PrimeField;
use crate::arith::poly::{Poly, PolyRing};
use crate::context::Context;
use crate::error::Result;
use crate::modular::{Block, Image, ModularPoints, recover};

/// Splits the q of some points into factors with distinct labels. `None` marks an unlucky prime.
pub(crate) type Classify<'a> = dyn Fn(&ModularPoints) -> Option<Classes> + Sync + 'a;

pub(crate) type LabelTest<'a> = dyn Fn(&[usize]) -> bool + Sync + 'a;

/// Coprime monic factors, each with a label of its own.
pub(crate) type Classes = Vec<(Poly, Vec<usize>)>;

/// What either engine finds modulo one prime.
pub(super) struct ModularSolutions {
    pub resolution: ModularResolution,
    /// The factor of q for each multiplicity.
    pub factors: Vec<(Poly, usize)>,
}

/// Solutions that share a multiplicity and a label.
#[derive(Clone, Debug)]
pub(crate) struct Part<R = Resolution> {
    pub resolution: R,
    pub multiplicity: usize,
    pub label: Vec<usize>,
}

impl<R> Part<R> {
    fn with<S>(&self, resolution: S) -> Part<S> {
        Part { resolution, multiplicity: self.multiplicity, label: self.label.clone() }
    }
}

impl Part<ModularResolution> {
    /// The part of a system over this prime field.
    pub(super) fn over(&self, field: &PrimeField) -> Part {
        self.with(self.resolution.to_resolution(field))
    }
}

impl Part {
    /// The number of its solutions, with multiplicity.
    pub fn with_multiplicity(&self) -> usize {
        self.multiplicity * self.resolution.degree()
    }
}

impl Engine {
    /// The exact parts that have these images under the form. `blocks` gives their numbers, and is
    /// not needed over a prime field. `None` if the sizes do not fit.
    pub(super) fn exact_parts(
        &self,
        form: &[i64],
        images: &[Part<ModularResolution>],
        blocks: impl FnOnce() -> Result<Vec<Block>>,
    ) -> Result<Option<Vec<Part>>> {
        if let Some(field) = &self.field {
            return Ok(Some(images.iter().map(|part| part.over(field)).collect()));
        }
        let blocks = blocks()?;
        let sizes = images.iter().map(|part| part.resolution.flatten().len());
        let fits = sizes.eq(blocks.iter().map(|block| block.numerators.len()));
        let exact = |(part, block): (&Part<_>, _)| part.with(Resolution::from_block(form, block));
        Ok(fits.then(|| images.iter().zip(blocks).map(exact).collect()))
    }

    /// Splits a part that was solved, by labels that replace its own. Unless they are all the same
    /// modulo the prime `first`, further primes give the pieces. `None` by bad luck.
    pub fn split(
        &self,
        context: &Context,
        first: &PrimeField,
        part: &Part,
        classify: impl Fn(&PrimeField, &ModularPoints) -> Attempt<Option<Classes>> + Sync,
    ) -> Attempt<Option<Vec<Part>>> {
        let pieces = |field: &PrimeField| -> Attempt<Option<Vec<_>>> {
            let Some(points) = part.resolution.reduce(field) else { return Ok(None) };
            let piece = |(q, label)| Some(Part { label, ..part.with(points.restrict(field, &q)?) });
            let classes = points.points(field).map_or(Ok(None), |y| classify(field, &y))?;
            Ok(classes.and_then(|all| {
                all.into_iter().filter(|(q, _)| q.degree() > 0).map(piece).collect()
            }))
        };
        let Some(sample) = pieces(first)? else { return Ok(None) };
        if let [whole] = &sample[..] {
            return Ok(Some(vec![whole.with(part.resolution.clone())]));
        }
        let image = |field: &PrimeField| Ok(pieces(field)?.as_deref().map(image));
        let blocks =
            || Ok(recover(context, "splitting the solutions", self.irrational, image)?.blocks);
        let fits =
            |(a, b): (&Part, &Part<_>)| a.resolution.reduce(first).as_ref() == Some(&b.resolution);
        let exact = self.exact_parts(&part.resolution.integer_form(), &sample, blocks)?;
        Ok(exact.filter(|exact| exact.iter().zip(&sample).all(fits)))
    }
}

impl ModularSolutions {
    pub fn simple(resolution: ModularResolution) -> Self {
        Self { factors: vec![(resolution.q.clone(), 1)], resolution }
    }

    /// The solutions that pass the tests, with only their first `count` coordinates, which must
    /// hold the form. `None` for an unlucky prime.
    pub fn admitted(
        mut self,
        field: &PrimeField,
        count: usize,
        tests: &[RankTest],
    ) -> Option<Self> {
        self.resolution.lambda.truncate(count);
        self.resolution.v.truncate(count);
        if !tests.is_empty() && self.resolution.q.degree() > 0 {
            let q = RankTest::passing(tests, &self.resolution.points(field)?, &self.resolution.q)?;
            self.factors.iter_mut().for_each(|own| own.0 = PolyRing::new(*field).gcd(&own.0, &q));
            self.resolution = match q.degree() {
                0 => ModularResolution::empty(self.resolution.lambda),
                _ => self.resolution.restrict(field, &q)?,
            };
        }
        Some(self)
    }

    /// The nonempty parts, by multiplicity and then by label; `None` for an unlucky prime.
    pub fn split(
        self,
        field: &PrimeField,
        classify: Option<&Classify>,
    ) -> Option<Vec<Part<ModularResolution>>> {
        let Self { resolution, factors } = self;
        let classes = match classify {
            _ if resolution.q.degree() == 0 => Vec::new(),
            Some(classify) => classify(&resolution.points(field)?)?,
            None => vec![(resolution.q.clone(), Vec::new())],
        };
        let mut parts = Vec::new();
        for (factor, multiplicity) in factors {
            for (class, label) in &classes {
                let q = if *class == resolution.q {
                    factor.clone()
                } else {
                    PolyRing::new(*field).gcd(&factor, class)
                };
                if q.degree() > 0 {
                    let resolution = resolution.restrict(field, &q)?;
                    parts.push(Part { resolution, multiplicity, label: label.clone() });
                }
            }
        }
        parts.sort_by(|a, b| (a.multiplicity, &a.label).cmp(&(b.multiplicity, &b.label)));
        Some(parts)
    }
}

/// The parts as one image: a block for each, and their multiplicities and labels as the shape.
pub(super) fn image(parts: &[Part<ModularResolution>]) -> Image {
    let shape =
        parts.iter().flat_map(|part| [&[part.multiplicity], &*part.label].concat()).collect();
    Image { shape, blocks: parts.iter().map(|part| part.resolution.flatten()).collect() }
}
