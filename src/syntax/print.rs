//! Prints programs as expressions, naming the subexpressions that they share.

use num_traits::{One, Zero};
use rustc_hash::FxHashSet;

use crate::arith::{Number, Sparse};
use crate::parallel::par_map;
use crate::program::{Atom, Formulas, Node, Program, Step, Wave};

/// Whether a term starts with a minus, and its text without it.
type PrintedTerm = (bool, String);

/// How a language writes expressions.
#[derive(Clone, Copy)]
pub(crate) struct Notation<'a> {
    pub times: &'static str,
    /// What stands before and after an exponent.
    pub power: (&'static str, &'static str),
    /// Longer sums are split by brackets, for readers that recurse on each term.
    pub longest_sum: usize,
    pub number: &'a (dyn Fn(&Number) -> String + Sync),
}

impl Notation<'_> {
    /// System files: only `+ - * ^ ( )`, and exact numbers as they print.
    pub const PLAIN: Self =
        Self { times: "*", power: ("^", ""), longest_sum: usize::MAX, number: &Number::to_string };

    /// The polynomial with these coefficients, which run from the constant term up.
    pub fn polynomial(&self, coefficients: &[Number], variable: &str) -> String {
        let terms = coefficients.iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
        self.sum(par_map(terms, |(exponent, c)| {
            let factor = (exponent > 0).then(|| self.raise(variable.into(), exponent));
            self.term(c, factor.into_iter().collect())
        }))
    }

    /// A polynomial in several variables, monomial by monomial.
    pub fn expanded(&self, polynomial: &Sparse<Number>, variables: &[String]) -> String {
        let terms = polynomial.terms().iter().map(|(monomial, c)| {
            let powers = variables.iter().zip(monomial).filter(|(_, exponent)| **exponent > 0);
            let factors = powers.map(|(x, &exponent)| self.raise(x.clone(), exponent as usize));
            self.term(c, factors.collect())
        });
        self.sum(terms.collect())
    }

    fn sum(&self, mut terms: Vec<PrintedTerm>) -> String {
        while terms.len() > self.longest_sum {
            let bracketed = |terms| (false, format!("({})", join(terms)));
            terms = terms.chunks(self.longest_sum).map(bracketed).collect();
        }
        join(&terms)
    }

    fn raise(&self, base: String, exponent: usize) -> String {
        let (before, after) = self.power;
        if exponent == 1 { base } else { format!("{base}{before}{exponent}{after}") }
    }

    fn term(&self, coefficient: &Number, mut factors: Vec<String>) -> PrintedTerm {
        let mut nonzero = coefficient.coordinates().iter().filter(|c| **c != 0u32);
        let is_negative = nonzero.next().is_some_and(|c| *c < 0u32);
        let magnitude = if is_negative { &-coefficient } else { coefficient };
        if factors.is_empty() || !magnitude.is_one() {
            let text = (self.number)(magnitude);
            factors.insert(0, if nonzero.next().is_some() { format!("({text})") } else { text });
        }
        (is_negative, factors.join(self.times))
    }
}

fn join(terms: &[PrintedTerm]) -> String {
    let mut sum = String::new();
    for (negated, term) in terms {
        sum.push_str(match (sum.is_empty(), negated) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        });
        sum.push_str(term);
    }
    if sum.is_empty() { "0".into() } else { sum }
}

/// A supply of names that are not in use.
pub(crate) struct FreshNames {
    taken: FxHashSet<String>,
    shorthands: usize,
}

impl FreshNames {
    pub fn avoiding(taken: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { taken: taken.into_iter().map(Into::into).collect(), shorthands: 0 }
    }

    /// `stem`, with its first letter repeated as often as it takes to be new.
    pub fn single(&mut self, stem: &str) -> String {
        self.first_free(stem, |stem| vec![stem.into()]).remove(0)
    }

    /// `g1`, `g2`, … for the stem `g`, or `gg1`, `gg2`, … if one of those is in use.
    pub fn family(&mut self, stem: &str, count: usize) -> Vec<String> {
        self.first_free(stem, |stem| (1..=count).map(|i| format!("{stem}{i}")).collect())
    }

