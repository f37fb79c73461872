//! Every backend of this processor, and emulations of the others, against the scalar prime field.

use super::*;

use super::backend::{Backend, NAMES};
use super::doubles::Reducer;
use crate::arith::ring::check_axioms;
use crate::context::{Context, Random};
use crate::modular::Primes;

/// Longer than every backend's capacity.
const LONG: usize = 4200;

fn every_backend() -> Vec<LaneField> {
    let mut primes = Primes::new(Context::seeded(1).random("primes"), None);
    let mut narrow: [PrimeField; LANES] = std::array::from_fn(|_| primes.draw());
    for (field, p) in narrow.iter_mut().zip([2, 65521, 1073741827, (1 << 50) - 27]) {
        *field = PrimeField::new(p).unwrap();
    }
    let wide = [PrimeField::new((1 << 62) - 57).unwrap(); LANES];
    let with_each = |field: LaneField| {
        NAMES.map(|name| {
            Some(LaneField { backend: Backend::named(name, &field.moduli)?, ..field.clone() })
        })
    };
    let [narrow, wide] = [narrow, wide].map(LaneField::new);
    let emulated = [Backend::LikeAvx512, Backend::LikeNeon].map(|backend| LaneField {
        backend: backend(Reducer::new(&narrow.moduli).into()),
        ..narrow.clone()
    });
    [narrow, wide].into_iter().flat_map(with_each).flatten().chain(emulated).collect()
}

/// Random residues, or the largest ones, which fill the accumulators soonest.
fn vector(field: &LaneField, length: usize, random: Option<&mut Random>) -> Vec<Lanes> {
    match random {
        Some(random) => {
            (0..length).map(|_| Lanes(field.fields.map(|field| field.random(random)))).collect()
        }
        None => vec![field.integer(-1); length],
    }
}

fn scalar_dot(field: &LaneField, a: &[Lanes], b: &[Lanes]) -> Lanes {
    Lanes(array_of(|i| {
        let (field, products) = (field.fields[i], a.iter().zip(b));
        products.fold(0, |sum, (a, b)| field.add(&sum, &field.mul(&a.0[i], &b.0[i])))
    }))
}

#[test]
fn rings_satisfy_the_axioms_and_invert() {
    let mut random = Context::seeded(2).random("test");
    for field in every_backend() {
        let samples =
            [vector(&field, 3, Some(&mut random)), vec![Lanes::ZERO, field.integer(-1)]].concat();
        check_axioms(&field, &samples, |a, b| a == b);
        for a in &samples {
            let expected = array_of(|i| field.fields[i].inverse(&a.0[i]).unwrap_or(0));
            assert_eq!(field.inverse_or_zero(a), Lanes(expected));
        }
    }
}

#[test]
fn dense_kernels_agree_with_scalar_arithmetic() {
    let mut random = Context::seeded(3).random("test");
    for (field, extreme) in every_backend().iter().flat_map(|field| [(field, false), (field, true)])
    {
        let mut draw = |length| vector(field, length, (!extreme).then_some(&mut random));
        let (data, weights) = (draw(LONG + 7), draw(LONG));
        assert_eq!(field.dot(&data, &weights), scalar_dot(field, &data, &weights));

        let rows = [LONG, LONG - 1, LONG - 9, LONG, 0, 17].map(|length| &data[3..3 + length]);
        let mut output = [Lanes::ZERO; 6];
        let encoded = rows.map(|row| field.encode(row));
        field.multiply(&slices(&encoded), &field.encode(&weights), &mut output);
        assert_eq!(output, rows.map(|row| scalar_dot(field, row, &weights)));
        let (encoded, lengths) = (field.encode(&data), [4096, 4095, 30, 4096, 0, 17, 1]);
        let mut output = [Lanes::ZERO; 7];
        field.multiply(&lengths.map(|n| &encoded[..n]), &field.encode(&weights), &mut output);
        assert_eq!(output, lengths.map(|n| scalar_dot(field, &data[..n], &weights)));

        let rows: Vec<&[Lanes]> = (1..LONG).map(|start| &data[start..]).collect();
        let mut target = data[..7].to_vec();
        field.combine(&mut target, &weights[0], &weights[1..], &rows);
        let expected = (0..target.len()).map(|i| scalar_dot(field, &data[i..], &weights));
        assert!(expected.eq(target));
    }
}

#[test]
fn matrix_products_agree_with_scalar_arithmetic() {
    let mut random = Context::seeded(5).random("test");
    for (field, extreme) in every_backend().iter().flat_map(|field| [(field, false), (field, true)])
    {
        for (height, length) in [(1, LONG), (2, 5), (3, 0), (5, LONG + 1), (7, 1), (43, 16)] {
            let mut draw = |length| vector(field, length, (!extreme).then_some(&mut random));
            let (weights, source, start) = (draw(height * length), draw(length), draw(height));
            let (mut target, column) =
                (field.encode_entries(&start), field.encode_entries(&source));
            field.add_products(&field.encode_entries(&weights), &mut [&mut target], &[&column]);
            field.decode_in_place(&mut target);
            let sum = |i: usize| scalar_dot(field, &weights[i * length..], &source);
            assert!((0..height).map(|i| field.add(&start[i], &sum(i))).eq(target));
        }
    }
}

#[test]
fn sweeps_agree_with_scalar_arithmetic() {
    let mut random = Context::seeded(4).random("test");
    for field in every_backend() {
        let coefficients = vector(&field, 50, Some(&mut random));
        let mut initial = vector(&field, 12, Some(&mut random));
        initial[..2].fill(Lanes::ZERO);
        let mut recurrence = Recurrence { sums: Vec::new(), terms: Vec::new() };
        let mut expected = vec![initial[0]];
        for (j, value) in initial.iter().enumerate().skip(1) {
            let count = if j == 5 { LONG } else { j - 1 };
            let mut term = |_| Term {
                source: random.below(j as u64) as u32,
                coefficient: random.below(50) as u32,
            };
            let mut terms: Vec<Term> = (0..count).map(&mut term).collect();
            terms.sort_by_key(|term| term.source);
            let (a, b): (Vec<_>, Vec<_>) = terms
                .iter()
                .map(|t| (coefficients[t.coefficient as usize], expected[t.source as usize]))
                .unzip();
            expected.push(field.add(value, &scalar_dot(&field, &a, &b)));
            recurrence.terms.extend(terms);
            recurrence.sums.push((j as u32, recurrence.terms.len() as u32));
        }
        assert_eq!(swept::<1>(&field, &recurrence, &coefficients, &initial), expected);
        assert_eq!(swept::<2>(&field, &recurrence, &coefficients, &initial), expected);
        assert_eq!(swept::<4>(&field, &recurrence, &coefficients, &initial), expected);
    }
}

/// Sweeps the first `N` multiples of the values side by side, and returns the first.
fn swept<const N: usize>(
    field: &LaneField,
    recurrence: &Recurrence,
    coefficients: &[Lanes],
    initial: &[Lanes],
) -> Vec<Lanes> {
    let multiples = |value: &Lanes| -> [Lanes; N] {
        array_of(|k| field.mul(value, &field.integer(k as i64 + 1)))
    };
    let mut values = Vec::from_iter(initial.iter().map(multiples));
    field.encode_in_place(values.as_flattened_mut());
    field.sweep(recurrence, &field.encode_entries(coefficients), &mut values, 2);
    field.decode_in_place(values.as_flattened_mut());
    assert!(values.iter().all(|values| *values == multiples(&values[0])));
    values.iter().map(|values| values[0]).collect()
}
