//! Each limit admits its largest input and refuses the next, and no mutation of a valid input
//! makes a reader panic.

use chevalley::{Error, System};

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
    assert_limit("x - sqrt(2^64 - 1)", "x - sqrt(2^64)", "2^64");
    assert_limit("field: 4611686018427387847\nx", "field: 4611686018427388039\nx", "62 bits");
}

/// A small generator of its own keeps the mutations the same everywhere (Marsaglia's xorshift).
struct Mutator(u64);

const FRAGMENTS: &str = "+ - * / ^ ** ( ) [ ] { } , ; : = . # \" \\ \n \r 0 1 2 9 e x y g1 I ² ⁻ ₁ √ 𝑥 \
    _{ \\frac sqrt( Rational( Eq( let\t inner\t vars: group: field: H3 I2( 1e9 4294967296 \
    18446744073709551616 -1 null true /0 sqrt(5) Some(";

impl Mutator {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 20) as usize % bound.max(1)
    }

    fn mutate(&mut self, seeds: &[String]) -> Vec<u8> {
        let fragments: Vec<&str> = FRAGMENTS.split(' ').collect();
        let mut bytes = seeds[self.below(seeds.len())].clone().into_bytes();
        for _ in 0..1 << self.below(4) {
            let start = self.below(bytes.len() + 1);
            let end = bytes.len().min(start + self.below(2) * self.below(6));
            let other = seeds[self.below(seeds.len())].as_bytes();
            let replacement = match self.below(8) {
                0 => Vec::new(),
                1 => vec![self.below(256) as u8],
                2 => vec![b'0' + self.below(10) as u8],
                3 => bytes[start..end].repeat(self.below(40)),
                4 => other.iter().copied().skip(self.below(other.len())).take(20).collect(),
                _ => fragments[self.below(fragments.len())].into(),
            };
            bytes.splice(start..end, replacement);
        }
        bytes
    }
}

/// Feeds `read` mutations of the seeds, which it must accept unchanged. The environment variable
/// `FUZZ_SECONDS` turns the short run into a long one.
fn fuzz(seeds: &[String], runs: usize, read: fn(&[u8]) -> chevalley::Result<()>) {
    seeds.iter().for_each(|seed| read(seed.as_bytes()).unwrap());
    let seconds = std::env::var("FUZZ_SECONDS").map_or(0, |seconds| seconds.parse().unwrap());
    let (start, mut mutator) =
        (std::time::Instant::now(), Mutator(0x9e37_79b9_7f4a_7c15 + seconds));
    let (mut done, mut accepted, mut slowest) = (0, 0, std::time::Duration::ZERO);
    while done < runs || start.elapsed().as_secs() < seconds {
        let (input, before) = (mutator.mutate(seeds), start.elapsed());
        let outcome = std::panic::catch_unwind(|| read(&input));
        let outcome = outcome.unwrap_or_else(|_| panic!("on \"{}\"", input.escape_ascii()));
        if let Some(place) = outcome.as_ref().err().and_then(Error::place) {
            assert!(place.line() <= chevalley::decode_text(&input).split('\n').count());
        }
        (done, accepted) = (done + 1, accepted + usize::from(outcome.is_ok()));
        slowest = slowest.max(start.elapsed() - before);
    }
    println!("{done} inputs, {accepted} accepted, the slowest in {slowest:?}");
    assert!(0 < accepted && accepted < done);
}

#[test]
fn fuzz_systems() {
    let seeds = [
        "# c\ngroup: S3\nvars: x, y, z\nlet p = x^2 + y^2 + z^2\nx + y + z = 3\np = 5\n-g3/2 + 7.5e-1",
        "field: 11\ninner a = x + √5 y\ninner b = a*x\na² − b\n  - 1\n(a + 1)(b - 1) = 0",
        "x,y\n65521\nx^2+y^2-5,\nx*y-2",
        "2\n x**2 + 1.5E+00*y;\n x - y;\nTITLE : t",
        "vars: x[1] x[2]\n{x_{1}x_{2} == Sqrt[5], Eq(x₁, Rational(1, 2)), \\frac{x(2)}{3} \\cdot 2^-1}",
        "group: H3\ng1 = 1\ng2 = (1 + sqrt(5))/2\ng3",
    ];
    fuzz(&seeds.map(String::from), 20_000, |bytes| {
        let system = System::from_bytes(bytes)?;
        let again: System = system.to_string().parse().expect("a printed system reads back");
        assert_eq!(again.variables(), system.variables());
        let point: Vec<_> =
            [1, -1, 0].into_iter().cycle().map(Into::into).take(again.variables().len()).collect();
        if bytes.iter().filter(|byte| b"^*".contains(byte)).count() < 12 {
            assert_eq!(again.equations().evaluate(&point), system.equations().evaluate(&point));
        }
        Ok(())
    });
}
