//! Solves the harmonic elimination problem, and prints its switching angles.

use chevalley::{Options, System, solve};

fn main() -> chevalley::Result<()> {
    let system: System = include_str!("harmonics.poly").parse()?;
    let solution = solve(&system, &Options::new().real_only(true))?;

    let counts = solution.counts();
    println!(
        "{} solutions in {} orbits of {}",
        counts.solutions(),
        counts.orbits(),
        solution.group()
    );
    for orbit in solution.orbits() {
        let angles = orbit.point().iter().map(|x| x.to_complex64().re.acos().to_degrees());
        println!("angles in degrees: {:.4?}", angles.collect::<Vec<_>>());
    }
    println!("{}", solution.guarantee());
    Ok(())
}
