use super::driver::{Image, recover};
use super::primes::Primes;
use crate::Error;
use crate::arith::{Number, Numbers, PrimeField, Ring};
use crate::context::Context;

fn planted(seed: u64, root: u64) -> Vec<Number> {
    let mut random = Context::seeded(seed).random("planted");
    let mut power =
        |bound| Numbers.pow(&Number::from(random.within(1000) | 1), random.below(bound));
    (0..80).map(|_| (power(900) + power(30) * Number::sqrt(root)) / power(8)).collect()
}

fn image(field: &PrimeField, values: &[Number]) -> Option<Image> {
    let block = values.iter().map(|value| field.number(value)).collect::<Option<_>>()?;
    Some(Image { shape: vec![7], blocks: vec![block, Vec::new(), vec![0]] })
}

#[test]
fn recovers_planted_numbers() {
    for (seed, root) in [(1, 1), (2, 1), (3, 5), (4, 2)] {
        let values = planted(seed, root);
        let irrational = Number::sqrt(root).irrational();
        let recovered = recover(&Context::seeded(seed), "testing", irrational, |field| {
            Ok(image(field, &values))
        })
        .unwrap();
        assert_eq!(recovered.blocks[0].values(), values);
        assert_eq!(recovered.blocks[2].values(), [Number::from(0)]);
    }
}

#[test]
fn outvotes_an_unlucky_first_prime() {
    let (context, values) = (Context::seeded(5), planted(5, 1));
    let mut primes = Primes::new(context.random("testing"), None);
    let (misleading, failing) = (primes.draw(), primes.draw());
    let recovered = recover(&context, "testing", None, |field| match field {
        _ if *field == misleading => Ok(Some(Image { shape: vec![6], blocks: vec![vec![1]] })),
        _ if *field == failing => Ok(None),
        _ => Ok(image(field, &values)),
    });
    assert_eq!(recovered.unwrap().blocks[0].values(), values);
}

#[test]
fn gives_up_when_every_prime_fails() {
    let never = recover(&Context::seeded(6), "testing", None, |_| Ok(None));
    assert!(matches!(never, Err(Error::GaveUp { .. })));
}

#[test]
fn a_common_denominator_saves_primes() {
    let mut random = Context::seeded(7).random("planted");
    let mut large = || Numbers.pow(&Number::from((1 << 49) + random.within(1 << 40)), 200);
    let denominator = large();
    let independent: Vec<Number> = (0..64).map(|_| &large() / &denominator).collect();
    let multiples: Vec<Number> = (0..64).map(|k| &independent[0] * &Number::from(k)).collect();
    // A long block is worth a lattice of higher rank, and a shorter one only for its first primes.
    let repeated = |length| Vec::from_iter(independent.iter().cycle().take(length).cloned());
    for (values, most_primes) in [
        (repeated(64), 280),
        (multiples, 450),
        (repeated(1200), 280),
        (repeated(4000), 235),
        (repeated(5500), 235),
    ] {
        let primes = std::sync::atomic::AtomicUsize::new(0);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
        let recovered = pool.install(|| {
            recover(&Context::seeded(7), "testing", None, |field| {
                primes.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
                Ok(image(field, &values))
            })
        });
        assert_eq!(recovered.unwrap().blocks[0].values(), values);
        assert!(primes.into_inner() <= most_primes);
    }
}
