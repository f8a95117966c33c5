//! Collects what a parser finds in one file. Every format shares it.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;

use super::lines::LineMap;
use super::numbering::Feed;
use super::{
    Account, DecimalMark, Delimiter, EdgeList, GraphFile, LabelSeparator, Prefixes, ReadOptions, Remark,
    Texts, limits,
};

/// A file gives either all its edges an id or none, and the same goes for costs.
#[derive(Clone, Copy, Default)]
pub struct Edge<'a> {
    pub source: &'a str,
    pub target: &'a str,
    pub labels: &'a str,
    pub id: Option<&'a str>,
    pub cost: Option<&'a str>,
    pub undirected: bool,
    pub line: u64,
}

/// How a file writes its costs.
#[derive(Clone, Copy)]
pub enum CostStyle {
    /// The format lays down the mark.
    Fixed(DecimalMark),
    /// The values and the delimiter show it.
    Beside(Delimiter),
}

/// The id space of a file's vertices, where the file says. Equal ids in two spaces are two vertices.
#[derive(Default)]
pub enum Spaces {
    #[default]
    Unnamed,
    One(String),
    /// Sources and targets differ, and their names carry their space already.
    Two([String; 2]),
}

/// What a parser learns about its file, besides the edges.
#[derive(Default)]
pub struct About {
    pub account: Account,
    pub warnings: Vec<Remark>,
    pub label_separator: LabelSeparator,
    /// `Some` for RDF, where a repeated triple is one edge.
    pub prefixes: Option<Prefixes>,
    /// Files of this kind may call themselves undirected and yet list each edge in both directions.
    pub may_list_both_ways: bool,
    /// The format lets ids be absent or repeated. Then the edges are numbered instead.
    pub ids_may_clash: bool,
    /// Id spaces that the names carry already.
    pub known_spaces: Vec<String>,
    pub(super) cost_style: Option<CostStyle>,
    pub(super) why_no_costs: Option<Remark>,
    pub(super) spaces: Spaces,
}

/// One file, not yet joined with the others.
pub struct Part {
    pub file: GraphFile,
    pub list: EdgeList,
    pub cost_cells: Texts,
    pub about: About,
}

pub struct Builder<'a> {
    pub about: About,
    options: &'a ReadOptions,
    needs_costs: bool,
    feed: Feed,
    name_prefixes: [String; 2],
    rows: usize,
    undirected: Vec<bool>,
    ids: Texts,
    cost_cells: Texts,
    lines: LineMap,
}

pub fn build(
    file: &GraphFile,
    options: &ReadOptions,
    parse: impl FnOnce(&mut Builder) -> Result<(), Remark>,
) -> Result<Part, Remark> {
    let mut builder = Builder {
        about: About { label_separator: options.label_separator, ..About::default() },
        options,
        needs_costs: options.read_costs
            && !options.costs_optional
            && !file.is_one_of_several
            && !file.holds_vertices,
        feed: Feed::start()?,
        name_prefixes: Default::default(),
        rows: 0,
        undirected: Vec::new(),
        ids: Texts::default(),
        cost_cells: Texts::default(),
        lines: LineMap::default(),
    };
    if options.bipartite && !file.holds_vertices {
        builder.set_spaces("left", "right");
    }
    let parsed = parse(&mut builder);
    let part = builder.finish(file);
    parsed.map(|()| part).map_err(|remark| remark.in_file(&file.origin))
}

