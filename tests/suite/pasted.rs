//! Text pasted from a paper or another system is read as it was meant, or refused with the cause.

use chevalley::{Options, Reader, solve};

use crate::cli::assert_has;
use crate::input::{assert_all_read_as, assert_refused, read};

const CLEAN: &str = "x + y = 3\nx*y = 2";

#[test]
fn a_typeset_gap_between_two_equations_ends_the_first() {
    assert_all_read_as(
        CLEAN,
        &[
            r"x+y=3 \qquad x y=2",
            r"x+y=3 \quad -2=-x y",
            r"x+y=3, \hspace{1cm} x y=2",
            r"$x+y=3$ $x y=2$",
            r"\(x+y=3\) \(x y=2\)",
            r"$$x+y-3$$ $$x y-2$$",
            "\\[x+y=3\\]\n\\[x y=2.\\]",
            r"x+y=3 \quad\text{and}\quad x y=2",
            r"x+y=3\land x y=2",
            r"\begin{align} x+y &= 3 & x y &= 2 \end{align}",
            r"\begin{align}x+y&=3&x y&=2\end{align}",
            "x+y-3$\n-2+x*y$",
            "x + y == 3 & x*y == 2",
        ],
    );
}

#[test]
fn the_arguments_of_environments_and_rows_are_no_factors() {
    assert_all_read_as(
        CLEAN,
        &[
            r"\begin{alignat}{2} x &+ y &&= 3 \\ x y & &&= 2 \end{alignat}",
            r"\begin{alignat*}{2} 1&x + {}& 1&y &= 3 \\ && x y &= 2 \end{alignat*}",
            r"\begin{array}{rcl} x+y &=& 3 \\ x y &=& 2 \end{array}",
            r"\begin{array}[t]{r@{\,}l} x+y &= 3 \\ x y &= 2 \end{array}",
            r"\begin{aligned}[t] x+y &= 3 \\ x y &= 2 \end{aligned}",
            r"x+y=3 \\[2pt] x y=2",
            r"x+y=3 \\ [-0.5 em] x y=2 \\",
            r"x+y=3 \label{eq:sum} \tag{1} \\ x y=2 \notag",
            r"\left\{\begin{array}{l} x+y=3, \\ x y=2 \end{array}\right.",
            r"\left(\begin{array}{c} x+y-3 \\ -2+x y \end{array}\right)",
            r"\begin{pmatrix} x+y-3 \\ x y-2 \end{pmatrix} = 0",
            r"\left\{x+y=3,x y=2\right\}",
        ],
    );
}

#[test]
fn a_continued_row_belongs_to_its_equation() {
    assert_all_read_as(
        "x*y = 2\n3 = x + y",
        &[
            r"\begin{align} x y &= 2 \\ 3 &= x \\ &+ y \end{align}",
            r"\begin{align} x y &= 2 \\ 3 &= x + 2y \nonumber \\ &\quad - y \end{align}",
            r"\begin{align} x y &= 2 \\ 3 &= x + \\ & y \end{align}",
            r"\begin{align} x y \\ &= 2 \\ 3 &= \left(x \right. \\ & \left. + y\right) \end{align}",
            r"$x y = 2$ \begin{multline} 1 \\ + 2 = x + y \end{multline}",
            "\\begin{equation}\nx y\n-2\n\\end{equation}\n\\begin{equation}3 = x + y\\end{equation}",
        ],
    );
    let columns = r"\begin{array}{rrl} x &+ y &= 3 \\ &- y &= 2 \end{array}";
    assert_all_read_as("x + y = 3\n-y = 2", &[columns]);
}

