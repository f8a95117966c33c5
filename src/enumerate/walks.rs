//! The public enumerator: making it, and reading one walk or pair at a time.

use super::enumerator::{CALL_WORK, Phase};
use super::pairs::Pair;
use super::scratch::Scratch;
use crate::answer::read::Multiplicity;
use crate::error::{Error, Result};
use crate::graph::Db;
use crate::plan::{EndPoints, Ends, Given, Options, Plan};
use crate::query::{Binding, Nfa};
use crate::support::{Output, Shared, Stats};

/// Streams every selected matching walk exactly once, pair by pair.
///
/// A pair's walks come by rising distance. Those of one distance are sorted by their last edge's
/// id, then by the id before it, and so on. With the default options, the delay between two is
/// O(λ·|A|) for walks of length λ and an automaton of size |A|, whatever the graph. The enumerator
/// keeps what it needs of the database, the automaton and the options.
///
/// Other path modes, further groups, and cheapest walks under a maximum length are found by a
/// *descent*, unless the optimal walks are already the answer. A descent has no such bound, and
/// counting, seeking, resuming and the edge set then enumerate the paths.
pub struct Walks {
    pub(super) state: Scratch,
    pub(super) plan: Shared<Plan>,
}

/// How a walk differs from the one returned before it: it is that walk's first `prefix` edges,
/// then `changed`, then that walk's last `suffix` edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Delta<'a> {
    /// How many edges are shared at the start.
    pub prefix: usize,
    /// The edges in between.
    pub changed: &'a [u64],
    /// How many edges are shared at the end.
    pub suffix: usize,
}

impl Walks {
    /// Searches from both ends for the walks from `source` to `target`, in O(|D|·|A|) at worst.
    /// That there is none is no error.
    pub fn new(db: &Db, nfa: &Nfa, source: u64, target: u64, options: &Options) -> Result<Self> {
        Self::between(db, nfa, Ends::Only(&[source]), Ends::Only(&[target]), options)
    }

    /// The walks of every pair of a source and a target. It searches only as far as is read.
    ///
    /// Sources come in order of id, and each one's pairs nearest first, then by id. From all
    /// vertices to some, or from several to one, the roles are mirrored: targets come in order of
    /// id, and walks are sorted by their first edge.
    #[inline]
    pub fn between(
        db: &Db,
        nfa: &Nfa,
        sources: Ends<'_>,
        targets: Ends<'_>,
        options: &Options,
    ) -> Result<Self> {
        Self::start(db, nfa, Given::Sets(sources, targets), options)
    }

    /// The walks from `sources[i]` to `targets[i]`, for each `i` in turn: a lateral join. Pairs
    /// that share an end share work, and [`Self::places`] gives each row's `i`.
    ///
    /// ```
    /// use dsw::{DbBuilder, Nfa, Options, PairBatch, Walks};
    ///
    /// let mut builder = DbBuilder::new();
    /// builder.add_edge(1, 10, 20, &[])?;
    /// builder.add_edge(2, 20, 30, &[])?;
    /// let (db, nfa, distances_only) = (builder.finish()?, Nfa::parse(".+")?, Options::new().walks_per_pair(0));
    ///
    /// let mut walks = Walks::pairs(&db, &nfa, &[10, 30, 10], &[30, 10, 20], &distances_only)?;
    /// let mut distances = [0; 3];
    /// assert_eq!(walks.next_pair_batch(&mut PairBatch::new(3).distances(&mut distances))?, 2);
    /// assert_eq!((walks.places()?, &distances[..2]), (&[0, 2][..], &[2, 1][..]));
    /// # Ok::<(), dsw::Error>(())
    /// ```
    pub fn pairs(db: &Db, nfa: &Nfa, sources: &[u64], targets: &[u64], options: &Options) -> Result<Self> {
        Self::start(db, nfa, Given::List(sources, targets), options)
    }

    fn start(db: &Db, nfa: &Nfa, given: Given<'_>, options: &Options) -> Result<Self> {
        let (state, plan) = Scratch::plan(db, nfa, given, options)?;
        let mut walks = Self { state, plan };
        // With many pairs, one that fails must not keep the caller from the others.
        walks.state.start(&walks.plan, matches!(given, Given::Sets(Ends::Only([_]), Ends::Only([_]))))?;
        Ok(walks)
    }

    /// An enumerator at the same place that shares the search, in O(λ·|A|). Each copies what has
    /// been searched when it first moves to another pair, or moves in a descent.
    pub fn try_clone(&self) -> Result<Self> {
        let mut clone = Self { state: Scratch::new(&self.plan.meter)?, plan: self.plan.clone() };
        clone.state.follow(&self.plan, &self.state)?;
        Ok(clone)
    }

    /// The edge ids of the next walk, from source to target. `None` means no more.
    #[inline]
    pub fn next_walk(&mut self) -> Result<Option<&[u64]>> {
        self.next_within(usize::MAX)
    }

    /// Fails, with the walk still next, if it has more than `capacity` edges.
    #[inline(always)]
    pub(crate) fn next_within(&mut self, capacity: usize) -> Result<Option<&[u64]>> {
        let state = &mut *self.state;
        Ok(state.step(&self.plan, capacity, false)?.map(|_| state.walk()))
    }

