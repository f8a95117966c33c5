//! More jobs to throw faults at: path modes, selectors, vertex tests, lists of pairs and bindings.

use std::ffi::{CStr, c_void};
use std::slice::{from_raw_parts, from_raw_parts_mut};

use super::api::*;
use super::graph::{Columns, Graph, LABELS, SMALL, SOURCE, TARGET, WIDE};
use super::heap::unwatched;
use super::host::{self, DESTROY, ON_CALLBACK, new_context};
use super::readers::Reader;
use super::scenario::{Ends, Inputs, Scenario};
use super::session::{Outcome, Owned, Place, ROOM, Session};
use super::setup::{Query, Settings, Store};
use super::sweep::{Fault, without_leaks};

const ANY_ORDER: i32 = 1;

#[derive(Clone, Copy, Debug)]
pub struct Job {
    /// Its query is a GQL pattern, whose prefix gives the mode and the selector.
    pub scenario: Scenario,
    pub extra: Extra,
    /// Whether it reads each path's bindings, in place of the scenario's reader.
    pub reads_bindings: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Extra {
    None,
    AnyOrder,
    /// The sources and the targets are a list of pairs.
    List,
}

type Search = (&'static CStr, [Ends; 2], Settings, Extra);

const PAIR: [Ends; 2] = [Some(&[SOURCE]), Some(&[TARGET])];
const ONE_TO_ALL: [Ends; 2] = [Some(&[SOURCE]), None];
const LIST: [Ends; 2] = [Some(&[SOURCE, 3, SOURCE, 7, SOURCE]), Some(&[TARGET, TARGET, 4, 2, TARGET])];

/// The jobs on the small graph.
pub fn small() -> Vec<Job> {
    let plain = Settings::default();
    let (asking, short) = (Settings { callbacks: true, ..plain }, Settings { max_length: Some(3), ..plain });
    let searches = [
        (c"ALL SHORTEST TRAIL -[:a|b]->+", PAIR, plain, Extra::None),
        (c"ALL ACYCLIC -[:a]->*-[:b]->+", PAIR, plain, Extra::None),
        (c"SHORTEST 2 GROUPS -[:b]->+", PAIR, plain, Extra::None),
        (c"CHEAPEST 7 TRAIL -[:a|even]->+(:!c|odd)", PAIR, asking, Extra::None),
        (c"ALL CHEAPEST -[:a|b]->+", ONE_TO_ALL, short, Extra::None),
        (c"SHORTEST 2 SIMPLE (->->)+", [None, Some(&[TARGET])], plain, Extra::None),
        (c"ALL TRAIL (:a)-[:b]-{1,3}(:b|c)", ONE_TO_ALL, plain, Extra::AnyOrder),
        (c"ALL SHORTEST (:a)-[:a|b]->+(:b)->*", ONE_TO_ALL, plain, Extra::AnyOrder),
        (c"ALL SHORTEST -[:a|b]->+", LIST, plain, Extra::List),
        (c"CHEAPEST 3 ACYCLIC -[:a]->*-[:b]->+", LIST, plain, Extra::List),
    ];
    let mut jobs = combine(&SMALL, &[Store::Compact, Store::Host], &Reader::ALL, &searches);
    jobs.extend(combine(&SMALL, &[Store::OneWayHost], &[Reader::Next], &searches[..5]));
    jobs
}

/// The jobs that take long enough for a report of progress.
pub fn large() -> Vec<Job> {
    let plain = Settings::default();
    let searches = [
        (c"CHEAPEST 40 ACYCLIC -[:a|b]->+", PAIR, plain, Extra::None),
        (c"TRAIL -[:a]->(:a|b)-[:c]->", ONE_TO_ALL, plain, Extra::AnyOrder),
        (
            c"ANY SHORTEST TRAIL -[:a]->-[:c]->",
            [Some(&[SOURCE, 7]), Some(&[TARGET, TARGET])],
            plain,
            Extra::List,
        ),
    ];
    combine(&WIDE, &[Store::Compact, Store::Host], &[Reader::Next, Reader::Batch, Reader::Totals], &searches)
}

/// The first reader runs on every store. The others, and the bindings, take turns.
fn combine(graph: &'static Graph, stores: &[Store], readers: &[Reader], searches: &[Search]) -> Vec<Job> {
    let mut jobs = Vec::new();
    for (turn, &(pattern, ends, settings, extra)) in searches.iter().enumerate() {
        let job = |store, reader, is_repeat| {
            let scenario =
                Scenario { graph, store, query: Query::Parsed(pattern), ends, settings, reader, is_repeat };
            Job { scenario, extra, reads_bindings: false }
        };
        jobs.extend(stores.iter().map(|&store| job(store, readers[0], false)));
        jobs.push(Job { reads_bindings: true, ..job(stores[turn % stores.len()], Reader::Next, true) });
        let needs_order = |reader: &&Reader| matches!(reader, Reader::Pairs | Reader::Resume);
        let others = readers[1..].iter().filter(|reader| extra != Extra::AnyOrder || !needs_order(reader));
        jobs.extend(
            others.zip(stores.iter().cycle().skip(turn)).map(|(&reader, &store)| job(store, reader, true)),
        );
    }
    jobs
}

/// Vertex 1 carries `a`, vertex 2 `b`, vertex 3 `c`, and so on round.
fn label_of(vertex: u64) -> u32 {
    ((vertex - 1) % 3) as u32
}

unsafe extern "C" fn vertex_labels(
    _context: *mut c_void,
    vertices: *const u64,
    vertex_count: usize,
    labels: *const u32,
    label_count: usize,
    carries: *mut u8,
) -> i32 {
    let (vertices, labels) =
        unsafe { (from_raw_parts(vertices, vertex_count), from_raw_parts(labels, label_count)) };
    for (index, cell) in
        unsafe { from_raw_parts_mut(carries, vertex_count * label_count) }.iter_mut().enumerate()
    {
        *cell = (label_of(vertices[index / label_count]) == labels[index % label_count]).into();
    }
    unwatched(ON_CALLBACK.get())
}

impl Session {
    fn labelled_db(&mut self, graph: &'static Graph, store: Store) -> Outcome<Owned> {
        if store != Store::Compact {
            let owner = self.host_builder(store)?;
            self.call(|error| unsafe {
                dsw_host_builder_set_vertex_labels(owner.handle, vertex_labels as _, error)
            })?;
            return self.make(dsw_db_free, |db, error| unsafe {
                dsw_host_builder_finish(owner.handle, new_context(graph), DESTROY, db, error)
            });
        }
        let owner = self.construct(dsw_db_builder_free, || unsafe { dsw_db_builder_new() })?;
        let (builder, columns) = (owner.handle, Columns::from_iter(&graph.edges));
        for name in LABELS {
            self.call(|error| unsafe { dsw_db_builder_label(builder, name.as_ptr(), &mut 0, error) })?;
        }
        self.call(|error| unsafe { columns.add(dsw_db_builder_add_edges, builder, error) })?;
        for vertex in graph.vertices() {
            self.call(|error| unsafe {
                dsw_db_builder_add_vertex_labels(builder, vertex, &label_of(vertex), 1, error)
            })?;
        }
        self.make(dsw_db_free, |db, error| unsafe { dsw_db_builder_finish(builder, db, error) })
    }

    fn read_bindings(&mut self, walks: &Owned, has_places: bool) -> Outcome {
        let (mut edges, mut steps, mut directions, mut length) = ([0; ROOM], [0; ROOM], [0; ROOM], 0);
        while self.read(walks, |walks, error| unsafe {
            dsw_enum_next(walks, edges.as_mut_ptr(), ROOM, &mut length, error)
        })? {
            self.transcript.extend(edges[..length].iter().copied().chain(Place::of(walks).pair));
            while self.read(walks, |walks, error| unsafe {
                dsw_enum_next_binding(
                    walks,
                    steps.as_mut_ptr(),
                    directions.as_mut_ptr(),
                    ROOM,
                    &mut length,
                    error,
                )
            })? {
                self.transcript
                    .extend((0..length).flat_map(|edge| [steps[edge].into(), directions[edge] as u64]));
            }
            if has_places {
                let mut place = 0;
                self.read(walks, |walks, error| unsafe {
                    dsw_enum_places(walks, &mut place, 1, &mut 0, error)
                })?;
                self.transcript.push(place);
            }
        }
        Ok(())
    }
}

impl Job {
    pub fn build(&self, session: &mut Session) -> Outcome<Inputs> {
        let Scenario { graph, store, query: Query::Parsed(pattern), settings, .. } = self.scenario else {
            unreachable!("a job has a pattern")
        };
        let (db, [options, token]) = (session.labelled_db(graph, store)?, session.options(graph, settings)?);
        let handle = options.handle;
        let nfa = session.make(dsw_nfa_free, |nfa, error| unsafe {
            dsw_nfa_parse_gql(pattern.as_ptr(), handle, nfa, error)
        })?;
        if self.extra == Extra::AnyOrder {
            session.call(|error| unsafe { dsw_options_set_order(handle, ANY_ORDER, error) })?;
        }
        if settings.callbacks {
            let (name, test) = (c"odd".as_ptr(), host::keep_vertex as _);
            session.call(|error| unsafe {
                dsw_options_set_vertex_predicate(handle, name, test, new_context(graph), DESTROY, error)
            })?;
        }
        Ok(Inputs { db, nfa, options, token })
    }

    pub fn inputs(&self) -> Inputs {
        self.build(&mut Session::expecting(OK)).unwrap()
    }

    pub fn search(&self, session: &mut Session, inputs: &Inputs) -> Outcome<Owned> {
        let (Extra::List, [Some(sources), Some(targets)]) = (self.extra, self.scenario.ends) else {
            return self.scenario.search(session, inputs);
        };
        let [db, nfa, options] = [&inputs.db, &inputs.nfa, &inputs.options].map(|owned| owned.handle);
        session.make(dsw_enum_free, |walks, error| unsafe {
            dsw_enum_new_pairs(
                db,
                nfa,
                sources.as_ptr(),
                targets.as_ptr(),
                sources.len(),
                options,
                walks,
                error,
            )
        })
    }

    pub fn read(&self, session: &mut Session, walks: &Owned) -> Outcome {
        match self.scenario.reader {
            _ if self.reads_bindings => session.read_bindings(walks, self.extra == Extra::List),
            reader => session.read_all(walks, reader),
        }
    }

    pub fn run(&self, session: &mut Session, inputs: &Inputs) -> Outcome {
        let walks = self.search(session, inputs)?;
        self.read(session, &walks)
    }

    /// The transcript of a run in which nothing fails.
    pub fn answer(&self) -> Vec<u64> {
        let mut session = Session::expecting(OK);
        self.run(&mut session, &self.inputs()).unwrap();
        assert!(!session.transcript.is_empty(), "{self:?} has no answer to lose");
        std::mem::take(&mut session.transcript)
    }

    /// Strikes at one chance in `stride` of reading and, unless it is a repeat, of making the
    /// enumerator. Returns how many runs had a failed call.
    pub fn sweep(&self, fault: &Fault, stride: usize, prepare: impl Fn(&Inputs)) -> usize {
        let (answer, inputs) = (self.answer(), &self.inputs());
        prepare(inputs);
        self.sweep_part(fault, stride, &answer, |session, arm| {
            if !self.scenario.is_repeat {
                arm();
            }
            let walks = self.search(session, inputs)?;
            if self.scenario.is_repeat {
                arm();
            }
            self.read(session, &walks)
        })
    }

    /// `run` calls its second argument where the fault may start to strike.
    pub fn sweep_part(
        &self,
        fault: &Fault,
        stride: usize,
        answer: &[u64],
        run: impl Fn(&mut Session, &dyn Fn()) -> Outcome,
    ) -> usize {
        let mut failed_runs = 0;
        for passed in (0..).step_by(stride) {
            let (_blame, mut session) = (Blame(self, passed), Session::expecting(fault.status));
            without_leaks(|| run(&mut session, &|| (fault.plan)(passed)))
                .expect("calling again did not help");
            let (struck, failures) = ((fault.has_struck)(), &session.failures);
            assert_eq!(session.transcript, answer);
            let unreported = failures.is_empty() && (fault.may_go_unreported)(&self.scenario);
            assert!(failures.len() == usize::from(struck) || unreported, "{failures:?}");
            assert!(failures.iter().all(|it| it.is_empty() || it.contains(fault.message)), "{failures:?}");
            failed_runs += failures.len();
            if !struck {
                break;
            }
        }
        failed_runs
    }
}

/// Names the run that a failed assertion was in.
struct Blame<'a>(&'a Job, usize);

impl Drop for Blame<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("at fault number {} in {:?}", self.1, self.0);
        }
    }
}

/// Sweeps each of `jobs` at one chance in `stride`.
pub fn sweep(fault: &Fault, stride: usize, jobs: &[Job]) {
    let failed_runs: usize = jobs.iter().map(|job| job.sweep(fault, stride, |_| ())).sum();
    println!("{failed_runs} faults in {} jobs", jobs.len());
    assert!(failed_runs > 0 || jobs.is_empty(), "the fault hardly ever struck");
}
