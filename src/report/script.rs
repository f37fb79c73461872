//! Definitions in the language of another system.

use rustc_hash::FxHashSet;
use serde_json::json;

use super::language::Language;
use super::latex;
use crate::arith::{IntoNumber, Irrational, Number, PrimeField, Ring, Sparse};
use crate::engine::Resolution;
use crate::parallel::par_map;
use crate::program::Program;
use crate::syntax::{FreshNames, Listing, Notation};

/// A list of definitions in one language.
pub(super) struct Script {
    language: Language,
    variables: Vec<String>,
    /// The identifier of each variable, and whether that is another name.
    symbols: Vec<String>,
    is_renamed: Vec<bool>,
    pub fresh: FreshNames,
    irrational: Option<Irrational>,
    /// Singular's name for each generator of the number field.
    roots: Vec<String>,
    field: Option<PrimeField>,
    lines: Vec<String>,
}

impl Script {
    pub fn new(
        language: Language,
        variables: &[String],
        irrational: Option<Irrational>,
        field: Option<PrimeField>,
    ) -> Self {
        // LaTeX sets `g_1` like `g1`.
        let alike =
            variables.iter().filter(|_| language == Language::Latex).map(|x| x.replace('_', ""));
        let mut fresh = FreshNames::avoiding(variables.iter().cloned().chain(alike));
        let mut taken = FxHashSet::default();
        let symbol = |(index, name): (usize, &String)| {
            let own = match language {
                Language::Latex => latex::name(name),
                _ => language.is_free(name).then(|| name.clone()),
            };
            own.filter(|own| taken.insert(own.clone())).map(|own| (own, false)).unwrap_or_else(
                || {
                    let letters: String =
                        name.chars().filter(char::is_ascii_alphanumeric).collect();
                    (language.spell(&fresh.single(&format!("x{}{letters}", index + 1))), true)
                },
            )
        };
        let (symbols, is_renamed) = variables.iter().enumerate().map(symbol).unzip();
        let irrational = irrational.filter(|_| field.is_none());
        let roots = match irrational.map_or(1, |field| field.levels().len()) {
            1 => vec![fresh.single("s")],
            count => fresh.family("s", count),
        };
        let variables = variables.to_vec();
        let lines = Vec::new();
        Self { language, variables, symbols, is_renamed, fresh, irrational, roots, field, lines }
    }

    /// The text since the last call.
    pub fn take(&mut self) -> String {
        std::mem::take(&mut self.lines).join("\n") + "\n"
    }

    pub fn comment(&mut self, text: &str) {
        self.lines.push(self.language.comment(text));
    }

    /// Introduces the variables and, if there is one, the variable of the resolutions.
    pub fn declare(&mut self, t: Option<&str>) {
        let symbols: Vec<&str> = self.symbols.iter().map(String::as_str).chain(t).collect();
        let names: Vec<&str> = self.variables.iter().map(String::as_str).chain(t).collect();
        let list = symbols.join(", ");
        let renamed = symbols.iter().zip(&names).zip(&self.is_renamed).filter(|entry| *entry.1);
        let mut lines: Vec<String> = renamed
            .map(|((symbol, name), _)| {
                let kind = if name.ends_with(')') { "" } else { "the variable " };
                self.language.comment(&format!("{symbol} is {kind}{name}"))
            })
            .collect();
        match (self.language, self.field.map(|field| field.modulus())) {
            (Language::Latex, _) => {}
            (Language::Sympy, _) => {
                lines.push("import sympy".into());
                lines.push(format!("[{list}] = map(sympy.Symbol, {})", json!(names)));
            }
            (Language::Singular, modulus) => {
                lines.extend(self.singular_ring(modulus, &list));
            }
            (Language::Maple, _) => {
                let quoted: Vec<String> = symbols.iter().map(|name| format!("'{name}'")).collect();
                lines.push(format!("unassign({}):", quoted.join(", ")));
            }
            (Language::Mathematica, _) => lines.push(format!("Clear[{list}];")),
        }
        self.lines.extend(lines);
    }

