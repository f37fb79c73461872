//! Solves symmetric polynomial systems by naming the group.

#![allow(dead_code, unused_imports)]

mod arith;
mod composed;
mod context;
mod error;
mod group;
mod orbit;
mod permuted;
mod program;
mod report;
mod solve;
mod solver;
mod subring;
mod syntax;
mod system;
mod theory;
mod verify;

pub use arith::Number;
pub use context::Observer;
pub use error::{Error, Place, Result};
pub use group::*;
pub use orbit::*;
pub use permuted::*;
pub use program::Program;
pub use report::*;
pub use solve::*;
pub use solver::*;
pub use subring::*;
pub use syntax::decode_text;
pub use system::*;
pub use theory::*;
pub use verify::*;
