//! Work modulo random primes: identity tests, Newton–Hensel lifting, and the way back to exact numbers.

mod chinese;
mod confidence;
mod conjugates;
mod driver;
mod lattice;
mod newton;
mod points;
mod primes;
mod reconstruct;
mod sampler;
mod signatures;
#[cfg(test)]
mod tests;
mod truncated;
mod votes;

pub(crate) use confidence::{CONFIDENCE_BITS, rounds, trials};
pub(crate) use conjugates::PointIdeal;
pub(crate) use driver::{Block, Image, Recovered, recover, recover_batches};
pub(crate) use newton::{Deformation, Newton};
pub(crate) use points::ModularPoints;
pub(crate) use primes::Primes;
pub(crate) use reconstruct::small_fractions;
pub(crate) use sampler::{Sampler, no_image, too_small};
pub(crate) use signatures::Signatures;
pub(crate) use truncated::{Algebra, Truncated};
