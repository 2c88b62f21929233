//! Every format in one shape: texts, lists and maps, each text with its place in the file.
//!
//! Nodes refer to each other by number. A YAML alias is the number of its anchor, so nothing is
//! ever expanded, and no search recurses.

use std::collections::HashMap;
use std::hash::BuildHasher;
use std::sync::OnceLock;

use super::Value;
use crate::error::Span;
use crate::list::hash::KeyHasher;

/// A key and its node.
pub(crate) type Entry = (Value, usize);

#[derive(Debug)]
pub(crate) enum Content {
    Text(Value),
    List(Vec<usize>),
    Map(Vec<Entry>),
    /// A `true` or `false` of JSON or TOML.
    Flag(bool),
    /// An expression of HCL that is no literal.
    Code(Span),
    Other,
}

/// A map or a list of more than this many children gets an index. A lock has tens of thousands.
const MOST_SEARCHED: usize = 24;

/// The hashes of [`folded`] names, each with the positions of the children that have it.
type Index = HashMap<u64, smallvec::SmallVec<[usize; 2]>, KeyHasher>;

#[derive(Debug, Default)]
pub(crate) struct Document {
    nodes: Vec<Content>,
    /// For each long map or list, where to find its children by name. It is made when first needed.
    indexes: HashMap<usize, OnceLock<Index>>,
    pub(crate) roots: Vec<usize>,
    /// The name of each function that HCL calls.
    pub(crate) calls: Vec<Span>,
}

impl Document {
    pub(crate) fn add(&mut self, content: Content) -> usize {
        let length = match &content {
            Content::Map(entries) => entries.len(),
            Content::List(items) => items.len(),
            _ => 0,
        };
        if length > MOST_SEARCHED {
            self.indexes.insert(self.nodes.len(), OnceLock::new());
        }
        self.nodes.push(content);
        self.nodes.len() - 1
    }

    /// The document for a text that has `offset` more bytes at its start.
    pub(crate) fn moved_by(mut self, offset: usize) -> Document {
        let moved = |span: &mut Span| *span = span.start + offset..span.end + offset;
        self.calls.iter_mut().for_each(moved);
        for node in self.nodes.iter_mut().filter(|_| offset > 0) {
            match node {
                Content::Code(span) => moved(span),
                Content::Text(value) => moved(&mut value.span),
                Content::Map(entries) => entries.iter_mut().for_each(|(key, _)| moved(&mut key.span)),
                _ => {}
            }
        }
        self
    }

    /// The texts at a path from each root.
    pub(crate) fn values(&self, path: &str) -> Vec<&Value> {
        self.roots().flat_map(|root| root.values(path)).collect()
    }

    pub(crate) fn node(&self, id: usize) -> Node<'_> {
        Node { document: self, content: &self.nodes[id], id }
    }

    pub(crate) fn roots(&self) -> impl Iterator<Item = Node<'_>> {
        self.roots.iter().map(|&id| self.node(id))
    }

    pub(crate) fn texts(&self) -> impl Iterator<Item = &Value> {
        (0..self.nodes.len()).filter_map(|id| self.node(id).value())
    }

    /// Every map, at any depth, once.
    pub(crate) fn maps(&self) -> impl Iterator<Item = Node<'_>> {
        (0..self.nodes.len()).map(|id| self.node(id)).filter(|node| matches!(node.content, Content::Map(_)))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Node<'d> {
    document: &'d Document,
    content: &'d Content,
    id: usize,
}

