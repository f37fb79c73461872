//! The public procedures: each checks its input, and runs a modular core in the caller's field.

use super::settings::{Procedure, Settings};
use super::shapes::{Curve, GeometricResolution, SeriesResolution, flatten};
use crate::arith::poly::{Poly, PolyRing, Series};
use crate::arith::{Field, Number, PrimeField, Ring};
use crate::context::Context;
use crate::engine::small_forms;
use crate::engine::symbolic::{
    InnerMap, Lifting, affordable, by_homotopy, require_above, solve_by_homotopy, solve_composition,
};
use crate::engine::{ModularResolution, Resolution};
use crate::error::{Error, Result};
use crate::modular::Deformation;
use crate::program::Program;

const NO_RESOLUTION: &str =
    "this is not a resolution: q must be square-free, and the linear form must give its roots";
const NOT_SEPARATING: &str = "the linear form does not separate the points";

/// The geometric resolution of the same points, with w_i = v_i/q′ modulo q and q monic.
///
/// # Errors
///
/// [`Error::Input`] if the input is not a resolution over the field of the settings.
pub fn to_geometric(points: &Resolution, settings: &Settings) -> Result<GeometricResolution> {
    let job = settings.job(points.numbers(), points.modulus())?;
    let mut w = job.run(NO_RESOLUTION, |field| {
        let points = points.reduce(field).filter(|points| points.is_valid(field));
        Ok(points.and_then(|p| Some([vec![p.q.clone()], p.coordinates(field)?].concat())))
    })?;
    let mut geometric = GeometricResolution::new(points.lambda().to_vec(), w.remove(0), w);
    geometric.modulus = job.modulus();
    Ok(geometric)
}

/// The rational univariate representation of the same points, with v_i = w_i·q′ modulo q and q
/// monic. Its coefficients are far smaller.
///
/// # Errors
///
/// [`Error::Input`] if the input is not a resolution over the field of the settings.
pub fn to_rational(points: &GeometricResolution, settings: &Settings) -> Result<Resolution> {
    let job = settings.job(points.numbers(), points.modulus)?;
    resolution(&job, points.lambda(), NO_RESOLUTION, |field| Ok(points.reduce(field)))
}

/// Lifts regular solutions of f(x, 0) = 0 to solutions of f(x, T) = 0 modulo T^precision.
///
/// The system has n equations in n + 1 variables, the last of which is T.
///
/// # Errors
///
/// [`Error::Input`] if the sizes or fields do not fit, or the start is empty or holds a point that
/// is not a regular solution. [`Error::Limit`] if the series are too long.
pub fn newton_hensel(
    system: &Program,
    start: &GeometricResolution,
    precision: usize,
    settings: &Settings,
) -> Result<SeriesResolution> {
    let n = start.w().len();
    require_shape("the system", system, n, n + 1)?;
    require_precision(start.q().len() * n * (n + 1), precision)?;
    let job = settings.job(start.numbers().chain(system.constants()), start.modulus)?;
    let family = Deformation::new(system.clone());
    let fault = "the start must be a resolution of one or more regular solutions at T = 0";
    let flat = job.run(fault, |field| {
        let start = start.reduce(field).filter(|start| start.q.degree() > 0);
        let lifting = start.and_then(|x| Lifting::along(field, &family, &[Poly::variable()], &x));
        let Some(mut lifting) = lifting else { return Ok(None) };
        for (known, next) in Series::doublings(precision) {
            job.context.check()?;
            lifting.advance(known, next);
        }
        Ok(Some(flatten(&lifting.q, &lifting.w)))
    })?;
    Ok(SeriesResolution::from_flat(flat, n))
}

/// The solutions at which the Jacobian has full column rank, by a symbolic homotopy.
///
/// Any positive weights of the variables give the same points. The cost follows the weighted
/// Bézout number, so the right weights for equations in y = g(x) are the degrees of g. Without a
/// linear form, one with small coefficients is chosen.
///
/// # Errors
///
/// [`Error::Input`] if the sizes or fields do not fit, the form does not separate the points or
/// the prime is too small. [`Error::Limit`] if the series are too long.
pub fn homotopy(
    system: &Program,
    weights: &[u32],
    lambda: Option<&[i64]>,
    settings: &Settings,
) -> Result<Resolution> {
    if weights.len() != system.input_count() || weights.contains(&0) {
        return Err(Error::input("there must be one positive weight for each variable"));
    }
    let job = settings.job(system.constants(), None)?;
    under_form(&job, lambda, weights.len(), |field| {
        Ok(solve_by_homotopy(&job.context, field, system, weights)?.map(|(points, _)| points))
    })
}

