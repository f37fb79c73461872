//! Every accepted form of input has the value of the clean file, and every refusal has its place.

use chevalley::{Error, Number, Reader, System};

/// The equations at a point with no coincidences.
fn values(system: &System) -> Vec<Number> {
    let coordinates = [101, -1009, 10_007, 100_003, 7, 13, 17, 19].map(Number::from);
    system.equations().evaluate(&coordinates[..system.variables().len()]).unwrap()
}

pub fn read(text: impl AsRef<[u8]>) -> System {
    let text = text.as_ref();
    System::from_bytes(text)
        .unwrap_or_else(|error| panic!("{}\n{error}", String::from_utf8_lossy(text)))
}

#[track_caller]
pub fn assert_all_read_as(clean: &str, forms: &[&str]) {
    let clean = read(clean);
    for form in forms {
        assert_eq!(values(&read(form)), values(&clean), "{form}");
    }
}

/// `marked` has a `‸` at the place of the error.
#[track_caller]
pub fn assert_refused(marked: &str, cause: &str) {
    let error = marked.replace('‸', "").parse::<System>().expect_err(marked);
    assert!(matches!(error, Error::Input { .. }), "{marked}: {error}");
    assert!(error.to_string().contains(cause), "{marked}: {error}");
    let before = marked.split_once('‸').map(|(before, _)| before);
    let expected = before.map(|text| {
        (text.split('\n').count(), text.rsplit('\n').next().unwrap().chars().count() + 1)
    });
    assert_eq!(error.place().map(|p| (p.line(), p.column())), expected, "{marked}: {error}");
}

#[test]
fn the_clean_format_has_its_value() {
    let system = read("# c\ngroup: S2\nvars: y, x\nlet p = x^2 + y^2 # c\np = 5\n-x*y/2 + 7.5e-1");
    assert_eq!(system.variables(), ["y", "x"]);
    let expected = [Number::from(1_028_277), Number::from(2 * 101 * 1009 + 3) / Number::from(4)];
    assert_eq!(values(&system), expected);
}

#[test]
fn operators_bind_as_in_mathematics() {
    let cases = [
        ("-x^2", -10_201),
        ("x - 1 - 1", 99),
        ("12/3/2*x", 202),
        ("16*3/4^2*x", 303),
        ("x*-2", -202),
        ("x - -1", 102),
        ("4*2^-2*x", 101),
        ("(-2)^3 + x^0 + 0*x", -7),
        ("(x^2)^3/101^5", 101),
        ("x + 2^(3^2)", 613),
        ("x + 9223372036854775808 - 9223372036854775807", 102),
        ("(x + sqrt(8))*(x - 2*sqrt(2))", 10_193),
        ("x + sqrt(1/4)*2 + 4^(1/2)", 104),
    ];
    for (text, value) in cases {
        assert_eq!(values(&read(text)), [Number::from(value)], "{text}");
    }
}

#[test]
fn products_and_powers() {
    assert_all_read_as(
        "2*x^2*y - 3*(x+1)*(y+1) = 4",
        &[
            "2*x**2*y - 3*(x+1)*(y+1) == 4",
            "2x^2y - 3(x+1)(y+1) = 4",
            "2 x^2 y - 3 (1 + x) (1 + y) == 4",
            "2x²y − 3·(x+1)×(y+1) = 4",
            "2𝑥²𝑦 – 3(𝑥+1)⋅(𝑦+1)\u{a0}= 4",
            r"$2 \cdot x^{2} y - 3 \left(x+1\right) \times \left[y+1\right] = 4$",
            "vars: x, y\n2yx^2 - 3xy - 3x - 3y - 7",
            "vars: x, y\n2xxy - 3x(y+1) - 3y - 7",
            "Eq(2*x**2*y - 3*(x + 1)*(y + 1), 4)",
            "x^2*y + y*x*x - 3*(x+1)*(y+1) - 4",
        ],
    );
}

