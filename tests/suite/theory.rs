//! The invariant theory of the library, against slow and obvious computations.

use std::collections::HashSet;

use chevalley::SymmetricBasis::{Complete, Elementary, PowerSums};
use chevalley::{Error, Group, Number, Polynomial, Program};
use nalgebra::DMatrix;

use crate::groups::{image, numbers};

fn groups(names: &str) -> impl Iterator<Item = Group> {
    names.split(' ').map(|name| name.parse().unwrap())
}

/// A point on no mirror.
fn general_point(group: &Group) -> Vec<Number> {
    numbers(&[3, -14, 151, 92, -650, 35, 89, 7][..group.variable_count()])
}

fn value(polynomial: &Polynomial, point: &[Number]) -> Number {
    polynomial.to_program().evaluate(point).unwrap().remove(0)
}

#[test]
fn orbits_are_closed_and_have_the_size_that_the_stabilizer_gives() {
    for group in groups("S4 B3 D4 A3 I2(5) H3 F4 S2xB2") {
        let point = numbers(&[2, -1, 2, 0][..group.variable_count()]);
        let orbit: Vec<_> = group.orbit(&point).unwrap().collect();
        let distinct: HashSet<_> = orbit.iter().cloned().collect();
        assert!(distinct.len() == orbit.len() && distinct.contains(&point));
        assert_eq!(group.stabilizer(&point).unwrap().order() * orbit.len(), group.order());
        for (generator, x) in group.generators().iter().cycle().zip(&orbit) {
            assert!(distinct.contains(&image(generator, x)));
            assert_eq!(group.chamber_representative(x).unwrap(), orbit[0]);
        }
    }
}

#[test]
fn the_coxeter_matrix_and_number_are_orders_of_products() {
    for group in groups("S4 B3 D4 I2(9) H4 F4 E6 S3xB2") {
        let (generators, start) = (group.generators(), general_point(&group));
        let order = |word: &[&DMatrix<Number>]| {
            let step = |x: &Vec<Number>| Some(word.iter().fold(x.clone(), |x, s| image(s, &x)));
            1 + std::iter::successors(step(&start), step).position(|x| x == start).unwrap() as u32
        };
        let rank = group.rank();
        let orders = DMatrix::from_fn(rank, rank, |i, j| order(&[&generators[i], &generators[j]]));
        assert_eq!(group.coxeter_matrix(), orders);
        assert_eq!(group.coxeter_number(), order(&generators.iter().collect::<Vec<_>>()).into());
    }
}

#[test]
fn the_reynolds_operator_is_the_mean_over_an_orbit() {
    for group in groups("S3 D3 B3 A3 H3 I2(5)x1 G2xB1") {
        let p = Polynomial::parse("x^4 y^2 - 3 x y z + (x + 2z)^5 + y^2 + 7", &["x", "y", "z"])
            .unwrap();
        let point = general_point(&group);
        let values: Vec<_> = group.orbit(&point).unwrap().map(|x| value(&p, &x)).collect();
        let count = Number::from(values.len() as i64);
        let mean = values.into_iter().reduce(|a, b| a + b).unwrap() / count;
        assert_eq!(value(&group.reynolds(&p).unwrap(), &point), mean, "{group}");
    }
}

#[test]
fn e8_is_averaged_without_a_sum_over_its_elements() {
    let (e8, names): (Group, _) = ("E8".parse().unwrap(), ["a", "b", "c", "d", "e", "f", "g", "h"]);
    // The orbit of a root has 120 pairs, over which g2 sums the eighth powers.
    let average = e8.reynolds(&Polynomial::parse("120 (a + b)^8", &names).unwrap()).unwrap();
    let point = general_point(&e8);
    assert_eq!(value(&average, &point), e8.invariants().evaluate(&point).unwrap()[1]);
}

#[test]
fn the_discriminant_is_the_square_of_the_jacobian() {
    for group in groups("S4 B3 D4 A3 I2(5) I2(7) G2 H3 F4 S2xB2x1") {
        let point = general_point(&group);
        let jacobian = group.jacobian().unwrap().evaluate(&point).unwrap().remove(0);
        let y = group.invariants().evaluate(&point).unwrap();
        assert_ne!(jacobian, 0.into());
        assert_eq!(value(&group.discriminant().unwrap(), &y), &jacobian * &jacobian, "{group}");
    }
    let error = "E8".parse::<Group>().unwrap().discriminant().unwrap_err();
    assert!(matches!(error, Error::Limit { .. }) && error.to_string().contains("degree 240"));
}

#[test]
fn the_first_row_of_the_gradient_matrix_is_eulers_identity() {
    for group in groups("B3 I2(8)") {
        let matrix = group.gradient_matrix().unwrap();
        for (j, degree) in group.degrees().iter().enumerate() {
            assert_eq!(matrix[(0, j)].to_string(), format!("{}*g{}", 2 * degree, j + 1));
        }
    }
}

#[test]
fn a_basis_of_one_degree_is_invariant_and_as_long_as_the_molien_series_says() {
    for group in groups("S4 D4 H3 E6") {
        for (degree, dimension) in (0..).zip(group.molien_series(10)) {
            let basis = group.invariant_basis(degree).unwrap();
            assert_eq!(dimension, basis.output_count().into());
            assert!(group.is_invariant(&basis).unwrap());
        }
    }
    let partitions = [1u32, 1, 2, 3, 5, 7, 11].map(Into::into);
    assert_eq!("S6".parse::<Group>().unwrap().molien_series(6), partitions);
}

#[test]
fn symmetric_bases_convert_into_each_other() {
    let point = numbers(&[1, 2, 3]);
    let bases = [(Elementary, [6, 11, 6]), (PowerSums, [6, 14, 36]), (Complete, [6, 25, 90])];
    for (basis, values) in bases {
        assert_eq!(basis.polynomials(3).evaluate(&point).unwrap(), numbers(&values));
        for (other, given) in bases {
            let found = basis.polynomials(3).rewrite_in(&other.polynomials(3)).unwrap().unwrap();
            assert_eq!(found.expand(20).unwrap(), basis.in_terms_of(other, 3).expand(20).unwrap());
            assert_eq!(found.evaluate(&numbers(&given)).unwrap(), numbers(&values));
        }
    }
}

#[test]
fn misuse_is_an_error() {
    let h3: Group = "H3".parse().unwrap();
    let plane = Program::parse(&["x + y"], &["x", "y"]).unwrap();
    let crowded: Number = "2^(1/127)".parse().unwrap();
    let mixed = Program::parse(&["2^(1/127) (x^2 + y^2 + z^2)"], &["x", "y", "z"]).unwrap();
    let errors = [
        h3.orbit(&numbers(&[1, 2])).err(),
        h3.stabilizer(&[crowded, 0.into(), 0.into()]).err(),
        h3.parabolic(&[3]).err(),
        h3.is_invariant(&plane).err(),
        h3.rewrite(&mixed).err(),
        h3.rewrite(&Program::parse(&["x"], &["x", "y", "z"]).unwrap()).err(),
        mixed.rewrite_in(h3.invariants()).err(),
        plane.substitute(&plane).err(),
    ];
    assert!(
        errors.iter().all(|error| matches!(error, Some(Error::Input { .. } | Error::Limit { .. }))),
        "{errors:?}"
    );
}
