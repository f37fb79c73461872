//! Checks an exact part against the equations, and sorts its roots by size and multiplicity.

use num_bigint::BigUint;
use num_traits::One;

use super::case::Case;
use super::fibre::PointsAbove;
use super::findings::{Outcome, Status, Topic, refute};
use super::multiplicity::Multiplicity;
use super::part::{ClaimedPart, MapKind};
use super::roots::PartRoots;
use super::{exact, fibre, multiplicity};
use crate::arith::Number;
use crate::arith::poly::{Poly, PolyRing};
use crate::engine::Resolution;
use crate::modular::ModularPoints;
use crate::program::Program;

/// Orbits of one part that share a size and a multiplicity.
pub(super) struct OrbitClass {
    pub orbits: usize,
    pub size: BigUint,
    pub multiplicity: Multiplicity,
    /// The catalogue invariants at each root.
    pub keys: ModularPoints,
    /// Whether several roots may lie in one orbit. Until they are counted, each stands for one.
    pub may_repeat: bool,
    /// Whether each root is one point of its orbit.
    pub has_points: bool,
}

/// What the exact data of a part say about its orbits.
pub(super) struct Census {
    /// `None` if the orbits could not be counted.
    pub classes: Option<Vec<OrbitClass>>,
    /// `None` over a prime field, and for an empty part.
    pub roots: Option<PartRoots>,
}

type Factors = Vec<(Poly, Multiplicity)>;

impl Census {
    pub fn take(case: &Case, part: &ClaimedPart) -> Outcome<Self> {
        if part.resolution.degree() == 0 {
            return Ok(Self { classes: Some(Vec::new()), roots: None });
        }
        if let Some((h, equality)) = &part.outer {
            let name = format!("Part {}", part.index);
            let status = substitute(case, h, &part.resolution, &part.image, &name)?;
            case.confirm(Topic::Equations, status.max(*equality));
        }
        let keys = part.to_catalogue.as_ref().and_then(|program| part.image.map(program));
        let labels = keys.as_ref().and_then(|keys| case.fibres.classify(keys));
        let label = labels.as_deref().and_then(|labels| {
            let ((_, first), others) = labels.split_first()?;
            others.iter().all(|(_, label)| label == first).then(|| first.clone())
        });
        let roots = (!case.is_modular()).then(|| PartRoots::new(case, part, label)).transpose()?;
        let classes = match keys.zip(labels) {
            Some((keys, labels)) => {
                let factors = multiplicities(case, part, roots.as_ref())?;
                Some(orbit_classes(case, part, &keys, &labels, &factors)?)
            }
            None => point_classes(case, part)?,
        };
        for class in classes.iter().flatten() {
            match &class.multiplicity {
                one if one.is_one() => case.confirm(Topic::Multiplicities, Status::Proven),
                Multiplicity::Exactly(_) => {
                    case.confirm(Topic::Multiplicities, case.modular_status())
                }
                Multiplicity::AboveOne => case.leave(
                    Topic::Multiplicities,
                    "Some multiplicities are above 1 as claimed, but too costly to recompute.",
                ),
                Multiplicity::Unknown => {
                    case.leave(Topic::Multiplicities, "Some multiplicities were not recomputed.");
                }
            }
        }
        Ok(Self { classes, roots })
    }
}

/// Checks that h vanishes on a resolution: first modulo the prime, then exactly if that is cheap.
pub(super) fn substitute(
    case: &Case,
    h: &Program,
    resolution: &Resolution,
    image: &ModularPoints,
    name: &str,
) -> Outcome<Status> {
    let Some(values) = image.map(h) else {
        refute!("The equations have no image modulo the prime {}.", case.field.modulus());
    };
    if let Some(index) = values.y.iter().position(|value| !value.is_zero()) {
        refute!("{name} does not satisfy equation {}.", index + 1);
    }
    match (!case.is_modular()).then(|| exact::vanishes(h, resolution)).flatten() {
        Some(true) => Ok(Status::Proven),
        Some(false) => refute!("{name} does not satisfy the equations."),
        None => Ok(case.modular_status()),
    }
}

