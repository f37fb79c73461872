//! Exact numbers from their images modulo many primes.
//!
//! Images are grouped by shape and the most frequent shape wins, which drops unlucky primes. The
//! answer is accepted once it also matches a prime that had no part in building it.

use std::sync::Mutex;

use rayon::prelude::*;

use super::primes::Primes;
use super::votes::Votes;
use crate::arith::{Field, Irrational, Number, PrimeField, Ring};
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

/// The numbers of Q, or of Q(√d), whose image in each field is `image(field)`.
///
/// `image` returns `None` for a prime that it knows to be unlucky.
pub(crate) fn recover(
    context: &Context,
    stage: &str,
    irrational: Option<Irrational>,
    image: impl Fn(&PrimeField) -> Result<Option<Image>> + Sync,
) -> Result<Recovered> {
    recover_batches(context, stage, irrational, &[], |[field]| Ok([image(field)?]))
}

/// Like [`recover`], for a computation that works on `N` fields at once. The primes also hold
/// `further` irrationals, which the answer lacks.
pub(crate) fn recover_batches<const N: usize>(
    context: &Context,
    stage: &str,
    irrational: Option<Irrational>,
    further: &[Irrational],
    images: impl Fn(&[PrimeField; N]) -> Result<[Option<Image>; N]> + Sync,
) -> Result<Recovered> {
    let mut primes = Primes::new(context.random(stage), irrational.iter().chain(further).copied());
    let mut votes = Votes::new(irrational);
    let embeddings = if irrational.is_some() { 2 } else { 1 };
    let batch_size = N.div_ceil(embeddings);
    let images_of = |batch: &[PrimeField]| -> Result<_> {
        let both = |field: &PrimeField| [*field, field.conjugate()].into_iter().take(embeddings);
        let fields: Vec<PrimeField> = batch.iter().flat_map(both).collect();
        let found: Vec<_> = fields.as_chunks().0.iter().map(&images).collect::<Result<_>>()?;
        let mut found = found.into_iter().flatten();
        let image = |field: &PrimeField| match (found.next().flatten(), irrational) {
            (first, Some(root)) => (*field, separate(field, root, first, found.next().flatten())),
            (first, None) => (*field, first),
        };
        Ok(batch.iter().map(image).collect())
    };
    loop {
        // Rounds grow with the work done, so that failed reconstructions cost a bounded share.
        // The search for a denominator ends its round by itself.
        let is_searching = votes.is_searching();
        let batches = (votes.count() / batch_size / 16).max(1);
        let batches = batches.next_multiple_of(rayon::current_num_threads());
        let shared = Mutex::new(&mut votes);
        let lock = || shared.lock().expect("no vote panics");
        let batches = (0..)
            .take_while(|&index| if is_searching { lock().is_searching() } else { index < batches })
            .map(|_| Vec::from_iter((0..batch_size).map(|_| primes.draw())));
        batches.par_bridge().try_for_each(|batch| {
            let images = images_of(&batch)?;
            let count = lock().cast(context, images);
            context.report(stage, count, None)
        })?;
        if let Some(recovered) = votes.decide(stage)? {
            return Ok(recovered);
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
