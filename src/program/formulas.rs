//! Formulas: programs whose inputs may be reciprocals, cosines and π, besides variables.

use std::cell::RefCell;
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{Builder, Evaluator, Node, Program, Step};
use crate::arith::{Number, Ring};

/// An integer combination of variables, in ascending order of those.
pub(crate) type Harmonic = Vec<(usize, i64)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Wave {
    Cos,
    Sin,
    /// exp(i·a).
    Exp,
}

/// What an input of a program stands for. Its operand is an earlier step.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Atom {
    Variable(usize),
    Pi,
    Inverse(Node),
    Wave(Wave, Harmonic),
    /// This kind and those below last only until a text has been read to its end.
    Invariant(usize),
    Inner(usize, Node),
    /// By a variable.
    Derivative(Node, usize),
}

impl Atom {
    pub fn operand(&self) -> Option<Node> {
        match self {
            Self::Inverse(node) | Self::Inner(_, node) | Self::Derivative(node, _) => Some(*node),
            _ => None,
        }
    }

    fn operand_mut(&mut self) -> Option<&mut Node> {
        match self {
            Self::Inverse(node) | Self::Inner(_, node) | Self::Derivative(node, _) => Some(node),
            _ => None,
        }
    }
}

/// A list of formulas.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Formulas {
    /// Its outputs are the formulas, and then the operands of the atoms.
    program: Program,
    count: usize,
    /// One for each input of the program, also where that is not used.
    atoms: Vec<Atom>,
}

impl From<Program> for Formulas {
    fn from(program: Program) -> Self {
        let atoms = (0..program.inputs).map(Atom::Variable).collect();
        Self { count: program.output_count(), program, atoms }
    }
}

impl Formulas {
    pub fn len(&self) -> usize {
        self.count
    }

    /// The steps, in which each input is an [atom](Self::atom).
    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn atom(&self, input: usize) -> &Atom {
        &self.atoms[input]
    }

    /// The atoms that are used.
    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.inputs().map(|input| &self.atoms[input])
    }

    fn inputs(&self) -> impl Iterator<Item = usize> {
        let input = |step: &Step| if let Step::Input(input) = step { Some(*input) } else { None };
        self.program.steps.iter().filter_map(input)
    }

    /// The variables that occur, inside a wave or not.
    pub fn support(&self) -> Vec<usize> {
        let variables = self.atoms().flat_map(|atom| match atom {
            Atom::Variable(variable) => vec![*variable],
            Atom::Wave(_, harmonic) => harmonic.iter().map(|term| term.0).collect(),
            _ => Vec::new(),
        });
        BTreeSet::from_iter(variables).into_iter().collect()
    }

    pub fn has_pi(&self) -> bool {
        self.atoms().any(|atom| *atom == Atom::Pi)
    }

    /// Whether it is proven to have real values at real points.
    pub fn is_real(&self) -> bool {
        self.program.is_real() && !self.atoms().any(|atom| matches!(atom, Atom::Wave(Wave::Exp, _)))
    }

    /// The program in this many variables, if there is no other atom.
    pub fn to_polynomials(&self, variables: usize) -> Option<Program> {
        self.atoms().all(|atom| matches!(atom, Atom::Variable(_))).then_some(())?;
        let mut program = Program { inputs: variables, ..self.program.clone() };
        for step in &mut program.steps {
            if let Step::Input(input) = step {
                let Atom::Variable(variable) = self.atoms[*input] else { return None };
                *input = variable;
            }
        }
        Some(program)
    }

    pub fn select(&self, indices: impl IntoIterator<Item = usize>) -> Self {
        let builder = FormulaBuilder::default();
        let all = builder.call(self);
        builder.formulas(&Vec::from_iter(indices.into_iter().map(|index| all[index])))
    }

    /// The operands of the inverses, the innermost first.
    pub fn denominators(&self) -> impl Iterator<Item = Self> {
        let all = Self { count: self.program.output_count(), ..self.clone() };
        (self.count..all.count).rev().map(move |index| all.select([index]))
    }

    pub fn map_constants(&self, image: impl Fn(&Number) -> Number) -> Self {
        Self {
            program: self.program.map_constants(image),
            count: self.count,
            atoms: self.atoms.clone(),
        }
    }

    /// The formulas whose values at a real point are the conjugates of these.
    pub fn conjugate(&self) -> Self {
        let mut conjugate = self.map_constants(Number::conjugate);
        for atom in &mut conjugate.atoms {
            if let Atom::Wave(Wave::Exp, harmonic) = atom {
                harmonic.iter_mut().for_each(|term| term.1 = -term.1);
            }
        }
        conjugate
    }

    /// The values in a ring that holds the constants. `value` gives that of each atom from that of
    /// its operand.
    pub fn run<R: Ring, E>(
        &self,
        ring: &R,
        mut value: impl FnMut(&Atom, Option<&R::Element>) -> Result<R::Element, E>,
    ) -> Result<Vec<R::Element>, E> {
        let evaluator = Evaluator::new(&self.program, ring).expect("the ring holds the constants");
        let values = evaluator.run_lazily(|input, earlier| {
            let atom = &self.atoms[input];
            value(atom, atom.operand().map(|node| &earlier[node.index()]))
        })?;
        Ok(self.program.outputs[..self.count]
            .iter()
            .map(|node| values[node.index()].clone())
            .collect())
    }
}

