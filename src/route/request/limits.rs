//! What is sought beside an infinite set, and what is given up when that passes a limit.

use super::Request;
use crate::answer::{Completeness, Decomposition, Exactness, Options, Solution};
use crate::context::Context;
use crate::engine::{Isolated, Method};
use crate::error::{Error, Result};

/// Up to this Bézout number and these many variables, components are sought unasked.
const QUICK_BEZOUT: u32 = 5000;
const QUICK_VARIABLES: usize = 12;

impl Request<'_> {
    /// The options, with the isolated solutions that they imply.
    pub(super) fn settled_options(self) -> Options {
        let (f, mut options) = (self.system.equations(), self.options.clone());
        let is_quick = matches!(options.method, Method::Auto | Method::Groebner)
            && !options.regular_only
            && f.input_count() <= QUICK_VARIABLES
            && f.bezout_number(&f.unit_weights()) <= QUICK_BEZOUT.into();
        match options.decomposition {
            Decomposition::IfQuick if !is_quick => options.decomposition = Decomposition::Never,
            Decomposition::Never => {}
            _ if options.regular_only => {}
            _ => options.isolated = Isolated::All,
        }
        options
    }

    /// The orbits. Once an infinite set is known, a limit costs only a part of the answer.
    pub(in crate::route) fn solve_within_limits(self, context: &Context) -> Result<Solution> {
        let (mut options, mut reason) = (self.options.clone(), None);
        loop {
            let request = Request { options: &options, ..self };
            match context.watching(true, |context| request.solve_orbits(context)) {
                (Err(Error::Limit { message, .. }), true)
                    if options.isolated > Isolated::None && !options.full =>
                {
                    options = lowered(options);
                    reason = Some(message);
                }
                (solved, _) => {
                    let mut solution = solved?;
                    solution
                        .notes
                        .extend(reason.map(|reason| loss(&options, self.options, &reason)));
                    if let Some(dimension @ 1..) =
                        solution.dimension.filter(|_| options.isolated == Isolated::None)
                    {
                        solution.completeness = Some(Completeness::Infinite(dimension));
                        solution.keep_wanted_parts();
                    }
                    return Ok(solution);
                }
            }
        }
    }
}

/// First the singular solutions go, then the exact parts, and last the regular solutions.
fn lowered(options: Options) -> Options {
    match options.isolated {
        Isolated::All => Options { isolated: Isolated::Regular, ..options },
        _ if options.exactness == Exactness::Always => options.exactness(Exactness::Never),
        _ => Options { isolated: Isolated::None, ..options },
    }
}

fn loss(reached: &Options, asked: &Options, reason: &str) -> String {
    let missing = match reached.isolated {
        Isolated::None => "The isolated solutions",
        _ if reached.exactness == asked.exactness => "The singular isolated solutions",
        _ => "The exact parts",
    };
    format!("{missing} are left out: {reason}.")
}
