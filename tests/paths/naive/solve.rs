//! The answer, the slow way: keep every prefix that the path mode allows, always extend the one that
//! could finish lightest, and sort what is accepted.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use super::case::{EndPoints, Mode, Question};
use super::product::{Distances, Product};

/// The oracle gives up on a question after this many prefixes.
pub const MOST_PREFIXES: usize = 6000;
/// Of an endless answer, it finds at least this many walks.
const SAMPLE: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Path {
    pub distance: u128,
    pub edges: Vec<u64>,
    pub vertices: Vec<u64>,
}

/// What comes after the paths that the oracle lists.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rest {
    Nothing,
    /// Group after group, without end.
    Endless,
    /// A group that a cycle of cost zero makes infinite.
    FreeCycle,
}

#[derive(Clone, Debug)]
pub struct PairAnswer {
    pub source: u64,
    pub target: u64,
    /// In a list of pairs.
    pub place: Option<u64>,
    pub distance: u128,
    /// In order: the whole of each group that is read. With a limit of 0, the first group.
    pub paths: Vec<Path>,
    /// How many of them the limit lets through.
    pub kept: usize,
    pub rest: Rest,
}

/// The oracle has passed [`MOST_PREFIXES`].
#[derive(Debug)]
pub struct GaveUp;

struct Prefix {
    path: Path,
    vertex: usize,
    states: BTreeSet<usize>,
    parent: Option<usize>,
}

fn allows(mode: Mode, path: &Path, edge: u64, to: u64) -> bool {
    let (first, others) = path.vertices.split_first().unwrap();
    match mode {
        Mode::Walk => true,
        Mode::Trail => !path.edges.contains(&edge),
        Mode::Acyclic => !path.vertices.contains(&to),
        Mode::Simple => !others.contains(&to) && !others.contains(first),
    }
}

/// The weight of each cycle that has brought the prefix back to the same vertex and states.
fn cycles(prefixes: &[Prefix], last: &Prefix) -> Vec<u128> {
    let ancestors =
        std::iter::successors(last.parent, |&index| prefixes[index].parent).map(|it| &prefixes[it]);
    let alike = ancestors.filter(|it| it.vertex == last.vertex && it.states == last.states);
    alike.map(|it| last.path.distance - it.path.distance).collect()
}

pub struct Solver<'a> {
    product: &'a Product,
    question: &'a Question,
    /// By target.
    remaining: BTreeMap<u64, Distances>,
    room: usize,
}

impl<'a> Solver<'a> {
    pub fn new(product: &'a Product, question: &'a Question) -> Self {
        Self { product, question, remaining: BTreeMap::new(), room: MOST_PREFIXES }
    }

    /// Every pair that has a path, in order.
    pub fn answer(mut self) -> Result<Vec<PairAnswer>, GaveUp> {
        let (mut pairs, ends) = (Vec::new(), &self.question.ends);
        match ends {
            EndPoints::List(list) => {
                for (&(source, target), place) in list.iter().zip(0..) {
                    pairs.extend(
                        self.pair(source, target)?.map(|pair| PairAnswer { place: Some(place), ..pair }),
                    );
                }
            }
            EndPoints::Sets(sources, targets) => {
                let all = &self.product.ids;
                let [sources, targets] =
                    [sources, targets].map(|it| BTreeSet::from_iter(it.as_ref().unwrap_or(all)));
                for &source in sources {
                    for &&target in &targets {
                        pairs.extend(self.pair(source, target)?);
                    }
                }
                pairs.sort_by_key(|pair| pair_key(ends, (pair.source, pair.target, pair.distance)));
            }
        }
        Ok(pairs)
    }

    pub fn pair(&mut self, source: u64, target: u64) -> Result<Option<PairAnswer>, GaveUp> {
        let (mut paths, rest, next) = self.paths(source, target)?;
        let Some(distance) = paths.first().map(|path| path.distance).or(next) else { return Ok(None) };
        let mirrored = self.question.ends.are_mirrored();
        paths.sort_by_cached_key(|path| match mirrored {
            true => (path.distance, path.edges.clone()),
            false => (path.distance, path.edges.iter().rev().copied().collect()),
        });
        let kept = paths.len().min(self.question.walks_per_pair.map_or(usize::MAX, |limit| limit as usize));
        Ok(Some(PairAnswer { source, target, place: None, distance, paths, kept, rest }))
    }

    /// The groups that are read, what follows them, and the distance of an infinite group.
    fn paths(&mut self, source: u64, target: u64) -> Result<(Vec<Path>, Rest, Option<u128>), GaveUp> {
        let (product, question) = (self.product, self.question);
        let remaining =
            self.remaining.entry(target).or_insert_with(|| product.distances(product.index(target), true));
        let (mut prefixes, mut queue) = (Vec::new(), BinaryHeap::new());
        let vertex = product.index(source);
        let path = Path { distance: 0, edges: Vec::new(), vertices: vec![source] };
        let mut new = vec![Prefix { path, vertex, states: product.start(vertex), parent: None }];
        let (mut paths, mut groups, mut is_endless) = (Vec::<Path>::new(), BTreeSet::new(), false);
        loop {
            for prefix in new.drain(..) {
                if let Some(left) = remaining.least(prefix.vertex, &prefix.states) {
                    self.room = self.room.checked_sub(1).ok_or(GaveUp)?;
                    queue.push((Reverse(prefix.path.distance + left), prefixes.len()));
                    prefixes.push(prefix);
                }
            }
            let Some((Reverse(lightest), index)) = queue.pop() else {
                return Ok((paths, Rest::Nothing, None));
            };
            if groups.last().is_some_and(|&last| last < lightest) {
                let reaches =
                    |limit: Option<u64>, count: usize| limit.is_some_and(|limit| count as u64 >= limit);
                if reaches(question.groups, groups.len()) || reaches(question.walks_per_pair, paths.len()) {
                    return Ok((paths, Rest::Nothing, None));
                }
                if is_endless
                    && paths.len() >= SAMPLE
                    && question.groups.or(question.walks_per_pair).is_none()
                {
                    return Ok((paths, Rest::Endless, None));
                }
            }
            let prefix @ Prefix { path, .. } = &prefixes[index];
            if question.mode == Mode::Walk && question.max_length.is_none() {
                let cycles = cycles(&prefixes, prefix);
                is_endless |= !cycles.is_empty();
                if cycles.contains(&0) {
                    paths.retain(|path| path.distance < lightest);
                    return Ok((paths, Rest::FreeCycle, Some(lightest)));
                }
            }
            if product.ids[prefix.vertex] == target && product.accepts(&prefix.states) {
                groups.insert(path.distance);
                paths.push(path.clone());
            }
            let may_grow = question.max_length.is_none_or(|most| (path.edges.len() as u64) < most);
            for step in product.steps_from(prefix.vertex).map(|step| &product.steps[step]) {
                if may_grow && allows(question.mode, path, step.edge, product.ids[step.to]) {
                    let path = Path {
                        distance: path.distance + step.weight,
                        edges: [&path.edges[..], &[step.edge]].concat(),
                        vertices: [&path.vertices[..], &[product.ids[step.to]]].concat(),
                    };
                    let states = product.after(&prefix.states, step);
                    new.push(Prefix { path, vertex: step.to, states, parent: Some(index) });
                }
            }
        }
    }
}

/// Sorts the source, target and distance of the pairs of two sets.
pub fn pair_key(ends: &EndPoints, (source, target, distance): (u64, u64, u128)) -> (u64, u128, u64) {
    if ends.are_mirrored() { (target, distance, source) } else { (source, distance, target) }
}