/// A point of a ring that holds the constants and the imaginary unit.
pub(crate) struct Valuation<'a, E> {
    pub pi: &'a E,
    pub variable: &'a dyn Fn(usize) -> E,
    /// exp(i·a) for a variable a.
    pub unit: &'a dyn Fn(usize) -> Option<E>,
    pub inverse: &'a dyn Fn(&E) -> Option<E>,
}

impl Formulas {
    /// The values at a point; `None` if an inverse or an exponential is missing.
    pub fn evaluate<R: Ring>(
        &self,
        ring: &R,
        at: &Valuation<R::Element>,
    ) -> Option<Vec<R::Element>> {
        let wave = |wave: Wave, harmonic: &Harmonic| {
            let forward = harmonic.iter().try_fold(ring.one(), |product, &(variable, k)| {
                let power = ring.pow(&(at.unit)(variable)?, k.unsigned_abs());
                Some(ring.mul(&product, &if k < 0 { (at.inverse)(&power)? } else { power }))
            })?;
            let (sum, divisor) = match wave {
                Wave::Exp => return Some(forward),
                Wave::Cos => (ring.add(&forward, &(at.inverse)(&forward)?), Number::from(2)),
                Wave::Sin => {
                    (ring.sub(&forward, &(at.inverse)(&forward)?), Number::from(2) * Number::i())
                }
            };
            Some(ring.mul(&sum, &ring.number(&(Number::from(1) / divisor))?))
        };
        let value = |atom: &Atom, operand: Option<&R::Element>| match (atom, operand) {
            (Atom::Variable(variable), _) => Ok((at.variable)(*variable)),
            (Atom::Wave(kind, harmonic), _) => wave(*kind, harmonic).ok_or(()),
            (_, Some(operand)) => (at.inverse)(operand).ok_or(()),
            _ => Ok(at.pi.clone()),
        };
        self.run(ring, value).ok()
    }
}

/// A [`Builder`] with its atoms, each of which it makes once.
#[derive(Default)]
pub(crate) struct FormulaBuilder {
    pub steps: Builder,
    atoms: RefCell<(Vec<Atom>, FxHashMap<Atom, usize>)>,
}

impl FormulaBuilder {
    pub fn node(&self, atom: Atom) -> Node {
        self.steps.input(self.input(atom))
    }

    fn input(&self, atom: Atom) -> usize {
        let (atoms, known) = &mut *self.atoms.borrow_mut();
        *known.entry(atom).or_insert_with_key(|atom| {
            atoms.push(atom.clone());
            atoms.len() - 1
        })
    }

    pub fn variables(&self, count: usize) -> Vec<Node> {
        (0..count).map(|variable| self.node(Atom::Variable(variable))).collect()
    }

    pub fn atom(&self, input: usize) -> Atom {
        self.atoms.borrow().0[input].clone()
    }