#[test]
fn numbers() {
    assert_all_read_as(
        "25/2*x + 1/4",
        &[
            "12.5x + .25",
            "1.25E+01*x + 2.5e-1",
            "125e−1 x + 0.250",
            "1.25*^1*x + 1./4",
            "25*x/2 + 1/4",
            "25/2 x + 4⁻¹",
            r"\frac{25x}{2} + \dfrac{1}{4}",
            "Rational(25, 2)*x + Rational(1,4)",
        ],
    );
    let roots = ["Sqrt[5] x + 1", "√5x + 1", "x√(5) + 1", r"\sqrt{5}x + 1", "5^(1/2)*x + 1"];
    assert_all_read_as("sqrt(5)*x + 1", &roots);
    assert_eq!("(1 + √5)/2".parse::<Number>().unwrap().to_string(), "1/2+1/2*sqrt(5)");
}

#[test]
fn indexed_names() {
    let forms = [
        "x[2] - x[10]^2*x[1]",
        "x_2 - x_10^2*x_1",
        "x_{2} - x_{10}^2x_{1}",
        "x₂ − x₁₀²x₁",
        "x(2) - x(10)^2*x(1)",
        "vars: x1, x2, x10\nx_2 - x[10]^2*x₁",
        "vars: x[1] x[2] x[10]\nx2 - x1x10^2",
        r"\alpha_2 - \alpha_{10}^2 \alpha_1",
    ];
    assert_all_read_as("x2 - x10^2*x1", &forms);
    assert_eq!(read(forms[0]).variables(), ["x1", "x2", "x10"]);
    assert_eq!(read(forms[1]).variables(), ["x_1", "x_2", "x_10"]);
    assert_eq!(read("a[1,12] + a[11,2]").variables(), ["a1_12", "a11_2"]);
    assert_eq!(values(&read("vars: x1, x_1\nx1 - x_1")), [Number::from(1110)]);
}

const CLEAN: &str = "vars: x, y\nx^2 + y^2 - 5\n-x*y + 2";

#[test]
fn lists_headers_and_wrapped_lines() {
    assert_all_read_as(
        CLEAN,
        &[
            "[x^2 + y^2 - 5, -x*y + 2]",
            "{x^2 + y^2 == 5,\n 2 == x y}",
            "eqs := [x^2 + y^2\n- 5, -x*y + 2]:",
            "x^2 + y^2 = 5; 2 = x*y",
            "x^2 + y^2 == 5 && 2 == x*y",
            "x^2 + y^2\n-5,\n-x*y\n+2",
            "x^2 + y^2 -\n5\n-x*\ny + 2",
            "x^2 + y^2\n    - 5\n-x*y\n    + 2",
            "x^2\n+ y^2\n= 5\n\n-x*y + 2",
            "x^2 + y^2 \\\n-5\n(-x*y\n+ 2)",
            "x^2 + y^2 = 5\n- x*y + 2 = 0",
            "+x^2+y^2-5\n+2-x*y",
            "x^2\n+y^2-5\n2-x*y",
            "x^2+y^2-5\n\n+2-x*y",
            "[x^2 + y^2] - 5\n{2 - x*y}",
            "\\begin{align*}\nx^2 + y^2 &= 5 \\\\\n2 &= x y\n\\end{align*}",
            "GROUP : s_2\nVariables: x y\nFIELD: 0\nLET p = x^2 + y^2\np - 5\n2 - x*y",
            "vars: x,\n  y\n// c\n% c\nx^2 + y^2 - 5\n2 - x*y\ngroup: S2",
        ],
    );
    assert_all_read_as("x^2 = 2\ny = 2", &["x^2 = y = 2"]);
}

#[test]
fn files_of_other_solvers() {
    let phcpack = "2\n x**2 + y**2\n - 5.0E+00;\n -x*y + 2;\n\nTITLE : a; b\nvariables : x\n1 2";
    assert_all_read_as(CLEAN, &["x,y\n0\nx^2+y^2\n-5,2-x*y", phcpack, "2 2\nx^2+y^2-5;2-x*y;"]);
    let modular = read("y, x\n65521\nx-y,\n1/2*x");
    assert_eq!(modular.variables(), ["y", "x"]);
    assert_eq!(modular.characteristic(), Some(65521));
    assert_all_read_as("x + (1 + 2*I)*y\nx - I*y", &["2\nx + (1.0 + 2.0*i)*y;\nx - I*y;"]);
    assert_refused("‸3\nx + y;\nx - y;", "promises 3 polynomials");
    assert_refused("1\n‸x + y;\nx - y;", "promises 1 variables");
    assert_refused("2\n‸x + y;\nx - z;", "promises 2 variables");
    assert_refused("x,y\n0\nx+y‸\nx*y", "missing");
    assert_refused("x,y\n‸65520\nx+y", "not a prime");
    assert_refused("‸x, y\nx + y,\nx - y", "list of variables");
}