#[test]
fn a_layout_that_points_both_ways_is_refused() {
    for marked in [
        r"x+y-3 \qquad ‸x y-2",
        r"x+y=3 \qquad ‸-x y+2",
        r"x+y &= 3 & ‸-x y &= -2",
        r"x+y-3 & ‸-x y+2",
        r"1 & ‸x+y=3",
        r"1. $‸x+y=3$",
        r"3 = x \\ ‸- y",
        r"x \\ ‸- y \\ - z = 3",
        r"z &= x \\ &‸+ y = 3",
        r"z &= (x+1) \\ &‸(y+1)",
        r"\begin{multline} x \\ ‸- y \end{multline}",
        r"(x \quad ‸y) = 1",
    ] {
        assert_refused(marked, "across this gap");
    }
    assert_refused(r"x - \\ ‸- y = 1", "repeat");
    assert_refused("‸- $x+y=3$\n- $x y=2$", "bullet");
    assert_refused(r"2‸\begin{pmatrix} x \\ y \end{pmatrix}", "part of an expression");
    assert_refused(r"\begin{pmatrix} x \\ y \end{pmatrix} ‸- 1", "part of an expression");
    assert_refused(r"\begin{pmatrix} x \\ y \end{pmatrix} ‸= \begin{pmatrix} 1", "expected");
    assert_refused(r"‸\begin{vmatrix} x \\ y \end{vmatrix}", "not supported");
    for marked in ["x+y=3 ‸x*y=2", "x + y = 3   ‸x y = 2", "x + y = 3\t‸x y = 2", "x=3 ‸-y=2"]
    {
        assert_refused(marked, "second equation");
    }
    assert_all_read_as("z = 1\n2*x*y = 1", &["z == 2 x y == 1", r"z &= 2 x y \\ &= 1"]);
}

#[test]
fn the_numbers_of_equations_are_no_factors() {
    assert_all_read_as(
        CLEAN,
        &[
            "x + y = 3   (1)\nx*y = 2   (2)",
            "x + y = 3,  (2.1a)\nx*y = 2\t(2.1b)",
            "x + y - 3    [1]\nx*y - 2    [2]",
            r"x + y = 3 \quad (7) \\ x y = 2 & (8)",
            "x + y = 3(1)\nx*y = 2*(1)",
        ],
    );
    for marked in [
        "x + y = 3 ‸(1)\nx*y = 2 (2)",
        "x + y = 3\n‸(1)\nx*y = 2",
        "x + y = 3   ‸(a)\nx*y = 2   (b)",
        "‸(1) x + y = 3\n(2) x*y = 2",
        "‸1. x + y = 3\n2. x*y = 2",
    ] {
        assert_refused(marked, "number of an equation");
    }
    assert_refused("x + y = 3 ‸--- (1)", "a rule");
    assert_refused("x + y = 3\n‸-----\nx*y = 2", "a rule");
    assert_all_read_as(
        "x + 1\ny + 2",
        &["(1) + x\n(2) + y", "1. x + 1\n1. y + 2", "x--1\ny + (2)"],
    );
}

#[test]
fn singular() {
    assert_all_read_as(
        CLEAN,
        &[
            "x(1)(2)+x(2)(1)-3, x(1)(2)*x(2)(1)-2",
            "x[1][2]+x[2][1]-3, x[1,2]*x[2,1]-2",
            "_[1]=x+y-3\n_[2]=x*y-2",
            "S(1)+S(2)-3, S(1)*S(2)-2",
        ],
    );
    for marked in ["‸x2y+xy2-6, x2+y2-5", "‸x2+y2-5", "‸x2+y2-5,\nx2-y2-3", "‸xy-1, xz-2, yz-3"]
    {
        assert_refused(marked, "short = 0");
    }
    assert_refused("‸J[1]=x+y-3\nJ[2]=x*y-2", "a label");
    assert_refused("‸ideal J = x+y-3, x*y-2;", "a word");
    assert_all_read_as(CLEAN, &["x2 + y2 = 3\nx2*y2 = 2"]);
    assert_eq!(read("x2 + x3 = 1\nx2 - x3 = 2").variables(), ["x2", "x3"]);
    assert_eq!(read("vx + vy = 3\nvx - vy = 1").variables(), ["vx", "vy"]);
}

