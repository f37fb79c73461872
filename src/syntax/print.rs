//! Prints programs as expressions, naming the subexpressions that they share.

use std::fmt::Write;

use num_traits::One;
use rustc_hash::FxHashSet;

use crate::arith::Number;
use crate::program::{Node, Program, Step};

/// How a language writes expressions.
#[derive(Clone, Copy)]
pub(crate) struct Notation {
    pub times: &'static str,
    /// What stands before and after an exponent.
    pub power: (&'static str, &'static str),
    pub number: fn(&Number) -> String,
}

impl Notation {
    /// System files: only `+ - * ^ ( )`, integers, division by an integer and `sqrt(d)`.
    pub const PLAIN: Self = Self { times: "*", power: ("^", ""), number: Number::to_string };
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

    fn shorthand(&mut self) -> String {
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
            printer.names.push(match step {
                Step::Input(i) => Some(inputs[*i].clone()),
                _ => None,
            });
            if is_named {
                let name = fresh.shorthand();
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

struct Printer<'a> {
    program: &'a Program,
    notation: Notation,
    names: Vec<Option<String>>,
}

impl Printer<'_> {
    /// The step of a node that has no name.
    fn anonymous(&self, node: Node) -> Option<&Step> {
        self.names[node.index()].is_none().then(|| &self.program.steps()[node.index()])
    }

    fn text(&self, node: Node) -> String {
        let mut text = String::new();
        self.terms(node, false, &mut text);
        text
    }

    /// Appends the terms of a node to a sum.
    fn terms(&self, node: Node, negated: bool, sum: &mut String) {
        if let Some(Step::Sum(terms)) = self.anonymous(node) {
            return terms.iter().for_each(|&(term, sign)| self.terms(term, negated ^ sign, sum));
        }
        let (mut coefficient, mut factors) = (Number::one(), Vec::new());
        self.factors(node, &mut coefficient, &mut factors);
        let mut nonzero = coefficient.coordinates().iter().filter(|c| **c != 0u32);
        let is_negative = nonzero.next().is_some_and(|c| *c < 0u32);
        if is_negative ^ negated {
            sum.push_str(if sum.is_empty() { "-" } else { " - " });
        } else if !sum.is_empty() {
            sum.push_str(" + ");
        }
        let is_compound = nonzero.next().is_some();
        let magnitude = if is_negative { -coefficient } else { coefficient };
        factors.sort_by_key(|factor| factor.0);
        let mut factors: Vec<String> = factors.into_iter().map(|factor| factor.1).collect();
        if factors.is_empty() || !magnitude.is_one() {
            let text = (self.notation.number)(&magnitude);
            factors.insert(0, if is_compound { format!("({text})") } else { text });
        }
        sum.push_str(&factors.join(self.notation.times));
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
            Some(Step::Power(base, exponent)) => (*base, Some(exponent)),
            _ => (node, None),
        };
        let mut text =
            self.names[base.index()].clone().unwrap_or_else(|| format!("({})", self.text(base)));
        if let Some(exponent) = exponent {
            let (before, after) = self.notation.power;
            let _ = write!(text, "{before}{exponent}{after}");
        }
        let rank = match self.program.steps()[base.index()] {
            Step::Input(i) => i,
            _ => usize::MAX,
        };
        factors.push((rank, text));
    }
}
