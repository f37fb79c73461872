//! Constants, indices, loops and derivatives read as the equations that they stand for.

use chevalley::{Error, Reader, System};

use crate::cli::{answer, assert_has, refusal};
use crate::input::{assert_all_read_as, assert_refused, read};

#[test]
fn sums_and_products_in_every_notation() {
    assert_all_read_as(
        "x1^2 + x2^2 + x3^2 = 5\nx1*x2*x3 = 2",
        &[
            "const n = 3\nvars: x[1..n]\nsum(x[i]^2, i = 1..n) = 5\nprod(x[i], i = 1..n) = 2",
            "sum(x[i+1]^2 for i in 0..2) = 5\nprod(x[i] for i in [1, 2, 3]) = 2",
            "{Sum[x[i]^2, {i, 1, 3}] == 5, Product[x[i], {i, 3}] == 2}",
            "Sum(x[i]**2, (i, 1, 3)) - 5\nProduct(x[i], (i, 1, 3)) - 2",
            "add(x[i]^2, i = 1..3) = 5, mul(x[i], i = 1..3) = 2",
            r"\sum_{i=1}^{3} x_i^2 = 5 \\ \prod_{j=1}^3 x_{j} = 2",
        ],
    );
}

#[test]
fn loops_nest_and_take_conditions() {
    assert_all_read_as(
        "x1*(x2 + x3) = -1\nx2*(x1 + x3) = 1\nx3*(x1 + x2) = -1",
        &[
            "x[i]*sum(x[j], j = 1..3, j != i) = (-1)^i for i in 1..3",
            "let s[i] = sum(x[j], j = 1..3) - x[i] for i in 1..3\nx[i]*s[i] = (-1)^i for i in 1..3",
            r"x_i \sum_{j=1, j \ne i}^{3} x_j = (-1)^i for i in 1..3",
        ],
    );
    assert_all_read_as(
        "x1 - x2\nx1 - x3\nx2 - x3",
        &[
            "x[i] - x[j] for i in 1..3 for j in i+1..3",
            "x[i] - x[j] for i in 1..3 for j in 1..3, i < j",
        ],
    );
    assert_all_read_as("x + 1", &["x + sum(y, i = 1..0) + prod(y, i = 2..1)"]);
    assert_eq!(
        read("const n = 2\nvars: a[1..n, 0..1], t\nt").variables(),
        ["a1_0", "a1_1", "a2_0", "a2_1", "t"]
    );
}

#[test]
fn derivatives_pass_through_definitions_and_invariants() {
    assert_all_read_as(
        "3*x^2*y + y^2\n6*x*y\n3*x^2 + 2*y",
        &[
            "let F = x^3*y + x*y^2\ndiff(F, x)\ndiff(F, x, 2)\ndiff(F, x, y)",
            "group: S2\nvars: x, y\nD[g2*(x^2 + y), x]\n6*g2\ndiff(diff(x^2*g2 + g2*y, y), x)",
            "inner u = x*y\ninner v = x^2 + y\ndiff(u*v, x)\n6*u\ndiff(u*v, y, x)",
        ],
    );
}

#[test]
fn settings_replace_constants_before_their_use() {
    let text = "const n = 2\nparam c = 1/2\nparam d = 2*c\nvars: x[1..n]\nsum(x[i], i = 1..n) = d";
    let system = Reader::new().set("n", "3").set("c", "0.7*n").read(text.as_bytes()).unwrap();
    assert_all_read_as("x1 + x2 + x3 = 4.2", &[&system.to_string()]);
    assert_has(&answer("solve - --set n=1 --set c=2", text), "(4)");
    assert_has(&answer("detect - --set n=4", text), "Group S4");
    assert_has(&refusal("solve - --set q=1", text), "`q` cannot be set");
    assert_has(&refusal("solve - --set n=1.5", text), "a `const` is an integer");
    assert_has(&refusal("solve - --set c", text), "such as m=3.5");
    assert_has(&refusal("solve - --set c=x1", text), "in the setting `c=x1`");
}

#[test]
fn faults_have_their_place() {
    assert_refused("const n = 2\nvars: x[1..n]\n‸x[i+1] for i in 1..n", "unknown name `x[3]`");
    assert_refused("x[‸i - 2] for i in 1..2", "negative");
    assert_refused("sum(x, i = 1..‸y)", "expected an integer");
    assert_refused("x = k for k in\n‸1..2", "one line");
    assert_refused("vars: k\nk = 1 for ‸k in 1..2", "in use");
    assert_refused("vars: x\nparam ‸c = x\nx", "use `let`");
    assert_refused("diff(x^2, ‸2*x)", "expected a variable");
}

#[test]
fn a_loop_past_the_limit_is_not_unrolled() {
    for text in [
        "sum(x, i = 1..10^18)",
        "x = i*j for i in 1..10^6 for j in 1..10^6",
        "sum(sum(sum(x, i = 1..10^5), j = 1..10^5), k = 1..10^5)",
        "vars: x[1..10^9]\nx1",
    ] {
        let error = text.parse::<System>().unwrap_err();
        assert!(matches!(error, Error::Limit { .. }) && error.place().is_some(), "{error}");
    }
}
