//! What shows that the numerical engine has missed nothing.

use crate::engine::numerical::Total;

/// From the strongest to the weakest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Completeness {
    /// The solutions attain a bound on their number.
    Attained,
    /// They are as many as modulo a prime.
    Counted,
    /// The regular ones are, and there are singular ones too.
    Regular,
    Open,
    /// It is open, and modulo a prime there is a set of this dimension.
    Infinite(isize),
}

impl Completeness {
    /// That of a search which has found as many zeros as the total, or has not.
    pub fn of(total: Total, is_met: bool) -> Self {
        match total {
            Total::Attained(_) if is_met => Self::Attained,
            Total::Counted(_) if is_met => Self::Counted,
            Total::Infinite(dimension) => Self::Infinite(dimension),
            _ => Self::Open,
        }
    }

    /// The value of the JSON field.
    pub fn name(self) -> &'static str {
        match self {
            Self::Attained => "bound",
            Self::Counted => "count",
            Self::Regular => "regular",
            Self::Open | Self::Infinite(_) => "open",
        }
    }

    pub fn guarantee(self) -> &'static str {
        macro_rules! certified {
            ($rest:literal) => {
                concat!("Each point is certified, proven distinct from the others, and proven real or not. ", $rest)
            };
        }
        match self {
            Self::Attained => certified!(
                "None is missing, since their number attains a bound from the degrees or the monomials. Any symmetry was checked modulo random primes."
            ),
            Self::Counted => certified!(
                "Their number, with any symmetry, multiplicities and mirrors, was found modulo random primes, so none is missing with high probability."
            ),
            Self::Regular => certified!(
                "A count modulo a random prime shows with high probability that no regular solution is missing, and that there are singular ones, which are left out."
            ),
            Self::Open | Self::Infinite(_) => {
                certified!("Completeness is open: there may be other solutions, regular ones too.")
            }
        }
    }
}
