//! Recomputes the catalogue, and recognises every group again from scrambled reflections.

use num_bigint::BigUint;
use rustc_hash::FxHashSet;

use super::*;

use super::walk::Walk;
use crate::arith::{Numbers, linear};
use crate::context::{Context, Random};
use crate::modular::Primes;
use crate::numeric::ball::{Ball, Balls};
use crate::numeric::sign;

fn catalogue() -> Vec<Group> {
    let names = "1 S1 S2 S3 S6 B1 B2 C3 B5 D1 D2 D3 D4 D5 A1 A2 A5 I2(2) I2(3) I2(4) I2(5) G2 \
                 I2(7) I2(8) I2(9) I2(10) I2(12) I2(16) F4 H3 H4 E6 E7 E8 S2xB2x1 H3xG2 S2[1,3]xB1";
    let groups: Vec<Group> = names.split_whitespace().map(|name| name.parse().unwrap()).collect();
    let mirrored: Vec<Group> = groups.iter().filter_map(Group::mirrored).collect();
    [groups, mirrored].concat()
}

/// The generators fix the invariants and the inner product, and the Jacobian is not zero.
fn check_invariants(group: &Group, random: &mut Random) {
    let n = group.variable_count();
    let field =
        Primes::new(Context::seeded(random.word()).random("prime"), group.irrationals()).draw();
    let point = field.random_point(n, random);
    let values = group.invariants().run(&field, &point).unwrap();
    let gram = linear::inverse(&Numbers, &group.dual_inner_product()).unwrap();
    for (i, reflection) in group.simple_reflections().iter().enumerate() {
        let mut image = point.clone();
        group.reflect(i, &field, &mut image).unwrap();
        assert_ne!(image, point);
        assert_eq!(group.invariants().run(&field, &image).unwrap(), values, "{group}");
        let normal = reflection.coroot.image(&gram);
        assert!(Reflection::along(n, normal, &reflection.coroot).is_same_map(reflection));
    }
    let jacobian = group.invariants().jacobian().run(&field, &point).unwrap();
    assert_eq!(linear::rank(&field, &linear::rows(&jacobian, n)), n);
    let doubled: Vec<u64> = point.iter().map(|x| field.add(x, x)).collect();
    let scale = |(value, &degree): (&u64, &u32)| field.mul(value, &field.pow(&2, degree.into()));
    let scaled: Vec<u64> = values.iter().zip(group.degrees()).map(scale).collect();
    assert_eq!(group.invariants().run(&field, &doubled).unwrap(), scaled, "{group}");
}

/// The order as a product of orbit sizes along a chain of parabolic subgroups.
fn counted_order(simple: &[Reflection], variable_count: usize) -> BigUint {
    let Some((last, rest)) = simple.split_last() else {
        return 1u32.into();
    };
    let roots = rest.iter().map(Reflection::root).collect();
    let mut fixed = linear::kernel(&Numbers, roots, variable_count).into_iter();
    let point = fixed.find(|point| sign(&last.root.dot_dense(point)).is_ne()).unwrap();
    let mut walk = Walk::new(simple, &point);
    walk.enter_chamber(|_| ());
    let size = 1 + std::iter::from_fn(|| walk.advance(|_| ()).then_some(())).count();
    counted_order(rest, variable_count) * size
}

#[test]
fn the_catalogue_has_basic_invariants() {
    let mut random = Context::seeded(1).random("catalogue");
    for group in catalogue() {
        check_invariants(&group, &mut random);
        let exponents: u32 = group.degrees().iter().map(|degree| degree - 1).sum();
        assert_eq!(group.reflections().len(), exponents as usize, "{group}");
        let counted = counted_order(group.simple_reflections(), group.variable_count());
        assert_eq!(counted, group.order(), "{group}");
    }
}

