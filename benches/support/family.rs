//! Seeded families of symmetric systems.

use std::fmt::{self, Write};
use std::str::FromStr;

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use num_bigint::BigInt;

/// One member of a family, named as in `S4-degree-6`, `B4-degree-12`, `harmonics-9` or `noon-7`.
#[derive(Clone, Copy)]
pub enum Family {
    /// n random invariants of one degree under S_n, or under B_n if `is_signed`.
    Dense { is_signed: bool, n: usize, degree: usize },
    /// Selective harmonic elimination with this many switching angles.
    Harmonics(usize),
    /// Noonburg's neural network with this many cells. The group permutes its equations.
    Noon(usize),
    /// The k-th power sum of n numbers is k. The solutions are one orbit.
    PowerSums(usize),
}

impl Family {
    pub fn group(self) -> String {
        match self {
            Self::Dense { is_signed: true, n, .. } => format!("B{n}"),
            Self::Dense { n, .. } | Self::Harmonics(n) | Self::Noon(n) | Self::PowerSums(n) => {
                format!("S{n}")
            }
        }
    }

    /// The system file, without a group. Blank lines part equations that start with a plus.
    pub fn text(self) -> String {
        match self {
            Self::Dense { is_signed, n, degree } => dense(n, 1 + usize::from(is_signed), degree),
            Self::Harmonics(n) => harmonics(n),
            Self::PowerSums(n) => (1..=n).map(|k| format!("{} = {k}\n", power_sum(n, k))).collect(),
            Self::Noon(n) => {
                let equation = |i| format!("x{i}*(s - x{i}^2) - 1.1*x{i} + 1\n");
                format!("let s = {}\n{}", power_sum(n, 2), String::from_iter((1..=n).map(equation)))
            }
        }
    }
}

/// Every monomial up to a degree in `name`1, …, `name`n, times a nonzero integer in −20..=20.
pub fn dense_polynomial(name: char, n: usize, degree: usize, random: &mut ChaCha8Rng) -> String {
    let mut monomials = vec![(String::new(), 0)];
    for i in 1..=n {
        let multiples = |(monomial, used): (String, usize)| {
            (0..=degree - used).map(move |e| (format!("{monomial}*{name}{i}^{e}"), used + e))
        };
        monomials = monomials.into_iter().flat_map(multiples).collect();
    }
    let term = |(monomial, _): &(String, usize)| {
        let word = random.next_u32() as usize;
        format!("{}{}{monomial}", ['+', '-'][word % 2], 1 + word / 2 % 20)
    };
    monomials.iter().map(term).fold("0".into(), |sum, term| sum + &term)
}

fn power_sum(n: usize, k: usize) -> String {
    Vec::from_iter((1..=n).map(|i| format!("x{i}^{k}"))).join(" + ")
}

/// Every product of elementary symmetric functions of the x^power, times an integer in −20..=20.
fn dense(n: usize, power: usize, degree: usize) -> String {
    let mut text = String::new();
    for k in 1..=n {
        let subsets = (0u32..1 << n).filter(|subset| subset.count_ones() as usize == k);
        let product = |subset: u32| {
            let members = (1..=n).filter(|i| subset >> (i - 1) & 1 == 1);
            Vec::from_iter(members.map(|i| format!("x{i}^{power}"))).join("*")
        };
        writeln!(text, "let e{k} = {}", Vec::from_iter(subsets.map(product)).join(" + ")).unwrap();
    }
    let mut monomials = vec![(String::new(), 0)];
    for k in 1..=n {
        let multiples = |(monomial, weight): (String, usize)| {
            (0..=(degree / power - weight) / k)
                .map(move |e| (format!("{monomial}*e{k}^{e}"), weight + e * k))
        };
        monomials = monomials.into_iter().flat_map(multiples).collect();
    }
    text.push('\n');
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..n {
        for (monomial, _) in &monomials {
            write!(text, "{:+}{monomial}", (random.next_u32() % 41) as i32 - 20).unwrap();
        }
        text.push_str("\n\n");
    }
    text
}

/// With x = cos(angle): Σ x = 0.8 n, and Σ T_k(x) = 0 for the first k above 1 that are prime to 6.
fn harmonics(n: usize) -> String {
    let mut text = format!("{} = {n}*0.8\n\n", power_sum(n, 1));
    let (mut previous, mut chebyshev) = (vec![BigInt::from(1)], vec![0.into(), 1.into()]);
    let mut equations = 1;
    while equations < n {
        let mut next: Vec<BigInt> = chebyshev.iter().map(|c| 2 * c).collect();
        next.insert(0, 0.into());
        next.iter_mut().zip(&previous).for_each(|(c, earlier)| *c -= earlier);
        previous = std::mem::replace(&mut chebyshev, next);
        if matches!((chebyshev.len() - 1) % 6, 1 | 5) {
            for (k, c) in chebyshev.iter().enumerate().skip(1).step_by(2) {
                write!(text, "{c:+}*({})", power_sum(n, k)).unwrap();
            }
            text.push_str("\n\n");
            equations += 1;
        }
    }
    text
}

impl FromStr for Family {
    type Err = Box<dyn std::error::Error>;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        Ok(match name.split('-').collect::<Vec<_>>()[..] {
            ["harmonics", n] => Self::Harmonics(n.parse()?),
            ["sums", n] => Self::PowerSums(n.parse()?),
            ["noon", n] => Self::Noon(n.parse()?),
            [group, "degree", degree] if group.starts_with(['S', 'B']) => Self::Dense {
                is_signed: group.starts_with('B'),
                n: group[1..].parse()?,
                degree: degree.parse()?,
            },
            _ => return Err("expected a name like S4-degree-6, harmonics-9 or noon-7".into()),
        })
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Dense { degree, .. } => write!(f, "{}-degree-{degree}", self.group()),
            Self::Harmonics(n) => write!(f, "harmonics-{n}"),
            Self::Noon(n) => write!(f, "noon-{n}"),
            Self::PowerSums(n) => write!(f, "sums-{n}"),
        }
    }
}
