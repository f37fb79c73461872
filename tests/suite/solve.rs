//! Invariant systems through the library, with planted and known answers.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use chevalley::{Error, Format, Number, Observer, Options, Report, Solution, solve};

/// Harmonic elimination in the cosines, by Chebyshev's recurrence.
const HARMONICS: &str = "group: S5
    vars: x[1..5]
    let T[k, i] = x[i]^k for k in 0..1 for i in 1..5
    let T[k, i] = 2*x[i]*T[k-1, i] - T[k-2, i] for k in 2..13 for i in 1..5
    sum(x[i], i = 1..5) = 4
    sum(T[k, i], i = 1..5) = 0 for k in 5, 7, 11, 13";

fn solved(text: &str, options: &Options) -> Solution {
    solve(&text.parse().unwrap(), options).unwrap()
}

fn json(text: &str, options: &Options) -> Vec<u8> {
    let mut bytes = Vec::new();
    Report::new(&solved(text, options), Format::Json).write(&mut bytes).unwrap();
    bytes
}

/// A random polynomial of this weighted degree in the invariants `name`1, `name`2, ….
pub fn dense(name: &str, weights: &[u32], degree: u32, seed: u64) -> String {
    let Some((weight, lighter)) = weights.split_last() else {
        return (ChaCha8Rng::seed_from_u64(seed).next_u32() as i8 | 1).to_string();
    };
    let term = |e: u32| {
        let rest = dense(name, lighter, degree - e * weight, seed * 31 + u64::from(e));
        format!("({rest})*{name}{}^{e}", weights.len())
    };
    Vec::from_iter((0..=degree / weight).map(term)).join(" + ")
}

#[test]
fn planted_points_come_back_among_the_bezout_number() {
    let cases: [(&str, &[u32], u32, &[&str]); 4] = [
        ("S3", &[1, 2, 3], 6, &["X+Y+Z", "X*Y+X*Z+Y*Z", "X*Y*Z"]),
        ("B2", &[2, 4], 8, &["X^2+Y^2", "X^2*Y^2"]),
        ("I2(3)", &[2, 3], 6, &["X^2+Y^2", "X^3-3*X*Y^2"]),
        ("S2xB1", &[1, 2, 2], 4, &["X+Y", "X*Y", "Z^2"]),
    ];
    for (seed, (group, weights, degree, invariants)) in (1..).zip(cases.repeat(2)) {
        let point = [seed as i64, 2 * seed as i64 + 1, 40];
        let at = |invariant: &str, values: [String; 3]| {
            let pairs = ['X', 'Y', 'Z'].into_iter().zip(values);
            pairs.fold(invariant.to_owned(), |text, (name, value)| text.replace(name, &value))
        };
        let mut text = format!("group: {group}\n");
        for (invariant, i) in invariants.iter().zip(1..) {
            text += &format!("let u{i} = {}\n", at(invariant, ["x", "y", "z"].map(String::from)));
            text += &format!("let c{i} = {}\n", at(invariant, point.map(|c| format!("({c}/7)"))));
        }
        for i in 0..weights.len() as u64 {
            let [left, right] = ["u", "c"].map(|name| dense(name, weights, degree, 9 * seed + i));
            text += &format!("{left} = {right}\n");
        }
        let solution = solved(&text, &Options::new().seed(seed));
        let bezout = degree.pow(weights.len() as u32);
        assert_eq!(solution.counts().solutions(), &bezout.into(), "{group}");
        let planted = Vec::from_iter(point[..weights.len()].iter().map(|&c| c as f64 / 7.0));
        let mut points = solution.orbits().iter().flat_map(|orbit| solution.points(orbit));
        let is_planted = |found: Vec<chevalley::Value>| {
            found.iter().zip(&planted).all(|(x, y)| (x.to_complex64() - y).norm() < 1e-13)
        };
        assert!(points.any(is_planted), "{group}");
    }
}

