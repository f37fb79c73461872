//! The orbits modulo a prime that have a point over the prime field itself.

use crate::answer::Solution;
use crate::context::Context;
use crate::error::Result;
use crate::system::System;

/// Fills in the field orbits of a solution modulo a prime.
pub(super) fn list_field_orbits(
    _context: &Context,
    _system: &System,
    _solution: &mut Solution,
) -> Result<()> {
    Ok(())
}
