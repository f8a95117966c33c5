//! Which column holds what.

use crate::edge_list::{Account, quoted};

/// Positions from 0.
#[derive(Clone, Copy, Default)]
pub struct Columns {
    pub source: usize,
    pub target: usize,
    pub labels: Option<usize>,
    pub id: Option<usize>,
    pub cost: Option<usize>,
    /// Gephi's `Directed` or `Undirected`.
    pub direction: Option<usize>,
    pub two_way: Option<TwoWay>,
    /// In APOC's export, the id and the labels of a row that is a vertex.
    pub vertex: Option<[usize; 2]>,
}

/// In pgRouting, a row is an edge each way, unless a negative cost closes that way.
#[derive(Clone, Copy)]
pub struct TwoWay {
    /// The columns whose sign tells: forward, and in reverse.
    pub signs: [usize; 2],
    /// The cost of the reverse edge.
    pub cost: usize,
}

impl Columns {
    /// The columns that are in use, each with its role.
    pub fn roles(self) -> impl Iterator<Item = (usize, &'static str)> {
        let TwoWay { signs: [forward, reverse], cost } =
            self.two_way.unwrap_or(TwoWay { signs: [0; 2], cost: 0 });
        let if_two_way = |column: usize| self.two_way.and(Some(column)).filter(|_| Some(column) != self.cost);
        let roles = [
            (Some(self.source), "source"),
            (Some(self.target), "target"),
            (self.labels, "labels"),
            (self.id, "id"),
            (self.cost, "cost"),
            (self.direction, "direction"),
            (if_two_way(cost), "cost of the reverse edge, which a negative one closes"),
            (if_two_way(forward), "closes the edge if negative"),
            (if_two_way(reverse).filter(|_| reverse != cost), "closes the reverse edge if negative"),
            (self.vertex.map(|[id, _]| id), "vertex"),
            (self.vertex.map(|[_, labels]| labels), "vertex labels"),
        ];
        roles.into_iter().filter_map(|(column, role)| Some((column?, role)))
    }

    pub fn uses(self, column: usize) -> bool {
        self.roles().any(|(used, _)| used == column)
    }

    /// Refuses one column in two roles.
    pub fn distinct(self) -> Result<Self, String> {
        for (rank, (column, role)) in self.roles().enumerate() {
            if let Some((_, other)) = self.roles().take(rank).find(|&(used, _)| used == column) {
                return Err(format!(
                    "column {} would be both {other} and {role}; give each a column of its own, \
                     with flags such as --source-column, --target-column and --labels-column",
                    column + 1
                ));
            }
        }
        Ok(self)
    }
}

/// Says what each of `width` columns is for. `names` is empty if there is no header.
pub fn report(roles: &[(usize, &str)], names: &[String], width: usize, account: &mut Account) {
    for column in 0..width {
        let name = names.get(column).map_or(String::new(), |name| format!(" {}", quoted(name)));
        let title = format!("column {}{name}", column + 1);
        match roles.iter().find(|(used, _)| *used == column) {
            Some((_, role)) => account.roles.push(format!("{title}: {role}")),
            None => account.unused.push(title),
        }
    }
}

/// The column that the user gave by its number. It may be `none`, unless it is an end.
pub fn position(role: &str, choice: &str, width: usize) -> Result<Option<usize>, String> {
    match choice.parse::<usize>() {
        Ok(number) if (1..=width).contains(&number) => Ok(Some(number - 1)),
        _ if choice == "none" && !matches!(role, "source" | "target" | "vertex") => Ok(None),
        _ => Err(format!("there is no column {} for --{role}-column", quoted(choice))),
    }
}

/// The width of a row without its empty fields at the end.
pub fn named_width(row: &[String]) -> usize {
    row.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1)
}

pub fn is_number(field: &str) -> bool {
    field.bytes().all(|byte| byte.is_ascii_digit()) && !field.is_empty()
        || field.bytes().any(|byte| byte.is_ascii_digit()) && field.replace(',', ".").parse::<f64>().is_ok()
}

pub fn listed(row: &[String]) -> String {
    const SHOWN: usize = 12;
    let shown: Vec<String> = row.iter().take(SHOWN).map(|field| quoted(field)).collect();
    shown.join(", ") + if row.len() > SHOWN { ", ..." } else { "" }
}
