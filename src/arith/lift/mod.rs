//! The modular driver: exact numbers from their images modulo many primes.
//!
//! Images are grouped by shape and the most frequent shape wins, which drops unlucky primes. The
//! answer is accepted once it also matches a prime that had no part in building it.

mod chinese;
mod lattice;
mod reconstruct;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

use self::reconstruct::Residues;
use super::{Field, Irrational, Number, PrimeField, Primes, Ring};
use crate::context::Context;
use crate::error::{Error, Result};

/// Unlucky primes are so rare that this many more bad than good ones mean another fault.
const MAX_EXCESS_FAILURES: usize = 24;

/// The most residues held at once: 4 GB.
const MAX_RESIDUES: usize = 1 << 29;

/// A result modulo one prime.
pub(crate) struct Image {
    /// Discrete data, such as degrees and ranks. An unlucky prime must show here or in the lengths.
    pub shape: Vec<usize>,
    pub blocks: Vec<Vec<u64>>,
}

/// Numbers over their least common denominator.
pub(crate) struct Block {
    pub numerators: Vec<Number>,
    pub denominator: Number,
}

impl Block {
    pub fn values(&self) -> Vec<Number> {
        self.numerators.iter().map(|numerator| numerator / &self.denominator).collect()
    }
}

pub(crate) struct Lifted {
    pub shape: Vec<usize>,
    pub blocks: Vec<Block>,
}

/// The numbers of Q, or of Q(√d), whose image in each field is `image(field)`.
///
/// `image` returns `None` for a prime that it knows to be unlucky.
pub(crate) fn lift(
    context: &Context,
    stage: &str,
    irrational: Option<Irrational>,
    image: impl Fn(&PrimeField) -> Result<Option<Image>> + Sync,
) -> Result<Lifted> {
    lift_holding(context, stage, irrational, &[], image)
}

/// Like [`lift`], with primes that also hold `further` irrationals, which the answer lacks.
pub(crate) fn lift_holding(
    context: &Context,
    stage: &str,
    irrational: Option<Irrational>,
    further: &[Irrational],
    image: impl Fn(&PrimeField) -> Result<Option<Image>> + Sync,
) -> Result<Lifted> {
    let images = |[field]: &[PrimeField; 1]| Ok([image(field)?]);
    lift_batches(context, stage, irrational, further, images)
}

/// Like [`lift_holding`], for a computation that works on `N` fields at once.
pub(crate) fn lift_batches<const N: usize>(
    context: &Context,
    stage: &str,
    irrational: Option<Irrational>,
    further: &[Irrational],
    images: impl Fn(&[PrimeField; N]) -> Result<[Option<Image>; N]> + Sync,
) -> Result<Lifted> {
    let mut primes = Primes::new(context.random(stage), irrational.iter().chain(further).copied());
    let mut votes = Votes { irrational, candidates: Vec::new(), cast: 0 };
    let embeddings = if irrational.is_some() { 2 } else { 1 };
    loop {
        // Rounds grow with the work done, so that failed reconstructions cost a bounded share.
        let threads = rayon::current_num_threads();
        let batches = (votes.cast * embeddings / (16 * N)).max(1).next_multiple_of(threads);
        let count = (batches * N).div_ceil(embeddings);
        let drawn: Vec<PrimeField> = (0..count).map(|_| primes.draw()).collect();
        let fields: Vec<PrimeField> = drawn
            .iter()
            .flat_map(|field| [*field, field.conjugate()].into_iter().take(embeddings))
            .collect();
        let results: Vec<_> =
            fields.as_chunks().0.par_iter().with_max_len(1).map(&images).collect::<Result<_>>()?;
        let mut results = results.into_iter().flatten();
        for field in drawn {
            let first = results.next().flatten();
            let image = match irrational {
                Some(root) => separate(&field, root, first, results.next().flatten()),
                None => first,
            };
            votes.cast(context, field, image);
        }
        context.report(stage, votes.cast, None)?;
        if let Some(lifted) = votes.decide(stage)? {
            return Ok(lifted);
        }
    }
}

/// From the images a ± b·√d, the image of all the a followed by all the b.
fn separate(
    field: &PrimeField,
    root: Irrational,
    plus: Option<Image>,
    minus: Option<Image>,
) -> Option<Image> {
    let (plus, minus) = (plus?, minus?);
    if plus.shape != minus.shape
        || !plus.blocks.iter().map(Vec::len).eq(minus.blocks.iter().map(Vec::len))
    {
        return None;
    }
    let half = field.inverse(&2)?;
    let half_over_root = field.mul(&half, &field.inverse(&field.image(root)?)?);
    let blocks = plus.blocks.iter().zip(&minus.blocks).map(|(plus, minus)| {
        let pairs = || plus.iter().zip(minus);
        let rational = pairs().map(|(p, m)| field.mul(&field.add(p, m), &half));
        rational.chain(pairs().map(|(p, m)| field.mul(&field.sub(p, m), &half_over_root))).collect()
    });
    Some(Image { blocks: blocks.collect(), shape: plus.shape })
}

struct Candidate {
    shape: Vec<usize>,
    fields: Vec<PrimeField>,
    blocks: Vec<Residues>,
}

struct Votes {
    irrational: Option<Irrational>,
    candidates: Vec<Candidate>,
    cast: usize,
}

impl Votes {
    fn cast(&mut self, context: &Context, field: PrimeField, image: Option<Image>) {
        self.cast += 1;
        let Some(Image { shape, blocks }) = image else { return };
        let fits = |c: &Candidate| {
            c.shape == shape && c.blocks.iter().map(Residues::len).eq(blocks.iter().map(Vec::len))
        };
        let index = self.candidates.iter().position(fits).unwrap_or_else(|| {
            let blocks = blocks
                .iter()
                .map(|block| Residues::new(block.len(), context.random("probes")))
                .collect();
            self.candidates.push(Candidate { shape, fields: Vec::new(), blocks });
            self.candidates.len() - 1
        });
        let candidate = &mut self.candidates[index];
        candidate.fields.push(field);
        for (residues, block) in candidate.blocks.iter_mut().zip(blocks) {
            residues.push(&field, block);
        }
    }

    /// The answer, once a majority agrees on a shape and its numbers are stable.
    fn decide(&mut self, stage: &str) -> Result<Option<Lifted>> {
        let support =
            self.candidates.iter().map(|candidate| candidate.fields.len()).max().unwrap_or(0);
        if self.cast >= 2 * support + MAX_EXCESS_FAILURES {
            return Err(Error::gave_up(format!("no two primes agree while {stage}")));
        }
        let Some(leader) = self
            .candidates
            .iter_mut()
            .find(|c| c.fields.len() >= 2 && 2 * c.fields.len() > self.cast)
        else {
            return Ok(None);
        };
        if leader.blocks.iter().map(Residues::len).sum::<usize>().saturating_mul(support)
            > MAX_RESIDUES
        {
            return Err(Error::limit(format!("the exact numbers pass 4 GB while {stage}")));
        }
        let Some(blocks) = reconstruct::blocks(&leader.fields, &mut leader.blocks, self.irrational)
        else {
            return Ok(None);
        };
        Ok(Some(Lifted { shape: leader.shape.clone(), blocks }))
    }
}
