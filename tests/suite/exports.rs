//! Tables, code for other systems, and pictures.

use chevalley::{
    Format, Group, Language, Number, Options, Program, Report, Solution, System, solve,
};

use crate::cli::assert_has;

/// The names are reserved in one language or another, and `t` is wanted for the parameter.
const AWKWARD: &str = "group: S3\nvars: lambda, I, t\n\
                       lambda + I + t = 3/2\nlambda*I + lambda*t + I*t = sqrt(5)\n(lambda*I*t)^2 = 7";

fn solved(text: &str) -> Solution {
    solve(&text.parse().unwrap(), &Options::new()).unwrap()
}

fn written(report: Report) -> String {
    let mut bytes = Vec::new();
    report.write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn code(solution: &Solution, language: Language) -> String {
    written(Report::new(solution, Format::Code(language)))
}

/// The expressions that a script assigns to a name, between two marks.
fn assigned(script: &str, start: &str, end: &str, variables: &[&str]) -> Program {
    let (_, rest) = script.split_once(start).unwrap_or_else(|| panic!("{start} in {script}"));
    let list = rest.split(end).next().unwrap().split(',').collect::<Vec<_>>();
    Program::parse(&list, variables).unwrap()
}

#[test]
fn reserved_words_are_renamed_and_the_script_says_so() {
    let solution = solved(AWKWARD);
    let expected = [
        (Language::Sympy, r#"[x1lambda, I, t, tt] = map(sympy.Symbol, ["lambda","I","t","tt"])"#),
        (Language::Singular, "ring R = (0, s), (x1lambda, I, t, tt), dp;\nminpoly = s^2 - 5;"),
        (Language::Maple, "# x2I is the variable I\nunassign('x1lambda', 'x2I', 't', 'tt'):"),
        (Language::Mathematica, "(* x2I is the variable I *)\nClear[x1lambda, x2I, t, tt];"),
        (Language::Latex, r"g_{1} = (\lambda + I + t, "),
    ];
    expected.iter().for_each(|(language, line)| assert_has(&code(&solution, *language), line));
    let indexed = code(&solved("group: 1\nvars: x_1, a_b\nx_1^2 = 2\na_b = 1/2"), Language::Latex);
    assert_has(&indexed, r"(x_{1}, \mathit{a\_b})");
}

#[test]
fn scripts_hold_the_exact_part() {
    let solution = solved(AWKWARD);
    let resolution = solution.parts()[0].resolution();
    let t = Number::from(11);
    let at_t = |c: &[Number]| c.iter().rev().fold(Number::from(0), |sum, c| sum * &t + c);
    let numerators: Vec<Number> = resolution.v().iter().map(|v| at_t(v)).collect();
    let marks = [
        (Language::Maple, ["\nq1 := ", ":", "\nv1 := [", "]:"]),
        (Language::Mathematica, ["\nq1 = ", ";", "\nv1 = {", "};"]),
    ];
    for (language, [q, q_end, v, v_end]) in marks {
        let script = code(&solution, language);
        let value =
            |start, end| assigned(&script, start, end, &["tt"]).evaluate(&[11.into()]).unwrap();
        assert_eq!(value(q, q_end), [at_t(resolution.q())]);
        assert_eq!(value(v, v_end), numerators);
    }
}

#[test]
fn python_gets_exact_fractions_and_long_integers_that_it_can_read() {
    let script = code(&solved("group: 1\nx = 10^5000"), Language::Sympy);
    assert_has(&script, "0x");
    let halved = code(&solved("inner u = x/2\nu^70 = 2"), Language::Sympy);
    assert_has(&halved, "sympy.Rational(1, 2)*x");
}

#[test]
fn printed_invariants_read_back_with_their_values() {
    for name in ["B3", "I2(7)", "H3", "E6"] {
        let group: Group = name.parse().unwrap();
        let count = group.variable_count();
        let equations: String = (1..=count).map(|k| format!("g{k} = 0\n")).collect();
        let text = group.export_invariants(Format::Text, false).unwrap() + &equations;
        let system: System = text.parse().unwrap();
        let point = &[2, -3, 5, 7, 11, 13].map(Number::from)[..count];
        assert_eq!(system.equations().evaluate(point), group.invariants().evaluate(point));
    }
}

#[test]
fn expanded_invariants_stream_one_by_one() {
    let group: Group = "F4".parse().unwrap();
    let pieces = |format| group.stream_invariants(format, true).unwrap().map(Result::unwrap);
    assert_eq!(pieces(Format::Text).count(), 5);
    let text = pieces(Format::Text).collect::<String>();
    let system: System = format!("{text}g1, g2, g3, g4").parse().unwrap();
    let point = [2, -3, 5, 7].map(Number::from);
    assert_eq!(system.equations().evaluate(&point), group.invariants().evaluate(&point));
    let json: serde_json::Value = pieces(Format::Json).collect::<String>().parse().unwrap();
    assert_eq!(json["inner"][3], text.lines().last().unwrap());
    assert_has(
        &pieces(Format::Code(Language::Singular)).last().unwrap(),
        "ideal g = g1, g2, g3, g4;",
    );

    let streams =
        |name: &str| name.parse::<Group>().unwrap().stream_invariants(Format::Text, true).is_ok();
    assert!(streams("E7") && !streams("E8") && !streams("S30"));
}

#[test]
fn python_gets_no_sum_that_its_compiler_would_recurse_on() {
    let group: Group = "E6".parse().unwrap();
    let script = group.export_invariants(Format::Code(Language::Sympy), true).unwrap();
    let mut signs = vec![0];
    for c in script.chars() {
        match c {
            '(' | '\n' => signs.push(0),
            ')' => _ = signs.pop(),
            '+' | '-' => *signs.last_mut().unwrap() += 1,
            _ => {}
        }
        assert!(signs[signs.len() - 1] <= 32);
    }
    let variables = ["x1", "x2", "x3", "x4", "x5", "x6"];
    let (_, last) = script.split_once("\ng6 = ").unwrap();
    let last = last.lines().next().unwrap().replace("sympy.", "");
    let point = [2, -3, 5, 7, 11, 13].map(Number::from);
    let value = Program::parse(&[last], &variables).unwrap().evaluate(&point).unwrap();
    assert_eq!(value, group.invariants().evaluate(&point).unwrap()[5..]);
}

#[test]
fn tex_gets_short_lines_and_only_letters_that_it_has() {
    let invariants =
        "E6".parse::<Group>().unwrap().export_invariants(Format::Code(Language::Latex), true);
    let names = code(
        &solved("group: 1\nvars: α, Γ_2, ж, alpha\nα = 10^900\nΓ_2 = 1\nж = 2\nalpha = 3"),
        Language::Latex,
    );
    assert_has(&names, r"(\alpha, \Gamma_{2}, x_{3}, \mathit{x4alpha})");
    assert_has(&names, "% x_{3} is the variable ж");
    for script in [invariants.unwrap(), names] {
        let mut formulas = script.lines().filter(|line| !line.starts_with('%'));
        assert!(formulas.all(|line| line.len() <= 250 && line.is_ascii()));
    }
}

#[test]
fn the_text_of_an_expression_stays_in_its_comment() {
    let system = "group: S2\nx + y = 3\nx*y = 2".parse().unwrap();
    let options = Options::new().evaluate("x +\n777\r- 777\u{2028}+ 777 \\label{*) 777}");
    let solution = solve(&system, &options).unwrap();
    for (language, start) in [
        (Language::Sympy, "# x +"),
        (Language::Singular, "// x +"),
        (Language::Maple, "# x +"),
        (Language::Mathematica, "(* x +"),
        (Language::Latex, "% x +"),
    ] {
        let script = code(&solution, language);
        let lines = script.split(['\n', '\r', '\u{2028}']).filter(|line| line.contains("777"));
        let [line] = lines.collect::<Vec<_>>()[..] else { panic!("{script}") };
        assert!(line.starts_with(start), "{line}");
    }
    assert!(!code(&solution, Language::Mathematica).contains("*) 777"));
    assert!(!written(Report::new(&solution, Format::Text)).contains("\n777"));
}

#[test]
fn csv_has_a_row_for_each_orbit_or_point() {
    let system = "group: S2\nx + y = 3\nx*y = 2".parse().unwrap();
    let solution = solve(&system, &Options::new().evaluate("x^2 + y^2")).unwrap();
    let report = Report::new(&solution, Format::Csv);
    let titles = "orbit,size,stabilizer,multiplicity,real,re(x),im(x),re(y),im(y),radius";
    let one = written(report);
    assert!(
        one.starts_with(&format!("{titles},\"re(x^2 + y^2)\"")) && one.ends_with(",5,0,0\n"),
        "{one}"
    );
    let all = written(report.all_points(true));
    let mut rows: Vec<&str> = all.lines().collect();
    rows.sort_unstable();
    assert_eq!(rows, ["1,2,1,1,true,1,0,2,0,0", "1,2,1,1,true,2,0,1,0,0", titles]);
}

#[test]
fn msolve_files_hold_only_what_msolve_reads() {
    let file = |text: &str| text.parse::<System>().unwrap().to_msolve();
    assert_eq!(file("x/2 + x/2 + y/3\n\nx - x").unwrap(), "x,y\n0\n3*x+y\n");
    assert_eq!(file("field: 7\nx/2 - 1").unwrap(), "x\n7\n4*x+6\n");
    assert_has(&file("x - sqrt(2)").unwrap_err().to_string(), "rational coefficients");
    assert_has(&file("field: 4294967311\nx").unwrap_err().to_string(), "31 bits");
}

#[test]
fn msolve_files_expand_powers_that_are_too_long_to_square() {
    let file = "(x + y + z + 1)^72".parse::<System>().unwrap().to_msolve().unwrap();
    assert_eq!(file.split('+').count(), 75 * 74 * 73 / 6);
}

/// The centres of the first orbit's discs, from the middle of the frame.
fn discs(svg: &str) -> Vec<[f64; 2]> {
    let group = svg.lines().find(|line| line.starts_with("<g fill=\"#")).unwrap();
    let centre = |circle: &str| {
        let fields: Vec<&str> = circle.split('"').collect();
        [fields[1].parse::<f64>().unwrap() - 260.0, fields[3].parse::<f64>().unwrap() - 304.0]
    };
    group.split("<circle").skip(1).map(centre).collect()
}

#[test]
fn rank_two_is_drawn_in_the_plane_with_its_mirrors() {
    let svg = solved("group: I2(5)\ng1 = 1\ng2 = 1/2").plot().unwrap();
    assert_eq!(discs(&svg).len(), 10);
    // Five mirrors, and the sample in the legend.
    assert_eq!(svg.matches("<path").count(), 6);
    assert_has(&svg, "1: 10 points");
}

#[test]
fn a_higher_rank_is_drawn_with_the_symmetry_of_a_coxeter_element() {
    let svg = solved("group: B3\ng1 = 14\ng2 = 49\ng3 = 36").plot().unwrap();
    assert_has(&svg, "the Coxeter plane");
    let (points, (sin, cos)) = (discs(&svg), std::f64::consts::FRAC_PI_3.sin_cos());
    assert!(points.len() >= 24);
    for [x, y] in &points {
        let (u, v) = (cos * x - sin * y, sin * x + cos * y);
        assert!(points.iter().any(|[a, b]| (a - u).hypot(b - v) < 0.3));
    }
}

#[test]
fn a_large_orbit_is_sampled_and_a_prime_field_is_refused() {
    let equations: String = (1..=8).map(|k| format!("\ng{k} = {k}")).collect();
    let svg = solved(&format!("group: S8{equations}")).plot().unwrap();
    assert_has(&svg, "40,320 points, 2000 drawn");
    assert!(solved("field: 65521\ngroup: 1\nx^2 = 2").plot().is_err());
}
