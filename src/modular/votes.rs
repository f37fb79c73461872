//! The images so far, grouped by shape.

use super::driver::{Image, Recovered};
use super::reconstruct;
use super::reconstruct::Residues;
use crate::arith::{Irrational, PrimeField};
use crate::context::Context;
use crate::error::{Error, Result};

/// Unlucky primes are so rare that this many more bad than good ones mean another fault.
const MAX_EXCESS_FAILURES: usize = 24;

/// The most residues held at once: 4 GB.
const MAX_RESIDUES: usize = 1 << 29;

struct Candidate {
    shape: Vec<usize>,
    fields: Vec<PrimeField>,
    blocks: Vec<Residues>,
}

pub(super) struct Votes {
    irrational: Option<Irrational>,
    candidates: Vec<Candidate>,
    count: usize,
}

impl Votes {
    pub fn new(irrational: Option<Irrational>) -> Self {
        Self { irrational, candidates: Vec::new(), count: 0 }
    }

    /// How many primes have voted.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Whether the most frequent shape still lacks a denominator that more primes will give.
    pub fn is_searching(&self) -> bool {
        let is_searching = |leader: &Candidate| leader.blocks.iter().any(Residues::is_searching);
        self.leader().is_some_and(is_searching) && !self.is_hopeless() && !self.is_too_large()
    }

    fn leader(&self) -> Option<&Candidate> {
        self.candidates.iter().max_by_key(|candidate| candidate.fields.len())
    }

    fn is_hopeless(&self) -> bool {
        let support = self.leader().map_or(0, |leader| leader.fields.len());
        self.count >= 2 * support + MAX_EXCESS_FAILURES
    }

    fn is_too_large(&self) -> bool {
        self.leader().is_some_and(|Candidate { fields, blocks, .. }| {
            let length: usize = blocks.iter().map(Residues::len).sum();
            length.saturating_mul(fields.len()) > MAX_RESIDUES
        })
    }

    /// Takes in the images, where `None` is an unlucky prime, and returns the new count.
    ///
    /// It runs under a lock, so it must not wait for other threads.
    pub fn cast(&mut self, context: &Context, images: Vec<(PrimeField, Option<Image>)>) -> usize {
        self.count += images.len();
        for (field, image) in images {
            let Some(Image { shape, blocks }) = image else { continue };
            let candidate = self.candidate(context, shape, &blocks);
            candidate.fields.push(field);
            for (residues, block) in candidate.blocks.iter_mut().zip(blocks) {
                residues.push(&field, block);
            }
        }
        for Candidate { fields, blocks, .. } in &mut self.candidates {
            blocks.iter_mut().for_each(|block| block.search(fields));
        }
        self.count
    }

    fn candidate(
        &mut self,
        context: &Context,
        shape: Vec<usize>,
        blocks: &[Vec<u64>],
    ) -> &mut Candidate {
        let lengths = || blocks.iter().map(Vec::len);
        let fits =
            |c: &Candidate| c.shape == shape && c.blocks.iter().map(Residues::len).eq(lengths());
        let index = self.candidates.iter().position(fits).unwrap_or_else(|| {
            let blocks = lengths().map(|length| Residues::new(length, context.random("probes")));
            self.candidates.push(Candidate { shape, fields: Vec::new(), blocks: blocks.collect() });
            self.candidates.len() - 1
        });
        &mut self.candidates[index]
    }

    /// The answer, once a majority agrees on a shape and its numbers are stable.
    pub fn decide(&mut self, stage: &str) -> Result<Option<Recovered>> {
        if self.is_hopeless() {
            return Err(Error::gave_up(format!("no two primes agree while {stage}")));
        }
        if self.is_too_large() {
            return Err(Error::limit(format!("the exact numbers pass 4 GB while {stage}")));
        }
        let Some(leader) = self
            .candidates
            .iter_mut()
            .find(|c| c.fields.len() >= 2 && 2 * c.fields.len() > self.count)
        else {
            return Ok(None);
        };
        let Some(blocks) = reconstruct::blocks(&leader.fields, &mut leader.blocks, self.irrational)
        else {
            return Ok(None);
        };
        Ok(Some(Recovered { shape: leader.shape.clone(), blocks }))
    }
}
