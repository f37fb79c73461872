use super::*;

use crate::arith::{Number, Numbers, PrimeField, Ring};
use crate::context::{Context, Random};
use crate::group::Group;
use crate::program::{Builder, Node};

/// Random polynomials with a few terms of weighted degree up to `degree`.
fn random_outer(weights: &[u32], degree: u32, random: &mut Random) -> Program {
    Program::build(weights.len(), |builder, y| {
        let mut term = || {
            let (mut product, mut room) = (builder.integer(random.within(50)), degree);
            for _ in 0..degree {
                let i = random.below(y.len() as u64) as usize;
                if let Some(left) = room.checked_sub(weights[i]).filter(|_| random.below(4) > 0) {
                    (product, room) = (builder.mul(&product, &y[i]), left);
                }
            }
            product
        };
        (0..2).map(|_| builder.sum(&(0..6).map(|_| term()).collect::<Vec<_>>())).collect()
    })
}

fn expanded(f: &Program) -> Program {
    Program::from_expanded(f.input_count(), &f.expand_over(Numbers, 100_000).unwrap())
}

/// The same polynomials, with a top step whose operands lie in no proper subring.
fn disguised(f: &Program) -> Program {
    Program::build(f.input_count(), |builder, x| {
        let noise = builder.mul(&builder.sum(x), &builder.add(&x[0], &builder.one()));
        let hide = |value: &Node| {
            let shifted = builder.mul(&builder.integer(2), &builder.add(value, &noise));
            builder.sub(&builder.sub(&shifted, &builder.add(&noise, value)), &noise)
        };
        builder.call(f, x).iter().map(hide).collect()
    })
}

fn assert_equal(a: &Program, b: &Program, field: Option<PrimeField>) {
    let point: Vec<Number> = (0..a.input_count() as i64).map(|i| (i * i - 7 + i).into()).collect();
    let difference = |(a, b): (Number, Number)| match field {
        Some(field) => assert_eq!(field.number(&(a - b)), Some(0)),
        None => assert_eq!(a, b),
    };
    let values = |program: &Program| program.run(&Numbers, &point).unwrap();
    values(a).into_iter().zip(values(b)).for_each(difference);
}

fn assert_rewrites(
    f: &Program,
    group: &Group,
    basis: Basis,
    field: Option<PrimeField>,
) -> Rewritten {
    let rewritten = rewrite_invariant(&Context::seeded(1), f, group, basis, field).unwrap();
    assert_equal(&rewritten.outer.compose(&rewritten.inner), f, field);
    assert_equal(&rewritten.to_catalogue.compose(&rewritten.inner), group.invariants(), field);
    rewritten
}

fn power_sum(builder: &Builder, x: &[Node], k: u64) -> Node {
    builder.sum(&x.iter().map(|x| builder.pow(x, k)).collect::<Vec<_>>())
}

#[test]
fn recovers_planted_outer_maps() {
    let mut random = Context::seeded(2).random("test");
    for name in ["S4", "B3", "D4", "D3", "S2xB2x1", "I2(7)", "S2xI2(5)", "H3", "F4"] {
        let group: Group = name.parse().unwrap();
        let f = random_outer(group.degrees(), 8, &mut random).compose(group.invariants());
        for f in [expanded(&f), disguised(&f), f] {
            for basis in [Basis::Catalogue, Basis::PowerSums, Basis::Natural] {
                assert_rewrites(&f, &group, basis, None);
            }
        }
    }
}

#[test]
fn splits_large_interpolations_by_degree() {
    let group: Group = "S6".parse().unwrap();
    let h = random_outer(group.degrees(), 16, &mut Context::seeded(3).random("test"));
    assert_rewrites(&disguised(&h.compose(group.invariants())), &group, Basis::Catalogue, None);
}

#[test]
fn power_sums_stay_short() {
    let group: Group = "S100".parse().unwrap();
    let f = Program::build(100, |b, x| (1..=100).map(|k| power_sum(b, x, k)).collect());
    let rewritten = rewrite_invariant(&Context::seeded(1), &f, &group, Basis::Natural, None);
    assert_eq!(rewritten.unwrap().outer.steps().len(), 100);

    let high = Program::build(9, |b, x| vec![power_sum(b, x, 60), power_sum(b, x, 3)]);
    for basis in [Basis::Catalogue, Basis::PowerSums] {
        let rewritten = assert_rewrites(&high, &"S9".parse().unwrap(), basis, None);
        assert!(rewritten.outer.steps().len() < 2000);
    }
}

