//! A system on the space that some symmetries fix, where it has far fewer paths.

use crate::arith::{Number, Ring, common_field};
use crate::context::Context;
use crate::engine::numerical::ZeroSearch;
use crate::error::Result;
use crate::modular::Sampler;
use crate::numeric::ball::Balls;
use crate::parallel::par_map;
use crate::program::Program;
use crate::symmetry::Span;

/// The accuracy at which its points are handed on.
const GUESS_BITS: u64 = 256;

pub(super) struct Face {
    embedding: Program,
    /// `None` for the origin.
    search: Option<ZeroSearch>,
    handed_on: usize,
}

impl Face {
    /// `None` if the equations are too few there to have isolated solutions, or cannot be written.
    pub fn new(context: &Context, f: &Program, basis: &[Vec<Number>]) -> Result<Option<Self>> {
        let embedding = Program::spanning(basis, f.input_count());
        if common_field(f.irrational().into_iter().chain(embedding.irrational())).is_err() {
            return Ok(None);
        } else if basis.is_empty() {
            return Ok(Some(Self { embedding, search: None, handed_on: 0 }));
        }
        let (restricted, mut random) = (f.compose(&embedding), context.random("square"));
        let sampler = Sampler::exact(context, &[&restricted], &[]);
        let (mut independent, degrees) =
            (Span::new(context, &sampler, &restricted)?.basis, restricted.degrees());
        independent.sort_by_key(|&i| std::cmp::Reverse(degrees[i]));
        let Some((kept, extra)) = independent.split_at_checked(basis.len()) else {
            return Ok(None);
        };
        let square = Program::build(basis.len(), |builder, z| {
            let values = builder.call(&restricted, z);
            let mixed = |&i: &usize| {
                extra.iter().fold(values[i], |sum, &j| {
                    builder.mul_add(&builder.integer(random.within(99)), &values[j], &sum)
                })
            };
            kept.iter().map(mixed).collect()
        });
        let search = ZeroSearch::new(context, &square, &square.unit_weights(), None);
        Ok(Some(Self { embedding, search: Some(search), handed_on: 0 }))
    }

    /// Follows up to this many more paths, and offers the new points to a search on the whole space.
    pub fn hand_on(&mut self, context: &Context, paths: u64, whole: &mut ZeroSearch) -> Result<()> {
        if let Some(search) = &mut self.search {
            search.start_paths(context, paths, usize::MAX)?;
        }
        let zeros = self.search.as_ref().map(ZeroSearch::zeros);
        let count = zeros.map_or(1, |zeros| zeros.len());
        let embedded = |k: usize| {
            let point = zeros.map(|zeros| zeros.point(k, GUESS_BITS)).unwrap_or_default();
            Balls::new(GUESS_BITS).evaluate(&self.embedding, &point)
        };
        let new = std::mem::replace(&mut self.handed_on, count)..count;
        whole.admit(context, par_map(new, embedded), GUESS_BITS)
    }
}