    fn first_free(&mut self, stem: &str, spell: impl Fn(&str) -> Vec<String>) -> Vec<String> {
        let mut stem = stem.to_owned();
        while spell(&stem).iter().any(|name| self.taken.contains(name)) {
            stem.insert(0, stem.chars().next().unwrap_or('v'));
        }
        let names = spell(&stem);
        self.taken.extend(names.iter().cloned());
        names
    }

    /// `u1`, `u2`, …, one at a time.
    pub fn shorthand(&mut self) -> String {
        self.shorthands += 1;
        self.single(&format!("u{}", self.shorthands))
    }
}

/// A program as text: definitions in order, then one expression for each output.
pub(crate) struct Listing {
    pub definitions: Vec<(String, String)>,
    pub outputs: Vec<String>,
}

/// Deeper expressions are cut by a definition, which keeps every reader's stack small.
const MAX_DEPTH: usize = 40;
/// A shared monomial with at most this many factors is repeated rather than named.
const MAX_REPEATED_FACTORS: usize = 24;

impl Listing {
    pub fn new(
        program: &Program,
        inputs: &[String],
        notation: Notation,
        fresh: &mut FreshNames,
    ) -> Self {
        Self::spelled(program, inputs, notation, || fresh.shorthand())
    }

    /// A listing whose definitions take their names from `new_name`.
    pub fn spelled(
        program: &Program,
        inputs: &[String],
        notation: Notation,
        new_name: impl FnMut() -> String,
    ) -> Self {
        Self::with_inputs(program, &|input| Ok(inputs[input].clone()), notation, new_name)
    }

    /// `inputs` gives the text of an input, or else the step whose reciprocal it is.
    fn with_inputs(
        program: &Program,
        inputs: &dyn Fn(usize) -> Result<String, Node>,
        notation: Notation,
        mut new_name: impl FnMut() -> String,
    ) -> Self {
        let steps = program.steps();
        let mut uses = vec![0usize; steps.len()];
        let operands = steps.iter().flat_map(Step::operands);
        operands.chain(program.outputs().iter().copied()).for_each(|n| uses[n.index()] += 1);

        let mut printer = Printer { program, notation, names: Vec::with_capacity(steps.len()) };
        let mut definitions = Vec::new();
        // The depth of each step as printed, and its factors if it is a monomial.
        let mut shapes: Vec<(usize, usize)> = Vec::with_capacity(steps.len());
        for (node, step) in program.nodes().zip(steps) {
            let operands = || step.operands().map(|operand| shapes[operand.index()]);
            let depth = operands().map(|shape| shape.0 + 1).max().unwrap_or(0);
            let factors = match step {
                Step::Sum(_) => MAX_REPEATED_FACTORS + 1,
                _ => operands().map(|shape| shape.1).sum::<usize>().max(1),
            };
            let is_named =
                depth > MAX_DEPTH || uses[node.index()] > 1 && factors > MAX_REPEATED_FACTORS;
            let name = match step {
                Step::Input(i) => Some(inputs(*i).unwrap_or_else(|operand| {
                    let name = new_name();
                    definitions.push((name.clone(), format!("1/({})", printer.text(operand))));
                    name
                })),
                _ => None,
            };
            printer.names.push(name);
            if is_named {
                let name = new_name();
                definitions.push((name.clone(), printer.text(node)));
                printer.names[node.index()] = Some(name);
            }
            shapes.push(if is_named { (0, 1) } else { (depth, factors) });
        }
        let outputs = program.outputs().iter().map(|&node| printer.text(node)).collect();
        Self { definitions, outputs }
    }

    fn let_lines(&self) -> impl Iterator<Item = String> {
        self.definitions.iter().map(|(name, text)| format!("let {name} = {text}"))
    }
}

/// `let` lines, then one `inner` line for each output. `fresh` must avoid both lists of names.
pub(crate) fn inner_lines(
    map: &Program,
    variables: &[String],
    names: &[String],
    fresh: &mut FreshNames,
) -> Vec<String> {
    let listing = Listing::new(map, variables, Notation::PLAIN, fresh);
    let inner = names.iter().zip(&listing.outputs).map(|(y, text)| format!("inner {y} = {text}"));
    listing.let_lines().chain(inner).collect()
}

