//! Damages saved graphs, and puts a database that may be damaged through every kind of call.
//! The fuzz targets share it.

use dsw::{Db, Ends, Item, Nfa, Options, Order, PathMode, Result, Walks};
use fastrand::Rng;

pub const SECTIONS: usize = 43;
pub const HEADER_BYTES: usize = 1408;
/// Far more than any of the queries here needs.
const MOST_WORK: u64 = 300_000_000;

/// Where a section's entry is in the header.
pub fn entry_at(section: usize) -> usize {
    32 + 32 * section
}

pub fn read<const N: usize>(file: &[u8], at: usize) -> u64 {
    file[at..at + N].iter().rev().fold(0, |value, &byte| value << 8 | u64::from(byte))
}

/// Makes the header's checksum fit what has been done to it.
pub fn seal(file: &mut [u8]) {
    let checksum = crc32fast::hash(&file[16..HEADER_BYTES]);
    file[12..16].copy_from_slice(&checksum.to_le_bytes());
}

/// A value that is wrong in one of the ways that are most likely to get past a check.
pub fn spoil(value: u64, rng: &mut Rng) -> u64 {
    match rng.u8(..7) {
        0 => value.wrapping_add(1),
        1 => value.wrapping_sub(1),
        2 => value ^ 1 << rng.u32(..64),
        3 | 4 => rng.u64(..12),
        5 => rng.u64(..400),
        _ => {
            *rng.choice(&[u64::MAX, u64::MAX - 1, u32::MAX.into(), 1 << 31, 1 << 32, (1 << 31) - 1]).unwrap()
        }
    }
}

/// Changes one value in a section of `file`, or a field of its entry. `whole` is the file unharmed.
pub fn damage(file: &mut [u8], whole: &[u8], rng: &mut Rng) {
    let entry = entry_at(rng.usize(..SECTIONS));
    let [width, count, start] =
        [read::<4>(whole, entry), read::<8>(whole, entry + 8), read::<8>(whole, entry + 16)];
    let (at, width) = match width * count {
        0 => (entry + 8 * rng.usize(1..4), 8),
        _ if rng.u8(..12) == 0 => (entry + 8, 8),
        _ => ((start + width * rng.u64(..count)) as usize, width as usize),
    };
    let mut bytes = [0; 8];
    bytes[..width].copy_from_slice(&file[at..at + width]);
    file[at..at + width].copy_from_slice(&spoil(u64::from_le_bytes(bytes), rng).to_le_bytes()[..width]);
    seal(file);
}

/// Any call may fail or be wrong, but each must return. Returns how many walks it read.
pub fn survive(db: &Db, rng: &mut Rng) -> usize {
    let vertices = Vec::from_iter(db.vertices().unwrap());
    for &vertex in &vertices {
        _ = db.vertex_labels(vertex).map(|labels| labels.names().count());
        db.name(Item::Vertex, vertex).map(|name| db.find(Item::Vertex, name));
    }
    for edge in db.edges().unwrap() {
        _ = db.edge(edge.id).unwrap().map(|edge| edge.labels.names().count());
        db.name(Item::Edge, edge.id).map(|name| db.find(Item::Edge, name));
    }
    for item in [Item::Vertex, Item::Edge, Item::Label] {
        _ = (db.count(item), db.find(item, "no such name"));
    }
    let mut walks = 0;
    for _ in 0..6 {
        _ = query(db, &vertices, rng, &mut walks);
    }
    walks
}

fn query(db: &Db, vertices: &[u64], rng: &mut Rng, read: &mut usize) -> Result<()> {
    const QUERIES: [&str; 8] = [
        ".*",
        "(.|^.)+",
        "(a|b)+",
        "a*/^b/[!c]*",
        ".{2,5}",
        "(.|^.){1,40}",
        ".+/@Hub/.*/@[!a]",
        "(:%)-[:%]-+()",
    ];
    let text = rng.choice(QUERIES).unwrap();
    let nfa = if text.contains('%') { Nfa::parse_gql(text, None) } else { Nfa::parse(text) };
    let mut options = Options::new().cheapest(rng.bool());
    let is_plain = rng.bool();
    if !is_plain {
        let mode =
            rng.choice([PathMode::Walk, PathMode::Trail, PathMode::Acyclic, PathMode::Simple]).unwrap();
        options = options.path_mode(mode).groups(rng.u64(1..=3));
        // Paths that may not repeat themselves can take exponential time in a whole graph, too.
        if mode != PathMode::Walk || rng.bool() {
            options = options.max_length(3);
        }
    }
    options = match rng.u8(..8) {
        0 => options.order(Order::Any),
        1 => options.order(Order::Any).walks_per_pair(0),
        2 => options.walks_per_pair(rng.u64(..3)),
        3 => options.edge_filter(|edge, _, _| Ok(edge % 5 != 0)).vertex_filter(|vertex| Ok(vertex != 3)),
        _ => options,
    };
    let [sources, targets] = [(); 2].map(|()| {
        let count = rng.choice([1, 1, 3]).unwrap();
        Vec::from_iter((0..count).filter_map(|_| rng.choice(vertices).copied()))
    });
    // A descent for each vertex of a large graph would take seconds.
    let may_ask_all = is_plain || vertices.len() < 1000;
    let [from, to] = [&sources, &targets]
        .map(|ids| if rng.u8(..4) == 0 && may_ask_all { Ends::All } else { Ends::Only(ids) });
    let asked = format!("{text} from {from:?} to {to:?} with {options:?}");
    let options = options.progress(move |work| {
        assert!(work < MOST_WORK, "{asked} does not end");
        Ok(())
    });
    let mut walks = Walks::between(db, &nfa.unwrap(), from, to, &options)?;
    let mut last = None;
    for _ in 0..30 {
        let Some(walk) = walks.iter().next().transpose()? else { break };
        _ = walks.multiplicity();
        (*read, last) = (*read + 1, Some(walk));
    }
    for _ in 0..30 {
        walks.next_pair()?;
    }
    // Totals cover every pair, which in a large graph is too many.
    let ends = [from, to].map(|ends| if let Ends::Only(ids) = ends { ids.len() } else { vertices.len() });
    if is_plain && ends[0] * ends[1] < 2000 {
        _ = walks.count_decimal();
        _ = walks.edge_set();
        _ = walks.seek(rng.u64(..50)).and_then(|()| walks.next_walk());
        last.map(|walk| walks.resume_after(walk.pair.source, walk.pair.target, &walk.edges));
    }
    Ok(())
}