/// Those of the points that solve the system with a Jacobian of full column rank.
///
/// # Errors
///
/// [`Error::Input`] if the sizes or fields do not fit, or the input is not a resolution.
pub fn remove_singular(
    system: &Program,
    points: &Resolution,
    settings: &Settings,
) -> Result<Resolution> {
    require_shape("the system", system, system.output_count(), points.v().len())?;
    let job = settings.job(points.numbers().chain(system.constants()), points.modulus())?;
    resolution(&job, points.lambda(), NO_RESOLUTION, |field| {
        let points = points.reduce(field).filter(|points| points.is_valid(field));
        Ok(points.and_then(|points| points.regular_solutions_of(field, system)))
    })
}

/// The curve g(x) = v(T), without the components on which the Jacobian of g is singular.
///
/// The map need not be proper, and its fibres may be smaller than its Bézout number.
///
/// # Errors
///
/// [`Error::Input`] if the sizes or fields do not fit, the form does not separate the branches or
/// the prime is too small. [`Error::Limit`] if the series are too long.
pub fn parametric(
    g: &Program,
    v: &[Vec<Number>],
    lambda: &[i64],
    settings: &Settings,
) -> Result<Curve> {
    require_shape("the inner map", g, v.len(), v.len())?;
    require_form(lambda, v.len())?;
    let job = settings.job(v.iter().flatten().chain(g.constants()), None)?;
    let inner = InnerMap::new(g);
    let core = |field: &PrimeField, path: Vec<Poly>| {
        let ring = PolyRing::new(*field);
        let draw = |context: &Context| {
            let origin = field.random(&mut context.random("origin"));
            (path.iter().map(|y| ring.evaluate(y, origin)).collect(), origin)
        };
        let degree = path.iter().map(Poly::degree).max().unwrap_or(0);
        let (start, origin) =
            inner.largest_fibre(&job.context, field, &by_homotopy, degree, draw)?;
        let path: Vec<Poly> = path.iter().map(|y| ring.translate(y, origin)).collect();
        let Some(start) = start.points.with_integer_form(field, lambda) else { return Ok(None) };
        Ok(inner.lift(&job.context, field, &start, &path)?.and_then(|curve| {
            let scale = field.inverse(&curve.q.last()?.leading())?;
            let curve = curve.map(|c| ring.scale(&ring.translate(c, field.neg(&origin)), scale));
            Some(flatten(&curve.q, &curve.v))
        }))
    };
    let flat = job.run(NOT_SEPARATING, |field| {
        let path: Option<Vec<Poly>> = v.iter().map(|y| PolyRing::new(*field).image(y)).collect();
        path.map_or(Ok(None), |path| core(field, path))
    })?;
    Ok(Curve::from_flat(lambda, flat, job.modulus()))
}

/// The curve as series around T = 0, which is the form that the paper prints.
///
/// # Errors
///
/// [`Error::Input`] if the field does not fit, or if branches meet or go to infinity at T = 0.
/// [`Error::Limit`] if the series are too long.
pub fn expand(curve: &Curve, precision: usize, settings: &Settings) -> Result<SeriesResolution> {
    let n = curve.v().len();
    require_precision(curve.q().len() * (n + 1), precision)?;
    let job = settings.job(curve.numbers(), curve.modulus)?;
    let flat = job.run("branches of the curve meet or go to infinity at T = 0", |field| {
        let series = curve.reduce(field).and_then(|curve| curve.expand(field, precision));
        Ok(series.map(|series| flatten(&series[0], &series[1..])))
    })?;
    Ok(SeriesResolution::from_flat(flat, n))
}

