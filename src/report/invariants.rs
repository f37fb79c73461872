//! The basic invariants of a group as text, JSON or code.

use std::iter::once;

use serde_json::json;

use super::saved::SCHEMA;
use super::script::Script;
use super::{Format, SHORT, expanded_if_short};
use crate::arith::{Number, Sparse};
use crate::error::{Error, Result};
use crate::group::Group;
use crate::syntax::{FreshNames, Notation, inner_lines};

/// The most terms of one expanded invariant.
const MAX_TERMS: usize = 1_000_000;
/// The bound may be far too high for a group file, so an expansion this short is tried anyway.
const QUICK_TERMS: usize = 100_000;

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
    /// [`Error::Input`] for [`Format::Csv`], and [`Error::Limit`] if an expansion may pass a million
    /// terms.
    pub fn export_invariants(&self, format: Format, expand: bool) -> Result<String> {
        self.stream_invariants(format, expand)?.collect()
    }

    /// The text of [`Self::export_invariants`] in pieces. Each invariant is expanded when its piece
    /// is asked for, so only one is in memory at a time.
    ///
    /// ```
    /// use chevalley::{Format, Group};
    ///
    /// let group: Group = "E7".parse()?;
    /// let mut pieces = group.stream_invariants(Format::Text, true)?;
    /// assert!(pieces.nth(1).unwrap()?.starts_with("inner g1 = "));
    /// # Ok::<(), chevalley::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Self::export_invariants`]. A piece is an error only if the group's file has invariants
    /// with a product that is too long to expand.
    pub fn stream_invariants(
        &self,
        format: Format,
        expand: bool,
    ) -> Result<impl Iterator<Item = Result<String>> + use<>> {
        let (program, mut page) = (self.preferred_invariants().clone(), Page::new(self, format)?);
        let too_long = Error::limit(format!(
            "an expanded invariant of {self} may pass the limit of {MAX_TERMS} terms"
        ));
        let is_from_file = || self.frame().is_some() || program != *self.invariants();
        if expand
            && program.term_bounds().iter().any(|&bound| bound > MAX_TERMS as f64)
            && !(is_from_file() && program.expand_exactly(QUICK_TERMS).is_some())
        {
            return Err(too_long);
        }
        let first = if expand { page.head() } else { page.whole(self) };
        let count = if expand { program.output_count() } else { 0 };
        let piece = move |index| match program.expand_output(index, MAX_TERMS) {
            Some(invariant) => Ok(page.expanded(index, &invariant)),
            None => Err(too_long.clone()),
        };
        Ok(once(Ok(first)).chain((0..count).map(piece)))
    }
}

/// What stands around the invariants in one format.
struct Page {
    variables: Vec<String>,
    names: Vec<String>,
    body: Body,
}

enum Body {
    /// Lines of a system file after a head.
    Text(String),
    /// The same lines as strings, between a head and a tail.
    Json(String, String),
    Code(Box<Script>),
}

impl Page {
    fn new(group: &Group, format: Format) -> Result<Self> {
        let (count, program) = (group.variable_count(), group.preferred_invariants());
        let mut fresh = FreshNames::avoiding([""; 0]);
        let (variables, names) = (fresh.family("x", count), fresh.family("g", count));
        let degrees = program.degree_bounds(&vec![1; count]);
        let title = format!("Basic invariants of {group}, of degrees {degrees:?}");
        let body = match format {
            Format::Text => Body::Text(format!("# {title}\nvars: {}\n", variables.join(", "))),
            Format::Json => {
                let value = json!({"schema": SCHEMA, "group": group.to_string(), "variables": variables, "degrees": degrees, "inner": []});
                let text = format!("{value:#}\n");
                let (head, tail) = text.split_once("\"inner\": []").expect("it was just written");
                Body::Json(format!("{head}\"inner\": ["), format!("\n  ]{tail}"))
            }
            Format::Csv => return Err(Error::input("invariants cannot be written as CSV")),
            Format::Code(language) => {
                let mut script = Script::new(language, &variables, program.irrational(), None);
                script.comment(&title);
                script.declare(None);
                Body::Code(script.into())
            }
        };
        Ok(Self { variables, names, body })
    }

    fn head(&mut self) -> String {
        match &mut self.body {
            Body::Text(head) | Body::Json(head, _) => head.clone(),
            Body::Code(script) => script.take(),
        }
    }

    /// The page with short invariants expanded, and the others through shared subexpressions.
    fn whole(&mut self, group: &Group) -> String {
        let invariants = expanded_if_short(group.preferred_invariants(), SHORT);
        if let Body::Code(script) = &mut self.body {
            script.program("g", &invariants);
            return script.take();
        }
        let mut fresh = FreshNames::avoiding(self.variables.iter().chain(&self.names));
        let lines = inner_lines(&invariants, &self.variables, &self.names, &mut fresh);
        let (head, last) = (self.head(), lines.len() - 1);
        lines.iter().enumerate().fold(head, |page, (k, line)| page + &self.line(line, k == last))
    }

    /// The piece of one invariant. The last one ends the page.
    fn expanded(&mut self, index: usize, invariant: &Sparse<Number>) -> String {
        let (name, is_last) = (&self.names[index], index + 1 == self.names.len());
        let Body::Code(script) = &mut self.body else {
            let terms = Notation::PLAIN.expanded(invariant, &self.variables);
            return self.line(&format!("inner {name} = {terms}"), is_last);
        };
        script.define_expanded(name, invariant);
        if is_last {
            script.collect("g", &self.names);
        }
        script.take()
    }

    fn line(&self, line: &str, is_last: bool) -> String {
        match &self.body {
            Body::Json(_, tail) => {
                format!("\n    {}{}", json!(line), if is_last { tail } else { "," })
            }
            _ => format!("{line}\n"),
        }
    }
}
