//! What every long computation carries: the seed, progress reports and cancellation.

use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicBool, Ordering};

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use siphasher::sip::SipHasher13;

use crate::error::{Error, Result};

/// Watches a running job, and may stop it. Any worker thread may call it.
pub trait Observer: Send + Sync {
    /// The job has finished `done` units of the named stage, out of `total` if that is known.
    fn progress(&self, stage: &str, done: usize, total: Option<usize>) {
        let _ = (stage, done, total);
    }

    /// The solutions include a set of this positive dimension. The job goes on to the isolated ones,
    /// and may report further sets.
    fn infinite_set(&self, dimension: usize) {
        let _ = dimension;
    }

    /// Polled often. Returning `true` ends the job with [`Error::Cancelled`].
    fn cancelled(&self) -> bool {
        false
    }
}

/// The source of all random choices of a job, and its observer.
///
/// A choice depends only on the seed, the input, and the names and indices that lead to it, so
/// the order in which threads run cannot change a result.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    seed: u64,
    observer: Option<&'a dyn Observer>,
}

impl<'a> Context<'a> {
    pub fn new(seed: u64, observer: Option<&'a dyn Observer>) -> Self {
        Self { seed, observer }
    }

    /// A context that nobody watches.
    pub fn seeded(seed: u64) -> Self {
        Self::new(seed, None)
    }

    /// The stream of random choices for one purpose. The same purpose gives the same stream.
    pub fn random(&self, purpose: &str) -> Random {
        let stream =
            purpose.bytes().fold(0, |hash: u64, byte| hash.wrapping_mul(257) ^ u64::from(byte));
        let mut generator = ChaCha8Rng::seed_from_u64(self.seed);
        generator.set_stream(stream);
        Random(generator)
    }

    /// A context with independent choices, for one of several subproblems or attempts.
    pub fn fork(&self, index: usize) -> Self {
        let mut generator = self.random("fork").0;
        generator.set_word_pos(2 * index as u128);
        Self { seed: generator.next_u64(), ..*self }
    }

    /// A context whose choices depend on an input too, so that writing a prime of a known seed into
    /// the input changes the primes.
    pub fn bound_to(&self, input: &(impl Hash + ?Sized)) -> Self {
        let mut hasher = SipHasher13::new_with_keys(self.seed, 0);
        input.hash(&mut hasher);
        Self { seed: hasher.finish(), ..*self }
    }

    /// Fails once the observer has asked to stop.
    pub fn check(&self) -> Result<()> {
        match self.observer {
            Some(observer) if observer.cancelled() => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }

    /// Tells the observer of a set of solutions of positive dimension.
    pub fn report_dimension(&self, dimension: isize) {
        self.observer.inspect(|observer| observer.infinite_set(dimension.unsigned_abs()));
    }

    /// Runs a job, and tells whether it [reported](Self::report_dimension) an infinite set. The
    /// observer hears of that only if the job solves the user's own system.
    pub fn watching<T>(&self, is_own: bool, job: impl FnOnce(&Context) -> T) -> (T, bool) {
        let relay = Relay { observer: self.observer, is_own, ..Relay::default() };
        (job(&Context::new(self.seed, Some(&relay))), relay.is_infinite.into_inner())
    }

    /// Runs a job that may become needless. `None` if it stopped because the flag was set.
    pub fn unless<T>(
        &self,
        is_needless: &AtomicBool,
        job: impl FnOnce(&Context) -> Result<T>,
    ) -> Result<Option<T>> {
        let (observer, is_needless) = (self.observer, Some(is_needless));
        let relay = Relay { observer, is_own: true, is_needless, ..Relay::default() };
        match job(&Context::new(self.seed, Some(&relay))) {
            Err(Error::Cancelled) if relay.is_stopped() => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// Reports progress, then does what [`Self::check`] does.
    pub fn report(&self, stage: &str, done: usize, total: Option<usize>) -> Result<()> {
        if let Some(observer) = self.observer {
            observer.progress(stage, done, total);
        }
        self.check()
    }
}

/// Stands between a job and its observer.
#[derive(Default)]
struct Relay<'a> {
    observer: Option<&'a dyn Observer>,
    is_own: bool,
    is_infinite: AtomicBool,
    is_needless: Option<&'a AtomicBool>,
}

impl Relay<'_> {
    fn is_stopped(&self) -> bool {
        self.is_needless.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }
}

impl Observer for Relay<'_> {
    fn progress(&self, stage: &str, done: usize, total: Option<usize>) {
        self.observer.inspect(|observer| observer.progress(stage, done, total));
    }

    fn infinite_set(&self, dimension: usize) {
        self.is_infinite.store(true, Ordering::Relaxed);
        self.observer.filter(|_| self.is_own).inspect(|observer| observer.infinite_set(dimension));
    }

    fn cancelled(&self) -> bool {
        self.is_stopped() || self.observer.is_some_and(Observer::cancelled)
    }
}

/// A seeded stream of random numbers, the same on every platform.
pub(crate) struct Random(ChaCha8Rng);

impl Random {
    pub fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// An integer in `0..bound`.
    pub fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.word()) * u128::from(bound)) >> 64) as u64
    }

    /// An integer in `-bound..=bound`.
    pub fn within(&mut self, bound: i64) -> i64 {
        self.below(2 * bound.unsigned_abs() + 1) as i64 - bound.abs()
    }

    /// A real number in `-1.0..1.0`.
    pub fn real(&mut self) -> f64 {
        (self.word() >> 11) as f64 / (1u64 << 52) as f64 - 1.0
    }
}
