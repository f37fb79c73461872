//! The outer solver on systems with planted solutions.

use num_traits::Zero;

use super::*;

use crate::arith::poly::Coefficients;
use crate::arith::{IntoNumber, Number, Numbers, PrimeField, Ring};
use crate::context::{Context, Random};
use crate::modular::{ModularPoints, Primes};
use crate::program::{Builder, Node, Program};

fn solve(
    seed: u64,
    equations: &Program,
    field: Option<PrimeField>,
    classify: Option<&Classify>,
) -> Solved {
    let weights: Vec<u32> = (1..=equations.input_count() as u32).collect();
    let engine = Engine::new(field, Method::Groebner, None);
    engine
        .solve(&Context::seeded(seed), Query { classify, ..Query::new(equations, &weights) })
        .unwrap()
}

fn contains(resolution: &Resolution, point: &[Number]) -> bool {
    let (t, q) = (Numbers.dot(resolution.lambda(), point), resolution.q());
    let derivative: Vec<Number> = (1..q.len()).map(|k| Number::from(k as i64) * &q[k]).collect();
    let slope = Numbers.horner(&derivative, &t);
    Numbers.horner(q, &t).is_zero()
        && resolution.v().iter().zip(point).all(|(v, y)| Numbers.horner(v, &t) == y * &slope)
}

fn shape(solved: &Solved) -> Vec<(usize, usize)> {
    solved.parts.iter().map(|part| (part.resolution.degree(), part.multiplicity)).collect()
}

/// A random polynomial of this weighted degree, for the weights 1, 2, 3, ….
fn dense(builder: &Builder, y: &[Node], degree: usize, random: &mut Random) -> Node {
    let Some((last, rest)) = y.split_last() else {
        return builder.integer(random.within(50) | 1);
    };
    let coefficients: Vec<Node> = (0..=degree / y.len())
        .map(|e| dense(builder, rest, degree - e * y.len(), random))
        .collect();
    builder.horner(&coefficients, last)
}

/// ∏ (variable − root)^multiplicity.
fn with_roots(builder: &Builder, variable: Node, roots: &[(i64, u64)]) -> Node {
    let factor = |&(root, power): &(i64, u64)| {
        builder.pow(&builder.sub(&variable, &builder.integer(root)), power)
    };
    roots.iter().map(factor).fold(builder.one(), |a, b| builder.mul(&a, &b))
}

#[test]
fn finds_a_planted_solution_among_the_weighted_bezout_number() {
    for seed in 0..6 {
        let mut random = Context::seeded(seed).random("test");
        let root = Number::sqrt(1 + 4 * (seed % 2));
        let point: Vec<Number> =
            (0..3).map(|_| Number::from(random.within(9)) / Number::from(7) + &root).collect();
        let free = Program::build(3, |b, y| {
            [4, 6, 6].map(|degree| dense(b, y, degree, &mut random)).to_vec()
        });
        let values = free.run(&Numbers, &point).unwrap();
        let equations = Program::build(3, |b, y| {
            b.call(&free, y).iter().zip(&values).map(|(f, c)| b.sub(f, &b.constant(c))).collect()
        });
        let solved = solve(seed, &equations, None, None);
        assert_eq!((solved.dimension, shape(&solved)), (Some(0), vec![(24, 1)]));
        assert!(contains(&solved.parts[0].resolution, &point));
    }
}

#[test]
fn retries_when_no_variable_separates() {
    let roots = [(0, 1), (1, 1), (2, 1), (3, 1)];
    let grid = Program::build(3, |b, y| y.iter().map(|y| with_roots(b, *y, &roots)).collect());
    for seed in 0..4 {
        let solved = solve(seed, &grid, None, None);
        assert_eq!(shape(&solved), [(64, 1)]);
        assert!(contains(&solved.parts[0].resolution, &[3, 0, 2].map(Number::from)));
    }
}

#[test]
fn many_points_that_no_variable_separates_get_a_small_form() {
    for (weights, power) in [([1, 1, 1], 1), ([1, 1, 1], 2), ([1, 2, 3], 1)] {
        let roots = [(0, 1), (1, 1), (2, 1), (3, 1), (7, power)];
        let grid = Program::build(3, |b, y| y.iter().map(|y| with_roots(b, *y, &roots)).collect());
        let engine = Engine::new(None, Method::Groebner, None);
        let solved = engine.solve(&Context::seeded(1), Query::new(&grid, &weights)).unwrap();
        let expected: &[_] =
            if power == 1 { &[(125, 1)] } else { &[(64, 1), (48, 2), (12, 4), (1, 8)] };
        assert_eq!(shape(&solved), expected);
        let first = &solved.parts[0].resolution;
        assert!(contains(first, &[3, 0, 2].map(Number::from)));
        assert!(first.integer_form().iter().all(|c| c.abs() < 400), "{:?}", first.lambda());
    }
}