    /// The wave of a combination in any order. A cosine or sine gets a positive first coefficient.
    pub fn wave(&self, wave: Wave, mut harmonic: Harmonic) -> Node {
        harmonic.sort_unstable();
        let Some(&(_, first)) = harmonic.first() else {
            return self.steps.integer((wave != Wave::Sin).into());
        };
        let is_turned = first < 0 && wave != Wave::Exp;
        harmonic.iter_mut().filter(|_| is_turned).for_each(|term| term.1 = -term.1);
        let node = self.node(Atom::Wave(wave, harmonic));
        if is_turned && wave == Wave::Sin { self.steps.neg(&node) } else { node }
    }

    /// An atom of other formulas, with this operand.
    pub fn copy(&self, atom: &Atom, operand: Option<&Node>) -> Node {
        let mut atom = atom.clone();
        atom.operand_mut().into_iter().zip(operand).for_each(|(own, new)| *own = *new);
        self.node(atom)
    }

    pub fn call(&self, formulas: &Formulas) -> Vec<Node> {
        let copy = |atom: &_, operand: Option<&_>| {
            Ok::<_, std::convert::Infallible>(self.copy(atom, operand))
        };
        let Ok(nodes) = formulas.run(&self.steps, copy);
        nodes
    }

    /// The formulas of `outputs`, without the steps that they do not need.
    pub fn formulas(&self, outputs: &[Node]) -> Formulas {
        let mut atoms = self.atoms.borrow().0.clone();
        let composite = match atoms.iter().any(|atom| atom.operand().is_some()) {
            true => self.steps.composite_inputs(outputs, |input| atoms[input].operand()),
            false => Vec::new(),
        };
        let operands = composite.iter().filter_map(|&input| atoms[input].operand());
        let program = self
            .steps
            .program(atoms.len(), &Vec::from_iter(outputs.iter().copied().chain(operands)));
        for (&input, &moved) in composite.iter().zip(&program.outputs[outputs.len()..]) {
            atoms[input].operand_mut().into_iter().for_each(|operand| *operand = moved);
        }
        Formulas { program, count: outputs.len(), atoms }
    }

    /// The derivatives by this many variables, through every inverse and wave.
    pub fn gradient(&self, node: Node, variables: usize) -> Vec<Node> {
        let (own, steps) = (self.formulas(&[node]), &self.steps);
        let inputs = Vec::from_iter((0..own.atoms.len()).map(|input| steps.input(input)));
        let mut partials = steps.gradients(&own.program, &inputs);
        let operands = partials.split_off(1);
        let mut terms = Vec::from_iter(partials[0].iter().map(|partial| vec![*partial]));
        let (mut gradient, zero) = (vec![Vec::new(); variables], steps.zero());
        // An operand reads only earlier atoms, and the operands come in descending order.
        let (mut operands, used) = (operands.iter(), BTreeSet::from_iter(own.inputs()));
        for input in used.into_iter().rev() {
            let adjoint = steps.sum(&terms[input]);
            match &own.atoms[input] {
                Atom::Variable(variable) => gradient[*variable].push(adjoint),
                Atom::Inverse(_) => {
                    let scale = steps.neg(&steps.mul(&adjoint, &steps.pow(&inputs[input], 2)));
                    let partials = terms.iter_mut().zip(operands.next().into_iter().flatten());
                    for (terms, partial) in partials.filter(|(_, partial)| **partial != zero) {
                        terms.push(steps.mul(&scale, partial));
                    }
                }
                Atom::Wave(wave, harmonic) => {
                    let (next, factor) = match wave {
                        Wave::Cos => (Wave::Sin, Number::from(-1)),
                        Wave::Sin => (Wave::Cos, Number::from(1)),
                        Wave::Exp => (Wave::Exp, Number::i()),
                    };
                    let slope = steps.mul(&adjoint, &self.wave(next, harmonic.clone()));
                    for &(variable, k) in harmonic {
                        let factor = steps.constant(&(&factor * &k.into()));
                        gradient[variable].push(steps.mul(&factor, &slope));
                    }
                }
                _ => {}
            }
        }
        gradient.iter().map(|terms| steps.sum(terms)).collect()
    }
}
