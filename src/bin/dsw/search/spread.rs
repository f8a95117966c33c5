//! Spreads many end points over threads, and puts their results back in order.
//!
//! The library answers source by source or, in the mirrored cases, target by target. So a *share*,
//! which is a run of those end points, has a run of the whole answer.

use std::sync::Mutex;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

use dsw::Walks;

use super::{NO_MATCH, Search};
use crate::messages::Failure;

/// A thread waits when it has this many results of one share that have not been taken.
const RESULTS_AHEAD: usize = 256;

/// Shares grow or shrink until each takes about this long.
const SHARE_TIME: Duration = Duration::from_millis(10);

const MOST_THREADS: usize = 256;

/// Takes a share's results. It fails once no more are wanted.
pub type Results<'a, T> = &'a mut dyn FnMut(T) -> Result<(), Failure>;

enum Message<T> {
    Result(T),
    /// How many end points the share had, and whether any walk matched.
    Done(usize, bool),
    Failed(Failure),
}

/// The end points that no thread has taken, and the line in which each share's results wait.
struct Queue<'a, T> {
    rest: &'a [u64],
    line: SyncSender<Receiver<Message<T>>>,
}

impl Search {
    /// Runs `work` on each share's walks, and hands its results to `take` in the order of the answer.
    pub fn in_shares<T: Send>(
        &self,
        work: impl Fn(&mut Walks, Results<T>) -> Result<(), Failure> + Sync,
        take: Results<T>,
    ) -> Result<(), Failure> {
        let is_mirrored = match self.ends.each_ref().map(Vec::len) {
            [0, targets] => targets > 0,
            [sources, targets] => sources > 1 && targets == 1,
        };
        let side = usize::from(is_mirrored);
        // One thread needs shares only to fill the bar.
        if (self.threads == 1 && !self.bar.is_visible()) || self.ends[side].len() == 1 {
            return work(&mut self.walks()?, take);
        }
        let every: Vec<u64> =
            if self.ends[side].is_empty() { self.graph.vertices().collect() } else { Vec::new() };
        let points = if every.is_empty() { &self.ends[side] } else { &every };
        let threads = self.threads.min(points.len()).min(MOST_THREADS);
        self.bar.set_total(points.len(), ["sources", "targets"][side]);

        let (line, shares) = sync_channel(2 * threads);
        let queue = Mutex::new(Some(Queue { rest: points, line }).filter(|_| !points.is_empty()));
        thread::scope(|scope| {
            let spawn =
                |_| thread::Builder::new().spawn_scoped(scope, || self.work_on(&queue, side, &work)).ok();
            let outcome = match (0..threads).map_while(spawn).count() {
                0 => return work(&mut self.walks()?, take),
                _ => self.collect(shares, take),
            };
            self.stop.fire();
            outcome
        })
    }

    fn work_on<T>(
        &self,
        queue: &Mutex<Option<Queue<T>>>,
        side: usize,
        work: impl Fn(&mut Walks, Results<T>) -> Result<(), Failure>,
    ) {
        let mut size = 1;
        while let Some((share, sender)) = next_share(queue, size) {
            let (mut ends, started) = ([&self.ends[0][..], &self.ends[1]], Instant::now());
            ends[side] = share;
            let outcome = self.walks_between(ends).and_then(|mut walks| {
                let has_walks = walks.pair().is_some();
                work(&mut walks, &mut |result| {
                    sender.send(Message::Result(result)).or(Err(Failure::OutputClosed))
                })?;
                Ok(Message::Done(share.len(), has_walks))
            });
            if sender.send(outcome.unwrap_or_else(Message::Failed)).is_err() {
                return;
            }
            size = if started.elapsed() < SHARE_TIME { 2 * share.len() } else { share.len().div_ceil(2) };
        }
    }

    fn collect<T>(&self, shares: Receiver<Receiver<Message<T>>>, take: Results<T>) -> Result<(), Failure> {
        let mut has_walks = false;
        for message in shares.into_iter().flatten() {
            match message {
                Message::Result(result) => take(result)?,
                Message::Done(points, found) => {
                    self.bar.add_done(points);
                    has_walks |= found;
                }
                Message::Failed(failure) => return Err(failure),
            }
        }
        if !has_walks {
            self.note(NO_MATCH);
        }
        Ok(())
    }
}

/// Takes up to `size` end points, and a place in the line for their results.
fn next_share<'a, T>(
    queue: &Mutex<Option<Queue<'a, T>>>,
    size: usize,
) -> Option<(&'a [u64], SyncSender<Message<T>>)> {
    let mut guard = queue.lock().ok()?;
    let Queue { rest, line } = guard.take()?;
    let (share, rest) = rest.split_at(size.min(rest.len()));
    let (sender, receiver) = sync_channel(RESULTS_AHEAD);
    line.send(receiver).ok()?;
    // With the last share the line is dropped, which ends it.
    *guard = (!rest.is_empty()).then_some(Queue { rest, line });
    Some((share, sender))
}
