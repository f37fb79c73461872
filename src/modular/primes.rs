//! Streams of random primes.

use malachite_base::num::arithmetic::traits::Lcm;
use rustc_hash::FxHashSet;

use crate::arith::lanes::PRIME_BITS;
use crate::arith::{Irrational, PrimeField};
use crate::context::Random;

/// Too few of the primes with transforms split a field of higher degree.
const MAX_COMMON_DEGREE: usize = 8;

/// An endless stream of distinct random primes just below 2^50, the width of the vector kernels.
///
/// Unless a number field needs other roots of unity, each is 1 modulo 2^22, so that it has
/// transforms of its own.
pub(crate) struct Primes {
    random: Random,
    generators: Vec<Irrational>,
    step: u64,
    used: FxHashSet<u64>,
}

impl Primes {
    /// Primes in which every number field has an image. The first is embedded, and has all its images.
    pub fn new(random: Random, generators: impl IntoIterator<Item = Irrational>) -> Self {
        let generators: Vec<Irrational> = generators.into_iter().collect();
        let order = generators.iter().map(|field| field.unity_order()).fold(1, Lcm::lcm);
        let is_common = generators.iter().all(|field| field.degree() <= MAX_COMMON_DEGREE);
        let step = if order.is_power_of_two() && is_common { 1 << 22 } else { order };
        Self { random, generators, step, used: FxHashSet::default() }
    }

    pub fn draw(&mut self) -> PrimeField {
        let count = (1 << PRIME_BITS) / self.step;
        loop {
            let candidate = (count - 1 - self.random.below(count / 4)) * self.step + 1;
            let field = PrimeField::new(candidate).and_then(|prime| {
                let Some((first, others)) = self.generators.split_first() else {
                    return Some(prime);
                };
                let holds_others = others.iter().all(|&other| prime.embedding(other).is_some());
                prime.embeddings(*first).filter(|_| holds_others).map(|all| all[0])
            });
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
