//! Round trips: from a planted point to its invariants, and back to its orbit.

use num_bigint::BigUint;
use num_traits::Zero;
use rayon::prelude::*;

use super::fibres::Fibres;
use crate::arith::poly::{Poly, Quotient};
use crate::arith::{Number, Numbers, Ring, linear};
use crate::context::{Context, Random};
use crate::fibre::located::Located;
use crate::group::{Group, Reflection, Stabilizer};
use crate::modular::{ModularPoints, Primes};
use crate::numeric::ball::{Ball, Balls, is_accurate};

const EXCEPTIONAL: [&str; 6] = ["F4", "H3", "H4", "E6", "E7", "E8"];
const CLASSICAL: [&str; 14] = [
    "S2", "S5", "S12", "B1", "B4", "D2", "D4", "D5", "A1", "A4", "I2(5)", "I2(6)", "I2(101)",
    "I2(256)",
];
const PRODUCTS: [&str; 2] = ["S2xB2x1", "H3xD3"];

fn power_of_ten(exponent: i64) -> Number {
    let power = Numbers.pow(&10.into(), exponent.unsigned_abs());
    if exponent < 0 { Number::from(1) / power } else { power }
}

struct Trial {
    group: Group,
    fibres: Fibres,
    random: Random,
    bits: u64,
}

impl Trial {
    fn new(group: Group) -> Self {
        let context = Context::seeded(7);
        let fibres = Fibres::new(&context, &group).unwrap();
        Self { random: context.random(&group.to_string()), fibres, group, bits: 60 }
    }

    fn named(name: &str) -> Self {
        Self::new(name.parse().unwrap())
    }

    /// A random point of the span of `basis`, with terms up to 10^spread apart in size.
    fn combination(&mut self, basis: &[Vec<Number>], spread: i64) -> Vec<Number> {
        let mut point = vec![Number::zero(); self.group.variable_count()];
        for vector in basis {
            let digits = Number::from(2 * self.random.within(1 << 40) + 1) * power_of_ten(-12);
            let factor = digits * power_of_ten(self.random.within(spread));
            point.iter_mut().zip(vector).for_each(|(x, c)| *x += c * &factor);
        }
        point
    }

    fn fixed_space(&self, walls: &[Reflection]) -> Vec<Vec<Number>> {
        let roots = walls.iter().map(Reflection::root).collect();
        linear::kernel(&Numbers, roots, self.group.variable_count())
    }

    /// Locates the orbit of re + i·im from its invariants alone, and checks the answer.
    fn round_trip(&mut self, re: &[Number], im: &[Number], order: &BigUint) -> Located {
        let (group, context) = (&self.group, Context::seeded(self.random.word()));
        let name = format!("{group} at {re:?} + i·{im:?}");
        // Modulo t² + 1 the point is re + t·im.
        let field = Primes::new(context.random("primes"), group.irrationals()).draw();
        let q = Poly::new(vec![1, 0, 1]);
        let residue =
            |(re, im)| Poly::new(vec![field.number(re).unwrap(), field.number(im).unwrap()]);
        let point: Vec<Poly> = re.iter().zip(im).map(residue).collect();
        let y = group.invariants().run(&Quotient::new(field, &q), &point).unwrap();
        let y_is_real = y.iter().all(|y| y.degree() == 0);
        let classes =
            self.fibres.classify(&ModularPoints::new(&field, &q, y.to_vec())).expect(&name);
        let [(_, label)] = &classes[..] else { panic!("{name}: conjugates were told apart") };
        assert_eq!(&self.fibres.stabilizer_order(label), order, "{name}");

        let invariants = |bits: u64| {
            let ring = Balls::new(bits + 16);
            let ball = |(re, im)| ring.add(&ring.embed(re), &ring.embed(im).times_i());
            group.invariants().run(&ring, &re.iter().zip(im).map(ball).collect::<Vec<_>>()).unwrap()
        };
        let located =
            self.fibres.locate(&context, &invariants, label, y_is_real, self.bits).expect(&name);
        assert!(is_accurate(&located.point, self.bits), "{name}");
        assert_eq!(located.real, im.iter().all(Number::is_zero), "{name}");
        assert!(!located.real || located.point.iter().all(Ball::is_real), "{name}");
        assert_eq!(&located.stabilizer.order(), order, "{name}");
        if y_is_real && !located.real {
            let listed = self.fibres.locate_if_real(&context, &invariants, label, 100);
            assert!(listed.expect(&name).is_none(), "{name}");
        }
        let ring = Balls::new(self.bits + 2000);
        let found = group.invariants().run(&ring, &located.point).unwrap();
        assert!(found.iter().zip(invariants(ring.bits())).all(|(a, b)| a.overlaps(&b)), "{name}");
        for reflection in located.stabilizer.reflections() {
            let value = reflection.root.value(&ring, &located.point).unwrap();
            assert!(value.contains_zero(), "{name}");
        }
        located
    }

