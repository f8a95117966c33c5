//! How long the `dsw` command takes to load an edge list, against the csv crate reading its records.
//!
//! `cargo bench --bench load -- [EDGES]`. The goal, at the default ten million edges, is under five
//! times the csv crate's time and under 1 GiB. It also times the whole command on one pair of a saved graph,
//! and on a fifth as many N-Triples, where the goal is twice the time of their parser.

use std::error::Error;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Instant;

const DEFAULT_EDGES: u64 = 10_000_000;
const EDGES_PER_VERTEX: u64 = 10;
const LABELS: [&str; 8] = ["a", "b", "c", "d", "e", "f", "a|b", "c|d"];
const ROUNDS: usize = 2;
const SAVED_PAIRS: usize = 11;
const EDGES_PER_TRIPLE: u64 = 5;

struct Case {
    title: &'static str,
    vertex_name: fn(u64) -> String,
    has_ids_and_costs: bool,
}

const CASES: [Case; 3] = [
    Case { title: "numeric names", vertex_name: |vertex| vertex.to_string(), has_ids_and_costs: false },
    Case { title: "textual names", vertex_name: textual_name, has_ids_and_costs: false },
    Case { title: "text, ids, costs", vertex_name: textual_name, has_ids_and_costs: true },
];

fn textual_name(vertex: u64) -> String {
    format!("user-{:x}", vertex.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 24)
}

/// Ends are uniformly random, the worst case for caches. The first edge leaves vertex 0.
fn write_graph(path: &Path, case: &Case, edges: u64) -> io::Result<()> {
    let mut random = fastrand::Rng::with_seed(1);
    let vertices = edges.div_ceil(EDGES_PER_VERTEX);
    let mut file = BufWriter::new(File::create(path)?);
    let more_columns = if case.has_ids_and_costs { ",id,cost" } else { "" };
    writeln!(file, "source,target,labels{more_columns}")?;
    for edge in 0..edges {
        let source = if edge == 0 { 0 } else { random.u64(..vertices) };
        let [source, target] = [source, random.u64(..vertices)].map(case.vertex_name);
        write!(file, "{source},{target},{}", LABELS[random.usize(..LABELS.len())])?;
        if case.has_ids_and_costs {
            write!(file, ",e{edge},{}.{:02}", random.u32(..1000), random.u32(..100))?;
        }
        writeln!(file)?;
    }
    file.flush()
}

/// The csv crate at its fastest: one reused record, and no UTF-8 check.
fn time_csv(path: &Path, edges: u64) -> Result<f64, Box<dyn Error>> {
    let start = Instant::now();
    let mut reader = csv::Reader::from_path(path)?;
    let mut record = csv::ByteRecord::new();
    let mut records = 0;
    while reader.read_byte_record(&mut record)? {
        records += 1;
    }
    assert_eq!(records, edges);
    Ok(start.elapsed().as_secs_f64())
}

fn iri(vertex: u64) -> String {
    format!("<http://example.org/resource/{}>", textual_name(vertex))
}

/// As `write_graph`, but one object in five is a literal of its own.
fn write_triples(path: &Path, triples: u64) -> io::Result<()> {
    let mut random = fastrand::Rng::with_seed(1);
    let vertices = triples.div_ceil(EDGES_PER_VERTEX);
    let mut file = BufWriter::new(File::create(path)?);
    for triple in 0..triples {
        let subject = iri(if triple == 0 { 0 } else { random.u64(..vertices) });
        let object = match random.u32(..5) {
            0 => format!("\"The name of {triple}\"@en"),
            _ => iri(random.u64(..vertices)),
        };
        writeln!(file, "{subject} <http://example.org/ontology/p{}> {object} .", random.u32(..50))?;
    }
    file.flush()
}

/// oxttl at its fastest: it does not validate IRIs.
fn time_oxttl(path: &Path, triples: u64) -> Result<f64, Box<dyn Error>> {
    let start = Instant::now();
    let mut parser = oxttl::NTriplesParser::new().lenient().for_reader(File::open(path)?);
    assert_eq!(parser.try_fold(0, |count, triple| triple.map(|_| count + 1))?, triples);
    Ok(start.elapsed().as_secs_f64())
}

