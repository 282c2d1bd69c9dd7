//! Work done in parallel, and taken in the order of the list.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Barrier, Mutex, mpsc};

/// Calls `work` for each item on the threads of the global pool, and `take` for each result on this one.
///
/// A thread has one item in hand at a time. With `par_iter` it would begin further items whenever it
/// waits inside one, and hold them all in memory. At most `ahead` items are begun and not yet taken.
pub(crate) fn for_each<Item: Sync, Done: Send>(
    items: &[Item],
    ahead: usize,
    work: impl Fn(&Item) -> Done + Sync,
    mut take: impl FnMut(&Item, Done) -> ControlFlow<()>,
) {
    let (offer, offered) = mpsc::channel::<usize>();
    let offered = Mutex::new(offered);
    let (deliver, delivered) = mpsc::channel();
    let all_started = Barrier::new(rayon::current_num_threads());
    rayon::in_place_scope(|scope| {
        scope.spawn_broadcast(|_, _| {
            // Else a thread could enter this loop from within another's item, and wait for that item.
            all_started.wait();
            let next = || offered.lock().ok()?.recv().ok();
            while let Some(position) = next() {
                let done = panic::catch_unwind(AssertUnwindSafe(|| work(&items[position])));
                if deliver.send((position, done)).is_err() {
                    break;
                }
            }
        });
        // Both are dropped with this closure, which ends the threads' loops.
        let (mut offer, delivered) = (Some(offer), delivered);
        let (mut begun, mut waiting) = (0, BTreeMap::new());
        for (position, item) in items.iter().enumerate() {
            while begun < items.len() && begun - position < ahead.max(1) {
                offer = offer.filter(|offer| offer.send(begun).is_ok());
                begun += 1;
            }
            // Threads without an item then go back to the pool, and help with the last ones.
            offer = offer.filter(|_| begun < items.len());
            let done = loop {
                if let Some(done) = waiting.remove(&position) {
                    break done;
                }
                let Ok((other, done)) = delivered.recv() else { return };
                waiting.insert(other, done);
            };
            if take(item, done.unwrap_or_else(|cause| panic::resume_unwind(cause))).is_break() {
                return;
            }
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use rayon::prelude::*;
    use std::cell::Cell;
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

    #[test]
    fn results_keep_their_order_and_no_thread_holds_two_items() {
        thread_local!(static IS_BUSY: Cell<bool> = const { Cell::new(false) });
        let (items, begun): (Vec<u64>, _) = ((0..200).collect(), AtomicUsize::new(0));
        let last = |item: u64| item % 7 * 3000;
        let work = |&item: &u64| {
            assert!(!IS_BUSY.replace(true));
            begun.fetch_add(1, SeqCst);
            let sum: u64 = (0..=last(item)).into_par_iter().sum();
            IS_BUSY.set(false);
            sum
        };
        let mut taken = 0;
        for_each(&items, 5, work, |&item, sum| {
            assert_eq!((item, sum), (taken, last(item) * (last(item) + 1) / 2));
            assert!(begun.load(SeqCst) <= item as usize + 5);
            taken += 1;
            if taken == 150 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        assert_eq!(taken, 150);
    }
}