    /// Singular takes one algebraic parameter. Several become variables, with their relations.
    fn singular_ring(&mut self, modulus: Option<u64>, variables: &str) -> Vec<String> {
        let levels = self.irrational.map(Irrational::levels).unwrap_or_default();
        let relation = |(level, name): (&Irrational, &String)| {
            self.with_notation(|notation| notation.polynomial(&level.minimal_polynomial(), name))
        };
        let relations = Vec::from_iter(levels.iter().zip(&self.roots).map(relation)).join(", ");
        let meaning =
            |(level, name): (&Irrational, _)| format!("// {name} is {}", level.generator());
        let mut lines = Vec::from_iter(levels.iter().zip(&self.roots).map(meaning));
        let (ring, roots) = (self.fresh.single("R"), self.roots.join(", "));
        lines.push(match (modulus, levels.len()) {
            (Some(p), _) if p >> 31 > 0 => {
                format!("ring {ring} = (integer, {p}), ({variables}), dp;")
            }
            (_, 0) => format!("ring {ring} = {}, ({variables}), dp;", modulus.unwrap_or(0)),
            (_, 1) => {
                format!("ring {ring} = (0, {roots}), ({variables}), dp;\nminpoly = {relations};")
            }
            _ => format!(
                "ring {ring} = 0, ({variables}, {roots}), dp;\nideal {} = {relations};",
                self.fresh.single("relations")
            ),
        });
        lines
    }

    fn number(&self, number: &Number) -> String {
        let residue =
            self.field.and_then(|field| field.number(number)).map(IntoNumber::into_number);
        let number = residue.as_ref().unwrap_or(number);
        let tower = self.irrational.filter(|_| self.language == Language::Singular);
        match tower.and_then(|field| number.lifted(field)) {
            Some(number) => self.in_generators(&number),
            None => self.language.number(number),
        }
    }

    fn in_generators(&self, number: &Number) -> String {
        let Some(field) = number.irrational() else { return number.to_string() };
        let (parts, name) =
            (field.parts(number.coordinates()), &self.roots[field.levels().len() - 1]);
        let notation = Notation { number: &|c| self.in_generators(c), ..Notation::PLAIN };
        notation.polynomial(&parts, name).replace(' ', "")
    }

    fn with_notation<T>(&self, print: impl FnOnce(Notation) -> T) -> T {
        let (times, power) = (self.language.times(), self.language.power());
        let longest_sum = self.language.longest_sum();
        print(Notation { times, power, longest_sum, number: &|number| self.number(number) })
    }

    fn define(&mut self, name: &str, value: &str) {
        self.lines.push(self.language.assignment("poly", &self.language.spell(name), value));
    }

    pub fn define_expanded(&mut self, name: &str, polynomial: &Sparse<Number>) {
        let text = self.with_notation(|notation| notation.expanded(polynomial, &self.symbols));
        self.define(name, &text);
    }

    /// Defines a list of earlier definitions.
    pub fn collect(&mut self, name: &str, items: &[String]) {
        let items = Vec::from_iter(items.iter().map(|item| self.language.spell(item)));
        self.define_list(name, &items);
    }

    fn define_list(&mut self, name: &str, items: &[String]) {
        let list = self.language.list(items);
        self.lines.push(self.language.assignment("ideal", &self.language.spell(name), &list));
    }

    pub fn program(&mut self, name: &str, program: &Program) {
        let mut fresh = std::mem::replace(&mut self.fresh, FreshNames::avoiding([""; 0]));
        let listing = self.with_notation(|notation| {
            Listing::spelled(program, &self.symbols, notation, || {
                self.language.spell(&fresh.shorthand())
            })
        });
        self.fresh = fresh;
        for (name, value) in &listing.definitions {
            self.lines.push(self.language.assignment("poly", name, value));
        }
        self.define_list(name, &listing.outputs);
    }

    pub fn numbers(&mut self, name: &str, numbers: &[Number]) {
        let items = Vec::from_iter(numbers.iter().map(|c| self.number(c)));
        self.define_list(name, &items);
    }

    pub fn resolution(&mut self, [form, q, v]: [&String; 3], resolution: &Resolution, t: &str) {
        let numerators: Vec<String> =
            resolution.v().iter().map(|v| self.polynomial(v, t)).collect();
        self.numbers(form, resolution.lambda());
        self.define(q, &self.polynomial(resolution.q(), t));
        self.define_list(v, &numerators);
    }

    fn polynomial(&self, coefficients: &[Number], t: &str) -> String {
        if self.language != Language::Sympy {
            return self.with_notation(|notation| {
                notation.polynomial(coefficients, &self.language.spell(t))
            });
        }
        // Python's compiler recurses on a long sum, but not on a list.
        let list = par_map(coefficients.iter().rev(), |c| self.number(c));
        let modulus = self.field.map(|field| format!(", modulus={}", field.modulus()));
        format!("sympy.Poly([{}], {t}{})", list.join(", "), modulus.unwrap_or_default())
    }
}
