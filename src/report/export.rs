//! Exact results and invariants as code for other systems.

use rayon::prelude::*;
use serde_json::json;

use super::saved::SCHEMA;
use super::{Format, Language, expanded_if_short, text};
use crate::arith::{IntoNumber, Irrational, Number, PrimeField, Ring};
use crate::error::{Error, Result};
use crate::group::Group;
use crate::program::Program;
use crate::solve::Solution;
use crate::solver::Resolution;
use crate::syntax::{FreshNames, Listing, Notation, inner_lines};

/// Polynomials of at most this many terms are written expanded.
const SHORT: usize = 100;
/// The most terms that a request to expand may produce in one polynomial.
const MAX_TERMS: usize = 100_000;

pub(super) fn solution(solution: &Solution, language: Language) -> String {
    let parts = &solution.parts;
    let irrational = parts.iter().find_map(|p| p.inner.irrational().or(p.resolution.irrational()));
    let field = solution.characteristic.and_then(PrimeField::new);
    let mut script = Script::new(language, &solution.variables, irrational, field);
    let t = script.fresh.single("t");
    let about = [text::heading(solution)].into_iter().chain(text::answer(solution));
    about.chain(solution.notes.iter().cloned()).for_each(|line| script.comment(&line));
    script.comment(&format!("{} Seed {}.", solution.guarantee(), solution.options.seed));
    script.declare(Some(&t));

    // With a stem each, the names of one part share their number.
    let count = parts.len() + 1;
    let [g, form, q, v] = ["g", "form", "q", "v"].map(|stem| script.fresh.family(stem, count));
    for (k, part) in parts.iter().enumerate() {
        let (g, form, q, v) = (&g[k], &form[k], &q[k], &v[k]);
        script.comment(&format!(
            "Part {}: {g}[i] = {v}[i] / {q}'({t}) at each root {t} of {q}, and {t} = {form} . {g}",
            k + 1
        ));
        script.program(g, &expanded_if_short(&part.inner, SHORT));
        script.resolution([form, q, v], &part.resolution, &t);
    }
    if let Some(resolution) = &solution.resolution {
        let (form, q, v) = (&form[count - 1], &q[count - 1], &v[count - 1]);
        script.comment(&format!(
            "All solutions: variable i = {v}[i] / {q}'({t}) at each root of {q}"
        ));
        script.resolution([form, q, v], resolution, &t);
    }
    script.finish()
}

impl Group {
    /// The basic invariants in x1, x2, …: as lines of a system file, as JSON, or as code.
    ///
    /// Short ones are expanded, and all are if `expand` is set. The others are given through their
    /// shared subexpressions.
    ///
    /// ```
    /// use chevalley::{Format, Group};
    ///
    /// let text = "S2".parse::<Group>()?.export_invariants(Format::Text, false)?;
    /// assert!(text.ends_with("inner g1 = x1 + x2\ninner g2 = x1*x2\n"));
    /// # Ok::<(), chevalley::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Input`] for [`Format::Csv`], and [`Error::Limit`] if an expansion passes 100,000
    /// terms.
    pub fn export_invariants(&self, format: Format, expand: bool) -> Result<String> {
        let (count, program) = (self.variable_count(), self.preferred_invariants());
        let invariants = expanded_if_short(program, if expand { MAX_TERMS } else { SHORT });
        if expand && matches!(invariants, std::borrow::Cow::Borrowed(_)) {
            let message =
                format!("the expanded invariants of {self} pass the limit of {MAX_TERMS} terms");
            return Err(Error::limit(message));
        }
        let mut fresh = FreshNames::avoiding([""; 0]);
        let (variables, names) = (fresh.family("x", count), fresh.family("g", count));
        let degrees = program.degree_bounds(&vec![1; count]);
        let title = format!("Basic invariants of {self}, of degrees {degrees:?}");
        let mut lines = || inner_lines(&invariants, &variables, &names, &mut fresh);
        Ok(match format {
            Format::Text => {
                format!("# {title}\nvars: {}\n{}\n", variables.join(", "), lines().join("\n"))
            }
            Format::Json => {
                let (group, inner) = (self.to_string(), lines());
                let value = json!({"schema": SCHEMA, "group": group, "variables": variables, "degrees": degrees, "inner": inner});
                format!("{value:#}\n")
            }
            Format::Csv => return Err(Error::input("invariants cannot be written as CSV")),
            Format::Code(language) => {
                let mut script = Script::new(language, &variables, invariants.irrational(), None);
                script.comment(&title);
                script.declare(None);
                script.program("g", &invariants);
                script.finish()
            }
        })
    }
}

/// A list of definitions in one language.
struct Script<'a> {
    language: Language,
    variables: &'a [String],
    /// The identifier of each variable.
    symbols: Vec<String>,
    fresh: FreshNames,
    irrational: Option<Irrational>,
    /// Singular's name for the square root.
    root: String,
    field: Option<PrimeField>,
    lines: Vec<String>,
}

