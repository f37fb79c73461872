//! Solves the harmonic elimination problem for several fundamentals, and prints its switching angles.

use chevalley::{Options, Reader, solve};

fn main() -> chevalley::Result<()> {
    for fundamental in ["3", "3.5", "4"] {
        let system = Reader::new().set("m", fundamental).read(include_bytes!("harmonics.poly"))?;
        let solution = solve(&system, &Options::new())?;
        let (feasible, all) = (solution.orbits().len(), solution.counts().orbits());
        println!(
            "m = {fundamental}: {feasible} of {all} orbits of {} are feasible",
            solution.group()
        );
        for orbit in solution.orbits() {
            let angles = orbit.point().iter().map(|angle| angle.to_complex64().re.to_degrees());
            println!("  angles in degrees: {:.4?}", angles.collect::<Vec<_>>());
        }
    }
    Ok(())
}
