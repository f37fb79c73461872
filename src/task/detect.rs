//! Finds a group that preserves the span of the equations.

use std::fmt;

use crate::answer::Options;
use crate::context::Context;
use crate::error::Result;
use crate::group::{FiniteGroup, Group, Kind};
use crate::invariants::find_violation;
use crate::symmetry::{AnySymmetry, Demand, Search, has_flow, is_fixed_by};
use crate::system::System;

/// The result of [`detect`]. It displays as a short report.
#[derive(Clone, Debug)]
pub struct Detection {
    group: Group,
    is_invariant: bool,
    is_cut_short: bool,
    variables: Vec<String>,
    /// `None` unless every kind of symmetry was searched for.
    beyond: Option<Beyond>,
}

/// What was found besides reflections.
#[derive(Clone, Debug)]
struct Beyond {
    larger: Option<FiniteGroup>,
    is_continuous: bool,
    remarks: Vec<String>,
    lines: Vec<String>,
}

impl Detection {
    /// The largest real reflection group found. It is trivial if the search found no reflection.
    pub fn group(&self) -> &Group {
        &self.group
    }

    /// The group of all that was found, if the system asks for
    /// [any symmetry](System::with_any_symmetry) and that is more than [`Self::group`].
    pub fn finite_group(&self) -> Option<&FiniteGroup> {
        self.beyond.as_ref()?.larger.as_ref()
    }

    /// Whether such a search has found a continuum of symmetries, of which the groups are finite
    /// parts. `None` without that search.
    pub fn is_continuous(&self) -> Option<bool> {
        self.beyond.as_ref().map(|beyond| beyond.is_continuous)
    }

    /// The `group:` and `symmetry:` lines that give the largest group found in a system file.
    pub fn lines(&self) -> Vec<String> {
        let own = self.beyond.as_ref().filter(|beyond| beyond.larger.is_some());
        own.map_or_else(|| vec![format!("group: {}", self.group)], |beyond| beyond.lines.clone())
    }

    /// Whether the largest group fixes every equation, rather than only their span.
    pub fn is_invariant(&self) -> bool {
        self.is_invariant
    }
}

impl fmt::Display for Detection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(beyond) = &self.beyond else { return self.write_reflections(f) };
        match &beyond.larger {
            Some(group) => {
                match group.name() {
                    Some(name) => writeln!(f, "Group {name} (order {})", group.order()),
                    None => writeln!(f, "Group of order {}", group.order()),
                }?;
                self.write_effect(f)
            }
            None if self.group.is_trivial() => writeln!(f, "No finite group found"),
            None => self.write_reflections(f),
        }?;
        beyond.remarks.iter().try_for_each(|remark| writeln!(f, "{remark}"))?;
        if beyond.larger.is_some() || !self.group.is_trivial() {
            writeln!(f, "\nTo use it, put this in the file:\n{}", self.lines().join("\n"))?;
        }
        Ok(())
    }
}

impl Detection {
    fn write_reflections(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let group = &self.group;
        if self.is_cut_short {
            writeln!(f, "The system is large, so the search tried only the likeliest reflections")?;
        }
        if group.is_trivial() {
            writeln!(f, "No reflection group found")?;
            return writeln!(
                f,
                "Other symmetries, such as cyclic shifts or x -> -x in all variables at once, were not looked for: --group auto finds them"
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
        self.write_effect(f)
    }

    fn write_effect(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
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
/// group that the system names is ignored. If it asks for [any symmetry](System::with_any_symmetry),
/// all maps x_i → c·x_j with a root of unity c are found too.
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
        if system.is_auto() {
            return detect_any(context, &system.without_finite_group());
        }
        let search = Search::new(context, system, Demand::PreserveTheSpan);
        let (group, is_cut_short) = (search.run()?, search.is_cut_short());
        let is_invariant = find_violation(context, f, &group, field)?.is_none();
        Ok(Detection {
            group,
            is_invariant,
            is_cut_short,
            variables: system.coordinate_names(),
            beyond: None,
        })
    })
}

/// A group that is larger than the one [`solve`](crate::solve) would detect, if the system names
/// none and a search of a few hundredths of a second finds one.
///
/// ```
/// use chevalley::{Options, unused_symmetry};
///
/// let found = unused_symmetry(&"x^2 = y\ny^2 = z\nz^2 = x".parse()?, &Options::new())?;
/// assert_eq!(found.unwrap().order(), 21u32.into());
/// # Ok::<(), chevalley::Error>(())
/// ```
///
/// # Errors
///
/// As [`detect`].
pub fn unused_symmetry(system: &System, options: &Options) -> Result<Option<FiniteGroup>> {
    if system.group().is_some()
        || system.finite_group().is_some()
        || system.is_auto()
        || system.inner().is_some()
    {
        return Ok(None);
    }
    system.check_expanded_size()?;
    options.run(&system.equations(), |context| {
        Ok(AnySymmetry::glance(context, system, Demand::PreserveTheSpan)?
            .and_then(|found| found.larger))
    })
}

fn detect_any(context: &Context, system: &System) -> Result<Detection> {
    system.check_expanded_size()?;
    let (f, found) =
        (system.equations(), AnySymmetry::find(context, system, Demand::PreserveTheSpan)?);
    let (mut remarks, is_continuous) =
        (found.remarks(), found.has_torus || has_flow(context, system)?);
    if is_continuous && !found.has_torus {
        remarks.insert(
            0,
            "The symmetry is continuous: a whole curve of linear maps preserves the system.".into(),
        );
    }
    let AnySymmetry { reflections: group, larger, .. } = found;
    let is_invariant = match &larger {
        Some(larger) => is_fixed_by(context, f, larger),
        None => find_violation(context, f, &group, system.field())?.is_none(),
    };
    let lines = larger.iter().flat_map(|larger| larger.lines(system.variables())).collect();
    let beyond = Some(Beyond { larger, is_continuous, remarks, lines });
    Ok(Detection {
        group,
        is_invariant,
        is_cut_short: false,
        variables: system.coordinate_names(),
        beyond,
    })
}
