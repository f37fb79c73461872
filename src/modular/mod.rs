//! Work modulo random primes: identity tests, Newton–Hensel lifting, and the way back to exact numbers.

mod chinese;
mod driver;
mod lattice;
mod newton;
mod primes;
mod reconstruct;
mod sampler;
#[cfg(test)]
mod tests;
mod votes;

pub(crate) use driver::{Block, Image, Recovered, recover, recover_batches, recover_holding};
pub(crate) use newton::{Deformation, Newton, Truncated};
pub(crate) use primes::Primes;
pub(crate) use sampler::{Independent, Sampler, no_image, too_small};
