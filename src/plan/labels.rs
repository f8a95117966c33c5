//! What each name in a query stands for: one of the store's labels, a predicate, or nothing.

use super::options::{Hook, Options, Subject};
use crate::error::{Error, Result};
use crate::graph::{Backend, Db};
use crate::query::{Nfa, Program, Test, Truth};
use crate::support::{Buf, Meter, Poller, Shared, sort_by_key};

/// Labels are numbered twice: by the query, and by the store.
pub(crate) struct Labels {
    pub nfa: Nfa,
    program: Shared<Program>,
    /// The store's numbers for the query's labels, sorted, and the query's own beside them.
    stored: Buf<u32>,
    own: Buf<u32>,
    /// `own`, sorted.
    known: Buf<u32>,
    /// The store's numbers for the labels that edge tests and vertex tests mention, sorted. Only a
    /// host needs them.
    of_edges: Buf<u32>,
    pub of_vertices: Buf<u32>,
    /// Whether a vertex test mentions a name that is no predicate.
    pub asks_for_vertex_labels: bool,
    /// Sorted by the query's number.
    predicates: Buf<(Subject, u32, Hook<bool>)>,
    /// Whether an edge with none of `stored` might match. Only a host needs it.
    pub all_edges: bool,
}

impl Labels {
    pub fn new(db: &Db, nfa: &Nfa, options: &Options, meter: &Meter) -> Result<Self> {
        let mut labels = Self {
            nfa: nfa.clone(),
            program: nfa.program(options.cheapest).0.clone(),
            stored: Buf::new(meter),
            own: Buf::new(meter),
            known: Buf::new(meter),
            asks_for_vertex_labels: false,
            of_edges: Buf::new(meter),
            of_vertices: Buf::new(meter),
            predicates: Buf::new(meter),
            all_edges: true,
        };
        for (subject, name, hook) in &options.predicates {
            if let Some(label) = nfa.tests().find_label(name) {
                labels.predicates.push((*subject, label, hook.clone()))?;
            }
        }
        labels.predicates.sort_unstable_by_key(|&(subject, label, _)| (subject, label));
        let mut poller = Poller::new(meter);
        labels.find_in(db, &mut poller)?;
        if let Backend::Host(_) = db.0 {
            labels.prepare_requests(&mut poller)?;
        }
        Ok(labels)
    }

    /// Whether [`Self::new`] would give the same again, on the same database.
    #[inline]
    pub fn serve(&self, nfa: &Nfa, options: &Options) -> bool {
        Shared::ptr_eq(&self.program, nfa.program(options.cheapest).0)
            && self.predicates.is_empty()
            && options.predicates.is_empty()
    }

    #[inline]
    pub fn program(&self) -> &Program {
        &self.program
    }

    fn find_in(&mut self, db: &Db, poller: &mut Poller) -> Result<()> {
        let mut bound = Buf::new(poller.meter());
        // A name that stands for a predicate on edges may still be a label of vertices.
        let tests_vertices = self.program().has_guards();
        for (name, label) in self.nfa.labels().zip(0..) {
            poller.spend(db.lookup_work())?;
            if (tests_vertices || self.predicate(Subject::Edge, label).is_none())
                && let Some(stored) = db.find_label(name)?
            {
                bound.push((stored, label))?;
            }
        }
        self.known.extend(bound.iter().map(|&(_, label)| label))?;
        sort_by_key(&mut bound, |&(stored, _)| stored.into(), poller)?;
        self.stored.extend(bound.iter().map(|&(stored, _)| stored))?;
        self.own.extend(bound.iter().map(|&(_, label)| label))
    }

