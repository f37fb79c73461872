//! The fast linear algebra of the Gröbner engine, against determinants and plain elimination.

use super::chains::Chains;
use super::f4::{Effort, learn};
use super::multiplication::Multiplication;
use crate::arith::lanes::{LaneField, Lanes};
use crate::arith::{Numbers, PrimeField, Ring, Sparse, SparseRing, linear};
use crate::context::{Context, Random};
use crate::program::Program;

/// A matrix of chains of random lengths. Its dense rows raise the place by one modulo `period`, and
/// reach only places in the same or an earlier one of `blocks` blocks.
fn chained(
    field: &PrimeField,
    (size, period, blocks): (usize, usize, usize),
    random: &mut Random,
) -> Vec<Vec<u64>> {
    let row = |i: usize| {
        let end = (i / (size / blocks) + 1) * (size / blocks);
        if i + 1 < end && random.below(3) > 0 {
            return (0..size).map(|j| u64::from(j == i + 1)).collect();
        }
        let is_reached = |j: usize| j < end && j % period == (i + 1) % period;
        (0..size).map(|j| if is_reached(j) { field.random(random) } else { 0 }).collect()
    };
    (0..size).map(row).collect()
}

#[test]
fn chains_give_the_characteristic_polynomial_and_carry_the_variables() {
    let context = Context::seeded(1);
    let mut random = context.random("test");
    for prime in [2, 3, 65_521, (1 << 50) - 27, (1 << 62) - 57] {
        let field = PrimeField::new(prime).unwrap();
        for shape in [(1, 1, 1), (9, 1, 1), (90, 1, 1), (91, 7, 1), (90, 1, 3), (60, 2, 30)] {
            let (rows, size) = (chained(&field, shape, &mut random), shape.0);
            let variable = field.random_point(size, &mut random);
            let packed = rows.iter().map(|row| Lanes::pack(row)).collect();
            let matrix = Multiplication::of_rows(packed, vec![Lanes::pack(&variable); 2]);
            let mut chains = Chains::new(&LaneField::single(field), &matrix);
            let closed = Vec::from_iter(std::iter::from_fn(|| chains.close(&context).unwrap()));
            assert_eq!(closed.iter().map(|own| own.relation.len()).sum::<usize>(), size);

            let t = field.random(&mut random);
            let values = closed.iter().map(|own| {
                field.sub(
                    &field.pow(&t, own.relation.len() as u64),
                    &field.horner(&own.relation, &t),
                )
            });
            let entry = |i: usize, j: usize| field.sub(&(t * u64::from(i == j)), &rows[i][j]);
            let shifted = (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect();
            let product = values.fold(1, |a, b| field.mul(&a, &b));
            assert_eq!(product, linear::determinant(&field, shifted), "{prime} {shape:?}");

            let first = (0..size).map(|j| u64::from(j == 0)).collect();
            let next = |a: &Vec<u64>| Some(field.combination(a, &rows, size));
            let powers = Vec::from_iter(std::iter::successors(Some(first), next).take(size + 1));
            let (relation, length) = (&closed[0].relation, closed[0].relation.len());
            assert_eq!(field.combination(relation, &powers, size), powers[length]);
            assert_eq!(linear::rank(&field, &powers), length);
            if length == size {
                assert_eq!(field.combination(&closed[0].variables[0], &powers, size), variable);
            }
        }
    }
}

#[test]
fn the_sieve_changes_no_basis() {
    let (context, n) = (Context::seeded(2), 7);
    let mut random = context.random("test");
    let quadrics = Program::build(n, |b, x| {
        let mut form =
            || b.linear_form(&Vec::from_iter((0..n).map(|_| random.within(9).into())), x);
        let square = |i: usize| b.sub(&b.mul(&x[i], &x[i]), &b.one());
        (0..n).map(|i| b.mul_add(&form(), &form(), &square(i))).collect()
    });
    let ring = SparseRing::new(Numbers, n, 100);
    let equations = quadrics.run(&ring, &ring.variables()).unwrap();
    for field in [2, 3, 1_073_741_827].map(|prime| PrimeField::new(prime).unwrap()) {
        let images = Vec::from_iter(equations.iter().map(|equation| {
            let terms = equation.terms().iter().filter(|(_, c)| field.number(c) != Some(0));
            Sparse::from_terms(&Numbers, terms.cloned())
        }));
        let [sieved, plain] = [true, false].map(|is_sieved| {
            let effort = Effort { is_traced: false, is_sieved, max_work: f64::INFINITY };
            learn(&context, &field, &images, &vec![1; n], effort).unwrap().pool
        });
        assert!(sieved.len() > 1000 && sieved == plain);
    }
}

#[test]
fn the_test_of_the_last_pairs_changes_no_basis() {
    let (context, ring) = (Context::seeded(3), SparseRing::new(Numbers, 3, 1000));
    let square = ["(x + 1)^6 + y^3 + z^2 - x*y*z", "(x^2 + y + 2)^3 - 5*z^2", "(x*y + z)^2 + x^6"];
    // The staircase of these is finite at once, and their pairs do not vanish.
    let overdetermined = ["x^6 - y", "y^3 - x", "z^2 - x*y", "x*y*z - z", "x^4*y - x*z"];
    for (texts, are_pairs_left) in [(&square[..], true), (&overdetermined[..], false)] {
        let program = Program::parse(texts, &["x", "y", "z"]).unwrap();
        let equations = program.run(&ring, &ring.variables()).unwrap();
        let [tested, plain] = [true, false].map(|is_sieved| {
            let effort = Effort { is_traced: false, is_sieved, max_work: f64::INFINITY };
            let field = PrimeField::new(65_521).unwrap();
            learn(&context, &field, &equations, &[1, 2, 3], effort).unwrap()
        });
        assert_eq!(tested.pool, plain.pool);
        assert_eq!(!tested.basis.pairs.is_empty(), are_pairs_left);
    }
}
