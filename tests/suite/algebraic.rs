//! Algebraic and complex coefficients are exact, and π gives certified points.

use std::f64::consts::PI;

use chevalley::{Exactness, Number, Options, solve};
use num_complex::Complex64;

use crate::cli::{answer, assert_has, refusal};
use crate::denominators::{assert_near, point, solved, totals};
use crate::input::read;

#[test]
fn constants_have_their_principal_values() {
    let real = Complex64::from;
    for (text, expected) in [
        ("sqrt(7)*cos(pi/14)", real(7f64.sqrt() * (PI / 14.0).cos())),
        ("sqrt(2 + sqrt(2)) + sin(pi/8)", real(2.0 * (PI / 8.0).cos() + (PI / 8.0).sin())),
        ("12^(2/3)/sqrt(6)", real(12f64.powf(2.0 / 3.0) / 6f64.sqrt())),
        ("tan(pi/5) + sqrt(-3)", Complex64::new((PI / 5.0).tan(), 3f64.sqrt())),
        ("sqrt(3 - 4*I)", Complex64::new(2.0, -1.0)),
        ("exp(2*pi*I/9)/exp(2*pi*I/7)", Complex64::cis(2.0 * PI * (1.0 / 9.0 - 1.0 / 7.0))),
    ] {
        let number: Number = text.parse().unwrap();
        assert!((number.to_complex64() - expected).norm() < 1e-12, "{text}");
        assert_eq!(number.to_string().parse::<Number>().unwrap(), number);
    }
}

#[test]
fn fields_of_degree_64_have_exact_parts() {
    let six_roots = "sqrt(2) + sqrt(3) + sqrt(5) + sqrt(7) + sqrt(11) + sqrt(13)";
    for sum in [six_roots, "4*cos(pi/128)", "3*2^(1/64)"] {
        let (solution, sum) =
            (solved(&format!("x + y = {sum}\n(x*y)^2 = 1")), sum.parse::<Number>().unwrap());
        assert_eq!(totals(&solution), [4; 3]);
        assert_near(&[point(&solution, 0).iter().sum()], &[sum.to_f64()]);
        let resolution = solution.parts()[0].resolution();
        assert_eq!(resolution.v()[0][1], &sum * &resolution.q()[2] * Number::from(2));
    }
}

#[test]
fn real_means_that_the_point_is_real() {
    for (text, expected) in [
        ("x + y = 3\n(x*y - 2)*(x*y - 3*I - 1)", [4, 4, 2]),
        ("(x^2 - 2)^2*(x - I)", [3, 5, 2]),
        ("x^3 - 2 + 1e-50*I", [3, 3, 0]),
        ("(x + I)/(x - I) = exp(2*pi*I/5)", [1, 1, 1]),
        ("(x^7 - 2)*(x - I)\n(y^6 - 3)*(y - x - 2*I)", [56, 56, 2]),
    ] {
        for exactness in [Exactness::Always, Exactness::Never] {
            let solution = solve(&read(text), &Options::new().exactness(exactness)).unwrap();
            assert_eq!(totals(&solution), expected, "{text}");
        }
    }
}

#[test]
fn pi_is_certified_to_every_digit() {
    let text = "x + y = pi + 1\nx*y = pi";
    assert_has(
        &answer("solve - --digits 60", text),
        "(1, 3.14159265358979323846264338327950288419716939937510582097494)",
    );
    assert!(solved(text).parts().is_empty());
    assert_has(&refusal("solve - --full", text), "no exact parts");
    let double = solved("x^2 - 2*pi*x + pi^2");
    assert_eq!(totals(&double), [1, 2, 1]);
    assert_has(&double.notes().concat(), "not certified");
    assert_eq!(
        totals(&solved("x^2 = pi - 3.14159265358979323846264338327950288419716939937510582097495"))
            [2],
        0
    );
}
