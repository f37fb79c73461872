//! Critical points of an invariant function, under invariant constraints.

use super::solve::{expressions, finish};
use crate::answer::{Options, Solution};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::group::Group;
use crate::numeric::ball::{Balls, bits_for_digits};
use crate::program::Program;
use crate::route::{full_resolution, solve_with_group};
use crate::symmetry::fixing_group;
use crate::system::{Nature, Problem, System};

/// The fewest digits with which a Hessian is tried.
const HESSIAN_DIGITS: usize = 40;

/// The critical orbits of the system's first polynomial, where the others vanish.
///
/// The result solves Lagrange's equations, so it has one more variable for each constraint: its
/// multiplier. Each orbit carries the function's value as the first of its
/// [values](crate::Orbit::values), and a real one its [nature](crate::Orbit::nature).
/// Real orbits come first, by ascending value.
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
        let problem = Problem::new(system)?;
        let group = problem.extend(&fixing_group(context, system)?)?;
        let job = CriticalPoints { group, lagrange: problem.lagrange(), problem: &problem };
        let values = [vec![system.equations().select([0])], expressions(system, options)?].concat();
        let values: Vec<_> = values.iter().map(|f| problem.ignoring_multipliers(f)).collect();
        let mut solution = job.classified_orbits(context, options)?;
        (solution.is_critical, solution.is_group_detected) = (true, system.group().is_none());
        solution.notes.extend(system.note().map(String::from));
        solution.notes.extend(job.notes(context, &solution)?);
        if options.full {
            solution.resolution =
                Some(full_resolution(context, &job.lagrange, options, &solution)?);
        }
        solution.options.expressions.insert(0, "value".into());
        finish(context, job.lagrange.equations(), &mut solution, &values)?;
        solution.orbits.sort_by(|a, b| {
            let by_value = a.values[0].ball.compare_centres(&b.values[0].ball);
            b.is_real.cmp(&a.is_real).then(by_value)
        });
        Ok(solution)
    })
}

fn undecided() -> Error {
    Error::gave_up("the signature of a Hessian could not be proven")
}

/// A problem with Lagrange's equations, and a group that fixes their multipliers.
struct CriticalPoints<'a> {
    problem: &'a Problem<'a>,
    lagrange: System,
    group: Group,
}

impl CriticalPoints<'_> {
    /// The solutions of Lagrange's equations, with the nature of each real one.
    fn classified_orbits(&self, context: &Context, options: &Options) -> Result<Solution> {
        let (hessian, mut digits) =
            (self.lagrange.equations().jacobian(), options.digits.max(HESSIAN_DIGITS));
        // Points without an exact part get more digits by a new solve.
        while digits <= Options::MAX_DIGITS {
            let mut solution = solve_with_group(
                context,
                &self.lagrange,
                &self.group,
                &options.clone().digits(digits),
            )?;
            if self.classify(context, &hessian, &mut solution)? {
                solution
                    .orbits
                    .iter_mut()
                    .flat_map(|orbit| &mut orbit.point)
                    .for_each(|value| value.digits = options.digits);
                solution.options.digits = options.digits;
                return Ok(solution);
            }
            digits *= 4;
        }
        Err(undecided())
    }

    /// Gives each real orbit its nature; `false` if a point without an exact part is too rough.
    fn classify(
        &self,
        context: &Context,
        hessian: &Program,
        solution: &mut Solution,
    ) -> Result<bool> {
        for orbit in solution.orbits.iter_mut().filter(|orbit| orbit.is_real) {
            let (mut point, mut bits) = (orbit.balls(), solution.options.bits());
            orbit.nature = loop {
                let nature = match orbit.is_regular() {
                    true => self.problem.nature(context, &Balls::new(bits + 32), hessian, &point),
                    false => Some(Nature::Degenerate),
                };
                if nature.is_some() {
                    break nature;
                } else if bits > bits_for_digits(Options::MAX_DIGITS) {
                    return Err(undecided());
                }
                let Some(part) = orbit.part else { return Ok(false) };
                bits *= 4;
                point =
                    solution.parts[part].real_point(context, &solution.group, orbit.root, bits)?;
            };
        }
        Ok(true)
    }

    fn notes(&self, context: &Context, solution: &Solution) -> Result<Vec<String>> {
        let (multipliers, mut notes) = (self.problem.multipliers(), Vec::new());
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
        let dependent = self.problem.dependent_gradients(&mut random);
        let options = Options::new().real_only(true).regular_only(true).seed(options.seed);
        Ok(solve_with_group(context, &dependent, &self.group, &options)?.dimension == Some(-1))
    }
}
