//! Lays out a file in which no line names the two ends. Only its values and the flags can tell.

use super::columns::{Columns, is_number, listed, named_width, position};
use super::conventions;
use super::dialect::{Delimiter, Dialect, Quotes};
use super::evidence::{Evidence, Order};
use super::header::Header;
use super::layout::{self, HeaderLine, Layout};
use super::sample::{Line, Sample};
use super::{Context, Memory};
use crate::edge_list::{Format, ReadOptions, Remark};

const NO_HEADER_ADVICE: &str = "pass --no-header if the file starts with an edge";
const MATRIX_ADVICE: &str = "the file looks like an adjacency matrix, which dsw does not read; \
    convert it, as with scipy.io.mmwrite(FILE, scipy.sparse.coo_array(matrix)). \
    If each row is an edge after all, give its ends to --source-column and --target-column";

struct Headless<'a> {
    sample: &'a Sample<'a>,
    options: &'a ReadOptions,
    dialect: Dialect,
    first: Vec<String>,
    has_row_names: bool,
    /// The rows with the first one, and without it.
    all: Evidence,
    below: Evidence,
    notes: Vec<String>,
}

enum FirstRow {
    Edge,
    /// A header, with the columns to take where its names do not tell.
    Header(Option<Columns>),
}

pub fn detect(sample: &Sample, context: &Context, memory: &mut Memory) -> Result<Layout, Remark> {
    let (line, options, table_dialect) = (sample.rows[0], context.options, sample.list_dialect());
    let remark = |cause: String| Remark::at(line.number, cause);
    let mut first = sample.first_fields(table_dialect)?;
    let dialect = Dialect { list_width: Some(named_width(&first)), ..table_dialect };
    if let Some(names) = memory.lone_header.clone().filter(|names| line.is_as_wide_as(names, dialect)) {
        let header = HeaderLine { line: Line { end: 0, ..line }, dialect: table_dialect, names };
        return layout::with_header(sample, header, None, options);
    }
    let mut below = sample.evidence(dialect, line.end);
    // Files that were joined repeat their header.
    below.rows.retain(|row| *row != first);
    let mut all = sample.evidence(dialect, 0);
    let may_be_header =
        !options.no_header && (line.text.contains('"') || !first.iter().any(|field| is_number(field)));
    let has_row_names = may_be_header && conventions::has_row_names(&sample.rows, first.len(), &below);
    if has_row_names && let Some(header) = all.rows.first_mut() {
        first.insert(0, String::new());
        *header = first.iter().collect();
    }
    let mut file = Headless { sample, options, dialect, first, has_row_names, all, below, notes: Vec::new() };
    if let FirstRow::Header(unnamed) = file.first_row(context, memory)? {
        let header = HeaderLine { line, dialect: table_dialect, names: file.first };
        return layout::with_header(sample, header, unnamed, options);
    }
    let columns = file.by_position(memory).map_err(remark)?;
    let Headless { mut dialect, first, notes, .. } = file;
    // Knowledge graphs quote nothing, and have names such as `"Weird_Al"_Yankovic`.
    let is_quoted =
        |line: &Line| line.text.split('\t').any(|field| field.starts_with('"') && field.ends_with('"'));
    let is_triples = (columns.labels, columns.target) == (Some(1), 2) && options.columns.target.is_none();
    if is_triples && dialect.delimiter == Delimiter::Byte(b'\t') && !sample.rows.iter().any(is_quoted) {
        dialect.quotes = if dialect.quotes == Quotes::Doubled { Quotes::None } else { dialect.quotes };
    }
    let (model_line, warnings) = (line.number, notes.into_iter().map(remark).collect());
    Ok(Layout { dialect, columns, has_header: false, model_row: first, model_line, body_offset: 0, warnings })
}

