//! Classes of indices that grow by joining.

/// A partition of the numbers below a size.
#[derive(Clone)]
pub(crate) struct DisjointSets {
    parents: Vec<usize>,
}

impl DisjointSets {
    /// Each number by itself.
    pub fn new(size: usize) -> Self {
        Self { parents: (0..size).collect() }
    }

    /// The least member of a class.
    pub fn least(&mut self, mut member: usize) -> usize {
        while self.parents[member] != member {
            self.parents[member] = self.parents[self.parents[member]];
            member = self.parents[member];
        }
        member
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.least(a), self.least(b));
        self.parents[a.max(b)] = a.min(b);
    }

    /// In ascending order, as are their members.
    pub fn classes(&mut self) -> Vec<Vec<usize>> {
        let mut classes = vec![Vec::new(); self.parents.len()];
        (0..classes.len()).for_each(|member| classes[self.least(member)].push(member));
        classes.retain(|class| !class.is_empty());
        classes
    }
}
