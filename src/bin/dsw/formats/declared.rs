//! For formats whose header gives the sizes, and whose vertices are numbered from 1.

use crate::edge_list::{Builder, Remark, limits, quoted};

pub struct Declared {
    /// The greatest source and the greatest target.
    pub bounds: [u64; 2],
    pub edges: u64,
    pub line: u64,
}

pub fn size(word: &str) -> Result<u64, String> {
    if word.is_empty() || !word.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(format!("expected a size, found {}", quoted(word)));
    }
    word.parse().map_err(|_| format!("the header declares the size {}, far past the limit", quoted(word)))
}

/// The first `N` words of a line that has `count` of them. The rest of the `N` are empty.
#[inline]
pub fn words<const N: usize>(line: &str, count: usize) -> Result<[&str; N], String> {
    let mut rest = line.split_ascii_whitespace();
    let words = [(); N].map(|()| rest.next().unwrap_or_default());
    let found = words.iter().filter(|word| !word.is_empty()).count() + rest.count();
    if found != count {
        return Err(format!("expected {count} fields, found {found} in {}", quoted(line)));
    }
    Ok(words)
}

impl Declared {
    pub fn new(bounds: [u64; 2], edges: u64, line: u64) -> Result<Self, String> {
        limits::check_declared(bounds[0].max(bounds[1]), edges)?;
        Ok(Self { bounds, edges, line })
    }

    /// The name of the source (0) or the target (1) that is written as `word`.
    #[inline]
    pub fn vertex<'a>(&self, end: usize, word: &'a str) -> Result<&'a str, String> {
        match word.parse::<u64>() {
            Ok(number) if (1..=self.bounds[end]).contains(&number) => Ok(word.trim_start_matches(['+', '0'])),
            _ => Err(format!(
                "expected a vertex from 1 to {}, as line {} declares, found {}",
                self.bounds[end],
                self.line,
                quoted(word)
            )),
        }
    }

    /// Why the edges that were read are not those that were declared.
    pub fn mismatch(&self, builder: &Builder) -> Option<Remark> {
        let found = builder.edge_count() as u64;
        let hint = if found < self.edges { "; is it cut short?" } else { "" };
        let cause = format!("the header declares {} edges, but the file has {found}{hint}", self.edges);
        (found != self.edges).then(|| Remark::at(self.line, cause))
    }

    /// Adds the vertices that have no edges. It comes last, when the file has proved its size.
    pub fn add_vertices(&self, builder: &mut Builder) -> Result<(), Remark> {
        let [sources, targets] = self.bounds;
        let mut add = || {
            limits::check_declared(sources.max(targets), builder.edge_count() as u64)?;
            for end in 0..if builder.has_two_spaces() { 2 } else { 1 } {
                (1..=self.bounds[end])
                    .try_for_each(|vertex| builder.vertex_at(end, &vertex.to_string(), ""))?;
            }
            Ok(())
        };
        add().map_err(|cause: String| Remark::at(self.line, cause))
    }
}
