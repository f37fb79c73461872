//! Exact numbers from their images modulo many primes.
//!
//! Images are grouped by shape and the most frequent shape wins, which drops unlucky primes. The
//! answer is accepted once it also matches a prime that had no part in building it.

use std::sync::Mutex;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use malachite_base::num::arithmetic::traits::Gcd;
use rayon::prelude::*;

use super::primes::Primes;
use super::votes::Votes;
use crate::arith::{Irrational, Number, PrimeField, Ring, linear};
use crate::context::Context;
use crate::error::Result;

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

pub(crate) struct Recovered {
    pub shape: Vec<usize>,
    pub blocks: Vec<Block>,
}

/// The numbers of Q, or of a number field, whose image in each field is `image(field)`.
///
/// `image` returns `None` for a prime that it knows to be unlucky.
pub(crate) fn recover(
    context: &Context,
    stage: &str,
    irrational: Option<Irrational>,
    image: impl Fn(&PrimeField) -> Result<Option<Image>> + Sync,
) -> Result<Recovered> {
    recover_batches(context, stage, irrational, &[], |_, [field]| Ok([image(field)?]))
}

/// Like [`recover`], for a computation that works on `N` fields at once. The primes also hold
/// `further` irrationals, which the answer lacks. A batch that comes too late finds its context cancelled.
pub(crate) fn recover_batches<const N: usize>(
    context: &Context,
    stage: &str,
    irrational: Option<Irrational>,
    further: &[Irrational],
    images: impl Fn(&Context, &[PrimeField; N]) -> Result<[Option<Image>; N]> + Sync,
) -> Result<Recovered> {
    let mut primes = Primes::new(context.random(stage), irrational.iter().chain(further).copied());
    let mut votes = Votes::new(irrational);
    let degree = irrational.map_or(1, Irrational::degree);
    let batch_size = N / N.gcd(degree);
    let images_of = |context: &Context, batch: &[PrimeField]| -> Result<_> {
        let embeddings = |&prime: &PrimeField| {
            irrational.map_or(Some(vec![prime]), |field| prime.embeddings(field))
        };
        let fields = Vec::from_iter(batch.iter().filter_map(embeddings).flatten());
        let found: Vec<_> =
            fields.as_chunks().0.iter().map(|own| images(context, own)).collect::<Result<_>>()?;
        let mut found = found.into_iter().flatten();
        let image =
            |all: &[PrimeField]| (all[0], separate(all, found.by_ref().take(degree).collect()));
        Ok(fields.chunks(degree).map(image).collect())
    };
    loop {
        // Rounds grow with the work done, so that failed reconstructions cost a bounded share.
        // The search for a denominator ends its round by itself.
        let is_searching = votes.is_searching();
        let batches = (votes.count() / batch_size / 16).max(1);
        let batches = batches.next_multiple_of(rayon::current_num_threads());
        let (shared, is_over) = (Mutex::new(&mut votes), AtomicBool::new(false));
        let batches = (0..)
            .take_while(
                |&index| if is_searching { !is_over.load(Relaxed) } else { index < batches },
            )
            .map(|_| Vec::from_iter((0..batch_size).map(|_| primes.draw())));
        batches.par_bridge().try_for_each(|batch| {
            let images = context.unless(&is_over, |context| images_of(context, &batch))?;
            let mut votes = shared.lock().expect("no vote panics");
            let count = votes.cast(context, images.unwrap_or_default());
            is_over.store(is_searching && !votes.is_searching(), Relaxed);
            drop(votes);
            context.report(stage, count, None)
        })?;
        if let Some(recovered) = votes.decide(stage)? {
            return Ok(recovered);
        }
    }
}

/// From the images under all embeddings of a number field, that of the coordinates in its basis:
/// all the first ones, then all the second ones, and so on.
fn separate(embeddings: &[PrimeField], images: Vec<Option<Image>>) -> Option<Image> {
    let mut images: Vec<Image> = images.into_iter().collect::<Option<_>>()?;
    let (field, first) = (&embeddings[0], &images[0]);
    let is_alike = |image: &Image| {
        image.shape == first.shape
            && image.blocks.iter().map(Vec::len).eq(first.blocks.iter().map(Vec::len))
    };
    if images.len() == 1 || !images.iter().all(is_alike) {
        return images.pop().filter(|_| images.is_empty());
    }
    let inverse =
        linear::inverse(field, &Vec::from_iter(embeddings.iter().map(PrimeField::basis)))?;
    let block = |index: usize| {
        let values = Vec::from_iter(images.iter().map(|image| image.blocks[index].clone()));
        let values = linear::transpose(&values);
        inverse.iter().flat_map(|row| field.apply(&values, row)).collect()
    };
    Some(Image { blocks: (0..first.blocks.len()).map(block).collect(), shape: first.shape.clone() })
}