#[test]
fn a_variable_that_separates_many_multiple_points_is_kept() {
    let roots = Vec::from_iter((0..25).map(|root| (root, 1)));
    let equations = Program::build(2, |b, y| {
        let (f, g) = (with_roots(b, y[0], &roots), b.sub(&y[1], &b.mul(&y[0], &y[0])));
        vec![b.mul(&f, &f), b.mul(&f, &g), b.mul(&g, &g)]
    });
    let solved = solve(1, &equations, None, None);
    assert_eq!(shape(&solved), [(25, 3)]);
    assert_eq!(solved.parts[0].resolution.integer_form(), [1, 0]);
    assert!(contains(&solved.parts[0].resolution, &[7, 49].map(Number::from)));
}

#[test]
fn counts_multiplicities_outside_shape_position() {
    let equations = Program::build(2, |b, y| {
        vec![
            with_roots(b, y[0], &[(1, 2), (4, 1)]),
            with_roots(b, b.sub(&y[1], &y[0]), &[(2, 3), (-1, 1)]),
        ]
    });
    for field in [None, PrimeField::new(101), PrimeField::new((1 << 62) - 57)] {
        assert_eq!(shape(&solve(1, &equations, field, None)), [(1, 1), (1, 2), (1, 3), (1, 6)]);
    }
    let exact = solve(2, &equations, None, None);
    assert!(contains(&exact.parts[3].resolution, &[1, 3].map(Number::from)));
}

#[test]
fn survives_unlucky_first_primes() {
    for (seed, purpose) in [(1, "first prime"), (2, "first prime"), (3, "solving modulo primes")] {
        let mut primes = Primes::new(Context::seeded(seed).fork(0).random(purpose), None);
        let prime = primes.draw().modulus().into_number();
        let solve_with = |define: &dyn Fn(&Builder, Node, Node) -> Vec<Node>| {
            let equations = Program::build(1, |b, y| define(b, y[0], b.constant(&prime)));
            let solved = solve(seed, &equations, None, None);
            (solved.dimension, shape(&solved))
        };
        // Modulo the prime a root goes to infinity, two roots meet, a curve appears, and a contradiction vanishes.
        let quadratic = solve_with(&|b, y, p| vec![b.horner(&[b.one(), b.one(), p], &y)]);
        assert_eq!(quadratic, (Some(0), vec![(2, 1)]));
        assert_eq!(solve_with(&|b, y, p| vec![b.mul(&y, &b.sub(&y, &p))]), (Some(0), vec![(2, 1)]));
        assert_eq!(solve_with(&|b, y, p| vec![b.mul(&y, &p)]), (Some(0), vec![(1, 1)]));
        assert_eq!(solve_with(&|b, y, p| vec![y, b.sub(&y, &p)]), (Some(-1), vec![]));
        let linear = solve_with(&|b, y, p| vec![b.horner(&[b.one(), p], &y)]);
        assert_eq!(linear, (Some(0), vec![(1, 1)]));
    }
}

#[test]
fn splits_by_label() {
    let equations = Program::build(2, |b, y| {
        vec![with_roots(b, y[0], &[(0, 1), (1, 1), (5, 1)]), b.sub(&b.pow(&y[1], 2), &b.integer(3))]
    });
    let first_vanishes = |points: &ModularPoints| {
        let (ring, q) = (points.ring.cover(), points.q());
        let zeros = ring.gcd(q, &points.y[0]);
        let classes = [(ring.div(q, &zeros), vec![0]), (zeros, vec![1])];
        Some(classes.into_iter().filter(|(factor, _)| factor.degree() > 0).collect())
    };
    let solved = solve(1, &equations, None, Some(&first_vanishes));
    assert_eq!(shape(&solved), [(4, 1), (2, 1)]);
    assert!(contains(&solved.parts[1].resolution, &[0.into(), Number::sqrt(3)]));
}

#[test]
fn gives_the_dimension_and_the_regular_points_beside_a_surface() {
    let equations = Program::build(3, |b, y| {
        let surface = b.sub(&b.mul(&y[0], &y[1]), &y[2]);
        let planes = [y[0], y[1], y[2], b.add(&y[0], &y[1])].into_iter().zip([1, 2, 3, 3]);
        planes.map(|(y, c)| b.mul(&surface, &with_roots(b, y, &[(c, 1)]))).collect()
    });
    let solved = solve(1, &equations, None, None);
    assert_eq!((solved.dimension, shape(&solved)), (Some(2), vec![(1, 1)]));
    assert!(contains(&solved.parts[0].resolution, &[1, 2, 3].map(Number::from)));
}