#[test]
fn works_modulo_small_and_large_primes() {
    let mut random = Context::seeded(4).random("test");
    let cases =
        [("B3", 5), ("S3", 7), ("S3", 65521), ("I2(7)", 1009), ("I2(7)", 65537), ("F4", 101)];
    for (name, p) in cases {
        let (group, field): (Group, _) = (name.parse().unwrap(), PrimeField::new(p));
        let f = random_outer(group.degrees(), 8, &mut random).compose(group.invariants());
        // Invariant modulo p only.
        let f = Program::build(f.input_count(), |b, x| {
            let noise = b.mul(&b.integer(p as i64), &x[0]);
            b.call(&expanded(&f), x).iter().map(|value| b.add(value, &noise)).collect()
        });
        assert!(find_violation(&Context::seeded(1), &f, &group, None).unwrap().is_some());
        assert_rewrites(&f, &group, Basis::Natural, field);
    }
}

#[test]
fn names_the_equation_and_the_generator() {
    let f = Program::build(3, |b, x| vec![power_sum(b, x, 2), power_sum(b, x, 3)]);
    let violation = find_violation(&Context::seeded(1), &f, &"B3".parse().unwrap(), None);
    assert_eq!(violation, Ok(Some(NotInvariant { equation: 1, generator: 2 })));
}

#[test]
fn derives_outer_maps_of_higher_degree_than_f() {
    // g = (x + y², x + y² + y) generates everything, and x has degree 2 in it.
    let g = Program::build(2, |b, x| {
        let first = b.add(&x[0], &b.pow(&x[1], 2));
        vec![first, b.add(&first, &x[1])]
    });
    let f = Program::build(2, |b, x| vec![b.pow(&x[0], 3), b.mul(&x[0], &x[1])]);
    for field in [None, PrimeField::new(5), PrimeField::new(1073741827)] {
        let h = rewrite_in(&Context::seeded(1), &f, &g, field, &|_| None).unwrap();
        assert_equal(&h.compose(&g), &f, field);
    }
}

#[test]
fn tells_dependent_from_outside() {
    let message = |f: &Program, g: &Program| {
        rewrite_in(&Context::seeded(1), f, g, None, &|_| None).unwrap_err().to_string()
    };
    let f = Program::build(2, |b, x| vec![b.pow(&x[0], 2), x[1]]);
    let dependent = Program::build(2, |b, x| vec![b.sum(x), b.pow(&b.sum(x), 2)]);
    assert!(message(&f, &dependent).contains("dependent: number 2 depends"));
    // y = g2/g1 is in the fraction field, but not in the ring.
    let blow_up = Program::build(2, |b, x| vec![x[0], b.add(&b.mul(&x[0], &x[1]), &b.one())]);
    assert!(message(&f, &blow_up).starts_with("equation 2 is outside the subring"));
    assert!(message(&f, &blow_up.select([0])).starts_with("equation 2 is outside the subring"));
}

#[test]
fn series_prove_what_the_search_cannot_reach() {
    // The top forms are dependent, and Perron's bound allows some 50,000 monomials.
    let g = Program::build(3, |b, x| {
        let square = b.pow(&b.sum(x), 2);
        vec![b.add(&square, &x[0]), b.add(&b.mul(&square, &x[2]), &x[1]), b.pow(&b.sum(x), 3)]
    });
    let f = Program::build(3, |b, x| vec![b.pow(&x[0], 10)]);
    let error = rewrite_in(&Context::seeded(1), &f, &g, None, &|_| None).unwrap_err();
    assert!(error.to_string().starts_with("equation 1 is outside the subring"), "{error}");
}

#[test]
fn refuses_outer_maps_that_are_too_large() {
    let f = Program::build(12, |b, x| {
        let mean = b.sum(x);
        vec![power_sum(b, &x.iter().map(|x| b.sub(x, &mean)).collect::<Vec<_>>(), 80)]
    });
    let result =
        rewrite_invariant(&Context::seeded(1), &f, &"S12".parse().unwrap(), Basis::Natural, None);
    assert!(matches!(result, Err(Error::Limit { .. })));
}

#[test]
fn a_rewriting_that_holds_only_modulo_its_prime_is_not_returned() {
    let (context, group) = (Context::seeded(1), "S2".parse::<Group>().unwrap());
    let prime = Sampler::exact(&context, &[], &[]).field.modulus();
    let f = Program::parse(&[format!("x*y + {prime}")], &["x", "y"]).unwrap();
    let outcome = rewrite_invariant(&context, &f, &group, Basis::Natural, None);
    assert!(matches!(outcome, Err(Error::GaveUp { .. })));
}