    /// Real and complex points on no mirror, of very different sizes.
    fn generic_points(&mut self, count: usize) {
        let everywhere = self.fixed_space(&[]);
        for k in 0..count {
            let scale = power_of_ten(self.random.within(60));
            let basis: Vec<Vec<Number>> =
                everywhere.iter().map(|v| v.iter().map(|c| c * &scale).collect()).collect();
            let spread = [0, 0, 2, 12][k / 2 % 4];
            let re = self.combination(&basis, spread);
            let im = self.combination(if k % 2 == 0 { &[] } else { &basis }, spread);
            self.round_trip(&re, &im, &1u32.into());
        }
    }

    fn walls(&self, subset: u64) -> Vec<Reflection> {
        let simple = self.group.simple_reflections().iter().enumerate();
        simple.filter(|(i, _)| subset >> i & 1 == 1).map(|(_, s)| s.clone()).collect()
    }

    /// A real and a complex point on the face where these simple roots vanish.
    fn face(&mut self, subset: u64) {
        let expected = Stabilizer::generated_by(&self.group, self.walls(subset)).unwrap();
        let basis = self.fixed_space(expected.reflections());
        for imaginary in [&[], &basis[..]] {
            let (re, im) = (self.combination(&basis, 0), self.combination(imaginary, 0));
            let located = self.round_trip(&re, &im, &expected.order());
            assert_eq!(located.stabilizer.to_string(), expected.to_string());
        }
    }

    fn all_faces(&mut self) {
        (0..1 << self.group.simple_reflections().len()).for_each(|subset| self.face(subset));
    }

    /// Points 10^-40 off a face, in a real and in an imaginary direction.
    fn near_face(&mut self, subset: u64) {
        let on = self.combination(&self.fixed_space(&self.walls(subset)), 0);
        let offset = self.combination(&self.fixed_space(&[]), 0);
        let offset: Vec<Number> = offset.iter().map(|c| c * &power_of_ten(-40)).collect();
        let beside: Vec<Number> = on.iter().zip(&offset).map(|(a, b)| a + b).collect();
        self.round_trip(&beside, &vec![Number::zero(); on.len()], &1u32.into());
        self.round_trip(&on, &offset, &1u32.into());
    }

    /// Points that are not real, though their invariants are: one of them only by 10^-40.
    fn real_invariants(&mut self) {
        let wall = 1 << self.random.below(self.group.simple_reflections().len() as u64);
        let wall = self.walls(wall);
        let on = self.combination(&self.fixed_space(&wall), 0);
        for exponent in [0, -40] {
            let normal: Vec<Number> =
                wall[0].coroot().iter().map(|c| c * &power_of_ten(exponent)).collect();
            self.round_trip(&on, &normal, &1u32.into());
        }
    }

    fn random_subset(&mut self) -> u64 {
        self.random.below(1 << self.group.simple_reflections().len())
    }
}

#[test]
fn classical_points_come_back() {
    for name in CLASSICAL.into_iter().chain(PRODUCTS) {
        let mut trial = Trial::named(name);
        trial.generic_points(8);
        trial.real_invariants();
        for _ in 0..4 {
            let subset = trial.random_subset();
            trial.face(subset);
            trial.near_face(subset);
        }
    }
}

#[test]
fn exceptional_points_come_back() {
    for name in EXCEPTIONAL {
        let mut trial = Trial::named(name);
        trial.generic_points(2);
        let subset = trial.random_subset();
        trial.face(subset);
    }
}

#[test]
fn exceptional_points_beside_mirrors_are_told_apart() {
    for name in ["F4", "H3", "E6"] {
        let mut trial = Trial::named(name);
        let subset = trial.random_subset();
        trial.near_face(subset);
        trial.real_invariants();
    }
}

#[test]
fn a_point_near_many_mirrors_at_different_distances_comes_back() {
    let re = [
        (-1_811_941_091_850, -6),
        (-1_316_584_636_043, -24),
        (-797_376_399_609, -6),
        (233_122_282_839, -28),
        (-1_521_124_898_285, -25),
        (-1_473_129_019_319, -21),
    ];
    let re = re.map(|(digits, exponent): (i64, i64)| Number::from(digits) * power_of_ten(exponent));
    Trial::named("E6").round_trip(&re, &vec![Number::zero(); 6], &1u32.into());
}

#[test]
fn points_have_a_thousand_digits() {
    for name in ["S5", "D4", "A4", "I2(5)", "H3xD3", "F4"] {
        let mut trial = Trial { bits: 3400, ..Trial::named(name) };
        trial.generic_points(2);
        trial.face(0b11);
    }
}

#[test]
#[ignore = "takes minutes"]
fn a_thousand_points_of_each_group_come_back() {
    let names = CLASSICAL.into_iter().chain(PRODUCTS).chain(EXCEPTIONAL);
    names.rev().par_bridge().for_each(|name| Trial::named(name).generic_points(1000));
}

#[test]
#[ignore = "takes minutes"]
fn every_face_of_each_exceptional_group_comes_back() {
    for name in EXCEPTIONAL {
        Trial::named(name).all_faces();
    }
}