/// The whole process, with a query that is answered at once. Returns seconds and peak MiB.
fn time_command(path: &Path, vertex: &str, is_cheapest: bool) -> io::Result<(f64, f64)> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_dsw"));
    command.arg("count").arg(path).args([".?", "--from", vertex, "--to", vertex]);
    command.args(is_cheapest.then_some("--cheapest"));
    let start = Instant::now();
    let peak = wait_for_peak_mib(command.stdout(Stdio::null()).spawn()?)?;
    Ok((start.elapsed().as_secs_f64(), peak))
}

/// Prints a row of the table.
fn compare(
    title: &str,
    path: &Path,
    parse: impl Fn() -> Result<f64, Box<dyn Error>>,
    load: impl Fn() -> io::Result<(f64, f64)>,
) -> Result<(), Box<dyn Error>> {
    let (mut parser, mut dsw, mut peak) = (f64::INFINITY, f64::INFINITY, f64::NAN);
    for _ in 0..ROUNDS {
        parser = parser.min(parse()?);
        let (seconds, mib) = load()?;
        (dsw, peak) = (dsw.min(seconds), peak.max(mib));
    }
    let file_mib = fs::metadata(path)?.len() >> 20;
    println!("{title:<18} {file_mib:>8} {parser:>8.3} {dsw:>8.3} {:>6.2} {peak:>8.0}", dsw / parser);
    Ok(())
}

/// Saves the edge list, and gives the median seconds of a process that counts one pair's walks there.
fn time_saved(path: &Path, case: &Case) -> Result<f64, Box<dyn Error>> {
    let saved = path.with_extension("dsw");
    let dsw = || Command::new(env!("CARGO_BIN_EXE_dsw"));
    assert!(dsw().arg("import").arg(path).arg("--output").arg(&saved).status()?.success(), "dsw failed");
    let mut times = Vec::new();
    for record in csv::Reader::from_path(path)?.records().take(SAVED_PAIRS) {
        let mut command = dsw();
        command.arg("count").arg(&saved).args([".*", "--from", &(case.vertex_name)(0), "--to", &record?[1]]);
        let start = Instant::now();
        wait_for_peak_mib(command.stdout(Stdio::null()).spawn()?)?;
        times.push(start.elapsed().as_secs_f64());
    }
    fs::remove_file(saved)?;
    times.sort_by(f64::total_cmp);
    Ok(times[times.len() / 2])
}

#[cfg(unix)]
fn wait_for_peak_mib(child: Child) -> io::Result<f64> {
    let mut status = 0;
    // SAFETY: `rusage` is plain integers, for which zero is valid.
    let mut usage: libc::rusage = unsafe { std::mem::zeroed() };
    // SAFETY: both pointers are to live locals, and nothing else waits for this child.
    if unsafe { libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage) } < 0 {
        return Err(io::Error::last_os_error());
    }
    assert_eq!(status, 0, "dsw failed");
    let unit = if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };
    Ok(usage.ru_maxrss as f64 * unit / (1024.0 * 1024.0))
}

#[cfg(not(unix))]
fn wait_for_peak_mib(mut child: Child) -> io::Result<f64> {
    assert!(child.wait()?.success(), "dsw failed");
    Ok(f64::NAN)
}

fn main() -> Result<(), Box<dyn Error>> {
    let size = std::env::args().skip(1).find(|argument| !argument.starts_with("--"));
    let edges = size.map_or(Ok(DEFAULT_EDGES), |size| size.parse()).map_err(|_| "usage: load [EDGES]")?;
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("load.txt");
    println!("{edges} edges, best of {ROUNDS} rounds");
    println!(
        "{:<18} {:>8} {:>8} {:>8} {:>6} {:>8}",
        "", "file MiB", "parser s", "dsw s", "ratio", "peak MiB"
    );
    for case in &CASES {
        write_graph(&path, case, edges)?;
        let load = || time_command(&path, &(case.vertex_name)(0), case.has_ids_and_costs);
        compare(case.title, &path, || time_csv(&path, edges), load)?;
    }
    println!("one pair, saved graph: {:.2} ms", 1e3 * time_saved(&path, &CASES[CASES.len() - 1])?);
    let triples = edges.div_ceil(EDGES_PER_TRIPLE);
    write_triples(&path, triples)?;
    compare("N-Triples", &path, || time_oxttl(&path, triples), || time_command(&path, &iri(0), false))?;
    Ok(fs::remove_file(path)?)
}