#[test]
fn encodings() {
    let text = "# é\r\nx² + y² - 5\r\n-x*y + 2";
    let marked = format!("\u{feff}{text}");
    let forms: [Vec<u8>; 7] = [
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        text.replace('\n', "").into(),
        [b"# caf\xe9\n", CLEAN.as_bytes()].concat(),
    ];
    for form in forms {
        assert_eq!(values(&read(form)), values(&read(CLEAN)));
    }
    let error = System::from_bytes(b"x\xb2 - 1").unwrap_err();
    assert_eq!(
        error.to_string(),
        "line 1, column 2: this character is not UTF-8: save the file as UTF-8"
    );
}

#[test]
fn a_zero_equation_keeps_its_position() {
    assert_eq!(values(&read("x - x\n0 = 0\nx")), [0, 0, 101].map(Number::from));
}

#[test]
fn inner_names_and_invariants_stand_for_their_values() {
    assert_all_read_as(
        "(x + y)^2 - x*y\nx*y + x",
        &[
            "inner s = x + y\ninner p = s*y - y^2\ns^2 - p\np + x",
            "group: S2\nvars: x, y\ng1^2 - g2\ng_2 + x",
            "group: S2\nlet g1 = x*y\n(y + x)^2 - g2\ng1 + x",
        ],
    );
    assert_eq!(read("group: B2\ng1 = 1\ng2 = 0").variables(), ["x1", "x2"]);
    assert_eq!(read("g1 + g2").variables(), ["g1", "g2"]);
    assert_refused("group: S2\ng1 + ‸g3", "g1 to g2");
    let changed = Reader::new().group_name("B2").read(b"group: S2\ng1 - 1\ng2").unwrap_err();
    assert!(changed.to_string().contains("the file's group, or of B2"));

    let system = read("group: S2\nlet p = x^2 + y^2\np - 1");
    let zero = system.expression("g1² − 2g2 − p").unwrap();
    assert_eq!(zero.evaluate(&[3.into(), 8.into()]).unwrap(), [Number::from(0)]);
}

#[test]
fn ambiguous_forms_are_refused() {
    assert_refused("1/2‸x", "denominator");
    assert_refused("x/2‸(y + 1)", "denominator");
    assert_refused("x^2‸^3", "tower");
    assert_refused("x²‸^3", "tower");
    assert_refused("‸2e3 + e", "is `2e3` a number");
    assert_refused("vars: e1, e2\ne1 + ‸2e2", "is `2e2` a number");
    assert_refused("vars: d, e\nd + ‸2e-1", "is `2e-1` a number");
    assert_refused("x + y + ‸xy", "`vars:`");
    assert_refused("vars: a, b, ab, bb\n‸abb", "several ways");
    assert_refused("vars: x, y\n‸x2y + 1", "a power needs `^`");
    assert_refused("‸x2 + x - 1", "product or power");
    assert_refused("x_1 + ‸x1", "one variable");
    assert_refused("x + ‸x(2)", "product or a variable");
    assert_refused("x = 1‸,5", "decimal comma");
    assert_refused("x = 1 ‸000", "operator is missing");
    assert_refused("x = 1‸_000", "separators");
    assert_refused(r"x = 2‸\frac{1}{2}", "mixed number");
    assert_refused("x^2 + y^2\n‸- x*y = 3\nx - y", "continue");
    assert_refused("10*x + y\n ‸-2*x + y", "continue");
    assert_refused("x^2\n+y^2\n‸-5\nx*y-2", "continue");
    assert_refused("x + y = 3\n‸+5*x*y - 2", "continue");
    assert_refused("{2 x‸\ny, x - 1}", "missing");
    assert_refused("‸My system\nx + y", "title");
    assert_refused("‸group = S2\nx + y", "colon");
}