#[test]
fn sympy_sage_maple_and_mathematica() {
    assert_all_read_as(
        CLEAN,
        &[
            "Solve[{x+y==3, x*y==2}, {x, y}]",
            "NSolve[x + y == 3 &&\n  x y == 2, {x, y}, Complexes]",
            "solve([x+y==3, x*y==2], x, y)",
            "points = solve([Eq(x+y, 3), Eq(x*y, 2)], (x, y), dict=True)",
            "s := solve({x+y=3, x*y=2}, {x, y}):",
            "solve({x+y=3, x*y=2});",
            "eq1 = x + y == 3\neq2 = x*y == 2",
            r"\[Alpha] + \[Beta] == 3, α \[Beta] == 2",
        ],
    );
    assert_eq!(read("Solve[{x+y==3, x*y==2}, {y, x}]").variables(), ["y", "x"]);
    assert_refused("Solve[x + y == ‸a, {x, y}]", "unknown name `a`");
    assert_refused("Solve[x^2 == 2, x, ‸Reals]", "--real");
    assert_refused("Solve[x^2 == 2, x, ‸Integers]", "only the variables");
    assert_refused("Reduce[{x + y ‸== 3}, x]", "inside an expression or a call");

    assert_all_read_as("x + 1/2", &["x + S(1)/2", "x + 1/S(2)", "x + Integer(1)/2"]);
    assert_all_read_as("x - (1 + sqrt(5))/2", &["x - GoldenRatio", "x - golden_ratio"]);
    assert_refused("x + ‸S(1)/2 + S(3)", "numbers of SymPy");
    for constant in ["S(3)", "E", "e"] {
        assert_refused(&format!("x + y - ‸{constant}\nx*y - 2"), "a constant");
    }
    for constant in ["EulerGamma", "Catalan", "True", "zoo", "Indeterminate"] {
        assert_refused(&format!("x - ‸{constant}"), "not a rational");
    }
    assert_refused("x - ‸sqrt2", "sqrt(2)");
    assert_refused("x - 0‸x1f3", "decimal");
    assert_refused("x - 1.5‸D+00", "power of ten");
    assert_refused("x + al‸\\\npha", "inside a word");
    assert_refused("x + y - 3\n ‸2\nx  - y", "exponent of the next line");
    assert_refused("‸Out[1]= x + y - 3", "a label");
    assert_refused("x + y = 3\n‸where x*y = 2", "a word");
    assert_eq!(read("E + e = 3\nE*e = 2").variables(), ["E", "e"]);
}

#[test]
fn one_name_in_several_spellings_is_one_variable() {
    assert_all_read_as(
        CLEAN,
        &[
            r"α + \beta = 3, \alpha β = 2",
            r"α_1 + β = 3, \alpha_{1} \beta = 2",
            "x_{1} + x_2 = 3, x_1 x_{2} = 2",
        ],
    );
    assert_eq!(read(r"Γ + \Gamma + \gamma").variables(), ["gamma", "Γ"]);
    assert_eq!(read("δ + γ + β").variables(), ["β", "γ", "δ"]);
    assert_refused("α + ‸alpha", "one variable");
    assert_refused("x + ‸х", "looks the same");
    assert_refused(r"φ + ‸\varphi", "looks the same");
    assert_refused(r"$x + ‸xy = 1$ $xy = 2$", "product");
    assert_refused(r"x_‸{n+1} = 1", "subscript");
    assert_refused(r"x^{2}‸_a = 1", "subscript");
    assert_refused(r"x^‸{(2)} = 1", "power or an index");
}

#[test]
fn phcpack_reads_as_many_polynomials_as_it_counts() {
    let longer = "2\n x + y - 3;\n x*y - 2;\n x - y;";
    assert_all_read_as(CLEAN, &[longer]);
    let solution = solve(&read(longer), &Options::new()).unwrap();
    assert_has(&solution.notes().concat(), "those after them were left out");

    let named = Reader::new().group_name("S2").read(b"2\n g1 + g2 - 3;\n g1*g2 - 2;").unwrap();
    assert_eq!(named.variables(), ["g1", "g2"]);
    assert_eq!(named.equations(), read("x + y - 3, x*y - 2").equations());
}

#[test]
fn the_example_of_the_manual() {
    let (_, example) = include_str!("../../docs/file-format.md").split_once("```latex").unwrap();
    let example = example.split("```").next().unwrap();
    assert_all_read_as("x + y + z = 6\nx*y*z = 6\n14 = x^2 + y^2 + z^2", &[example]);
}
