//! The solutions of h from either engine, as the fibres need them.

use crate::context::Context;
use crate::engine::numerical::Zeros;
use crate::error::Result;
use crate::numeric::ball::{Ball, Balls};
use crate::parallel::try_par_map;
use crate::program::Program;

/// Callers ask for more bits than they need, and ask again if they get too few. Without these, the
/// first proof of a zero is mostly enough for the default digits.
const SPARED_BITS: u64 = 24;

/// Distinct points in balls of any accuracy.
pub(crate) trait Enclosed: Sync {
    fn len(&self) -> usize;

    /// The index of the complex conjugate of point k. It is k itself unless the equations are real.
    fn conjugate(&self, k: usize) -> usize;

    /// The coordinates of point k, to about this many bits.
    fn values(&self, k: usize, bits: u64) -> Vec<Ball>;

    /// Proven either way if the equations are real, and else `false`. The balls of a real point
    /// have real centres.
    fn is_real(&self, k: usize) -> bool;

    /// The values of a program at point k, worked out with this many bits.
    fn image(&self, program: &Program, k: usize, bits: u64) -> Vec<Ball> {
        Balls::new(bits).evaluate(program, &self.values(k, bits))
    }

    /// What `locate` finds above each point, in parallel. It is spared the second of two conjugate
    /// points, and with `real_only` both: those have the default.
    fn by_conjugates<T: Default + Send>(
        &self,
        context: &Context,
        real_only: bool,
        locate: impl Fn(usize) -> Result<T> + Sync,
        conjugate: impl Fn(&T) -> T,
    ) -> Result<Vec<T>> {
        let first = |k: usize| {
            context.report("certifying points", k, Some(self.len()))?;
            let is_needed = self.is_real(k) || !real_only && k <= self.conjugate(k);
            if is_needed { locate(k) } else { Ok(T::default()) }
        };
        let mut found = try_par_map(0..self.len(), first)?;
        for k in (0..self.len()).filter(|&k| self.conjugate(k) < k) {
            found[k] = conjugate(&found[self.conjugate(k)]);
        }
        Ok(found)
    }
}

/// For zeros without labels.
impl Enclosed for Zeros {
    fn len(&self) -> usize {
        self.len()
    }

    fn conjugate(&self, k: usize) -> usize {
        self.conjugate(k)
    }

    fn is_real(&self, k: usize) -> bool {
        self.is_real(k)
    }

    fn values(&self, k: usize, bits: u64) -> Vec<Ball> {
        self.point(k, bits.saturating_sub(SPARED_BITS))
    }
}
