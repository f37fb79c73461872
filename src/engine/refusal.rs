//! The reasons for which a method does not apply, as values that a caller can act on.

use crate::arith::PrimeField;
use crate::error::{Error, Result};

/// Why a method cannot take a valid problem. Another method still may.
#[derive(Debug)]
pub(crate) enum Refusal {
    /// The prime is too small to tell this many points apart.
    SmallPrime {
        prime: u64,
        points: usize,
    },
    /// None of the linear forms that were tried modulo the prime separates the solutions.
    NoSeparatingForm {
        prime: u64,
    },
    /// The labels or the tests of the solutions cannot be computed modulo the prime.
    UnluckyPrime {
        prime: u64,
    },
    LongSeries {
        what: String,
        residues: u128,
        limit: u128,
    },
    LongExpansion {
        limit: usize,
    },
}

/// Why a method gave no result.
#[derive(Debug)]
pub(crate) enum Stop {
    Refused(Refusal),
    /// The job has failed, whatever the method.
    Failed(Error),
}

/// The result of a method that may refuse. Where no other is left, `?` makes a refusal an error.
pub(crate) type Attempt<T> = std::result::Result<T, Stop>;

/// `None` in place of a refusal, for a caller that has another method.
pub(crate) fn unless_refused<T>(attempt: Attempt<Option<T>>) -> Result<Option<T>> {
    match attempt {
        Err(Stop::Refused(_)) => Ok(None),
        other => Ok(other?),
    }
}

pub(crate) fn small_prime(field: &PrimeField, points: usize) -> Stop {
    Stop::Refused(Refusal::SmallPrime { prime: field.modulus(), points })
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Failed(error) => error,
            Stop::Refused(Refusal::SmallPrime { prime, points }) => Self::input(format!(
                "the prime {prime} is too small to tell up to {points} points apart by a linear \
                 form; use a prime above {}",
                (points as u128).pow(2).saturating_mul(16).max(prime.into())
            )),
            Stop::Refused(Refusal::NoSeparatingForm { prime }) => Self::input(format!(
                "the field of {prime} elements is too small: no linear form over it was found that \
                 separates the solutions; use a larger prime"
            )),
            Stop::Refused(Refusal::UnluckyPrime { prime }) => Self::input(format!(
                "the invariants do not tell the orbits or their mirrors apart modulo {prime}; use \
                 another prime"
            )),
            Stop::Refused(Refusal::LongSeries { what, residues, limit }) => Self::limit(format!(
                "{what} needs series with {residues} terms in all, and the limit is {limit}"
            )),
            Stop::Refused(Refusal::LongExpansion { limit }) => Self::limit(format!(
                "--method groebner expands the equations, and they pass {limit} terms: leave it out"
            )),
        }
    }
}
