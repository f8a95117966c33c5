//! Line ends (LF, CRLF or CR) and line numbers.

/// Splits off the first line, without its end.
pub fn split_line(text: &str) -> (&str, &str) {
    let end = memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len());
    let (line, rest) = text.split_at(end);
    let line_end = if rest.starts_with("\r\n") { 2 } else { rest.len().min(1) };
    (line, &rest[line_end..])
}

pub fn count_line_ends(bytes: &[u8]) -> u64 {
    let lone_returns = memchr::memchr_iter(b'\r', bytes).filter(|at| bytes.get(at + 1) != Some(&b'\n'));
    (memchr::memchr_iter(b'\n', bytes).count() + lone_returns.count()) as u64
}

/// The line on which each edge starts. Only the edges that follow a gap take room.
#[derive(Default)]
pub struct LineMap {
    run_starts: Vec<(usize, u64)>,
}

impl LineMap {
    /// Edges come in ascending order.
    pub(super) fn record(&mut self, edge: usize, line: u64) {
        let continues = |&(first, start): &(usize, u64)| start + (edge - first) as u64 == line;
        if !self.run_starts.last().is_some_and(continues) {
            self.run_starts.push((edge, line));
        }
    }

    /// Adds the lines of another file, whose edges have become `edges`.
    pub(super) fn append(&mut self, other: Self, edges: std::ops::Range<usize>) {
        let runs = other.run_starts.into_iter().map(|(first, line)| (edges.start + first, line));
        self.run_starts.extend(runs.filter(|(first, _)| edges.contains(first)));
    }

    pub fn of(&self, edge: usize) -> u64 {
        let run = self.run_starts.partition_point(|&(first, _)| first <= edge);
        let (first, start) = self.run_starts[run - 1];
        start + (edge - first) as u64
    }
}