    /// Works out what to ask of a host.
    fn prepare_requests(&mut self, poller: &mut Poller) -> Result<()> {
        let (tests, program) = (self.nfa.tests(), &self.program);
        let (mut stack, mut all_edges) = (Buf::new(poller.meter()), false);
        let refuse_wildcard = |test| match tests.has_wildcard(test) {
            true => Err(Error::unsupported(
                "'%' needs all of an edge's or vertex's labels, and a host's callbacks give only those that the query names",
            )),
            false => Ok(()),
        };
        for test in program.tests() {
            poller.spend(tests.size(test))?;
            refuse_wildcard(test)?;
            all_edges |= tests.evaluate(test, |label| self.bare_truth(Subject::Edge, label), &mut stack)?
                != Truth::Known(false);
        }
        self.all_edges = all_edges;
        if !program.has_guards() {
            return Ok(());
        }
        for test in program.vertex_tests() {
            refuse_wildcard(test)?;
        }
        let (of_edges, _) = self.mentioned(Subject::Edge, program.tests(), poller)?;
        // A host that has no vertex labels must be refused, even if it knows none of the names.
        (self.of_vertices, self.asks_for_vertex_labels) =
            self.mentioned(Subject::Vertex, program.vertex_tests(), poller)?;
        self.of_edges = of_edges;
        Ok(())
    }

    /// The store's numbers for the labels in `tests`, and whether they have any name that is no predicate.
    fn mentioned(
        &self,
        subject: Subject,
        tests: impl Iterator<Item = Test>,
        poller: &mut Poller,
    ) -> Result<(Buf<u32>, bool)> {
        let (mut is_tested, mut numbers) =
            (Buf::filled(poller.meter(), self.nfa.labels().len(), false)?, Buf::new(poller.meter()));
        for test in tests {
            poller.spend(self.nfa.tests().size(test))?;
            self.for_each_label(test, |label| {
                is_tested[label as usize] = self.predicate(subject, label).is_none()
            });
        }
        for (&stored, _) in
            self.stored.iter().zip(self.own.iter()).filter(|(_, own)| is_tested[**own as usize])
        {
            numbers.push(stored)?;
        }
        Ok((numbers, is_tested.contains(&true)))
    }

    /// The labels to ask a host's edges for.
    pub fn of_edges(&self) -> &[u32] {
        if self.program().has_guards() { &self.of_edges } else { &self.stored }
    }

    fn for_each_label(&self, test: Test, mut visit: impl FnMut(u32)) {
        match test.as_label() {
            Some(label) => visit(label),
            None => self.nfa.tests().labels_in_formula(test).for_each(visit),
        }
    }

    /// The query's numbers for the store's label `stored`.
    #[inline]
    pub fn own_numbers(&self, stored: u32) -> &[u32] {
        &self.own[equal_range(&self.stored, &stored)]
    }

    /// What is known of `label` on an edge or vertex that has no labels.
    #[inline]
    pub fn bare_truth(&self, subject: Subject, label: u32) -> Truth {
        match self.predicate(subject, label) {
            Some(_) => Truth::Awaits(label),
            None => Truth::Known(false),
        }
    }

    #[inline]
    pub fn predicate(&self, subject: Subject, label: u32) -> Option<&Hook<bool>> {
        let at = self
            .predicates
            .binary_search_by_key(&(subject, label), |&(subject, label, _)| (subject, label))
            .ok()?;
        Some(&self.predicates[at].2)
    }

    /// The labels that stand for a predicate on `subject`.
    #[inline]
    pub fn with_predicates(&self, subject: Subject) -> impl Iterator<Item = u32> {
        self.predicates.iter().filter(move |bound| bound.0 == subject).map(|bound| bound.1)
    }

    /// Whether it holds none of the host's callbacks, and little memory.
    #[inline]
    pub fn is_worth_keeping(&self) -> bool {
        self.predicates.is_empty() && self.program().blocks.len() == 1
    }

    /// The names that the database lacks and no predicate stands for.
    pub fn unknown(&self) -> impl Iterator<Item = &str> {
        let mut known = self.known.iter().peekable();
        let is_unknown = move |&(_, label): &(&str, u32)| {
            known.next_if_eq(&&label).is_none()
                && [Subject::Edge, Subject::Vertex]
                    .into_iter()
                    .all(|subject| self.predicate(subject, label).is_none())
        };
        self.nfa.labels().zip(0..).filter(is_unknown).map(|(name, _)| name)
    }
}

pub(crate) fn equal_range<T: Ord>(sorted: &[T], wanted: &T) -> std::ops::Range<usize> {
    sorted.partition_point(|item| item < wanted)..sorted.partition_point(|item| item <= wanted)
}