impl Headless<'_> {
    /// The ends, if the user gave both by number.
    fn numbered_ends(&self) -> Option<[usize; 2]> {
        let number = |choice: &Option<String>| position("", choice.as_ref()?, self.first.len()).ok()?;
        Some([number(&self.options.columns.source)?, number(&self.options.columns.target)?])
    }

    fn first_row(&mut self, context: &Context, memory: &mut Memory) -> Result<FirstRow, Remark> {
        let (first, below, options) = (&self.first, &self.below, self.options);
        let line = self.sample.rows[0].number;
        if options.no_header {
            return Ok(FirstRow::Edge);
        }
        let is_pandas = conventions::is_pandas_header(first);
        let is_r = conventions::is_r_header(first);
        let stands_out = self.has_row_names || below.is_headed_by(first);
        if options.header || ((is_pandas || is_r) && first[0].is_empty()) || (is_r && stands_out) {
            let columns = self.ends_by_values(below, usize::from(first[0].is_empty()), memory);
            return columns
                .map(|columns| FirstRow::Header(Some(columns)))
                .map_err(|cause| Remark::at(line, cause));
        }
        let chosen = self.numbered_ends();
        let are_numbers =
            |ends: [usize; 2]| ends.iter().all(|&end| first.get(end).is_none_or(|field| is_number(field)));
        if are_numbers([0, 1]) || chosen.is_some_and(are_numbers) {
            if is_pandas
                && (0..first.len()).any(|at| below.column(at).count() > 0 && !below.column(at).any(is_number))
            {
                self.notes.push(format!(
                    "{} was read as an edge, but may be the header that pandas gives to unnamed columns; \
                     --header or --no-header decides",
                    listed(first)
                ));
            }
            return Ok(FirstRow::Edge);
        }

        let header = Header::new(first, &options.columns);
        let ends = chosen.unwrap_or([0, 1]);
        let recurs = below.repeats(first, &[ends[0], ends[1], chosen.map_or(2, |ends| ends[1])])
            || ends.iter().any(|&end| first.get(end).is_some_and(|name| (context.is_vertex)(name)));
        let is_blank_separated = self.dialect.delimiter.matches(b'\t');
        if recurs
            && !self.has_row_names
            && (first.len() > 2 || chosen.is_some())
            && !ends.iter().all(|&end| below.holds_numbers(end))
        {
            return Ok(FirstRow::Edge);
        }
        let seems_header = stands_out || header.names_any_column();
        let is_pair =
            |ends: &[usize; 2]| stands_out && conventions::are_numbered(ends.map(|end| &first[end][..]));
        if seems_header && chosen.is_some() {
            return Ok(FirstRow::Header(None));
        } else if let Some([source, target]) = header.first_unknown_pair().filter(is_pair) {
            return Ok(FirstRow::Header(Some(Columns { source, target, ..Columns::default() })));
        } else if seems_header
            || first.len() < 2
            || !(is_blank_separated || options.format == Some(Format::Triples))
        {
            return Err(self
                .partial_header()
                .unwrap_or_else(|| Remark::at(line, self.ask_for_header(context))));
        }
        if self.sample.last_comment.is_none() {
            self.notes.push(format!(
                "found no header, so {} was read as an edge (--no-header confirms this, and --header denies it)",
                listed(first)
            ));
        }
        Ok(FirstRow::Edge)
    }

    /// Why a line that names only one end, perhaps below a title, is not a header.
    fn partial_header(&self) -> Option<Remark> {
        let HeaderLine { line, names, .. } = layout::header_among_rows(self.sample, self.options, 1)?;
        let cause =
            Header::new(&names, &self.options.columns).columns(None, &self.below, self.options).err()?;
        Some(Remark::at(line.number, format!("{cause}, or {NO_HEADER_ADVICE}")))
    }

    fn ask_for_header(&self, context: &Context) -> String {
        let (first, columns) = (listed(&self.first), self.all.numbered_columns());
        if self.numbered_ends().is_some() {
            return format!("{first} may be a header or an edge; --header or --no-header decides");
        }
        let vertices =
            if context.file.is_one_of_several { " A file of vertices goes after --vertices." } else { "" };
        // `user,film` above numbers would make user 2 and film 2 one vertex.
        let spaces = match self.below.holds_numbers(0) && self.below.holds_numbers(1) {
            true => " If sources and targets are numbered apart, add --bipartite.",
            false => "",
        };
        format!(
            "found no source and target columns among {first}{columns}\n\
             Give the two ends to --source-column and --target-column, by name or by number, \
             and {NO_HEADER_ADVICE}.{spaces}{vertices}"
        )
    }

    /// The ends, and the labels if they stand between them. The columns start at `first`.
    fn ends_by_values(&self, rows: &Evidence, first: usize, memory: &mut Memory) -> Result<Columns, String> {
        let choices = &self.options.columns;
        let is_early = |choice: &String| matches!(&choice[..], "1" | "2" | "3");
        let is_settled = choices.target.is_some()
            || conventions::konect(self.sample).is_some()
            || choices.source.as_deref().is_some_and(|choice| choice != "1")
            || [&choices.labels, &choices.id, &choices.cost].into_iter().flatten().any(is_early);
        let width = named_width(&self.first).saturating_sub(first);
        let order = match self.options.format {
            _ if width < 2 => {
                let is_count = is_number(&self.first[0]) && self.below.column(1).next().is_some();
                let advice = if is_count { "; if it counts the rows, `--skip-lines 1` drops it" } else { "" };
                return Err(format!(
                    "expected a source and a target, found only {}{advice}",
                    listed(&self.first)
                ));
            }
            Some(Format::Triples) if width < 3 => {
                return Err(format!(
                    "expected a head, a relation and a tail, found only {}",
                    listed(&self.first)
                ));
            }
            Some(Format::Triples) => Order::TargetThird,
            _ if is_settled || width == 2 => Order::TargetSecond,
            _ if rows.is_matrix(first) => return Err(MATRIX_ADVICE.into()),
            _ => {
                // A file that shows too little goes by the one before it, if that is as wide.
                let before = memory.order.filter(|&(_, other)| other == width).map(|(order, _)| order);
                let order = rows.order(first).or(before).ok_or_else(|| ask_for_order(rows, first, width))?;
                memory.order = Some((order, width));
                order
            }
        };
        Ok(match order {
            Order::TargetSecond => Columns { source: first, target: first + 1, ..Columns::default() },
            Order::TargetThird => {
                Columns { source: first, labels: Some(first + 1), target: first + 2, ..Columns::default() }
            }
        })
    }

    fn by_position(&mut self, memory: &mut Memory) -> Result<Columns, String> {
        let (choices, read_costs) = (&self.options.columns, self.options.read_costs);
        let usual = self.ends_by_values(&self.all, 0, memory)?;
        if usual.labels.is_some() && self.options.format != Some(Format::Triples) {
            let note =
                "took columns 1 to 3 for head, relation and tail (`--input-format triples` confirms this)";
            self.notes.push(note.into());
        }
        let pick = |role, choice: &Option<String>, usual| match choice {
            Some(choice) => position(role, choice, self.first.len()),
            None => Ok(usual),
        };
        let mut columns = Columns {
            source: pick("source", &choices.source, None)?.unwrap_or(usual.source),
            target: pick("target", &choices.target, None)?.unwrap_or(usual.target),
            labels: pick("labels", &choices.labels, usual.labels)?,
            id: pick("id", &choices.id, None)?,
            cost: pick("cost", &choices.cost, None)?,
            ..Columns::default()
        };
        let has_weights = conventions::konect(self.sample).is_some_and(|konect| konect.has_weights);
        if has_weights && choices.cost.is_none() && named_width(&self.first) > 2 && !columns.uses(2) {
            columns.cost = Some(2);
        }
        if let Some(reverse) = pick("reverse-cost", &choices.reverse_cost, None)? {
            let cost = columns.cost.ok_or("--reverse-cost-column needs --cost-column too")?;
            columns.two_way = Some(super::columns::TwoWay { signs: [cost, reverse], cost: reverse });
        }
        let spare: Vec<usize> =
            (0..named_width(&self.first)).filter(|&column| !columns.uses(column)).collect();
        let lacks_labels = choices.labels.is_none() && columns.labels.is_none();
        let took = |column: usize, role: &str| {
            format!("took column {0} for the {role} (`--{role}-column {0}` confirms this)", column + 1)
        };
        match spare[..] {
            [column]
                if lacks_labels && !is_number(&self.first[column]) && !self.all.holds_numbers(column) =>
            {
                columns.labels = Some(column);
                self.notes.push(took(column, "labels"));
            }
            [column] if choices.cost.is_none() && columns.cost.is_none() && read_costs => {
                columns.cost = Some(column);
                self.notes.push(took(column, "cost"));
            }
            [column, ..] if choices.labels.is_none() && choices.cost.is_none() => self.notes.push(format!(
                "column {} has no name and was ignored; --labels-column or --cost-column can read it",
                column + 1
            )),
            _ => {}
        }
        columns.distinct()
    }
}

fn ask_for_order(rows: &Evidence, first: usize, width: usize) -> String {
    let numbered = rows.numbered_columns();
    let start = "the values do not show which columns are the two ends";
    if width > 3 {
        return format!("{start}{numbered}\nGive their numbers to --source-column and --target-column.");
    }
    let reading = |columns: [usize; 3]| {
        let [source, labels, target] = columns.map(|column| first + column + 1);
        let edges = rows.as_edges(columns.map(|column| first + column));
        format!("\n  with --source-column {source} --target-column {target} --labels-column {labels}:{edges}")
    };
    let last_two = if rows.share_values(first + 1, first + 2) { reading([1, 0, 2]) } else { String::new() };
    format!("{start}; the first rows would be read{}{}{last_two}", reading([0, 2, 1]), reading([0, 1, 2]))
}
