//! Critical points of an invariant function, under invariant constraints.

use std::fmt;

use super::detect::detect_invariance;
use super::inertia::negative_eigenvalues;
use crate::arith::Ring;
use crate::arith::ball::Balls;
use crate::composed::full_resolution;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::group::Group;
use crate::program::{Builder, Node, Program};
use crate::solve::{Options, Orbit, Solution, expressions, finish, solve_with_group};
use crate::subring::fixing_frame;
use crate::syntax::FreshNames;
use crate::system::System;

/// The fewest digits with which a Hessian is tried.
const HESSIAN_DIGITS: usize = 40;

/// How a function behaves near a real critical point, along the constraints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Nature {
    /// The Hessian is positive definite: a strict local minimum.
    Minimum,
    /// The Hessian is negative definite: a strict local maximum.
    Maximum,
    /// The Hessian is invertible and has eigenvalues of both signs.
    Saddle,
    /// The Hessian is singular.
    Degenerate,
}

impl fmt::Display for Nature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Minimum => "minimum",
            Self::Maximum => "maximum",
            Self::Saddle => "saddle",
            Self::Degenerate => "degenerate",
        })
    }
}

/// The critical orbits of the system's first polynomial, where the others vanish.
///
/// The result solves Lagrange's equations, so it has one more variable for each constraint: its
/// multiplier. Each orbit carries the function's value as the first of its
/// [values](Orbit::values), and a real one its [nature](Orbit::nature). Real orbits come first, by
/// ascending value.
///
/// ```
/// use chevalley::{Nature, Options, System, critical};
///
/// let system: System = "group: B3\n x^4 + y^4 + z^4\n x^2 + y^2 + z^2 = 3".parse()?;
/// let points = critical(&system, &Options::new())?;
/// let lowest = &points.orbits()[0];
/// assert_eq!(lowest.values()[0].exact(), Some(&3.into()));
/// assert_eq!(lowest.nature(), Some(Nature::Minimum));
/// # Ok::<(), chevalley::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Input`] if the group changes the function or a constraint, if the constraints are as
/// many as the variables, or over a prime field. Otherwise as [`solve`](crate::solve).
pub fn critical(system: &System, options: &Options) -> Result<Solution> {
    system.check_expanded_size()?;
    options.run(&system.content(), |context| {
        let problem = Problem::new(context, system)?;
        let values = [vec![system.equations().select([0])], expressions(system, options)?].concat();
        let values: Vec<_> = values.iter().map(|f| problem.ignoring_multipliers(f)).collect();
        let mut solution = problem.classified_orbits(context, options)?;
        solution.is_group_detected = system.group().is_none();
        solution.notes.extend(system.note().map(String::from));
        solution.notes.extend(problem.notes(context, &solution)?);
        let lagrange = problem.system(problem.lagrange_equations());
        if options.full {
            solution.resolution = Some(full_resolution(context, &lagrange, options, &solution)?);
        }
        solution.options.expressions.insert(0, "value".into());
        finish(context, lagrange.equations(), &mut solution, &values)?;
        solution.orbits.sort_by(|a, b| {
            let by_value = a.values[0].ball.compare_centres(&b.values[0].ball);
            b.is_real.cmp(&a.is_real).then(by_value)
        });
        Ok(solution)
    })
}

/// A function and its constraints, with a multiplier for each constraint.
struct Problem<'a> {
    given: &'a System,
    /// The variables, then the multipliers.
    names: Vec<String>,
    /// It fixes the multipliers.
    group: Group,
}

impl<'a> Problem<'a> {
    fn new(context: &Context, system: &'a System) -> Result<Self> {
        let (variables, constraints) = (system.variables(), system.equations().output_count() - 1);
        if system.field().is_some() {
            return Err(Error::input(
                "critical points need an order of the values: remove `field:`",
            ));
        }
        if constraints >= variables.len() {
            let message = "the first equation is the function and the others are its constraints, \
                           which must be fewer than the variables";
            return Err(Error::input(message).at(system.equation_place(variables.len())));
        }
        let group = match system.group() {
            Some(group) => fixing_frame(context, system, group)?,
            None => detect_invariance(context, system.equations(), None)?,
        };
        let mut fresh = FreshNames::avoiding(variables);
        let multipliers = match constraints {
            1 => vec![fresh.single("mu")],
            _ => fresh.family("mu", constraints),
        };
        let names = [variables, &multipliers].concat();
        Ok(Self { given: system, group: padded(&group, names.len())?, names })
    }

    fn variable_count(&self) -> usize {
        self.given.variables().len()
    }

    fn ignoring_multipliers(&self, program: &Program) -> Program {
        Program::build(self.names.len(), |builder, all| {
            builder.call(program, &all[..self.variable_count()])
        })
    }

