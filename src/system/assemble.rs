//! Turns the statements of a file, whose inputs are its names in order of appearance, into
//! programs in the variables.

use super::statements::Statements;
use super::{Inner, System};
use crate::arith::PrimeField;
use crate::error::Result;
use crate::group::Group;
use crate::program::{Builder, Node, Program};
use crate::syntax::{NameEntry, Role, limits, places_of};

pub(super) fn system(
    statements: &Statements,
    variables: Vec<String>,
    group: Option<Group>,
    field: Option<PrimeField>,
) -> Result<System> {
    let parser = &statements.parser;
    let entries = parser.scope.entries();
    let count = variables.len();
    let mut invariants = None;
    for entry in entries {
        let (Role::Invariant(index), Some(group)) = (entry.role, &group) else { continue };
        if index >= count {
            let message =
                format!("{group} has the invariants g1 to g{count}, and no {}", entry.name);
            return Err(parser.error(entry.offset, message));
        }
        invariants = Some(group.preferred_invariants());
    }
    let substitution = Substitution { statements, variables: &variables, invariants };

    let (nodes, offsets): (Vec<Node>, Vec<usize>) = statements.equations.iter().copied().unzip();
    let equations = substitution.program(&nodes, Kept::Variables);
    let defined: Vec<&NameEntry> =
        entries.iter().filter(|e| matches!(e.role, Role::Inner | Role::Shorthand)).collect();
    let values: Vec<Node> = defined.iter().map(|e| parser.arithmetic.node(e.value)).collect();
    let definitions = substitution.program(&values, Kept::Variables);
    let excess = (limits::first_excessive_degree(&definitions).map(|i| defined[i].offset))
        .or_else(|| limits::first_excessive_degree(&equations).map(|i| offsets[i]));
    if let Some(offset) = excess {
        return Err(parser.locate(limits::degree_too_large(), offset));
    }

    let inner = (!statements.inner.is_empty()).then(|| {
        let indices = || (0..defined.len()).filter(|&i| defined[i].role == Role::Inner);
        Inner {
            names: indices().map(|i| defined[i].name.clone()).collect(),
            map: definitions.select(indices()),
            outer: substitution.program(&nodes, Kept::Inner),
        }
    });
    let root = parser.arithmetic.irrational;
    Ok(System {
        places: places_of(parser.text, offsets),
        field: field.map(|field| root.and_then(|root| field.embedding(root)).unwrap_or(field)),
        definitions: (defined.iter().map(|entry| entry.name.clone()).collect(), definitions),
        variables,
        equations,
        group,
        inner,
        note: None,
    })
}

/// The names that stay inputs, ahead of the variables.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kept {
    Variables,
    Inner,
}

struct Substitution<'a> {
    statements: &'a Statements<'a>,
    variables: &'a [String],
    invariants: Option<&'a Program>,
}

impl Substitution<'_> {
    fn program(&self, outputs: &[Node], kept: Kept) -> Program {
        let parser = &self.statements.parser;
        let written =
            |nodes: &[Node]| parser.arithmetic.builder.program(parser.scope.input_count(), nodes);
        let inputs = || parser.scope.entries().iter().filter(|entry| entry.role != Role::Shorthand);
        if outputs.is_empty() {
            return Builder::new().program(self.variables.len(), &[]);
        }
        if inputs().map(|entry| &entry.name).eq(self.variables) {
            return written(outputs);
        }
        let extra = match kept {
            Kept::Variables => 0,
            Kept::Inner => self.statements.inner.len(),
        };
        Program::build(extra + self.variables.len(), |builder, all| {
            let (leading, x) = all.split_at(extra);
            let invariants = self.invariants.map_or_else(Vec::new, |g| builder.call(g, x));
            let mut arguments = vec![x[0]; parser.scope.input_count()];
            let mut inner = self.statements.inner.iter().enumerate();
            for (input, entry) in inputs().enumerate() {
                arguments[input] = match entry.role {
                    Role::Invariant(index) => invariants[index],
                    Role::Inner => match inner.next().expect("each inner name has a line") {
                        (index, _) if kept == Kept::Inner => leading[index],
                        // A definition reads only the inputs before it.
                        (_, &node) => builder.call(&written(&[node]), &arguments)[0],
                    },
                    _ => x[self.position(&entry.name)],
                };
            }
            builder.call(&written(outputs), &arguments)
        })
    }

    fn position(&self, name: &str) -> usize {
        self.variables.iter().position(|variable| variable == name).expect("it is a variable")
    }
}
