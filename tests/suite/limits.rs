//! Each limit admits its largest input and refuses the next.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use chevalley::{Basis, Error, Group, Observer, Options, System, rewrite, solve};

#[track_caller]
fn assert_limit(within: &str, past: &str, cause: &str) {
    within.parse::<System>().unwrap();
    let error = past.parse::<System>().map(drop).unwrap_err();
    assert!(matches!(error, Error::Limit { .. }), "{error}");
    assert!(error.to_string().contains(cause), "{error}");
    assert!(error.place().is_some(), "{error}");
}

#[test]
fn file_size() {
    let error = System::from_bytes(&vec![0; System::MAX_FILE_BYTES + 1]).unwrap_err();
    assert_eq!(error.to_string(), "the input passes the limit of 64 MiB");
}

#[test]
fn nesting() {
    let nested = |open: &str, close: &str, depth| {
        format!("x + {}1{}", open.repeat(depth), close.repeat(depth))
    };
    let forms = [
        ("(x*", ")"),
        ("1^(", ")"),
        ("√", ""),
        ("sqrt(", ")"),
        (r"\frac{", "}{2}"),
        ("Rational(", ", 2)"),
    ];
    for (open, close) in forms {
        assert_limit(&nested(open, close, 500), &nested(open, close, 501), "500 levels");
    }
    // Signs and chains of definitions are not nesting.
    format!("{}x", "-".repeat(100_000)).parse::<System>().unwrap();
    let chain: String = (0..20_000).map(|i| format!("let a{} = 2*a{i} + 1\n", i + 1)).collect();
    let system: System = format!("{chain}a20000").parse().unwrap();
    system.to_string().parse::<System>().unwrap();
}

#[test]
fn degree() {
    assert_limit("x^10000", "x^10001", "limit of 10000");
    assert_limit("(x^100)^100", "(x^100)^100*x", "limit of 10000");
    assert_limit("x^(10^4)", "x^(10^400)", "limit of 10000");
    let squarings = |count| {
        let lines: String = (0..count).map(|i| format!("inner a{} = a{i}^2\n", i + 1)).collect();
        format!("{lines}a{count}")
    };
    assert_limit(&squarings(13), &squarings(200), "limit of 10000");
}

#[test]
fn variables_and_names() {
    let sum = |count| (1..=count).map(|i| format!("x{i}")).collect::<Vec<_>>().join(" + ");
    assert_limit(&sum(1000), &sum(1001), "limit of 1000");
    let named = |length| format!("{} - 1", "x".repeat(length));
    assert_limit(&named(100), &named(101), "100 bytes");
}

#[test]
fn constants() {
    let digits = |count| format!("x - {}", "9".repeat(count));
    assert_limit(&digits(100_000), &digits(100_001), "100000 digits");
    assert_limit("x - 1e-99999", "x - 1e-999999999999", "100000 digits");
    assert_limit("x - 2^(2^(2^(2^2)))", "x - 2^(2^(2^(2^(2^2))))", "100000 digits");
    assert_limit("x - (-1)^(9^9)", "x - 9^(9^9)", "100000 digits");
    assert_limit("let a = 10^49999\nx - a*a", "let a = 10^49999\nx - a*a*a", "100000 digits");
    let many = |count| "x - 10^99999\n".repeat(count);
    assert_limit(&many(5), &many(1000), "total size");
    assert_limit("x - 2^(1/128)", "x - 2^(1/131)", "degree 128");
    assert_limit("field: 4611686018427387847\nx", "field: 4611686018427388039\nx", "62 bits");
}

#[test]
fn size_of_the_rewritten_system() {
    let factors: Vec<String> = (1..=12).map(|i| format!("(x{i}^200 + x{i} + 1)")).collect();
    let system: System = format!("group: S12\n{} = 2", factors.join("*")).parse().unwrap();
    let error = rewrite(&system, Basis::Catalogue, &Options::new()).unwrap_err();
    assert!(matches!(error, Error::Limit { .. }), "{error}");
}

#[test]
fn size_of_a_group_file() {
    let group = "Group(version: 1, simple_roots: [[1]])";
    let padded = |length: usize| group.to_owned() + &" ".repeat(length - group.len());
    Group::from_ron(&padded(Group::MAX_FILE_BYTES)).unwrap();
    assert!(matches!(
        Group::from_ron(&padded(Group::MAX_FILE_BYTES + 1)),
        Err(Error::Limit { .. })
    ));
}

/// Cancels a job once it has reported progress.
#[derive(Default)]
struct Impatient(AtomicBool);

impl Observer for Impatient {
    fn progress(&self, _: &str, _: usize, _: Option<usize>) {
        self.0.store(true, Ordering::Relaxed);
    }

    fn cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

#[test]
fn a_caller_can_cancel_a_running_job() {
    let system = "group: 1\nx^9 + y*z = 2\ny^9 + x*z = 3\nz^9 + x*y = 5".parse().unwrap();
    let options = Options::new().observer(Arc::new(Impatient::default()));
    assert_eq!(solve(&system, &options).unwrap_err(), Error::Cancelled);
}
