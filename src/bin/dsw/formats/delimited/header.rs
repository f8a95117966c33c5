//! Finds the columns by their names.

use super::columns::{Columns, TwoWay, listed, position};
use super::conventions;
use super::evidence::Evidence;
use crate::edge_list::formats::attributes::{COST_NAMES, LABELS_NAMES, key};
use crate::edge_list::{ColumnChoices, ReadOptions, quoted};

// All as `key` spells them, best first.
const END_NAMES: [(&str, &str); 14] = [
    ("source", "target"),
    (":startid", ":endid"),
    ("src", "dst"),
    ("from", "to"),
    ("sourceid", "targetid"),
    ("fromid", "toid"),
    ("fromnodeid", "tonodeid"),
    ("startid", "endid"),
    ("source", "destination"),
    ("origin", "destination"),
    ("src", "dest"),
    ("src", "tgt"),
    ("subject", "object"),
    ("node1", "node2"),
];
const ID_NAMES: [&str; 2] = ["id", "edgeid"];

/// A row, seen as the names of the columns.
pub struct Header<'a> {
    names: &'a [String],
    keys: Vec<String>,
    choices: &'a ColumnChoices,
    /// The columns that have a role, and so no claim to another.
    taken: Vec<usize>,
    /// Wherever another column had a claim to a role too.
    pub notes: Vec<String>,
}

impl<'a> Header<'a> {
    pub fn new(names: &'a [String], choices: &'a ColumnChoices) -> Self {
        let keys = names.iter().map(|name| key(name)).collect();
        Self { names, keys, choices, taken: Vec::new(), notes: Vec::new() }
    }

    /// How many of the source and the target column this row names.
    pub fn ends_named(&self) -> usize {
        if self.conventional_ends().is_some() {
            return 2;
        }
        let named = |choice: &Option<String>, usual: [&str; END_NAMES.len()]| {
            let chosen = choice.as_deref().filter(|name| name.parse::<usize>().is_err());
            chosen.is_some_and(|name| self.has(&key(name))) || usual.iter().any(|name| self.has(name))
        };
        usize::from(named(&self.choices.source, END_NAMES.map(|pair| pair.0)))
            + usize::from(named(&self.choices.target, END_NAMES.map(|pair| pair.1)))
    }

    pub fn names_any_column(&self) -> bool {
        self.ends_named() > 0 || self.keys.iter().any(|key| is_role(key))
    }

    /// The ends, where they have names that mean something only as a pair.
    pub fn conventional_ends(&self) -> Option<[usize; 2]> {
        let has_any = |usual: [&str; END_NAMES.len()]| usual.iter().any(|name| self.has(name));
        if has_any(END_NAMES.map(|pair| pair.0)) && has_any(END_NAMES.map(|pair| pair.1)) {
            return conventions::apoc_ends(self.names);
        }
        conventions::apoc_ends(self.names).or_else(|| conventions::ldbc_ends(self.names)).or_else(|| {
            self.first_unknown_pair()
                .filter(|ends| conventions::are_opposite(ends.map(|end| &self.keys[end][..])))
        })
    }

    /// The first two columns that have a name, and no role by it.
    pub fn first_unknown_pair(&self) -> Option<[usize; 2]> {
        let mut unknown =
            (0..self.keys.len()).filter(|&at| !self.keys[at].is_empty() && !is_role(&self.keys[at]));
        Some([unknown.next()?, unknown.next()?])
    }

    /// `unnamed` holds the columns to take for the roles that no name gives. `body` is the rows.
    pub fn columns(
        &mut self,
        unnamed: Option<Columns>,
        body: &Evidence,
        options: &ReadOptions,
    ) -> Result<Columns, String> {
        let ColumnChoices { source, target, labels, id, cost, .. } = self.choices;
        let chosen = [source, target, labels, id, cost].into_iter().flatten();
        self.taken = chosen.filter_map(|choice| self.chosen("", choice).ok().flatten()).collect();
        let vertex = conventions::apoc_vertex(self.names);
        self.taken.extend(vertex.iter().flatten());
        // In APOC's export, any other column is a property, whatever its name, and only edges' may be costs.
        let apoc_type = vertex.and(conventions::apoc_type(self.names));
        if let Some(([start, _], column)) = conventions::apoc_ends(self.names).zip(apoc_type) {
            let is_cost = |at: usize| at > start && COST_NAMES.contains(&&self.keys[at][..]);
            self.taken.extend((0..self.keys.len()).filter(|&at| at != column && !is_cost(at)));
        }

        let given = self.conventional_ends().or(unnamed.map(|columns| [columns.source, columns.target]));
        // Names that belong together go first: in `from,to,source` the last is a citation.
        let mut ends = END_NAMES;
        ends.sort_by_key(|(source, target)| !(self.has(source) && self.has(target)));
        let mut end = |role, choice: &Option<String>, usual: &[&str], end: usize| match (choice, given) {
            (None, Some(given)) => Ok(Some(given[end])),
            _ => self.find(role, choice, usual),
        };
        let source = end("source", source, &ends.map(|pair| pair.0), 0)?;
        let target = end("target", target, &ends.map(|pair| pair.1), 1)?;
        let (source, target) = (self.require("source", source)?, self.require("target", target)?);
        let mut columns = Columns { source, target, vertex, ..Columns::default() };

        let mut usual = LABELS_NAMES;
        // Between a subject and an object stands the predicate, whatever else there is.
        usual.sort_by_key(|&name| {
            !(matches!(name, "predicate" | "edgelabel")
                && self.keys[source] == "subject"
                && !self.has("labels"))
        });
        columns.direction =
            self.free("type").filter(|&at| conventions::holds_directions(&self.names[at], body, at));
        if columns.direction.is_some() {
            usual.sort_by_key(|&name| name == "type");
        }
        let found = self.find("labels", labels, &usual)?.filter(|&found| Some(found) != columns.direction);
        columns.labels = found.or(unnamed.and_then(|columns| columns.labels).filter(|_| labels.is_none()));
        columns.id = self.find("id", id, &ID_NAMES)?;

        let notes = self.notes.len();
        let found = self.find("cost", cost, &COST_NAMES);
        if options.read_costs {
            columns.cost = found?;
        } else {
            // Only `dsw info` shows it, so its faults do not matter.
            self.notes.truncate(notes);
            columns.cost = found.ok().flatten().filter(|&found| !columns.uses(found));
        }
        columns.two_way = self.two_way(columns.cost)?;
        columns.distinct()
    }

