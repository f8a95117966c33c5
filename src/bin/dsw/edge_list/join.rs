//! Makes one list of the files that were read.

use std::collections::{BTreeSet, HashSet};

use foldhash::fast::RandomState;

use super::builder::{Part, Spaces};
use super::cost::{self, CostCells};
use super::{
    Account, EdgeList, GraphFile, LabelSeparator, Names, ReadOptions, Remark, Texts, cell_of, doubts, limits,
    quoted,
};

#[derive(Default)]
struct Joined {
    list: EdgeList,
    /// The id spaces, if there are several.
    spaces: BTreeSet<String>,
    costs: CostCells,
    why_no_costs: Option<Remark>,
    triples: HashSet<[u32; 3], RandomState>,
    rdf_files: usize,
}

pub fn join(mut parts: Vec<Part>, options: &ReadOptions) -> Result<EdgeList, Remark> {
    // Files of vertices come last, so that they leave the order of the vertices as it is.
    parts.sort_by_key(|part| part.list.sources.is_empty());
    let mut joined = Joined { spaces: several_spaces(&parts), ..Joined::default() };
    if parts.iter().any(|part| part.list.ids.is_some()) {
        joined.list.ids = Some(Texts::default());
    }
    for part in parts {
        joined.append(part, options)?;
    }
    let Joined { mut list, spaces, costs, why_no_costs, .. } = joined;
    let spaces: BTreeSet<String> = spaces.into_iter().chain(list.spaces).collect();
    list.spaces = spaces.into_iter().filter(|space| !space.is_empty()).collect();
    check_ids(&list)?;
    if options.read_costs {
        add_costs(&mut list, &costs, why_no_costs, options)?;
    }
    doubts::add(&mut list);
    let place = |origin: &str| list.files.iter().position(|file| file.origin == origin);
    list.warnings.sort_by_cached_key(|warning| (place(&warning.origin), warning.line));
    Ok(list)
}

fn several_spaces(parts: &[Part]) -> BTreeSet<String> {
    let names = parts.iter().flat_map(|part| match &part.about.spaces {
        Spaces::Unnamed => &[],
        Spaces::One(space) => std::slice::from_ref(space),
        Spaces::Two(spaces) => &spaces[..],
    });
    Some(names.cloned().collect::<BTreeSet<_>>()).filter(|spaces| spaces.len() > 1).unwrap_or_default()
}

impl Joined {
    fn append(&mut self, mut part: Part, options: &ReadOptions) -> Result<(), Remark> {
        let (first_edge, origin) = (self.list.sources.len(), part.file.origin.clone());
        if first_edge + part.list.sources.len() + self.list.vertices.texts().count() > limits::EDGES {
            return Err(Remark::on_file(limits::too_many_edges()).in_file(&origin));
        }
        self.renumber_vertices(&mut part);
        self.renumber_labels(&mut part);
        if let Some(prefixes) = part.about.prefixes.take() {
            self.drop_repeated_triples(&mut part);
            // Where files disagree on a prefix, the first holds.
            let known = self.list.prefixes.take().unwrap_or_default();
            self.list.prefixes = Some(prefixes.into_iter().chain(known).collect());
            self.rdf_files += 1;
        }
        let Part { list: mut own, cost_cells, about, .. } = part;
        let (list, count) = (&mut self.list, own.sources.len());
        if options.read_costs {
            self.costs.append(cost_cells, about.cost_style, count);
            self.why_no_costs =
                self.why_no_costs.take().or(about.why_no_costs.map(|why| why.in_file(&origin)));
        }
        if let Some(ids) = &mut list.ids {
            let numbers = || (first_edge..first_edge + count).map(|edge| (edge + 1).to_string()).collect();
            ids.append(own.ids.unwrap_or_else(numbers));
        }
        move_onto(&mut list.sources, own.sources);
        move_onto(&mut list.targets, own.targets);
        move_onto(&mut list.undirected, own.undirected);
        move_onto(&mut list.label_cell_of, own.label_cell_of);
        list.spaces.extend(about.known_spaces);
        list.labelled_vertices.append(&mut own.labelled_vertices);
        list.lines.append(own.lines, first_edge..first_edge + count);
        list.warnings.extend(about.warnings.into_iter().map(|warning| warning.in_file(&origin)));
        list.files.push(Account { origin, first_edge, ..about.account });
        Ok(())
    }

    /// The space that is still to be put before the names of `part`.
    fn space_of(&self, part: &mut Part) -> Option<String> {
        let is_named_after = |space: &&String, file: &GraphFile| {
            let stem = file.stem().split('_').next().unwrap_or_default();
            file.label.as_deref().into_iter().chain([stem]).any(|name| space.eq_ignore_ascii_case(name))
        };
        match &part.about.spaces {
            _ if self.spaces.is_empty() => None,
            Spaces::Two(_) => None,
            Spaces::One(space) => Some(space.clone()),
            Spaces::Unnamed if part.list.sources.is_empty() => self
                .spaces
                .iter()
                .find(|space| !space.is_empty() && is_named_after(space, &part.file))
                .cloned(),
            Spaces::Unnamed => {
                let cause = "other files keep their ids in several spaces and this one names none, \
                             so it shares a vertex with them only where it writes SPACE:ID";
                part.about.warnings.extend((!self.spaces.contains("")).then(|| Remark::on_file(cause)));
                None
            }
        }
    }

