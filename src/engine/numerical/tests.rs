use super::*;
use crate::arith::{Numbers, Ring, Sparse};
use crate::context::{Context, Random};
use crate::engine::{Engine, IdealSize, Method, Query};
use crate::numeric::ball::{Ball, Balls, is_accurate};
use crate::program::Program;

fn count(context: &Context, equations: &Program) -> Option<IdealSize> {
    let engine = Engine::new(None, Method::Auto, None);
    engine.count(context, Query::new(equations, &equations.unit_weights())).unwrap()
}

/// n equations with random coefficients on the same monomials, among them 1 and the variables.
fn sparse_system(n: usize, random: &mut Random) -> Program {
    let linear = (0..=n).map(|i| (0..n).map(|j| u32::from(i == j)).collect());
    let mut monomial = |_| (0..n).map(|_| random.below(4) as u32).collect();
    let support = Vec::from_iter(linear.chain((0..5).map(&mut monomial)));
    let mut equation = |_| {
        Sparse::from_terms(
            &Numbers,
            support.iter().cloned().map(|m| (m, random.within(999).into())),
        )
    };
    Program::from_expanded(n, &Vec::from_iter((0..n).map(&mut equation)))
}

#[test]
fn the_volume_is_the_count_and_the_search_attains_it() {
    for seed in 0..12 {
        let context = Context::seeded(seed);
        let f = sparse_system(1 + seed as usize % 3, &mut context.random("system"));
        let volume = volume_bound(&f.expand_exactly(1000).unwrap()).unwrap() as usize;
        assert_eq!(count(&context, &f), Some(IdealSize::Finite(volume)), "seed {seed}");
        let mut search = ZeroSearch::new(&context, &f, &f.unit_weights(), None);
        search.pursue(&context, volume + 1).unwrap();
        let zeros = search.zeros();
        assert_eq!(zeros.len(), volume, "seed {seed}");
        for (k, bits) in (0..volume).zip([60, 130, 2000].into_iter().cycle()) {
            let point = zeros.point(k, bits);
            assert!(is_accurate(&point, bits));
            assert!(Balls::new(bits + 64).evaluate(&f, &point).iter().all(Ball::contains_zero));
            assert_eq!(zeros.is_real(k), point.iter().all(|x| x.im().contains_zero()));
        }
    }
}

#[test]
fn no_guess_makes_a_false_or_a_second_zero() {
    let (context, ring) = (Context::seeded(1), Balls::new(128));
    let found = |text: &str, guesses: &[f64]| {
        let f = Program::parse(&[text], &["x"]).unwrap();
        let mut search = ZeroSearch::new(&context, &f, &[1], None);
        for bits in [53, 384] {
            let guesses = guesses.iter().map(|&x| vec![ring.add(&ring.one(), &x.into())]);
            search.admit(&context, guesses.collect(), bits).unwrap();
        }
        search.zeros().len()
    };
    assert_eq!(found("x^3 - 1", &[0.0, 1e-15, -1e-9, 1e-4]), 1);
    assert_eq!(found("(x - 1)^2 (x + 2)", &[0.0, 1e-15, -1e-30]), 0);
    assert_eq!(found("(x - 1)^2 + 10^-60", &[0.0, 1e-30, -1e-30]), 0);
    assert_eq!(found("(x - 1)^2 - 10^-60", &[0.0, 1e-30, -1e-30]), 2);
}

#[test]
fn a_weighted_bound_that_is_not_whole_cannot_be_attained() {
    let f = Program::parse(&["x^3 + x y + 1", "x^3 - y + 2"], &["x", "y"]).unwrap();
    assert_eq!([[1, 2], [1, 3]].map(|weights| bezout_bound(&f, &weights)), [5, 4]);
    assert_eq!(count(&Context::seeded(1), &f), Some(IdealSize::Finite(4)));
}
