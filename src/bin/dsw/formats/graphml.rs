//! GraphML, as networkx, igraph, Gephi, TinkerPop and Neo4j write it.

use std::collections::{BTreeSet, HashMap};

use super::aliases::{Aliases, name_of};
use super::attributes::{Roles, key};
use super::xml::{self, Tag, Token};
use crate::edge_list::input::Input;
use crate::edge_list::labels::from_neo4j;
use crate::edge_list::{Builder, Edge, ReadOptions, Remark, limits, quoted};

/// A vertex's `label` is a caption, and so is not among these.
const VERTEX_LABELS_NAMES: [&str; 2] = ["labels", "labelv"];

/// A `<key>`, which declares an attribute.
#[derive(Clone, Default)]
struct Key {
    name: String,
    on_edges: bool,
    on_vertices: bool,
    default: String,
}

/// A `<node>` or an `<edge>`.
#[derive(Default)]
struct Item {
    id: String,
    ends: Option<[String; 2]>,
    undirected: bool,
    name: String,
    labels: String,
    cost: String,
    line: u64,
}

enum Field {
    Name,
    Labels,
    Cost,
}

/// An element that is open.
enum Element {
    Root,
    Key(String, Key),
    /// Whether its edges are undirected unless they say otherwise.
    Graph(bool),
    Item(Item),
    /// Its text is wanted: a `<data>` that has a role, or a key's `<default>`.
    Value(Field, String),
    Other,
}

struct Parser<'a, 'b> {
    options: &'a ReadOptions,
    builder: &'a mut Builder<'b>,
    open: Vec<Element>,
    keys: HashMap<String, Key>,
    /// These are settled at the first `<graph>`, which comes after all the keys.
    roles: Option<Roles>,
    vertex_labels: Option<String>,
    aliases: Option<Aliases>,
    default_edge: [String; 2],
    default_vertex_labels: String,
}

pub fn parse(input: &mut Input, options: &ReadOptions, builder: &mut Builder) -> Result<(), Remark> {
    let mut parser = Parser {
        options,
        builder,
        open: Vec::new(),
        keys: HashMap::default(),
        roles: None,
        vertex_labels: None,
        aliases: None,
        default_edge: Default::default(),
        default_vertex_labels: String::new(),
    };
    xml::read(input, |token, line| match token {
        Token::Open(tag) => parser.start(&tag, line).map(|element| parser.open.push(element)),
        Token::Text(text) => match parser.open.last_mut() {
            Some(Element::Value(_, value)) if value.len() > limits::TOKEN_BYTES => {
                Err(limits::too_long(line, "this value").cause)
            }
            Some(Element::Value(_, value)) => {
                value.push_str(text);
                Ok(())
            }
            _ => Ok(()),
        },
        Token::Close => parser.close(),
    })?;
    let roles = parser.roles.take().ok_or(Remark::on_file("the GraphML file has no <graph>"))?;
    let (on_edges, on_vertices) = (parser.names(|key| key.on_edges), parser.names(|key| key.on_vertices));
    let about = &mut parser.builder.about;
    about.ids_may_clash = true;
    about.account.format = "GraphML".into();
    for name in on_vertices {
        let attribute = format!("vertex attribute {}", quoted(&name));
        match &parser.aliases {
            Some(aliases) if aliases.attribute == name => about.account.roles.push(attribute + ": vertex"),
            _ if Some(&name) == parser.vertex_labels.as_ref() => {
                about.account.roles.push(attribute + ": vertex labels")
            }
            None if name == "name" => {
                about.account.skipped.push(attribute + " (`--vertex-column name` names vertices by it)")
            }
            _ => about.account.skipped.push(attribute),
        }
    }
    roles.report(&on_edges, builder)
}

fn not_graphml(root: &str) -> String {
    let way_on = match root {
        "gexf" => "GEXF, which dsw does not read; export it from Gephi as GraphML or CSV",
        "RDF" => {
            "RDF/XML, which dsw does not read; convert it to N-Triples, as with `rapper -o ntriples FILE`"
        }
        "html" | "HTML" => "a web page; was it downloaded in place of the graph?",
        "Workbook" => "an Excel workbook; save it as CSV",
        _ => return format!("the file is XML, but its root is {} and not GraphML's", quoted(root)),
    };
    format!("the file is {way_on}")
}

