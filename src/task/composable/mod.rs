//! The procedures of Vu's algorithm for composable systems f = h∘g, on straight-line programs.
//!
//! | In the paper (ISSAC 2026) | Here |
//! |---|---|
//! | `RUR_to_GR` and its inverse | [`to_geometric`], [`to_rational`] |
//! | `GLS_Lifting` | [`newton_hensel`] |
//! | `Homotopy_Nonsingular` | [`homotopy`] |
//! | `Remove` | [`remove_singular`] |
//! | `Parametric` | [`parametric`], [`expand`] |
//! | The merge in `Solve_h_circ_g` | [`merge`] |
//! | `Solve_h_circ_g` | [`solve`] |
//!
//! Over the rationals each procedure runs modulo random primes, and its result is confirmed modulo
//! a further one. None of them computes a Gröbner basis. All coefficient lists start at the
//! constant term.
//!
//! ```
//! use chevalley::composable::{self, Settings};
//! use chevalley::{Number, System};
//!
//! let h: System = "y1 - y2 - 1\ny2^2 + y2".parse()?;
//! let g: System = "x1 + x2\nx1*x2".parse()?;
//! let points = composable::solve(h.equations(), g.equations(), Some(&[1, 3]), &Settings::new())?;
//! assert_eq!(points.q(), [-12, 16, -1, -4, 1].map(Number::from));
//! # Ok::<(), chevalley::Error>(())
//! ```

mod procedures;
mod settings;
mod shapes;

pub use procedures::{
    expand, homotopy, merge, newton_hensel, parametric, remove_singular, solve, to_geometric,
    to_rational,
};
pub use settings::Settings;
pub use shapes::{Curve, GeometricResolution, SeriesResolution};
