//! Finds a reflection group that preserves the span of the equations.

use std::fmt;

use crate::answer::Options;
use crate::error::Result;
use crate::group::{Group, Kind};
use crate::invariants::find_violation;
use crate::symmetry::{Demand, Search};
use crate::system::System;

/// The result of [`detect`]. It displays as a short report.
#[derive(Clone, Debug)]
pub struct Detection {
    group: Group,
    is_invariant: bool,
    is_cut_short: bool,
    variables: Vec<String>,
}

impl Detection {
    /// The largest group found. It is trivial if the search found no reflection.
    pub fn group(&self) -> &Group {
        &self.group
    }

    /// Whether the group fixes every equation, rather than only their span.
    pub fn is_invariant(&self) -> bool {
        self.is_invariant
    }
}

impl fmt::Display for Detection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let group = &self.group;
        if self.is_cut_short {
            writeln!(f, "The system is large, so the search tried only the likeliest reflections")?;
        }
        if group.is_trivial() {
            writeln!(f, "No reflection group found")?;
            return writeln!(
                f,
                "Other symmetries, such as cyclic shifts or x -> -x in all variables at once, were not looked for"
            );
        }
        let frame = if group.is_mirrored() { ", in the mirrored frame" } else { "" };
        writeln!(f, "Group {group} (order {}){frame}", group.order())?;
        let negated = group.negations();
        for factor in group.factors().iter().filter(|factor| factor.kind != Kind::Fixed) {
            let sign = |i: usize| if negated[i] { "-" } else { "" };
            let name = |&i: &usize| format!("{}{}", sign(i), self.variables[i]);
            let names: Vec<String> = factor.variables.iter().map(name).collect();
            writeln!(f, "  {} on {}", factor.kind, names.join(", "))?;
        }
        match self.is_invariant {
            true => writeln!(f, "Every equation is invariant"),
            false => writeln!(f, "The group permutes the equations, or mixes them linearly"),
        }
    }
}

/// The largest reflection group found that maps the equations to combinations of each other.
///
/// The search covers products of S_n, B_n, D_n and I2(m) on blocks of variables, adjacent or not,
/// S_n with exchanges x_i ↔ −x_j, and the other groups of the catalogue on all the variables. A
/// group that the system names is ignored.
///
/// ```
/// use chevalley::{Options, System, detect};
///
/// let system: System = "x^2 + z^2 = y\n x^4 + z^4 = 3\n y^3 + y = 1".parse()?;
/// let found = detect(&system, &Options::default())?;
/// assert_eq!(found.group().order(), 8u32.into());
/// # Ok::<(), chevalley::Error>(())
/// ```
///
/// # Errors
///
/// If a coefficient does not exist in the system's prime field, or the observer cancels the job.
pub fn detect(system: &System, options: &Options) -> Result<Detection> {
    options.run(&system.equations(), |context| {
        let (f, field) = (system.equations(), system.field());
        let search = Search::new(context, system, Demand::PreserveTheSpan);
        let (group, is_cut_short) = (search.run()?, search.is_cut_short());
        let is_invariant = find_violation(context, f, &group, field)?.is_none();
        Ok(Detection { group, is_invariant, is_cut_short, variables: system.coordinate_names() })
    })
}