/// Splits q by the multiplicity in h, or in the system if there is no h. In the second case this
/// is also the check that a solution lies over each root.
fn multiplicities(case: &Case, part: &ClaimedPart, roots: Option<&PartRoots>) -> Outcome<Factors> {
    let (q, ring) = (part.image.q(), PolyRing::new(case.field));
    if let Some((h, _)) = &part.outer {
        let factors = multiplicity::split(h, &part.image);
        return Ok(factors.unwrap_or_else(|| vec![(q.clone(), Multiplicity::Unknown)]));
    }
    // A whole orbit may be huge, but few of its points are fixed by one stabilizer.
    let fixed_spaces =
        roots.filter(|_| part.kind == MapKind::Invariants).map(PartRoots::fixed_spaces);
    let spaces: Vec<Vec<Vec<Number>>> = fixed_spaces.into_iter().flatten().collect();
    let (mut factors, mut left, mut is_decided) = (Factors::new(), q.clone(), false);
    for space in spaces.iter().chain([&part.space]) {
        if left.degree() == 0 {
            break;
        }
        let found = fibre::solve(case, part, &part.image.restrict(&left), space, None)?;
        is_decided = found.is_some();
        for points in found.into_iter().flatten() {
            let split = multiplicity::split(case.system.equations(), &points.x);
            for (factor, multiplicity) in split.into_iter().flatten() {
                let most = q.degree().min(factor.degree());
                let below =
                    points.root.restrict(&factor).minimal_polynomial(case.context, &[1], most);
                let covered = ring.gcd(&left, &below);
                left = ring.div(&left, &covered);
                factors.push((covered, multiplicity));
            }
        }
    }
    if left.degree() == 0 {
        case.confirm(Topic::Equations, case.modular_status());
    } else if is_decided {
        refute!("Part {} does not satisfy the equations.", part.index);
    } else {
        factors.push((left, check_numerically(case, part, roots)?));
    }
    Ok(factors)
}

/// What remains for orbits whose points are too many to be found modulo the prime.
fn check_numerically(
    case: &Case,
    part: &ClaimedPart,
    roots: Option<&PartRoots>,
) -> Outcome<Multiplicity> {
    let Some(is_regular) =
        roots.map(|roots| roots.test_residuals(case, part)).transpose()?.flatten()
    else {
        case.leave(Topic::Equations, "Some exact parts were not tested against the equations.");
        return Ok(Multiplicity::Unknown);
    };
    case.leave(
        Topic::Equations,
        "Some exact parts were tested only numerically, to twice the length of their coefficients.",
    );
    Ok(if is_regular { Multiplicity::Exactly(BigUint::one()) } else { Multiplicity::Unknown })
}

/// The classes of a part in which each root determines an orbit.
fn orbit_classes(
    case: &Case,
    part: &ClaimedPart,
    keys: &ModularPoints,
    labels: &[(Poly, Vec<usize>)],
    factors: &Factors,
) -> Outcome<Vec<OrbitClass>> {
    let mut classes = Vec::new();
    for (stratum, label) in labels {
        let order = case.fibres.stabilizer_order(label);
        if !case.group.is_trivial() {
            let status = if order.is_one() { Status::Proven } else { case.modular_status() };
            case.confirm(Topic::Stabilizers, status);
        }
        for (factor, multiplicity) in factors {
            let common = PolyRing::new(case.field).gcd(stratum, factor);
            if common.degree() == 0 {
                continue;
            }
            let is_in_h = part.kind == MapKind::Invariants && part.outer.is_some();
            let multiplicity = multiplicity.clone();
            let multiplicity = if is_in_h { multiplicity.times(&order) } else { multiplicity };
            if case.is_regular_only() && multiplicity.is_above_one() {
                refute!(
                    "Part {} holds singular solutions, which are not to be counted.",
                    part.index
                );
            }
            classes.push(OrbitClass {
                orbits: common.degree(),
                size: case.group.order() / &order,
                multiplicity,
                keys: keys.restrict(&common),
                may_repeat: part.kind != MapKind::Invariants && !case.group.is_trivial(),
                has_points: part.kind == MapKind::Identity,
            });
        }
    }
    Ok(classes)
}

/// The classes of the points over a part of a system's own inner map, if they are few enough.
fn point_classes(case: &Case, part: &ClaimedPart) -> Outcome<Option<Vec<OrbitClass>>> {
    if part.outer.is_none() {
        case.leave(Topic::Equations, "The equations could not be written in some inner lines.");
    }
    if !case.group.is_trivial() {
        case.leave(Topic::Stabilizers, "The orbits of some exact parts could not be identified.");
        return Ok(None);
    }
    let Some(found) = fibre::solve(case, part, &part.image, &part.space, None)? else {
        return Ok(None);
    };
    let mut classes = Vec::new();
    for PointsAbove { x, .. } in found {
        let Some(factors) = multiplicity::split(case.system.equations(), &x) else {
            return Ok(None);
        };
        let counted = factors.into_iter().filter(|(_, m)| m.is_one() || !case.is_regular_only());
        classes.extend(counted.map(|(factor, multiplicity)| OrbitClass {
            orbits: factor.degree(),
            size: BigUint::one(),
            multiplicity,
            keys: x.restrict(&factor),
            may_repeat: false,
            has_points: true,
        }));
    }
    case.confirm(Topic::Counts, case.modular_status());
    Ok(Some(classes))
}
