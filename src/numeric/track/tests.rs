use super::*;
use crate::arith::lanes::allowed_kernels;
use crate::numeric::FloatForm;
use crate::numeric::ball::{Balls, Magnitude, largest};

const RUNGS: [Rung; 3] = [Rung::DOUBLES, Rung::PAIRS, Rung::LONG[0]];

/// Twelve regular solutions. The program has every kind of step, and sums that share their terms.
fn system() -> Program {
    let texts = [
        "x^3 + 2 x y z - y^2/3 + z - 1",
        "(x - y)^2 - 3 (2 z)(x + 1) + 5",
        "-z^2 + x y - y/7 + sqrt(2) x",
    ];
    Program::parse(&texts, &["x", "y", "z"]).unwrap()
}

fn ends(tracker: &Tracker, rung: Rung, paths: std::ops::Range<usize>) -> Vec<Vec<Ball>> {
    let (from, to) = (vec![Complex64::ONE; 3], vec![Complex64::ZERO; 3]);
    let arc = Arc { from, to, twist: Complex64::cis(1.1) };
    let root = |k: usize, degree: usize| {
        Ball::from(Complex64::cis(std::f64::consts::TAU * k as f64 / degree as f64))
    };
    let starts = Vec::from_iter(
        paths.map(|k| Waypoint::start(vec![root(k / 4, 3), root(k / 2, 2), root(k, 2)])),
    );
    let ends = tracker
        .follow(
            &Context::seeded(1),
            rung,
            &Vec::from_iter(starts.iter().map(|start| (&arc, start))),
        )
        .unwrap();
    assert!(ends.iter().all(|end| end.has_arrived));
    ends.into_iter().map(|end| end.point).collect()
}

fn tracker(linearized: &Program, kernels: &'static [&'static str]) -> Tracker {
    Tracker {
        kernels,
        ..Tracker::from_powers(linearized, &[3, 2, 2].map(|degree| (1.0, degree, false)))
    }
}

#[test]
fn every_kernel_and_rung_reaches_the_same_ends_to_its_precision() {
    let (f, ring) = (system(), Balls::new(512));
    let truth = ends(&tracker(&f.with_jacobian(), &[]), Rung::LONG[0], 0..12);
    for (k, x) in truth.iter().enumerate() {
        assert!(largest(&ring.evaluate(&f, x)) < Magnitude::power_of_two(-350));
        assert!(
            truth[..k].iter().all(|other| largest(&ring.sub_vectors(x, other)).exponent() > -8)
        );
    }
    for linearized in [f.with_jacobian(), FloatForm::new(&f).linearized] {
        for first in 0..allowed_kernels().len() {
            for rung in &RUNGS[..2] {
                let found = ends(&tracker(&linearized, &allowed_kernels()[first..]), *rung, 0..12);
                for (x, truth) in found.iter().zip(&truth) {
                    assert!(
                        largest(&ring.sub_vectors(x, truth)).exponent() < 14 - rung.bits as i64
                    );
                }
            }
        }
    }
}

#[test]
fn a_path_does_not_depend_on_its_neighbours() {
    let tracker = tracker(&system().with_jacobian(), allowed_kernels());
    for rung in &RUNGS[..2] {
        let alone = (0..12).flat_map(|k| ends(&tracker, *rung, k..k + 1));
        assert_eq!(ends(&tracker, *rung, 0..12), Vec::from_iter(alone));
    }
}

#[test]
fn higher_rungs_take_over_where_precision_runs_out() {
    let (context, ring) = (Context::seeded(1), Balls::new(512));
    let f = Program::parse(&["x^2 - 2 x + 1 - 10^-60"], &["x"]).unwrap();
    let tracker = Tracker::new(f.with_jacobian());
    let arc =
        Arc { from: vec![Complex64::ONE], to: vec![Complex64::ZERO], twist: Complex64::cis(0.4) };
    let starts = [0.0, 2.0].map(|x| Waypoint::start(vec![x.into()]));
    let climb = |rungs| {
        tracker.climb(&context, rungs, &starts.each_ref().map(|start| (&arc, start))).unwrap()
    };
    assert!(climb(&RUNGS[..2]).iter().all(|end| !end.has_arrived));
    for (end, side) in climb(&RUNGS).iter().zip([-1e-30, 1e-30]) {
        let offset = ring.sub(&end.point[0], &ring.one()).to_complex64();
        assert!(end.has_arrived && (offset / side - 1.0).norm() < 1e-12);
    }
}