    /// The gradient of weight·function − Σ μ_j·constraint_j, in the variables and the multipliers.
    fn gradient(&self, builder: &Builder, all: &[Node], weight: i64) -> Vec<Node> {
        let lagrangian = Program::build(all.len(), |builder, all| {
            let (x, multipliers) = all.split_at(self.variable_count());
            let values = builder.call(self.given.equations(), x);
            let function = builder.mul(&builder.integer(weight), &values[0]);
            vec![builder.sub(&function, &builder.dot(multipliers, &values[1..]))]
        });
        builder.gradients(&lagrangian, all).remove(0)
    }

    fn lagrange_equations(&self) -> Program {
        Program::build(self.names.len(), |builder, all| self.gradient(builder, all, 1))
    }

    fn system(&self, equations: Program) -> System {
        System::from_programs(self.names.clone(), equations, None, None)
    }

    /// The solutions of Lagrange's equations, to as many digits as their natures need.
    fn classified_orbits(&self, context: &Context, options: &Options) -> Result<Solution> {
        let lagrange = self.system(self.lagrange_equations());
        let hessian = lagrange.equations().jacobian();
        let mut digits = options.digits.max(HESSIAN_DIGITS);
        loop {
            let finer = options.clone().digits(digits);
            let mut solution = solve_with_group(context, &lagrange, &self.group, &finer)?;
            let ring = Balls::new(finer.bits() + 32);
            let classify = |orbit: &mut Orbit| {
                orbit.nature = self.nature(context, &ring, &hessian, orbit);
                orbit.nature.is_some()
            };
            if solution.orbits.iter_mut().filter(|orbit| orbit.is_real).all(classify) {
                let coordinates = solution.orbits.iter_mut().flat_map(|orbit| &mut orbit.point);
                coordinates.for_each(|value| value.digits = options.digits);
                solution.options.digits = options.digits;
                return Ok(solution);
            }
            digits *= 4;
            if digits > 4 * Options::MAX_DIGITS {
                return Err(Error::gave_up("the signature of a Hessian could not be proven"));
            }
        }
    }

    /// `None` if the point is too rough. The bordered Hessian has one negative eigenvalue for each
    /// constraint, besides those along the constraints.
    fn nature(
        &self,
        context: &Context,
        ring: &Balls,
        hessian: &Program,
        orbit: &Orbit,
    ) -> Option<Nature> {
        if !orbit.is_regular() {
            return Some(Nature::Degenerate);
        }
        let entries = hessian.run(ring, &orbit.balls())?;
        let rows: Vec<_> = entries.chunks(self.names.len()).map(<[_]>::to_vec).collect();
        let mut random = context.fork(ring.bits() as usize).random("congruence");
        Some(match negative_eigenvalues(ring, &rows, &mut random)? {
            count if count + self.variable_count() == self.names.len() => Nature::Minimum,
            count if count == self.variable_count() => Nature::Maximum,
            _ => Nature::Saddle,
        })
    }

    fn notes(&self, context: &Context, solution: &Solution) -> Result<Vec<String>> {
        let (multipliers, mut notes) = (&self.names[self.variable_count()..], Vec::new());
        if solution.dimension > Some(0) {
            notes.push("The extreme values may be taken at the points that are not listed.".into());
        }
        if !multipliers.is_empty() {
            let names = multipliers.join(", ");
            notes.push(format!(
                "Each point ends with a Lagrange multiplier for each constraint: {names}."
            ));
            if !self.has_smooth_constraints(context, &solution.options)? {
                let note = "The gradients of the constraints may be dependent at some points, real \
                            or not. Lagrange's equations can miss an extremum there.";
                notes.push(note.into());
            }
        }
        Ok(notes)
    }

    /// Whether no combination of the constraints' gradients vanishes where the constraints hold.
    fn has_smooth_constraints(&self, context: &Context, options: &Options) -> Result<bool> {
        let mut random = context.random("chart of the multipliers");
        let equations = Program::build(self.names.len(), |builder, all| {
            let multipliers = &all[self.variable_count()..];
            let mut chart = vec![builder.one()];
            chart.resize_with(multipliers.len(), || builder.integer(random.within(1 << 30)));
            let normalised = builder.sub(&builder.dot(&chart, multipliers), &builder.one());
            [self.gradient(builder, all, 0), vec![normalised]].concat()
        });
        let options = Options::new().real_only(true).regular_only(true).seed(options.seed);
        Ok(solve_with_group(context, &self.system(equations), &self.group, &options)?.dimension
            == Some(-1))
    }
}

/// The group on more variables, of which it fixes the new ones.
fn padded(group: &Group, count: usize) -> Result<Group> {
    if count == group.variable_count() {
        return Ok(group.clone());
    }
    if group.frame().is_none() {
        let blocks = group.factors().iter().map(|f| (f.kind.clone(), f.variables.clone()));
        return Ok(Group::on_blocks(count, blocks));
    }
    let own: Vec<usize> = (0..group.variable_count()).collect();
    Group::generated_by(
        count,
        group.simple_reflections().iter().map(|r| r.placed(count, &own)).collect(),
    )
}