#[test]
fn harmonic_elimination_has_one_real_orbit() {
    let solution = solved(HARMONICS, &Options::new().real_only(true));
    assert_eq!((solution.counts().orbits(), solution.orbits().len()), (9, 1));
    let expected = [0.4657297969, 0.7054291804, 0.8895498871, 0.9458580048, 0.9934331308];
    for (x, expected) in solution.orbits()[0].point().iter().zip(expected) {
        assert!((x.to_complex64() - expected).norm() < 1e-10);
    }
}

#[test]
fn one_seed_gives_the_same_bytes_on_any_number_of_threads() {
    let mirrors = include_str!("../../examples/mirrors.poly");
    for text in [HARMONICS, mirrors, include_str!("../../examples/noon.poly")] {
        let on = |threads| json(text, &Options::new().seed(7).threads(threads));
        assert!(on(1) == on(2) && on(1) == on(5));
    }
}

#[test]
fn digits_are_right_to_the_last() {
    let solution = solved("group: B1\nx^2 = 2", &Options::new().digits(60));
    let [re, im, _] = solution.orbits()[0].point()[0].to_decimals();
    assert_eq!(re, "1.41421356237309504880168872420969807856967187537694807317668");
    assert_eq!(im, "0");
}

#[test]
fn rational_values_are_exact() {
    let options = Options::new().evaluate("x^5 + y^5 + z^5");
    let solution = solved(include_str!("../../examples/power-sums.poly"), &options);
    let expected = Number::from(29) / Number::from(3);
    assert_eq!(solution.orbits()[0].values()[0].exact(), Some(&expected));
}

#[test]
fn an_inconsistent_system_has_dimension_minus_one() {
    let solution = solved("group: S2\nx + y = 1\n(x + y)^2 = 2", &Options::new());
    assert_eq!((solution.dimension(), solution.counts().orbits()), (Some(-1), 0));
}

#[test]
fn a_system_that_the_group_changes_is_refused_with_its_place() {
    let system = "group: S3\nx + y + z = 1\nx*y + z = 2\nx*y*z = 3".parse().unwrap();
    let message = solve(&system, &Options::new()).unwrap_err().to_string();
    assert!(message.contains("line 3") && message.contains("equation 2"), "{message}");
}

#[test]
fn a_prime_field_gives_counts_and_must_not_divide_the_order() {
    let text = |p: u64| format!("field: {p}\n{HARMONICS}");
    for p in [65521, (1 << 62) - 57] {
        let solution = solved(&text(p), &Options::new());
        assert_eq!(solution.counts().solutions(), &1080u32.into());
        assert_eq!(solution.parts()[0].resolution().modulus(), Some(p));
    }
    let message = solve(&text(5).parse().unwrap(), &Options::new()).unwrap_err().to_string();
    assert!(message.contains("divides the order"), "{message}");
}

/// Cancels at the poll after the given number.
struct Countdown(AtomicUsize);

impl Observer for Countdown {
    fn cancelled(&self) -> bool {
        self.0.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |n| n.checked_sub(1)).is_err()
    }
}

/// Cancels a job at polls from its first to its last, and expects the cancellation each time.
pub fn assert_cancellable<T: std::fmt::Debug>(job: impl Fn(&Options) -> Result<T, Error>) {
    let run = |polls: usize| {
        let observer = Arc::new(Countdown(polls.into()));
        let result = job(&Options::new().observer(observer.clone()));
        (result, polls - observer.0.load(Ordering::Relaxed))
    };
    let total = run(usize::MAX).1;
    for polls in [0, total / 10, total / 2, total * 3 / 4] {
        assert_eq!(run(polls).0.unwrap_err(), Error::Cancelled, "at poll {polls} of {total}");
    }
}

#[test]
fn an_observer_can_cancel_at_any_time() {
    assert_cancellable(|options| solve(&HARMONICS.parse().unwrap(), options));
}
