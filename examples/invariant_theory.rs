//! A tour of the invariant theory in the library: `cargo run --example invariant_theory`.

use chevalley::SymmetricBasis::{Elementary, PowerSums};
use chevalley::{Group, Number, Options, Polynomial, Program, Reader, Result, solve};

fn main() -> Result<()> {
    group_data()?;
    orbits()?;
    bases()?;
    invariant_ring()?;
    mirrors()?;
    own_group()
}

fn group_data() -> Result<()> {
    let e8: Group = "E8".parse()?;
    println!("{e8} has order {} and Coxeter number {}", e8.order(), e8.coxeter_number());
    println!("degrees {:?}, exponents {:?}", e8.degrees(), e8.exponents());
    println!("its highest root is {:?}", e8.reflections()[119].root());
    println!(
        "its first seven simple reflections generate {}",
        e8.parabolic(&[0, 1, 2, 3, 4, 5, 6])?
    );

    let h3: Group = "H3".parse()?;
    println!("the Coxeter matrix of {h3} is {}", h3.coxeter_matrix());
    println!("its second generator is {}", h3.generators()[1]);
    Ok(())
}

fn orbits() -> Result<()> {
    let e8: Group = "E8".parse()?;
    let point = [1, -2, 3, 0, 0, 0, 0, 0].map(Number::from);
    let stabilizer = e8.stabilizer(&point)?;
    let size = e8.order() / stabilizer.order();
    println!("{point:?} has the stabilizer {stabilizer}, so its orbit has {size} points");
    println!("the one in the fundamental chamber is {:?}", e8.chamber_representative(&point)?);
    for image in e8.orbit(&point)?.skip(1000).take(2) {
        println!("another is {image:?}");
    }
    Ok(())
}

fn bases() -> Result<()> {
    let h4: Group = "H4".parse()?;
    let values = h4.invariants().evaluate(&[1, 0, 0, 0].map(Number::from))?;
    println!("\nthe invariants of {h4} at a vertex are {values:?}");
    let f4: Group = "F4".parse()?;
    println!("the second invariant of {f4} is {}", f4.invariants().expand(1000)?[1]);

    let newton = Elementary.in_terms_of(PowerSums, 3).expand(10)?.remove(2);
    println!("e3 = {}", newton.renamed(&["p1", "p2", "p3"])?);

    let b2: Group = "B2".parse()?;
    let other = Program::parse(&["x^2 + y^2", "(x + y)^4 + (x - y)^4"], &["x", "y"])?;
    if let Some(conversion) = b2.invariants().rewrite_in(&other)? {
        println!(
            "in another basis, x^2 y^2 = {}",
            conversion.expand(10)?.remove(1).renamed(&["a", "b"])?
        );
    }
    Ok(())
}

fn invariant_ring() -> Result<()> {
    let (h3, names): (Group, _) = ("H3".parse()?, ["x", "y", "z"]);
    let monomial = Polynomial::parse("x^6", &names)?;
    let average = h3.reynolds(&monomial)?;
    println!("\nis {monomial} invariant under {h3}? {}", h3.is_invariant(&monomial.to_program())?);
    println!("its average is {average}");
    let outer = h3.rewrite(&average.to_program())?.expand(10)?.remove(0);
    println!("which is {}", outer.renamed(&["g1", "g2", "g3"])?);
    println!("the Molien series starts with {:?}", h3.molien_series(12));
    println!("a basis in degree 12 has {} members", h3.invariant_basis(12)?.output_count());
    Ok(())
}

fn mirrors() -> Result<()> {
    let s3: Group = "S3".parse()?;
    println!("\nthe Jacobian of {s3} is {}", s3.jacobian()?.expand(10)?[0]);
    println!("its discriminant is {}", s3.discriminant()?);
    println!("<grad g3, grad g3> = {}", s3.gradient_matrix()?[(2, 2)]);
    if let Err(error) = "E8".parse::<Group>()?.discriminant() {
        println!("{error}");
    }
    Ok(())
}

fn own_group() -> Result<()> {
    let group = Group::from_ron(include_str!("hexagon.ron"))?;
    println!("\nhexagon.ron is {group}, with the degrees {:?}", group.degrees());
    let system = Reader::new().group(group).read(b"vars: a, b\ng1 = 7\ng2 = 36")?;
    print!("{}", solve(&system, &Options::new())?);
    Ok(())
}