    fn renumber_vertices(&mut self, part: &mut Part) {
        let space = self.space_of(part);
        let account = &mut part.about.account;
        match (&space, &part.about.spaces) {
            (Some(space), _) => account.roles.push(format!("id space: {space}, as in {space}:ID")),
            (None, Spaces::Two([source, target])) => {
                let [source, target] = [source, target].map(|space| match &space[..] {
                    "" => "ID".to_owned(),
                    _ => format!("{space}:ID"),
                });
                account.roles.push(format!("id spaces: sources are named {source}, and targets {target}"));
            }
            _ => {}
        }
        let (known, own) = (self.list.vertices.texts().count(), &mut part.list);
        if known == 0 && space.is_none() {
            return self.list.vertices = std::mem::take(&mut own.vertices);
        }
        let scopes_blanks = part.about.prefixes.is_some() && self.rdf_files > 0;
        let rename = |name: &str| match &space {
            Some(space) => format!("{space}:{name}"),
            // A blank node's label means nothing outside its file.
            None if scopes_blanks && name.starts_with("_:") => format!("{name}@{}", self.rdf_files + 1),
            None => name.to_owned(),
        };
        let numbers = number(&mut self.list.vertices, &own.vertices.texts().iter().map(rename).collect());
        let listed = own.labelled_vertices.iter_mut().map(|[vertex, _]| vertex);
        let ends = own.sources.iter_mut().chain(&mut own.targets);
        ends.chain(listed).for_each(|vertex| *vertex = numbers[*vertex as usize]);

        let is_stranger = |&vertex: &u32| vertex as usize >= known;
        if own.sources.is_empty() && known > 0 && !numbers.is_empty() && numbers.iter().all(is_stranger) {
            let first = quoted(self.list.vertices.texts().get(numbers[0] as usize));
            part.about.warnings.push(Remark::on_file(format!(
                "none of its vertices, such as {first}, is on an edge; --vertex-column picks another column"
            )));
        }
    }

    fn renumber_labels(&mut self, part: &mut Part) {
        let Part { file, list: own, about, .. } = part;
        let separator = about.label_separator;
        if separator == LabelSeparator::Usual {
            about.warnings.extend(doubts::on_separators(own.label_cells.texts()));
        }
        let mut renumber = |label: Option<&str>| {
            let recast = |cell: &str| cell_of(separator.split(cell).into_iter().chain(label));
            number(&mut self.list.label_cells, &own.label_cells.texts().iter().map(recast).collect())
        };
        let label = file.label.as_deref();
        if !own.sources.is_empty() {
            let numbers = renumber(label);
            own.label_cell_of.iter_mut().for_each(|cell| *cell = numbers[*cell as usize]);
        }
        if !own.labelled_vertices.is_empty() {
            let numbers = renumber(label.filter(|_| own.sources.is_empty()));
            own.labelled_vertices.iter_mut().for_each(|[_, cell]| *cell = numbers[*cell as usize]);
            own.labelled_vertices
                .retain(|&[_, cell]| !self.list.label_cells.texts().get(cell as usize).is_empty());
        }
        about.account.roles.extend(label.map(|label| format!("label for the whole file: {}", quoted(label))));
    }

    fn drop_repeated_triples(&mut self, part: &mut Part) {
        let own = &mut part.list;
        let (count, mut kept) = (own.sources.len(), 0);
        self.triples.reserve(count);
        for edge in 0..count {
            let triple = [own.sources[edge], own.label_cell_of[edge], own.targets[edge]];
            if self.triples.insert(triple) {
                [own.sources[kept], own.label_cell_of[kept], own.targets[kept]] = triple;
                kept += 1;
            }
        }
        for column in [&mut own.sources, &mut own.label_cell_of, &mut own.targets] {
            column.truncate(kept);
        }
        own.undirected.truncate(kept);
        part.about
            .account
            .skipped
            .extend((kept < count).then(|| format!("repeated triples: {}", count - kept)));
    }
}

fn number(names: &mut Names, texts: &Texts) -> Vec<u32> {
    let mut numbers = Vec::with_capacity(texts.count());
    names.intern_all(texts, &mut numbers);
    numbers
}

fn move_onto<T>(column: &mut Vec<T>, mut more: Vec<T>) {
    if column.is_empty() { *column = more } else { column.append(&mut more) }
}

fn check_ids(list: &EdgeList) -> Result<(), Remark> {
    let Some(ids) = &list.ids else { return Ok(()) };
    let Some((first, second)) = ids.first_repeat() else { return Ok(()) };
    let [original, repeat] = [first, second].map(|edge| list.remark_on(edge, String::new()));
    let file =
        if original.origin == repeat.origin { String::new() } else { format!(" of {}", original.origin) };
    let cause = format!(
        "duplicate edge id {}, first used on line {}{file}; `--id-column none` numbers the edges instead",
        quoted(ids.get(second)),
        list.lines.of(first)
    );
    Err(Remark { cause, ..repeat })
}

fn add_costs(
    list: &mut EdgeList,
    cells: &CostCells,
    why_none: Option<Remark>,
    options: &ReadOptions,
) -> Result<(), Remark> {
    if !cells.are_given() {
        return why_none.filter(|_| !options.costs_optional).map_or(Ok(()), Err);
    }
    match cost::read(cells, list, options) {
        Err(mut remark) if options.costs_optional => {
            remark.cause += ". The costs were left out";
            list.warnings.push(remark);
            Ok(())
        }
        outcome => outcome,
    }
}