#[test]
fn what_cannot_be_reduced_is_refused() {
    assert_refused("x/‸(1 - 1)", "division by zero");
    assert_refused("2‸^x", "in an exponent");
    assert_refused("x‸^(1/3)", "integer");
    assert_refused("x‸^0.37", "integer");
    assert_refused("‸sqrt(x)", "under a root");
    assert_refused("y = 1\n‸x + cos(x)", "inside and outside");
    assert_refused("‸cos(x/2)", "integer combination");
    assert_refused("‸sin(x + 1)", "integer combination");
    assert_refused("‸exp(x) = 2", "I times");
    assert_refused("x + ‸log(x)", "function");
    assert_refused("vars: s, i, n\n‸sin(s)", "function");
    assert_refused("vars: x\n‸Bessel[x]", "function");
    assert_refused("‸f(x) = x^2", "function");
    assert_refused("‸f(x, y) = x^2", "function");
    assert_refused("x + 2‸j", "imaginary unit is `I`");
    assert_refused("x + 2*‸i", "imaginary unit is `I`");
    assert_refused("x = 1\n‸x > I", "without `I`");
    assert_refused("x = (-8)‸^(1/3)", "which root");
    assert_refused("x‸ⁿ - 1", "expected an operator");
    assert_eq!(read("CubeRoot + D*add = for").variables(), ["CubeRoot", "D", "add", "for"]);
    assert_eq!(read("vars: i, pi\n2i + pi").variables(), ["i", "pi"]);
}

#[test]
fn malformed_files_are_refused() {
    assert_refused("# nothing", "no equations");
    assert_refused("‸1 = 2", "no variables");
    assert_refused("x +‸", "at the end");
    assert_refused("‸\u{1b}[32mx + 1", "colour code");
    assert_refused("x*‸(y + 1\nx = 2", "never closed");
    assert_refused("(x + 1‸]", "partner");
    assert_refused("x + 1‸)", "closes nothing");
    assert_refused("vars: x\nx + ‸X", "did you mean `x`");
    assert_refused("vars: x, ‸x\nx", "already in use");
    assert_refused("p + x\nlet ‸p = x", "already in use");
    assert_refused("vars: x, ‸2y\nx", "name of a variable");
    assert_refused("group: S2\n‸group: B2\nx + y", "twice");
    assert_refused("grup‸: S2\nx + y", "the headers are");
}

#[test]
fn fields_and_groups_must_fit() {
    assert_refused("field: ‸91\nx", "such as 97");
    assert_refused("field: 7\nx/‸14", "zero in the field");
    assert_refused("field: 5\nx + ‸0.1", "zero in the field");
    assert_refused("field: 7\nx + ‸sqrt(5)", "does not exist modulo 7");
    assert_refused("field: 7\ngroup: ‸H3\nx + y + z", "does not exist modulo 7");
    assert_refused("field: 7\nx = 1\n‸x > 0", "no order");
    assert_refused("field: 7\n‸cos(x) = 1", "no angles");
    assert_refused("group: ‸I2(3)\ncos(a) = cos(b)", "with angles");
    assert_refused("group: ‸Q8\nx + y", "the groups are");
    assert_refused("group: ‸D4\nx + y", "I2(4)");
    assert_refused("group: ‸S3\nx + y + z + Z", "variables found: Z, x, y, z");
}

#[test]
fn a_printed_system_reads_back() {
    let horner = format!("{}u1{}", "(".repeat(400), "*u2 - 1/3)".repeat(400));
    let shared = "field: 11\nlet a = (x - √5y)^2\ninner b = -a*(1 - √5)\n-(b - x)^3 - (a - b)\n-2";
    for text in [&horner, shared, CLEAN] {
        let (system, again) = (read(text), read(read(text).to_string()));
        assert_eq!(values(&again), values(&system));
        assert_eq!(again.characteristic(), system.characteristic());
    }
}