impl Builder<'_> {
    #[inline]
    pub fn edge(&mut self, edge: Edge) -> Result<(), String> {
        self.count_row()?;
        let [source, target] = [edge.source, edge.target].map(|name| self.tidy(name));
        let [source_prefix, target_prefix] = &self.name_prefixes;
        self.feed.push_edge([source_prefix, source], [target_prefix, target], edge.labels);
        if let Some(id) = edge.id {
            self.ids.push(id);
        }
        if let (Some(cost), true) = (edge.cost, self.options.read_costs) {
            self.cost_cells.push(cost);
        }
        self.lines.record(self.undirected.len(), edge.line);
        self.undirected.push(edge.undirected);
        Ok(())
    }

    /// Lists a vertex, which then exists even without edges.
    pub fn vertex(&mut self, name: &str, labels: &str) -> Result<(), String> {
        self.vertex_at(0, name, labels)
    }

    /// The same, in the id space of the sources (0) or of the targets (1).
    pub fn vertex_at(&mut self, end: usize, name: &str, labels: &str) -> Result<(), String> {
        self.count_row()?;
        let name = self.tidy(name);
        self.feed.push_vertex([&self.name_prefixes[end], name], labels);
        Ok(())
    }

    pub fn edge_count(&self) -> usize {
        self.undirected.len()
    }

    /// Names the id spaces of the sources and the targets, before the first edge. "" is no space.
    pub fn set_spaces(&mut self, source: &str, target: &str) {
        if source != target {
            let prefix = |space: &str| if space.is_empty() { String::new() } else { format!("{space}:") };
            self.name_prefixes = [prefix(source), prefix(target)];
            self.about.spaces = Spaces::Two([source.to_owned(), target.to_owned()]);
        } else if !source.is_empty() && !self.options.bipartite {
            self.about.spaces = Spaces::One(source.to_owned());
        }
    }

    pub fn has_two_spaces(&self) -> bool {
        matches!(self.about.spaces, Spaces::Two(_))
    }

    /// Says that the edges come with costs.
    pub fn has_costs(&mut self, style: CostStyle) {
        self.about.cost_style = Some(style);
    }

    /// Says that the edges come with costs, written with a decimal point.
    pub fn has_point_costs(&mut self) {
        self.has_costs(CostStyle::Fixed(DecimalMark::Point));
    }

    /// Says why the file has no costs, which is an error if they are needed.
    pub fn lacks_costs(&mut self, why: Remark) -> Result<(), Remark> {
        if self.needs_costs {
            return Err(why);
        }
        self.about.why_no_costs = Some(why);
        Ok(())
    }

    #[inline]
    fn count_row(&mut self) -> Result<(), String> {
        self.rows += 1;
        if self.rows > limits::EDGES { Err(limits::too_many_edges()) } else { Ok(()) }
    }

    #[inline]
    fn tidy<'n>(&self, name: &'n str) -> &'n str {
        if self.options.integer_ids { without_decimals(name).unwrap_or(name) } else { name }
    }

    fn finish(self, file: &GraphFile) -> Part {
        let Self { mut about, options, feed, undirected, ids, cost_cells, lines, .. } = self;
        let mut list = EdgeList { undirected, lines, ..feed.finish() };
        if about.ids_may_clash && (ids.iter().any(str::is_empty) || ids.first_repeat().is_some()) {
            if !ids.joined().is_empty() {
                about.account.skipped.push("the edges' ids, since some are absent or repeated".into());
            }
        } else if ids.count() > 0 {
            list.ids = Some(ids);
        }
        if !list.sources.is_empty() {
            about.account.direction = settle_direction(&mut list, &about, options);
        }
        about.account.is_plain &=
            about.warnings.is_empty() && !about.account.direction.starts_with("undirected");
        Part { file: file.clone(), list, cost_cells, about }
    }
}

/// `2` for `2.0`.
pub fn without_decimals(name: &str) -> Option<&str> {
    let (whole, decimals) = name.split_once('.')?;
    let digits = whole.strip_prefix('-').unwrap_or(whole);
    let is_whole = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    (is_whole && !decimals.is_empty() && decimals.bytes().all(|byte| byte == b'0')).then_some(whole)
}

/// Returns the direction in words.
fn settle_direction(list: &mut EdgeList, about: &About, options: &ReadOptions) -> String {
    if let Some(undirected) = options.undirected {
        list.undirected.fill(undirected);
        let word = if undirected { "undirected" } else { "directed" };
        return format!("{word}, by --{word}");
    }
    let count = list.undirected.iter().filter(|&&undirected| undirected).count();
    if count == 0 {
        "directed (--undirected lets edges be taken both ways)".into()
    } else if about.may_list_both_ways && lists_both_ways(list) {
        list.undirected.fill(false);
        "undirected, with a row for each direction, so each row is a directed edge".into()
    } else if count == list.undirected.len() {
        "undirected, as the file says".into()
    } else {
        format!("{count} of the {} edges are undirected, as the file says", list.undirected.len())
    }
}

/// Whether reversing every edge leaves the graph as it is. Sums of hashes stand for the two sets.
fn lists_both_ways(list: &EdgeList) -> bool {
    let hash = |from: u32, to: u32| FixedState::default().hash_one(u64::from(from) << 32 | u64::from(to));
    let edges = list.sources.iter().zip(&list.targets);
    let difference = edges.fold(0u64, |sum, (&a, &b)| sum.wrapping_add(hash(a, b)).wrapping_sub(hash(b, a)));
    difference == 0 && list.sources != list.targets
}
