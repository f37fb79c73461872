//! Tests of the library and the command line, as users call them.

mod cli;
mod composable;
mod composed;
mod critical;
mod detect;
mod exports;
mod forgeries;
mod fuzz;
mod groups;
mod input;
mod layout;
mod limits;
mod numeric;
mod pasted;
mod permuted;
mod primes;
mod readme;
mod rewrite;
mod singular;
mod sizes;
mod solve;
mod theory;
mod verify;