impl<'d> Node<'d> {
    pub(crate) fn value(self) -> Option<&'d Value> {
        if let Content::Text(value) = self.content { Some(value) } else { None }
    }

    pub(crate) fn is_list(self) -> bool {
        matches!(self.content, Content::List(_))
    }

    pub(crate) fn code(self) -> Option<Span> {
        if let Content::Code(span) = self.content { Some(span.clone()) } else { None }
    }

    /// As JSON with every scalar a string. It is `None` if aliases make it too deep, or it is
    /// larger than `room`.
    #[cfg(any(feature = "inventories", feature = "registries"))]
    pub(crate) fn to_json(self, depth: usize, room: &mut usize) -> Option<serde_json::Value> {
        let depth = depth.checked_sub(1)?;
        *room = room.checked_sub(1 + self.value().map_or(0, |value| value.text.len()))?;
        match self.content {
            Content::Text(value) => Some(value.text.as_str().into()),
            Content::List(_) => self.children().map(|item| item.to_json(depth, room)).collect(),
            Content::Map(_) => self
                .entries()
                .into_iter()
                .map(|(key, node)| Some((&key.text, node.to_json(depth, room)?)))
                .collect(),
            Content::Flag(flag) => Some((*flag).into()),
            Content::Code(_) | Content::Other => Some(serde_json::Value::Null),
        }
    }

    /// The items of a list, or the values of a map.
    pub(crate) fn children(self) -> impl Iterator<Item = Node<'d>> {
        let (items, entries): (&[usize], &[Entry]) = match self.content {
            Content::List(items) => (items, &[]),
            Content::Map(entries) => (&[], entries),
            _ => (&[], &[]),
        };
        items.iter().chain(entries.iter().map(|(_, id)| id)).map(move |&id| self.document.node(id))
    }

    /// The keys and values of a map, or of each map in a list.
    pub(crate) fn entries(self) -> Vec<(&'d Value, Node<'d>)> {
        let maps =
            if matches!(self.content, Content::List(_)) { self.children().collect() } else { vec![self] };
        let own = |map: Node<'d>| if let Content::Map(entries) = map.content { &entries[..] } else { &[] };
        maps.into_iter().flat_map(own).map(|(key, id)| (key, self.document.node(*id))).collect()
    }

    /// The nodes at a path of HCL's blocks, which may repeat, and which its JSON may put in lists.
    pub(crate) fn blocks(self, path: &str) -> Vec<Node<'d>> {
        path.split('/').fold(vec![self], |nodes, name| {
            let entries = nodes.into_iter().flat_map(Node::entries);
            entries.filter(|(key, _)| key.text == name).map(|(_, node)| node).collect()
        })
    }

    /// The texts at a path of blocks.
    pub(crate) fn attributes(self, path: &str) -> impl Iterator<Item = &'d Value> + use<'d> {
        self.blocks(path).into_iter().filter_map(Node::value)
    }

    /// The value of a key, in this map or in one that YAML merges into it.
    pub(crate) fn get(self, key: &str) -> Option<Node<'d>> {
        self.own(key).or_else(|| {
            let merged = self.own("<<")?;
            merged.own(key).or_else(|| {
                merged
                    .children()
                    .filter(|_| matches!(merged.content, Content::List(_)))
                    .find_map(|map| map.own(key))
            })
        })
    }

    fn own(self, key: &str) -> Option<Node<'d>> {
        self.entry(key).map(|(_, node)| node)
    }

    /// The positions of the children that may have a name, given how to find the name of each.
    fn candidates(
        self,
        count: usize,
        name: &str,
        name_of: impl Fn(usize) -> &'d str,
    ) -> impl DoubleEndedIterator<Item = usize> + 'd {
        let index =
            (count > MOST_SEARCHED).then(|| self.document.indexes.get(&self.id)).flatten().map(|index| {
                index.get_or_init(|| {
                    let mut index = Index::with_capacity_and_hasher(count, KeyHasher::default());
                    (0..count).for_each(|at| index.entry(hash_in(&index, name_of(at))).or_default().push(at));
                    index
                })
            });
        let found = index.and_then(|index| index.get(&hash_in(index, name))).into_iter().flatten().copied();
        found.chain(0..if index.is_some() { 0 } else { count })
    }

    /// The last key of this name in a map, with its value.
    pub(crate) fn entry(self, key: &str) -> Option<(&'d Value, Node<'d>)> {
        let Content::Map(entries) = self.content else { return None };
        let at = self
            .candidates(entries.len(), key, |at| &entries[at].0.text)
            .rfind(|&at| entries[at].0.text == key)?;
        Some((&entries[at].0, self.document.node(entries[at].1)))
    }

    /// The items of a list whose `name` is this, whatever its letter case and its `-`, `_` and `.`.
    pub(crate) fn items_named(self, name: &str) -> Vec<Node<'d>> {
        let Content::List(items) = self.content else { return Vec::new() };
        let (item, wanted) = (|at: usize| self.document.node(items[at]), folded(name));
        self.candidates(items.len(), name, |at| item(at).text("name"))
            .map(item)
            .filter(|item| folded(item.text("name")) == wanted)
            .collect()
    }

    /// The entries of the map at a path, without those whose key is written again further on.
    pub(crate) fn fields(self, path: &str) -> Vec<(&'d Value, Node<'d>)> {
        let is_last =
            |map: Node<'d>, key: &Value| map.entry(&key.text).is_some_and(|(last, _)| last.span == key.span);
        self.at(path)
            .into_iter()
            .flat_map(|map| map.entries().into_iter().filter(move |(key, _)| is_last(map, key)))
            .collect()
    }

    /// Each key of a map that is written again: the key, where its value ends, and the value that counts.
    pub(crate) fn repeated_keys(self) -> Vec<(&'d Value, usize, Node<'d>)> {
        let Content::Map(entries) = self.content else { return Vec::new() };
        let repeated = |pair: &'d [Entry]| {
            let (last, value) =
                self.entry(&pair[0].0.text).filter(|(last, _)| last.span != pair[0].0.span)?;
            (last.text != "<<").then_some((&pair[0].0, pair[1].0.span.start, value))
        };
        entries.windows(2).filter_map(repeated).collect()
    }

    /// Whether a key is `true`.
    pub(crate) fn is_set(self, key: &str) -> bool {
        self.get(key).is_some_and(|node| matches!(node.content, Content::Flag(true)))
            || self.text(key) == "true"
    }

    /// The first text at a path.
    pub(crate) fn first(self, path: &str) -> Option<&'d Value> {
        self.values(path).next()
    }

    pub(crate) fn text(self, key: &str) -> &'d str {
        self.get(key).and_then(Node::value).map_or("", |value| &value.text)
    }

    /// The nodes at a path of keys with slashes between them, where `*` is every child.
    pub(crate) fn at(self, path: &str) -> Vec<Node<'d>> {
        path.split('/').fold(vec![self], |nodes, key| match key {
            "*" => nodes.into_iter().flat_map(Node::children).collect(),
            _ => nodes.into_iter().filter_map(|node| node.get(key)).collect(),
        })
    }

    pub(crate) fn values(self, path: &str) -> impl Iterator<Item = &'d Value> + use<'d> {
        self.at(path).into_iter().filter_map(Node::value)
    }
}

fn hash_in(index: &Index, name: &str) -> u64 {
    index.hasher().hash_one(folded(name))
}

fn folded(name: &str) -> String {
    name.chars().map(|c| if c == '_' || c == '.' { '-' } else { c.to_ascii_lowercase() }).collect()
}
