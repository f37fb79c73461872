//! Streams of random primes.

use malachite_base::num::arithmetic::traits::Lcm;
use rustc_hash::FxHashSet;

use crate::arith::lanes::PRIME_BITS;
use crate::arith::{Irrational, PrimeField};
use crate::context::Random;

/// An endless stream of distinct random primes just below 2^50, the width of the vector kernels.
///
/// Each is 1 modulo 2^22, so that it has transforms of its own.
pub(crate) struct Primes {
    random: Random,
    generators: Vec<Irrational>,
    step: u64,
    used: FxHashSet<u64>,
}

impl Primes {
    /// Primes in which every generator has an image. The first is the fields' embedded one.
    pub fn new(random: Random, generators: impl IntoIterator<Item = Irrational>) -> Self {
        let generators: Vec<Irrational> = generators.into_iter().collect();
        let orders = generators.iter().filter_map(|generator| match generator {
            Irrational::Cosine(k) => Some(2 * u64::from(*k)),
            Irrational::Sqrt(_) => None,
        });
        let step = orders.reduce(Lcm::lcm).unwrap_or(1 << 22);
        Self { random, generators, step, used: FxHashSet::default() }
    }

    pub fn draw(&mut self) -> PrimeField {
        let count = (1 << PRIME_BITS) / self.step;
        loop {
            let candidate = (count - 1 - self.random.below(count / 4)) * self.step + 1;
            let mut generators = self.generators.iter().rev();
            let field = PrimeField::new(candidate)
                .and_then(|field| generators.try_fold(field, |f, g| f.embedding(*g)));
            if let Some(field) = field.filter(|_| self.used.insert(candidate)) {
                return field;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::{Number, Numbers, Ring};
    use crate::context::Context;

    #[test]
    fn embeddings_respect_products() {
        for a in [Number::sqrt(5) + Number::from(2), Number::cos_pi(3, 14)] {
            let field = Primes::new(Context::seeded(2).random("test"), a.irrational()).draw();
            let image = field.number(&a).unwrap();
            assert_eq!(field.number(&Numbers.pow(&a, 9)), Some(field.pow(&image, 9)));
        }
    }
}