    /// pgRouting pairs `cost` with `reverse_cost`, and `cost_s` with `reverse_cost_s`.
    fn two_way(&self, cost: Option<usize>) -> Result<Option<TwoWay>, String> {
        let pair = |cost, reverse| TwoWay { signs: [cost, reverse], cost: reverse };
        if let Some(choice) = &self.choices.reverse_cost {
            let Some(reverse) = self.chosen("reverse-cost", choice)? else { return Ok(None) };
            return Ok(Some(pair(self.require("cost", cost)?, reverse)));
        }
        let partnered =
            cost.and_then(|cost| Some(pair(cost, self.free(&format!("reverse{}", self.keys[cost]))?)));
        // A cost without a partner, such as a length, holds for both ways.
        Ok(partnered.or_else(|| {
            let signs = [self.free("cost")?, self.free("reversecost")?];
            Some(TwoWay { signs, cost: cost.unwrap_or(signs[1]) })
        }))
    }

    pub fn has(&self, wanted: &str) -> bool {
        self.keys.iter().any(|key| key == wanted)
    }

    fn free(&self, wanted: &str) -> Option<usize> {
        (0..self.keys.len()).find(|column| self.keys[*column] == wanted && !self.taken.contains(column))
    }

    /// The column that the user chose or else the first of the `usual` names that is free.
    pub fn find(
        &mut self,
        role: &str,
        choice: &Option<String>,
        usual: &[&str],
    ) -> Result<Option<usize>, String> {
        if let Some(choice) = choice {
            return self.chosen(role, choice);
        }
        let mut present = usual.iter().filter(|name| self.free(name).is_some());
        let Some(best) = present.next() else { return Ok(None) };
        let has_rival = *best != role && present.any(|other| other != best);
        let column = self.only(role, |column| self.keys[column] == *best && !self.taken.contains(&column))?;
        if let Some(column) = column.filter(|_| has_rival) {
            let name = quoted(&self.names[column]);
            self.notes.push(format!(
                "several columns could hold the {role}; took {name} (--{role}-column picks another)"
            ));
        }
        Ok(column)
    }

    fn chosen(&self, role: &str, choice: &str) -> Result<Option<usize>, String> {
        let (wanted, is_exact) = (key(choice), self.names.iter().any(|name| name == choice));
        match self.only(role, |at| if is_exact { self.names[at] == choice } else { self.keys[at] == wanted })
        {
            Ok(None) => position(role, choice, self.names.len())
                .map_err(|cause| format!("{cause}; the columns are {}", listed(self.names))),
            found => found,
        }
    }

    fn only(&self, role: &str, fits: impl Fn(usize) -> bool) -> Result<Option<usize>, String> {
        let mut matches = (0..self.keys.len()).filter(|&column| fits(column));
        match (matches.next(), matches.next()) {
            (Some(first), Some(second)) => Err(format!(
                "columns {} and {} are both named {}; pick one by its number with --{role}-column",
                first + 1,
                second + 1,
                quoted(&self.names[first])
            )),
            (only, _) => Ok(only),
        }
    }

    pub fn require(&self, role: &str, column: Option<usize>) -> Result<usize, String> {
        column.ok_or_else(|| {
            format!("there is no {role} column among {}; name it with --{role}-column", listed(self.names))
        })
    }
}

fn is_role(key: &str) -> bool {
    LABELS_NAMES.iter().chain(&ID_NAMES).chain(&COST_NAMES).any(|name| *name == key)
}
