//! Patterns of equal coordinates: the strata of S_n and B_n.

/// Which coordinates of a factor's block are equal, up to the group.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Pattern {
    /// Larger runs first.
    pub classes: Vec<RunClass>,
    /// How many coordinates are zero.
    pub zeros: usize,
}

/// `count` different values that each fill `size` coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct RunClass {
    pub size: usize,
    pub count: usize,
}

/// The patterns of `length` coordinates in which no two are equal.
pub(super) fn distinct_patterns(length: usize, has_zeros: bool) -> Vec<Pattern> {
    let pattern =
        |zeros| Pattern { classes: vec![RunClass { size: 1, count: length - zeros }], zeros };
    (0..=usize::from(has_zeros)).map(pattern).collect()
}

/// The patterns of `length` coordinates with at most `max_values` values besides zero; `None` if
/// there are more than `limit`.
pub(super) fn patterns(
    length: usize,
    max_values: usize,
    has_zeros: bool,
    limit: usize,
) -> Option<Vec<Pattern>> {
    let zeros = 0..=if has_zeros { length } else { 0 };
    let start = |zeros| (Pattern { classes: Vec::new(), zeros }, length - zeros, max_values);
    let (mut pending, mut complete): (Vec<_>, _) = (zeros.map(start).collect(), Vec::new());
    while let Some((pattern, left, values)) = pending.pop() {
        if left == 0 {
            complete.push(pattern);
            if complete.len() > limit {
                return None;
            }
            continue;
        }
        for size in 1..=pattern.classes.last().map_or(left, |class| left.min(class.size - 1)) {
            for count in 1..=values.min(left / size) {
                let (left, values) = (left - size * count, values - count);
                if left <= values * (size - 1) {
                    let mut pattern = pattern.clone();
                    pattern.classes.push(RunClass { size, count });
                    pending.push((pattern, left, values));
                }
            }
        }
    }
    Some(complete)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_partitions() {
        let count = |length, values, zeros| patterns(length, values, zeros, 1000).map(|p| p.len());
        assert_eq!(count(20, 20, false), Some(627));
        assert_eq!(count(20, 3, false), Some(44));
        assert_eq!(count(3, 3, true), Some(1 + 1 + 2 + 3));
        assert_eq!(count(3, 0, true), Some(1));
        assert_eq!(count(200, 200, false), None);
    }
}