#[test]
fn scrambled_reflections_give_the_group_back() {
    let mut random = Context::seeded(2).random("scramble");
    for group in catalogue() {
        let n = group.variable_count();
        let mut reflections = group.reflections();
        for i in 1..reflections.len() {
            reflections.swap(i, random.below(i as u64 + 1) as usize);
        }
        let mut shear = linear::identity(&Numbers, n);
        if group.irrationals().len() < 2 {
            (1..n).for_each(|i| shear[i][i - 1] = random.within(2).into());
        }
        let inverse = linear::inverse(&Numbers, &shear).unwrap();
        let mut disguise = |s: &Reflection| {
            Reflection::new(n, s.root.combination(&shear), s.coroot.image(&inverse))
                .rescaled(&(2 * random.within(2) + 1).into())
        };
        let found = Group::generated_by(n, reflections.iter().map(&mut disguise).collect());
        let found = found.unwrap();
        assert_eq!(found.order(), group.order(), "{group}");
        assert_eq!(found.reflections().len(), reflections.len(), "{group}");
        check_invariants(&found, &mut random);
    }
}

#[test]
fn parabolic_subgroups_have_invariants_and_cosets() {
    let mut random = Context::seeded(3).random("faces");
    for group in catalogue().iter().flat_map(|group| [group; 3]) {
        let rank = group.simple_reflections().len();
        let indices: Vec<usize> = (0..rank).filter(|_| random.below(4) > 0).collect();
        let parabolic = group.parabolic(&indices).unwrap();
        assert_eq!(parabolic.to_group().order(), parabolic.order());
        let counted = counted_order(parabolic.reflections(), group.variable_count());
        assert_eq!(counted, parabolic.order());
        check_invariants(&parabolic.to_group(), &mut random);
        if group.order() / parabolic.order() < 300u32.into() {
            check_cosets(group, &parabolic);
        }
    }
}

/// The stream of a complex point has the right length, no repeats and constant invariants.
fn check_cosets(group: &Group, stabilizer: &Stabilizer) {
    let ring = Balls::new(128);
    let turn = Ball::from(num_complex::Complex64::new(0.75, 0.5));
    let mut model = group.model_point(stabilizer);
    (0..stabilizer.rank()).for_each(|i| group.reflect(i, &Numbers, &mut model).unwrap());
    let point: Vec<Ball> = model.iter().map(|x| ring.mul(&ring.embed(x), &turn)).collect();
    let invariants = |x: &[Ball]| group.invariants().run(&ring, x).unwrap();
    let moved = match group.irrationals().len() {
        0 | 1 => group.stabilizer(&model).unwrap(),
        _ => return,
    };
    assert_eq!(moved.to_string(), stabilizer.to_string());
    let points: Vec<_> = group.orbit_balls(Balls::new(128), &point, &moved).collect();
    let key = |x: &Vec<Ball>| x.iter().map(|x| (x.to_complex64().re + 0.1) as i64).collect();
    let distinct: FxHashSet<Vec<i64>> = points.iter().map(key).collect();
    assert_eq!(distinct.len(), points.len());
    assert_eq!(group.order(), stabilizer.order() * points.len(), "{group}");
    let last = invariants(points.last().unwrap());
    assert!(last.iter().zip(invariants(&point)).all(|(a, b)| a.overlaps(&b)));
}

#[test]
fn patterns_have_the_stabilizers_of_their_points() {
    let mut random = Context::seeded(4).random("patterns");
    for name in ["S7", "B7", "D7"].repeat(20) {
        let group: Group = name.parse().unwrap();
        let labels: Vec<i64> = (0..7).map(|_| random.within(2)).collect();
        let reflections = group.factors()[0].kind.pattern_reflections(&labels);
        let point: Vec<Number> = labels.iter().map(|&label| label.into()).collect();
        assert!(reflections.iter().all(|s| sign(&s.root.dot_dense(&point)).is_eq()));
        let found = Stabilizer::generated_by(&group, reflections).unwrap();
        assert_eq!(found.to_string(), group.stabilizer(&point).unwrap().to_string());
    }
}
