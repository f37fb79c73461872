//! Parallel loops. They share one instance of rayon's machinery, which is slow to compile.

use std::convert::Infallible;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

/// The results in the order of the items.
pub(crate) fn par_map<I: Send, T: Send>(
    items: impl IntoIterator<Item = I>,
    work: impl Fn(I) -> T + Sync,
) -> Vec<T> {
    let Ok(results) = try_par_map(items, |item| Ok::<T, Infallible>(work(item)));
    results
}

/// Like [`par_map`]. The failure is that of the first item that fails, on any number of threads.
pub(crate) fn try_par_map<I: Send, T: Send, E: Send>(
    items: impl IntoIterator<Item = I>,
    work: impl Fn(I) -> Result<T, E> + Sync,
) -> Result<Vec<T>, E> {
    let slots = Vec::from_iter(items.into_iter().map(|item| Mutex::new((Some(item), None))));
    until_failure(slots.len(), &|index| {
        let (item, result) = &mut *slots[index].lock().expect("each slot is locked once");
        *result = item.take().map(&work);
        matches!(result, Some(Ok(_)))
    });
    slots.into_iter().map_while(|slot| slot.into_inner().ok()?.1).collect()
}

/// Runs every index up to the first at which `work` gives `false`, and perhaps some later ones.
fn until_failure(count: usize, work: &(dyn Fn(usize) -> bool + Sync)) {
    let failed = AtomicUsize::new(count);
    (0..count).into_par_iter().with_max_len(count / 1024 + 1).for_each(|index| {
        if index < failed.load(Ordering::Relaxed) && !work(index) {
            failed.fetch_min(index, Ordering::Relaxed);
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_their_order_and_the_first_failure_wins() {
        assert!(par_map(0..5000, |k| 2 * k).into_iter().eq((0..10_000).step_by(2)));
        // A second thread starts at 2500, and so fails before the first one does.
        let outcome = try_par_map(0..5000, |k| if k < 2499 { Ok(k) } else { Err(k) });
        assert_eq!(outcome, Err(2499));
    }
}
