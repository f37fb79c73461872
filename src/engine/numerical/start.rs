//! A start system that a symmetry maps to itself, with one start for each class of its solutions.

/// Equation i is x_i^`degree` = 1, or with `has_zero`, x_i^`degree` = x_i.
#[derive(Clone, Copy)]
pub(crate) struct StartEquation {
    pub degree: u32,
    pub has_zero: bool,
    /// Equations of one class get the same scale.
    pub class: usize,
}

impl StartEquation {
    /// Solution k is exp(2πi·k/n) for k below this number n, and else zero.
    pub fn roots(self) -> u32 {
        self.degree - u32::from(self.has_zero)
    }
}

pub(crate) struct SymmetricStart {
    pub equations: Vec<StartEquation>,
    /// The digits of each number, the lowest first, choose a solution of each equation.
    pub numbers: Vec<u64>,
}
