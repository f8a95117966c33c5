//! Answers many pairs or sources on several threads, in the order that one thread would.
//!
//! The tasks are cut into parts, and dealt round. Each worker sends its batches down a short queue
//! of its own, and the reader goes round the queues part by part. So memory stays bounded.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::thread::{self, Thread};
use std::time::Instant;

use dsw::{Error, Item};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::request::{End, Request, Scope, Shape};
use crate::rows::{Filler, Rows};
use crate::watch::PERIOD;

/// How many batches a worker may be ahead of the reader.
const QUEUE: usize = 32;

/// A batch, or `None` at the end of a part.
type Message = Result<Option<Arc<Rows>>, Error>;

#[derive(Default)]
struct Control {
    /// Set after Ctrl-C, until the answer is read again.
    paused: AtomicBool,
    dropped: AtomicBool,
    work: AtomicU64,
}

impl Control {
    fn wait(&self) -> Result<(), Error> {
        while self.paused.load(Relaxed) && !self.dropped.load(Relaxed) {
            thread::park();
        }
        if self.dropped.load(Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }
}

pub struct Workers {
    request: Arc<Request>,
    control: Arc<Control>,
    workers: Vec<(Thread, Receiver<Message>)>,
    /// The parts that are still to be read.
    parts: Range<usize>,
    failure: Option<Error>,
}

/// How many tasks go in a part: enough to share work, and few enough for their rows to fit a queue.
fn part_size(request: &Request) -> usize {
    let most = match &request.scope {
        Scope::Pairs(..) => 1024,
        Scope::Between(End::All, _) | Scope::Between(_, End::All) => {
            let vertices = request.store.db.count(Item::Vertex).unwrap_or(1).max(1);
            ((1 << 21) / vertices).clamp(1, 64) as usize
        }
        Scope::Between(..) => 64,
    };
    (request.scope.origins().len() / request.threads.saturating_mul(4)).clamp(1, most)
}

impl Workers {
    pub fn start(request: &Arc<Request>, shape: Shape) -> PyResult<Self> {
        let (tasks, size) = (request.scope.origins().len(), part_size(request));
        let parts = 0..tasks.div_ceil(size);
        let threads = request.threads.min(parts.len());
        let deadline = request.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let mut all =
            Self { request: request.clone(), control: Arc::default(), workers: vec![], parts, failure: None };
        for first in 0..threads {
            let (queue, receiver) = sync_channel(QUEUE);
            let worker =
                Worker { request: request.clone(), control: all.control.clone(), shape, deadline, queue };
            let own =
                (first * size..tasks).step_by(threads * size).map(move |task| task..tasks.min(task + size));
            let thread = thread::Builder::new().name("dsw".to_owned()).spawn(move || worker.run(own))?;
            all.workers.push((thread.thread().clone(), receiver));
        }
        Ok(all)
    }

    /// A worker's error ends the answer: every later call gives it again.
    pub fn next(&mut self) -> PyResult<Option<Arc<Rows>>> {
        if self.control.paused.swap(false, Relaxed) {
            self.wake();
        }
        while !self.parts.is_empty() {
            if let Some(error) = &self.failure {
                return Err(self.request.store.exception(error.clone()));
            }
            self.request.watch.tick(self.control.work.load(Relaxed)).inspect_err(|_| self.pause())?;
            match self.workers[self.parts.start % self.workers.len()].1.recv_timeout(PERIOD / 3) {
                Ok(Ok(Some(rows))) => return Ok(Some(rows)),
                Ok(Ok(None)) => self.parts.start += 1,
                Ok(Err(error)) => {
                    self.failure = Some(error);
                    self.pause();
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("a thread of dsw met an internal error"));
                }
            }
        }
        Ok(None)
    }

    pub fn pause(&self) {
        self.control.paused.store(true, Relaxed);
    }

    fn wake(&self) {
        self.workers.iter().for_each(|(thread, _)| thread.unpark());
    }
}

/// The workers are not joined, as one may be waiting for the GIL that this thread holds.
impl Drop for Workers {
    fn drop(&mut self) {
        self.control.dropped.store(true, Relaxed);
        self.wake();
    }
}

struct Worker {
    request: Arc<Request>,
    control: Arc<Control>,
    shape: Shape,
    deadline: Option<Instant>,
    queue: SyncSender<Message>,
}

impl Worker {
    fn run(self, mut parts: impl Iterator<Item = Range<usize>>) {
        let mut filler = Filler::default();
        if let Err(error) = parts.try_for_each(|tasks| self.answer(tasks, &mut filler)) {
            // The reader may have gone, and then nobody needs to know.
            let _ = self.queue.send(Err(error));
        }
    }

    fn answer(&self, tasks: Range<usize>, filler: &mut Filler) -> Result<(), Error> {
        let (control, counted) = (self.control.clone(), AtomicU64::new(0));
        let mut options = self.request.options.clone().progress(move |work| {
            control.work.fetch_add(work.saturating_sub(counted.swap(work, Relaxed)), Relaxed);
            control.wait()
        });
        if let Some(deadline) = self.deadline {
            options = options.timeout(deadline.saturating_duration_since(Instant::now()));
        }
        if self.shape == Shape::Distances {
            options = options.walks_per_pair(0);
        }
        let first_place = self.request.has_pair_list().then_some(tasks.start as u64);
        let mut walks = self.request.open_tasks(Some(tasks), &options)?;
        loop {
            self.control.wait()?;
            let batch = filler.next(&mut walks, self.shape, first_place)?;
            let ended = batch.is_none();
            self.queue.send(Ok(batch)).map_err(|_| Error::Cancelled)?;
            if ended {
                return Ok(());
            }
        }
    }
}