/// The points of the curve above the roots of `base`, under the curve's linear form.
///
/// # Errors
///
/// [`Error::Input`] if the fields do not fit, `base` is zero, the prime is too small, or two
/// branches have one value of the form above the roots. [`solve`] handles that last case.
pub fn merge(curve: &Curve, base: &[Number], settings: &Settings) -> Result<Resolution> {
    if base.iter().all(num_traits::Zero::is_zero) {
        return Err(Error::input("the polynomial in T must not be zero"));
    }
    let job = settings.job(curve.numbers().chain(base), curve.modulus)?;
    let fault = "the linear form does not separate the branches above the roots";
    resolution(&job, curve.lambda(), fault, |field| {
        let ring = PolyRing::new(*field);
        let base = ring.image(base).filter(|base| !base.is_zero());
        let Some((curve, base)) = curve.reduce(field).zip(base) else { return Ok(None) };
        let limits = curve.above(&job.context, field, &ring.square_free_part(&base))?;
        Ok(limits.filter(|limits| limits.are_simple()).map(|limits| limits.points))
    })
}

/// The regular solutions of h∘g: the homotopy for h, then the parametric lift through g, the merge
/// and the removal of singular points.
///
/// The variables of h are weighted by the degrees of g if that leaves fewer paths. Without
/// a linear form, one with small coefficients is chosen.
///
/// # Errors
///
/// [`Error::Input`] if the sizes or fields do not fit, the form does not separate the points or
/// the prime is too small. [`Error::Limit`] if the series are too long.
pub fn solve(
    h: &Program,
    g: &Program,
    lambda: Option<&[i64]>,
    settings: &Settings,
) -> Result<Resolution> {
    let n = g.input_count();
    require_shape("the inner map", g, n, n)?;
    require_shape("the outer system", h, h.output_count(), n)?;
    let job = settings.job(h.constants().iter().chain(g.constants()), None)?;
    let g = InnerMap::new(g);
    under_form(&job, lambda, n, |field| {
        Ok(solve_composition(&job.context, field, h, &g)?.map(|(points, _)| points))
    })
}

fn require_shape(name: &str, program: &Program, outputs: usize, inputs: usize) -> Result<()> {
    let found = (program.output_count(), program.input_count());
    if found == (outputs, inputs) && outputs > 0 && inputs > 0 {
        return Ok(());
    }
    Err(Error::input(format!(
        "{name} has {} polynomials in {} variables, and needs {} in {}",
        found.0,
        found.1,
        outputs.max(1),
        inputs.max(1)
    )))
}

fn require_form(lambda: &[i64], n: usize) -> Result<()> {
    let message = format!("the linear form has {} coefficients for {n} variables", lambda.len());
    if lambda.len() == n { Ok(()) } else { Err(Error::input(message)) }
}

fn require_precision(series: usize, precision: usize) -> Result<()> {
    match affordable("this precision", series as u128, precision as u128)? {
        0 => Err(Error::input("the precision must be positive")),
        _ => Ok(()),
    }
}

/// The exact resolution whose images `core` computes under the form `lambda`.
fn resolution(
    job: &Procedure,
    lambda: &[Number],
    fault: &str,
    core: impl Fn(&PrimeField) -> Result<Option<ModularResolution>> + Sync,
) -> Result<Resolution> {
    let mut v = job.run(fault, |field| Ok(core(field)?.map(polynomials)))?;
    Ok(Resolution::from_parts(lambda.to_vec(), v.remove(0), v, job.modulus()))
}

/// The exact resolution of the points that `core` computes under any form.
fn under_form(
    job: &Procedure,
    lambda: Option<&[i64]>,
    n: usize,
    core: impl Fn(&PrimeField) -> Result<Option<ModularResolution>> + Sync,
) -> Result<Resolution> {
    let forms: Vec<Vec<i64>> = match lambda {
        Some(lambda) => require_form(lambda, n).map(|()| vec![lambda.to_vec()])?,
        None => small_forms(&job.context, n).collect(),
    };
    let (field, points) = job.sample("a constant has no value modulo the prime", &core)?;
    require_above(&field, points.q.degree())?;
    let (lambda, sample) = (forms.iter())
        .find_map(|lambda| Some((lambda, points.with_integer_form(&field, lambda)?)))
        .ok_or_else(|| Error::input(NOT_SEPARATING))?;
    let mut v = job.finish(polynomials(sample), |field| {
        Ok(core(field)?.and_then(|points| points.with_integer_form(field, lambda)).map(polynomials))
    })?;
    let lambda = lambda.iter().map(|&c| c.into()).collect();
    Ok(Resolution::from_parts(lambda, v.remove(0), v, job.modulus()))
}

fn polynomials(points: ModularResolution) -> Vec<Poly> {
    [vec![points.q], points.v].concat()
}
