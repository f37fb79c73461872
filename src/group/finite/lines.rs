//! The lines that give a group in a system file, with a name for as much of it as has one.

use super::FiniteGroup;

/// Names are tried on at most this many variables, since each takes a chain of stabilizers.
const MAX_NAMED: usize = 100;

impl FiniteGroup {
    /// Perhaps a `group:` line, and then `symmetry:` lines.
    pub(crate) fn lines(&self, variables: &[String]) -> Vec<String> {
        let holds =
            |part: &Self| part.substitutions().iter().all(|own| self.element(own).is_some());
        let names = self.likely_names(variables).into_iter();
        let parts = names.filter_map(|name| Self::named(&name, variables).ok()).filter(holds);
        let parts = parts.filter(|part| !part.substitutions().is_empty());
        let named = parts.rev().max_by_key(Self::order);
        let named =
            named.and_then(|part| Some((part.joined(self.substitutions(), variables).ok()?, part)));
        let (whole, part) = named.map_or((self.clone(), None), |(whole, part)| (whole, Some(part)));
        let (texts, first) = (
            whole.descriptions(variables),
            part.as_ref().map_or(0, |own| own.substitutions().len()),
        );
        let further = whole.action.chain.needed.iter().filter(|&&k| k >= first);
        let further = further.map(|&k| format!("symmetry: {}", texts[k]));
        part.map(|part| format!("group: {part}")).into_iter().chain(further).collect()
    }

    /// The names of groups on all variables, or on the families that it moves, and of its reflections.
    fn likely_names(&self, variables: &[String]) -> Vec<String> {
        let is_moved = |&i: &usize| self.action.generators.iter().any(|own| own.at(i) != i);
        let mut families = Vec::<(&str, usize)>::new();
        for i in (0..variables.len()).filter(is_moved) {
            let stem = variables[i].trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
            match families.iter_mut().find(|family| family.0 == stem) {
                Some(family) => family.1 += 1,
                None => families.push((stem, 1)),
            }
        }
        let longest = families.iter().map(|family| family.1).max().unwrap_or(0);
        let stems = Vec::from_iter(families.iter().filter(|own| own.1 == longest).map(|own| own.0));
        let actions =
            [(variables.len(), String::new()), (longest, format!(" on {}", stems.join(", ")))];
        let names = actions.iter().filter(|(count, _)| (2..=MAX_NAMED).contains(count));
        let names = names.flat_map(|(count, on)| {
            ["S", "Dih", "Z", "Alt"].map(|kind| format!("{kind}{count}{on}"))
        });
        let reflections = self.reflection_subgroup();
        (!reflections.is_trivial())
            .then(|| reflections.to_string())
            .into_iter()
            .chain(names)
            .collect()
    }
}
