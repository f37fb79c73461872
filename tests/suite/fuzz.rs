//! No mutation of a valid input makes a reader panic.

use chevalley::{
    Error, FiniteGroup, Format, Group, Options, Polynomial, Report, SavedResult, System, solve,
    verify,
};

/// A small generator of its own keeps the mutations the same everywhere (Marsaglia's xorshift).
struct Mutator(u64);

const FRAGMENTS: &str = "+ - * / ^ ** ( ) [ ] { } , ; : = . # \" \\ \n \r 0 1 2 9 e x y g1 I ² ⁻ ₁ √ 𝑥 \
    _{ \\frac sqrt( Rational( Eq( let\t inner\t vars: group: field: H3 I2( 1e9 4294967296 \
    18446744073709551616 -1 null true /0 sqrt(5) Some( & $ \\\\ \\quad \\begin{array} \\end{align} \\[ α S(1) (1) \
    -- == solve( _[1]= .. < <= != \\le \tfor\t \tin\t const\t param\t sum( prod( diff( cos( sin( tan( \
    exp( pi i n [i] \\sum_{ \\cos ^(1/3) °";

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
            // A changed digit keeps the syntax, and so reaches the checks behind it.
            let digits: Vec<usize> =
                (0..bytes.len()).filter(|&i| bytes[i].is_ascii_digit()).collect();
            if !digits.is_empty() && self.below(3) == 0 {
                bytes[digits[self.below(digits.len())]] = b'0' + self.below(10) as u8;
                continue;
            }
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
fn fuzz(seeds: &[String], runs: usize, read: impl Fn(&[u8]) -> chevalley::Result<()>) {
    seeds.iter().for_each(|seed| read(seed.as_bytes()).unwrap());
    let seconds = std::env::var("FUZZ_SECONDS").map_or(0, |seconds| seconds.parse().unwrap());
    let (start, mut mutator) =
        (std::time::Instant::now(), Mutator(0x9e37_79b9_7f4a_7c15 + seconds));
    let (mut done, mut accepted, mut slowest) = (0, 0, Default::default());
    while done < runs || start.elapsed().as_secs() < seconds {
        let (input, before) = (mutator.mutate(seeds), start.elapsed());
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| read(&input)));
        let outcome = outcome.unwrap_or_else(|_| panic!("on \"{}\"", input.escape_ascii()));
        if let Some(place) = outcome.as_ref().err().and_then(Error::place) {
            assert!(place.line() <= chevalley::decode_text(&input).split('\n').count());
        }
        (done, accepted) = (done + 1, accepted + usize::from(outcome.is_ok()));
        slowest = (start.elapsed() - before, input).max(slowest);
    }
    println!("{done} inputs, {accepted} accepted, the slowest in {:?}:", slowest.0);
    println!("{}", slowest.1.escape_ascii());
    assert!(0 < accepted && accepted < done);
}

