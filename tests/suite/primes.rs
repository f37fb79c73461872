//! An input that holds the primes of a seed is solved like any other.

use chevalley::{Group, Options, Program, System, detect, solve};

/// The first prime that the default seed would draw without regard to the input.
const P: u64 = 1_059_426_282_766_337;

fn system(text: &str) -> System {
    text.replace('P', &P.to_string()).parse().unwrap()
}

#[test]
fn a_constant_that_is_zero_modulo_the_prime_still_counts() {
    let solution = solve(&system("group: S2\nx + y = 0\nx*y + P = 0"), &Options::new()).unwrap();
    let [orbit] = solution.orbits() else { panic!("{solution}") };
    assert!(orbit.is_real() && orbit.is_regular() && *orbit.size() == 2u32.into());
    let square = orbit.point()[0].to_complex64().re.powi(2);
    assert!((square / P as f64 - 1.0).abs() < 1e-14);
}

#[test]
fn a_symmetry_that_holds_only_modulo_the_prime_is_not_found() {
    let skewed = system("x + y + P*x = 3\nx*y = 2");
    assert_eq!(detect(&skewed, &Options::new()).unwrap().group().to_string(), "1");
    assert_eq!(solve(&skewed, &Options::new()).unwrap().counts().orbits(), 2);
    let (swap, f): (Group, &Program) = ("S2".parse().unwrap(), skewed.equations());
    assert!(!swap.is_invariant(f).unwrap());
    assert!(solve(&skewed.with_group(swap).unwrap(), &Options::new()).is_err());
}