impl Parser<'_, '_> {
    fn names(&self, applies: impl Fn(&Key) -> bool) -> BTreeSet<String> {
        self.keys.values().filter(|key| applies(key)).map(|key| key.name.clone()).collect()
    }

    fn start(&mut self, tag: &Tag, line: u64) -> Result<Element, String> {
        let needed = |value: Option<std::borrow::Cow<str>>, name: &str| match value {
            Some(value) if !value.is_empty() => Ok(value.into_owned()),
            _ => Err(format!("this <{}> has no {name}", tag.name())),
        };
        Ok(match (self.open.last(), tag.name()) {
            (None, "graphml") => Element::Root,
            (None, root) => return Err(not_graphml(root)),
            (Some(Element::Root), "key") => {
                let [id, name, domain] = tag.get(["id", "attr.name", "for"])?;
                let (id, domain) = (needed(id, "id")?, domain.unwrap_or("all".into()));
                if self.keys.len() == limits::COLUMNS || self.roles.is_some() {
                    return Err(format!(
                        "the keys must come before the graph, and be at most {}",
                        limits::COLUMNS
                    ));
                }
                let name = name.map_or_else(|| id.clone(), |name| name.into_owned());
                let [on_edges, on_vertices] = ["edge", "node"].map(|kind| domain == kind || domain == "all");
                Element::Key(id, Key { name, on_edges, on_vertices, default: String::new() })
            }
            (Some(Element::Key(..)), "default") => Element::Value(Field::Labels, String::new()),
            (Some(Element::Root | Element::Item(_)), "graph") => self.start_graph(tag, line)?,
            (Some(Element::Graph(_)), "node") => {
                let [id, labels] = tag.get(["id", "labels"])?;
                let labels = labels.filter(|_| self.options.columns.vertex_labels.is_none());
                let labels =
                    labels.map_or_else(|| self.default_vertex_labels.clone(), |labels| labels.into_owned());
                Element::Item(Item { id: needed(id, "id")?, labels, line, ..Item::default() })
            }
            (Some(&Element::Graph(by_default)), "edge") => {
                let [id, source, target, directed, label] =
                    tag.get(["id", "source", "target", "directed", "label"])?;
                let undirected = match directed.as_deref() {
                    None => by_default,
                    Some("true" | "1") => false,
                    Some("false" | "0") => true,
                    Some(other) => return Err(format!("`directed` is {}, not true or false", quoted(other))),
                };
                let [labels, cost] = self.default_edge.clone();
                let label = label.filter(|_| self.options.columns.labels.is_none());
                Element::Item(Item {
                    id: id.unwrap_or_default().into_owned(),
                    ends: Some([needed(source, "source")?, needed(target, "target")?]),
                    undirected,
                    labels: label.map_or(labels, |label| label.into_owned()),
                    cost,
                    line,
                    ..Item::default()
                })
            }
            (Some(Element::Graph(_)), "hyperedge") => return Err("dsw does not read hyperedges".into()),
            (Some(Element::Root | Element::Item(_)), "node" | "edge") => {
                return Err(format!("this <{}> is not directly inside a <graph>", tag.name()));
            }
            (Some(Element::Item(item)), "data") => {
                let [id] = tag.get(["key"])?;
                let id = id.unwrap_or_default();
                // Neo4j may leave a key undeclared.
                let name = Some(self.keys.get(&id[..]).map_or(&id[..], |key| &key.name));
                let field = match (&item.ends, &self.roles) {
                    (Some(_), Some(roles)) if name == roles.labels.as_deref() => Field::Labels,
                    (Some(_), Some(roles)) if name == roles.cost.as_deref() => Field::Cost,
                    (None, _) if self.aliases.as_ref().is_some_and(|own| name == Some(&own.attribute)) => {
                        Field::Name
                    }
                    (None, _) if name == self.vertex_labels.as_deref() => Field::Labels,
                    _ => return Ok(Element::Other),
                };
                Element::Value(field, String::new())
            }
            _ => Element::Other,
        })
    }