    /// The next walk, as its difference from the last. The time grows with the part that changed.
    /// The first walk of a pair, or after a jump, shares nothing.
    #[inline]
    pub fn next_delta(&mut self) -> Result<Option<Delta<'_>>> {
        self.next_delta_within(usize::MAX)
    }

    #[inline(always)]
    pub(crate) fn next_delta_within(&mut self, capacity: usize) -> Result<Option<Delta<'_>>> {
        let state = &mut *self.state;
        Ok(state.step(&self.plan, capacity, true)?.map(|shared| {
            let (walk, (suffix, prefix)) = (state.walk(), self.plan.heading.orient(shared, 0));
            Delta { prefix, changed: &walk[prefix..walk.len() - suffix], suffix }
        }))
    }

    /// Moves to the next pair, past any walks left in this one. The first call gives the first
    /// pair, unless a walk has been read. `None` means no more.
    #[inline]
    pub fn next_pair(&mut self) -> Result<Option<Pair>> {
        Ok(self.state.next_pair(&self.plan)?.map(|located| located.pair))
    }

    /// The pair that is being read: before any move the first, and after the end the last.
    /// `None` means that no walk matches.
    #[inline]
    pub fn pair(&self) -> Option<Pair> {
        self.state.position.pair.map(|located| located.pair)
    }

    /// For each row that the last move returned, the place of its pair in the lists that
    /// [`Self::pairs`] was given. A row is a walk or a pair, alone or in a batch.
    pub fn places(&self) -> Result<&[u64]> {
        if !matches!(self.plan.ends, EndPoints::List { .. }) {
            return Err(Error::invalid("only an enumerator over a list of pairs has places", []));
        }
        let position = &self.state.position;
        Ok(match (&position.pair, position.phase) {
            _ if self.state.listed_at == Some(position.taken) => &self.state.places,
            (Some(located), Phase::Entered | Phase::Returned) => std::slice::from_ref(&located.place),
            _ => &[],
        })
    }

    /// The vertices of the walk last returned, from source to target, in O(λ).
    pub fn vertices(&self) -> Result<Vec<u64>> {
        let (count, mut vertices) = (self.state.current_length()? + 1, Vec::new());
        vertices
            .try_reserve_exact(count)
            .map_err(|_| Error::OutOfMemory { bytes: count * size_of::<u64>() })?;
        vertices.resize(count, 0);
        self.write_vertices(&mut Output::new(&mut vertices)).map(|_| vertices)
    }

    /// Returns how many it wrote.
    pub(crate) fn write_vertices(&self, vertices: &mut Output<'_, u64>) -> Result<usize> {
        let count = self.state.current_length()? + 1;
        Error::unless_fits(count, vertices.len())?;
        self.state.write_vertices(vertices, 0);
        Ok(count)
    }

    /// The multiplicity of the walk last returned. Takes O(λ·|A|·log d), for in-degrees up to d;
    /// a large automaton whose ε-moves were kept may take |A| times that. After a descent, it also
    /// reads the outgoing edges of the walk's vertices.
    pub fn multiplicity(&mut self) -> Result<Multiplicity> {
        let state = &mut *self.state;
        state.current_length()?;
        self.plan.poll(CALL_WORK)?;
        if state.position.is_path {
            state.count_runs(&self.plan, false)
        } else {
            state.count_cursor_runs(&self.plan, None, false)
        }
    }

    /// The next way in which the walk last returned matches: for each of its edges, the step of the
    /// query that takes it. There are as many as its multiplicity; `None` means no more. The first
    /// call reads the outgoing edges of the walk's vertices.
    ///
    /// ```
    /// use dsw::{DbBuilder, Direction, Nfa, Options, Walks};
    ///
    /// let mut builder = DbBuilder::new();
    /// let (wrote, cites) = (builder.label("wrote")?, builder.label("cites")?);
    /// builder.add_edge(1, 10, 20, &[wrote])?;
    /// builder.add_edge(2, 30, 20, &[cites])?;
    ///
    /// let mut walks = Walks::new(&builder.finish()?, &Nfa::parse("wrote/(cites|^cites)")?, 10, 30, &Options::new())?;
    /// walks.next_walk()?;
    /// let last = walks.next_binding()?.expect("the walk matches")[1];
    /// assert_eq!((last.step, last.direction), (2, Direction::Backward));
    /// # Ok::<(), dsw::Error>(())
    /// ```
    pub fn next_binding(&mut self) -> Result<Option<&[Binding]>> {
        self.next_binding_within(usize::MAX)
    }

    /// Fails, with the binding still next, if the walk has more than `capacity` edges.
    pub(crate) fn next_binding_within(&mut self, capacity: usize) -> Result<Option<&[Binding]>> {
        Error::unless_fits(self.state.current_length()?, capacity)?;
        self.plan.poll(CALL_WORK)?;
        let bindings = self.state.bindings(&self.plan)?;
        bindings.runs.next(&mut bindings.poller)
    }

    /// The names in the query that the database lacks and no predicate stands for. They match nothing.
    pub fn unknown_labels(&self) -> impl Iterator<Item = &str> {
        self.plan.labels.unknown()
    }

    /// What this enumerator and its clones have used so far.
    pub fn stats(&self) -> Stats {
        self.plan.meter.stats()
    }
}

impl Drop for Walks {
    #[inline]
    fn drop(&mut self) {
        self.state.give_back(&self.plan);
    }
}

impl std::fmt::Debug for Walks {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Walks").field("pair", &self.pair()).finish_non_exhaustive()
    }
}
