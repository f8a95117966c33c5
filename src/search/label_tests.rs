//! Evaluates the query's tests on one edge or vertex, calling predicates only where they matter.

use crate::error::Result;
use crate::plan::{Labels, Subject};
use crate::query::{ANY_LABEL, Test, Truth};
use crate::support::{Buf, Meter, Poller, try_clone};

/// A formula is evaluated again after each predicate, since one may settle it. After this many, the
/// rest are all called at once, which keeps the work linear.
const PREDICATES_IN_TURN: usize = 8;

/// The ids of an edge and of the vertices before and after it in the walk. A vertex is given last.
pub(super) type Ids = (u64, u64, u64);

pub(super) struct LabelTests {
    subject: Subject,
    /// By the query's label: what is known of the edge or vertex in hand.
    truths: Buf<Truth>,
    /// The labels whose truth has been learnt, and must be reset for the next one.
    learnt: Buf<u32>,
    has_labels: bool,
    stack: Buf<Truth>,
}

try_clone!(LabelTests { subject, truths, learnt, has_labels, stack });

impl LabelTests {
    pub fn new(meter: &Meter, subject: Subject) -> Self {
        Self {
            subject,
            truths: Buf::new(meter),
            learnt: Buf::new(meter),
            has_labels: false,
            stack: Buf::new(meter),
        }
    }

    /// Gets ready for another query.
    pub fn clear(&mut self) {
        self.truths.clear();
        self.learnt.clear();
    }

    /// Takes in hand an edge or vertex that carries the store's labels `carried`.
    pub fn take(&mut self, carried: &[u32], labels: &Labels, poller: &mut Poller) -> Result<()> {
        if self.truths.is_empty() {
            self.truths.lengthen(labels.nfa.labels().len(), Truth::Known(false))?;
            labels.with_predicates(self.subject).try_for_each(|label| self.learnt.push(label))?;
        }
        while let Some(label) = self.learnt.pop() {
            self.truths[label as usize] = labels.bare_truth(self.subject, label);
        }
        self.has_labels = !carried.is_empty();
        for &stored in carried {
            poller.spend(1)?;
            for &label in labels.own_numbers(stored) {
                if self.truths[label as usize] == Truth::Known(false) {
                    self.learn(label, true)?;
                }
            }
        }
        Ok(())
    }

    /// The query's labels that it carries. Valid until a predicate has been called.
    pub fn carried(&self) -> &[u32] {
        &self.learnt
    }

    fn learn(&mut self, label: u32, holds: bool) -> Result<()> {
        self.truths[label as usize] = Truth::Known(holds);
        self.learnt.push(label)
    }

    /// Without `ids` no predicate is called, so the result may be open.
    pub fn evaluate(
        &mut self,
        test: Test,
        ids: Option<Ids>,
        labels: &Labels,
        poller: &mut Poller,
    ) -> Result<Truth> {
        let (tests, mut turns) = (labels.nfa.tests(), 0);
        loop {
            poller.spend(tests.size(test))?;
            let truth_of = |label| {
                if label == ANY_LABEL { Truth::Known(self.has_labels) } else { self.truths[label as usize] }
            };
            let truth = tests.evaluate(test, truth_of, &mut self.stack)?;
            let (Truth::Awaits(label), Some(ids)) = (truth, ids) else { return Ok(truth) };
            self.ask(label, ids, labels, poller)?;
            turns += 1;
            if turns == PREDICATES_IN_TURN {
                tests.labels_in_formula(test).try_for_each(|label| self.ask(label, ids, labels, poller))?;
            }
        }
    }

    fn ask(&mut self, label: u32, (edge, from, to): Ids, labels: &Labels, poller: &mut Poller) -> Result<()> {
        if let Truth::Known(_) = self.truths[label as usize] {
            return Ok(());
        }
        poller.spend(Poller::CALLBACK)?;
        let test = labels.predicate(self.subject, label).expect("only predicates are awaited");
        self.learn(label, test(edge, from, to).map_err(|error| error.blame("predicate"))?)
    }
}
