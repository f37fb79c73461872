//! The one failure probability of all random checks.

use crate::arith::PrimeField;

/// A check by random choices gives a false answer with probability below 2 to the minus this.
pub(crate) const CONFIDENCE_BITS: u32 = 40;

/// The random trials after which all have failed less often than that, if each fails with
/// probability at most `exceptions`/p. `None` if that bound says nothing.
pub(crate) fn trials(field: &PrimeField, exceptions: f64) -> Option<usize> {
    let bits = (field.modulus() as f64 / exceptions.max(1.0)).log2();
    (bits > 0.0).then(|| (f64::from(CONFIDENCE_BITS) / bits).ceil() as usize)
}

/// The [`trials`] of a test for a nonzero polynomial of this degree. In a field of under twice as
/// many elements no number is enough, and each trial is taken for a coin toss.
pub(crate) fn rounds(field: &PrimeField, degree: u64) -> usize {
    let most = CONFIDENCE_BITS as usize;
    trials(field, degree as f64).map_or(most, |trials| trials.min(most))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::PrimeField;

    #[test]
    fn the_trials_are_just_enough() {
        for (prime, exceptions) in [(101, 3.0), (65_521, 1e4), ((1 << 61) - 1, 1e9)] {
            let count = trials(&PrimeField::new(prime).unwrap(), exceptions).unwrap() as i32;
            let failure = |count| (exceptions / prime as f64).powi(count);
            assert!(failure(count) <= 2f64.powi(-40) && failure(count - 1) > 2f64.powi(-40));
        }
        assert_eq!(trials(&PrimeField::new(101).unwrap(), 101.0), None);
    }
}