    fn start_graph(&mut self, tag: &Tag, line: u64) -> Result<Element, String> {
        let mut warnings = Vec::new();
        if self.roles.is_none() {
            self.settle_roles()?;
        } else if self.open.len() == 1 {
            warnings.push("the file holds several graphs, which were read as one");
        }
        let enclosing = self.open.iter().rev().find_map(|element| match element {
            Element::Graph(undirected) => Some(*undirected),
            _ => None,
        });
        let undirected = match (tag.get(["edgedefault"])?[0].as_deref(), enclosing) {
            (Some("directed"), _) => false,
            (Some("undirected"), _) => true,
            (Some(other), _) => {
                return Err(format!("`edgedefault` is {}, not directed or undirected", quoted(other)));
            }
            (None, Some(undirected)) => undirected,
            (None, None) => {
                let cause = "the graph has no `edgedefault`, so it was read as directed; --directed or --undirected decides";
                warnings.extend(self.options.undirected.is_none().then_some(cause));
                false
            }
        };
        let given = &mut self.builder.about.warnings;
        warnings.retain(|cause| given.iter().all(|warning| warning.cause != *cause));
        given.extend(warnings.into_iter().map(|cause| Remark::at(line, cause)));
        Ok(Element::Graph(undirected))
    }

    fn settle_roles(&mut self) -> Result<(), String> {
        let roles = Roles::among(&self.names(|key| key.on_edges), self.options)?;
        let names = self.names(|key| key.on_vertices);
        let named = |wanted: &str| names.iter().find(|name| key(name) == wanted).cloned();
        self.vertex_labels = match self.options.columns.vertex_labels.as_deref() {
            None => VERTEX_LABELS_NAMES.into_iter().find_map(named),
            Some("none") => None,
            Some(choice) => Some(named(&key(choice)).ok_or_else(|| {
                format!("the vertices have no attribute {} for --vertex-labels-column", quoted(choice))
            })?),
        };
        // The flag may be meant for a table of vertices beside this file.
        if let Some(choice) = &self.options.columns.vertex {
            self.aliases = named(&key(choice)).map(Aliases::new);
            let cause = format!("the vertices have no attribute {}, so they go by their ids", quoted(choice));
            self.builder.about.warnings.extend(self.aliases.is_none().then(|| Remark::on_file(cause)));
        }
        let default = |name: &Option<String>, on_edges: bool| {
            let keys = self.keys.values().filter(|key| Some(&key.name) == name.as_ref());
            let keys = keys.filter(|key| if on_edges { key.on_edges } else { key.on_vertices });
            keys.map(|key| key.default.clone()).max().unwrap_or_default()
        };
        self.default_edge = [default(&roles.labels, true), default(&roles.cost, true)];
        self.default_vertex_labels = default(&self.vertex_labels, false);
        self.roles = Some(roles);
        Ok(())
    }

    fn close(&mut self) -> Result<(), String> {
        match (self.open.pop(), self.open.last_mut()) {
            (Some(Element::Value(field, text)), Some(parent)) => match (parent, field) {
                (Element::Key(_, key), _) => key.default = text.trim().to_owned(),
                (Element::Item(item), Field::Name) => item.name = text.trim().to_owned(),
                (Element::Item(item), Field::Labels) => item.labels = text.trim().to_owned(),
                (Element::Item(item), Field::Cost) => item.cost = text.trim().to_owned(),
                _ => {}
            },
            (Some(Element::Key(id, mut key)), _) => {
                // Neo4j declares one id twice, for vertices and for edges.
                if let Some(twin) = self.keys.get(&id) {
                    key.on_edges |= twin.on_edges;
                    key.on_vertices |= twin.on_vertices;
                }
                self.keys.insert(id, key);
            }
            (Some(Element::Item(item)), _) => return self.add(&item),
            _ => {}
        }
        Ok(())
    }

    fn add(&mut self, item: &Item) -> Result<(), String> {
        let Item { id, ends, undirected, name, labels, cost, line } = item;
        let Some([source, target]) = ends else {
            self.aliases.as_mut().map_or(Ok(()), |aliases| aliases.add(id, name))?;
            return self.builder.vertex(name_of(self.aliases.as_ref(), id)?, &from_neo4j(labels));
        };
        let id = Some(&id[..]).filter(|_| self.options.columns.id.as_deref() != Some("none"));
        self.builder.edge(Edge {
            source: name_of(self.aliases.as_ref(), source)?,
            target: name_of(self.aliases.as_ref(), target)?,
            labels,
            id,
            cost: Some(cost),
            undirected: *undirected,
            line: *line,
        })
    }
}