#[test]
fn systems() {
    let seeds = [
        "# c\ngroup: S3\nvars: x, y, z\nlet p = x^2 + y^2 + z^2\nx + y + z = 3\np = 5\n-g3/2 + 7.5e-1",
        "field: 11\ninner a = x + √5 y\ninner b = a*x\na² − b\n  - 1\n(a + 1)(b - 1) = 0",
        "x,y\n65521\nx^2+y^2-5,\nx*y-2",
        "2\n x**2 + 1.5E+00*y;\n x - y;\nTITLE : t",
        "vars: x[1] x[2]\n{x_{1}x_{2} == Sqrt[5], Eq(x₁, Rational(1, 2)), \\frac{x(2)}{3} \\cdot 2^-1}",
        "\\left\\{\\begin{array}{rl} α + y &= 3 \\\\[2pt] 2 &= \\alpha \\\\ &+ y \\quad (2) \\end{array}\\right.",
        "s = solve([x(1)(2) + S(1)/2 == y, y^2 == GoldenRatio], x(1)(2), y)",
        "group: H3\ng1 = 1\ng2 = (1 + sqrt(5))/2\ng3",
    ];
    fuzz(&seeds.map(String::from), 10_000, |bytes| {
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

const STATED: [&str; 9] = [
    "const n = 3\nparam m = 1.5\nvars: a[1..n]\nsum(cos(a[i]), i = 1..n) = m\n\
     sum(cos(k*a[i]), i = 1..n) = 0 for k in 3, 5\n0 < a[i] < pi/2 for i in 1..n",
    "vars: x[1..3]\nx[i] = sum(1/(x[i] - x[j]), j = 1..3, j != i) for i in 1..3",
    "let p[k] = x^k + y^-k for k in 1..2\ndiff(p[2]*p[1], x) = 1\nx*y = 2\nx != y",
    "(u + I/2)/(u - I/2) = exp(2*pi*I/5)*v\nv^2 = 2^(1/3) + sqrt(2 + sqrt(3))",
    "{Cos[5 a] + Sin[a - b] == 1, Sum[Tan[k b], {k, 1, 2}] == 0, 0 <= a < 2 Pi}",
    r"\sum_{i=1}^{2} \cos 3a_i = \frac{\pi}{4}, \prod_{j=1}^2 e^{i a_j} = 1, a_1 \le a_2, a_2 \ne 90°",
    "group: B2\nx^2 + y^2 = 5\n1/(x*y)^2 = 1/4\nx >= 2*y > -3",
    "field: 13\nprod(x - k for k in [1, 2, 5]) = I/y\ny^2 = 3",
    "2\n x**2 + (1.5E+00 + 2*i)*y;\n x - I*y;",
];

#[test]
fn stated_systems() {
    fuzz(&STATED.map(String::from), 10_000, |bytes| {
        let system = System::from_bytes(bytes)?;
        let again: System = system.to_string().parse().expect("a printed system reads back");
        assert_eq!(again.variables(), system.variables());
        Ok(())
    });
}

/// What is read is solved too, if it is small, and its answer must stand a check.
#[test]
fn small_stated_systems() {
    fuzz(&STATED.map(String::from), 1500, |bytes| {
        let system = System::from_bytes(bytes)?;
        let is_low = |all: Vec<Polynomial>| all.iter().all(|f| f.degree() <= Some(6));
        if system.variables().len() > 3 || !system.equations().expand(100).is_ok_and(is_low) {
            return Ok(());
        }
        let mut json = Vec::new();
        Report::new(&solve(&system, &Options::new())?, Format::Json).write(&mut json).unwrap();
        let verdict = verify(&system, &SavedResult::from_bytes(&json).unwrap(), &Options::new());
        assert!(verdict.unwrap().is_accepted());
        Ok(())
    });
}

#[test]
fn group_files() {
    let seeds = [
        include_str!("../fixtures/version-1/group.ron"),
        "Group(version: 1, reflections: [[[0, 1], [1, 0]], [[1, 0], [-1, -1]]])",
        "Group(version: 1, simple_roots: [[1, 0], [0, 1]], inner_product: [[2, -3], [-3, 6]])",
        r#"Group(version: 1, simple_roots: [[0, 1, 0], ["1/2", "-sqrt(3)/2", 0], [0, 0, 1.5]])"#,
    ];
    fuzz(&seeds.map(String::from), 2000, |bytes| {
        let group = Group::from_ron(&chevalley::decode_text(bytes))?;
        assert_eq!(group.reflections().len(), group.reflection_count());
        Ok(())
    });
}

#[test]
fn finite_groups() {
    let systems = [
        "group: Z3\nsymmetry: x -> zeta(7)*x, y -> zeta(7)^2*y, z -> zeta(7)^4*z\nx^2 = y\ny^2 = z\nz^2 = x",
        "const n = 2\ngroup: Sn on x, w\nsymmetry: x[i] -> -x[i] for i in 1..n\nw1*x1^k + w2*x2^k = 1 + (-1)^k for k in 0..3",
        "group: auto\nsymmetry: a <-> b; c → -c/2 + sqrt(3)/2*d,\n d ↦ -sqrt(3)/2*c - d/2\na*b = c^2 + d^2\na + b = 1",
        "field: 13\nvars: x, y, z, t\ngroup: Dih3[1,-2,3]xAlt1\nx - y + z = t\nx*y*z = 1\nx^2 + y^2 + z^2 = 2\nt^2 = 3",
    ];
    fuzz(&systems.map(String::from), 1000, |bytes| {
        let system = System::from_bytes(bytes)?;
        let again: System = system.to_string().parse().expect("a printed system reads back");
        let order = |system: &System| {
            system.finite_group().map(FiniteGroup::order).filter(|order| *order > 1u32.into())
        };
        assert_eq!(order(&again), order(&system));
        let is_low = |all: Vec<Polynomial>| all.iter().all(|f| f.degree() <= Some(4));
        if system.variables().len() <= 4 && system.equations().expand(100).is_ok_and(is_low) {
            solve(&system, &Options::new())?;
        }
        Ok(())
    });
    fuzz(&[include_str!("../fixtures/version-2/group.ron").into()], 500, |bytes| {
        FiniteGroup::from_ron(&chevalley::decode_text(bytes)).map(drop)
    });
}

#[test]
fn saved_results() {
    let system: System = include_str!("../fixtures/version-1/system.poly").parse().unwrap();
    let fresh = |options: Options| {
        let mut json = Vec::new();
        Report::new(&solve(&system, &options).unwrap(), Format::Json).write(&mut json).unwrap();
        String::from_utf8(json).unwrap()
    };
    let seeds = [
        include_str!("../fixtures/version-1/result.json").into(),
        fresh(Options::new().real_only(true).full(true)),
        fresh(Options::new().regular_only(true).digits(3)),
    ];
    fuzz(&seeds, 1000, |bytes| {
        verify(&system, &SavedResult::from_bytes(bytes)?, &Options::new()).map(drop)
    });
}