/// `let` lines, then one equation for each output. `fresh` must avoid the variables.
pub(crate) fn equation_lines(
    equations: &Program,
    variables: &[String],
    fresh: &mut FreshNames,
) -> Vec<String> {
    let listing = Listing::new(equations, variables, Notation::PLAIN, fresh);
    listing.let_lines().chain(listing.outputs.iter().map(|text| format!("{text} = 0"))).collect()
}

/// `let` lines, then each formula with its ending, such as `> 0`. `fresh` must avoid the variables.
pub(crate) fn formula_lines<'e>(
    formulas: &Formulas,
    variables: &[String],
    endings: impl IntoIterator<Item = &'e str>,
    fresh: &mut FreshNames,
) -> Vec<String> {
    let input = |input: usize| match formulas.atom(input) {
        Atom::Variable(variable) => Ok(variables[*variable].clone()),
        Atom::Wave(wave, harmonic) => {
            let term = |&(i, k): &(usize, i64)| {
                Notation::PLAIN.term(&k.into(), vec![variables[i].clone()])
            };
            let angle = join(&Vec::from_iter(harmonic.iter().map(term)));
            Ok(match wave {
                Wave::Cos => format!("cos({angle})"),
                Wave::Sin => format!("sin({angle})"),
                Wave::Exp => format!("exp(I*({angle}))"),
            })
        }
        other => other.operand().map_or(Ok("pi".into()), Err),
    };
    let listing =
        Listing::with_inputs(formulas.program(), &input, Notation::PLAIN, || fresh.shorthand());
    let lines = listing.outputs[..formulas.len()]
        .iter()
        .zip(endings)
        .map(|(text, end)| format!("{text} {end}"));
    listing.let_lines().chain(lines).collect()
}

struct Printer<'a> {
    program: &'a Program,
    notation: Notation<'a>,
    names: Vec<Option<String>>,
}

impl Printer<'_> {
    /// The step of a node that has no name.
    fn anonymous(&self, node: Node) -> Option<&Step> {
        self.names[node.index()].is_none().then(|| &self.program.steps()[node.index()])
    }

    fn text(&self, node: Node) -> String {
        let mut terms = Vec::new();
        self.terms(node, false, &mut terms);
        self.notation.sum(terms)
    }

    /// Appends the terms of a node to a sum.
    fn terms(&self, node: Node, negated: bool, sum: &mut Vec<PrintedTerm>) {
        if let Some(Step::Sum(terms)) = self.anonymous(node) {
            return terms.iter().for_each(|&(term, sign)| self.terms(term, negated ^ sign, sum));
        }
        let (mut coefficient, mut factors) = (Number::one(), Vec::new());
        self.factors(node, &mut coefficient, &mut factors);
        factors.sort_by_key(|factor| factor.0);
        let factors = factors.into_iter().map(|factor| factor.1).collect();
        let (is_negative, term) = self.notation.term(&coefficient, factors);
        sum.push((negated ^ is_negative, term));
    }

    /// Collects the factors of a product, each with its rank: variables come first, in order.
    fn factors(&self, node: Node, coefficient: &mut Number, factors: &mut Vec<(usize, String)>) {
        let (base, exponent) = match self.anonymous(node) {
            Some(Step::Constant(i)) => {
                return *coefficient = &*coefficient * &self.program.constants()[*i];
            }
            Some(Step::Product(a, b)) => {
                self.factors(*a, coefficient, factors);
                return self.factors(*b, coefficient, factors);
            }
            Some(Step::Power(base, exponent)) => (*base, *exponent as usize),
            _ => (node, 1),
        };
        let text =
            self.names[base.index()].clone().unwrap_or_else(|| format!("({})", self.text(base)));
        let rank = match self.program.steps()[base.index()] {
            Step::Input(i) => i,
            _ => usize::MAX,
        };
        factors.push((rank, self.notation.raise(text, exponent)));
    }
}