impl<'a> Script<'a> {
    fn new(
        language: Language,
        variables: &'a [String],
        irrational: Option<Irrational>,
        field: Option<PrimeField>,
    ) -> Self {
        let mut fresh = FreshNames::avoiding(variables);
        let symbol = |(index, name): (usize, &String)| match language {
            Language::Latex => {
                // `x_1` is set like `x1`, unless both are variables.
                let (stem, index) = name.split_once('_').unwrap_or((name, ""));
                let joined = format!("{stem}{index}");
                let is_indexed =
                    stem.chars().all(char::is_alphabetic) && index.parse::<u32>().is_ok();
                Language::latex_name(if is_indexed && !variables.contains(&joined) {
                    &joined
                } else {
                    name
                })
            }
            _ if language.is_free(name) => name.clone(),
            _ => {
                let letters: String = name.chars().filter(char::is_ascii_alphanumeric).collect();
                fresh.single(&format!("x{}{letters}", index + 1))
            }
        };
        let symbols = variables.iter().enumerate().map(symbol).collect();
        let root = fresh.single("s");
        let irrational = irrational.filter(|_| field.is_none());
        Self { language, variables, symbols, fresh, irrational, root, field, lines: Vec::new() }
    }

    fn finish(self) -> String {
        self.lines.join("\n") + "\n"
    }

    fn comment(&mut self, text: &str) {
        self.lines.push(self.language.comment(text));
    }

    fn spell(&self, name: &str) -> String {
        if self.language == Language::Latex { Language::latex_name(name) } else { name.into() }
    }

    /// Introduces the variables and, if there is one, the variable of the resolutions.
    fn declare(&mut self, t: Option<&str>) {
        let symbols: Vec<&str> = self.symbols.iter().map(String::as_str).chain(t).collect();
        let names: Vec<&str> = self.variables.iter().map(String::as_str).chain(t).collect();
        let list = symbols.join(", ");
        let renamed = symbols.iter().zip(&names).filter(|(symbol, name)| symbol != name);
        let mut lines: Vec<String> = renamed
            .map(|(symbol, name)| {
                self.language.comment(&format!("{symbol} is the variable {name}"))
            })
            .collect();
        match (self.language, self.field.map(|field| field.modulus())) {
            (Language::Latex, _) => lines.clear(),
            (Language::Sympy, _) => {
                lines.push("import sympy".into());
                lines.push(format!("[{list}] = map(sympy.Symbol, {})", json!(names)));
            }
            (Language::Singular, modulus) => {
                let ground = match (modulus, self.irrational) {
                    (Some(prime), _) if prime >> 31 > 0 => format!("(integer, {prime})"),
                    (Some(prime), _) => prime.to_string(),
                    (None, Some(_)) => format!("(0, {})", self.root),
                    (None, None) => "0".into(),
                };
                lines.push(format!("ring {} = {ground}, ({list}), dp;", self.fresh.single("R")));
                if let Some(Irrational::Sqrt(d)) = self.irrational {
                    lines.push(format!("minpoly = {}^2 - {d};", self.root));
                }
            }
            (Language::Maple, _) => {
                let quoted: Vec<String> = symbols.iter().map(|name| format!("'{name}'")).collect();
                lines.push(format!("unassign({}):", quoted.join(", ")));
            }
            (Language::Mathematica, _) => lines.push(format!("Clear[{list}];")),
        }
        self.lines.extend(lines);
    }

    fn number(&self, number: &Number) -> String {
        let residue =
            self.field.and_then(|field| field.number(number)).map(IntoNumber::into_number);
        self.language.number(residue.as_ref().unwrap_or(number), &self.root)
    }

    fn with_notation<T>(&self, print: impl FnOnce(Notation) -> T) -> T {
        let (times, power) = (self.language.times(), self.language.power());
        print(Notation { times, power, number: &|number| self.number(number) })
    }

    fn define(&mut self, name: &str, value: &str) {
        self.lines.push(self.language.assignment("poly", &self.spell(name), value));
    }

    fn define_list(&mut self, name: &str, items: &[String]) {
        let list = self.language.list(items);
        self.lines.push(self.language.assignment("ideal", &self.spell(name), &list));
    }

    fn program(&mut self, name: &str, program: &Program) {
        let mut fresh = std::mem::replace(&mut self.fresh, FreshNames::avoiding([""; 0]));
        let spell = |name: &str| self.spell(name);
        let listing = self.with_notation(|notation| {
            Listing::spelled(program, &self.symbols, notation, || spell(&fresh.shorthand()))
        });
        self.fresh = fresh;
        for (name, value) in &listing.definitions {
            self.lines.push(self.language.assignment("poly", name, value));
        }
        self.define_list(name, &listing.outputs);
    }

    fn resolution(&mut self, [form, q, v]: [&String; 3], resolution: &Resolution, t: &str) {
        let lambda: Vec<String> = resolution.lambda().iter().map(|c| self.number(c)).collect();
        let numerators: Vec<String> =
            resolution.v().iter().map(|v| self.polynomial(v, t)).collect();
        self.define_list(form, &lambda);
        self.define(q, &self.polynomial(resolution.q(), t));
        self.define_list(v, &numerators);
    }

    fn polynomial(&self, coefficients: &[Number], t: &str) -> String {
        if self.language != Language::Sympy {
            return self
                .with_notation(|notation| notation.polynomial(coefficients, &self.spell(t)));
        }
        // Python's compiler recurses on a long sum, but not on a list.
        let list: Vec<String> = coefficients.par_iter().rev().map(|c| self.number(c)).collect();
        let modulus = self.field.map(|field| format!(", modulus={}", field.modulus()));
        format!("sympy.Poly([{}], {t}{})", list.join(", "), modulus.unwrap_or_default())
    }
}
