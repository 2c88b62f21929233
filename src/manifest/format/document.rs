//! YAML, JSON, TOML and HCL in one shape.
//!
//! Nodes refer to each other by number. A YAML alias is the number of its anchor, so nothing is
//! ever expanded, and no search recurses.

use super::Value;
use crate::error::Span;

/// A key and its node.
pub(crate) type Entry = (Value, usize);

#[derive(Debug)]
pub(crate) enum Content {
    Text(Value),
    List(Vec<usize>),
    Map(Vec<Entry>),
    /// An expression of HCL that is no literal.
    Code(Span),
    Other,
}

#[derive(Debug, Default)]
pub(crate) struct Document {
    nodes: Vec<Content>,
    pub(crate) roots: Vec<usize>,
    /// The name of each function that HCL calls.
    pub(crate) calls: Vec<Span>,
}

impl Document {
    pub(crate) fn add(&mut self, content: Content) -> usize {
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
        Node { document: self, content: &self.nodes[id] }
    }

    pub(crate) fn roots(&self) -> impl Iterator<Item = Node<'_>> {
        self.roots.iter().map(|&id| self.node(id))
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
}

impl<'d> Node<'d> {
    pub(crate) fn value(self) -> Option<&'d Value> {
        if let Content::Text(value) = self.content { Some(value) } else { None }
    }

    pub(crate) fn code(self) -> Option<Span> {
        if let Content::Code(span) = self.content { Some(span.clone()) } else { None }
    }

    /// As JSON with every scalar a string. It is `None` if aliases make it too deep, or it is
    /// larger than `room`.
    #[cfg(feature = "inventories")]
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
        let Content::Map(entries) = self.content else { return None };
        entries.iter().rfind(|(name, _)| name.text == key).map(|&(_, id)| self.document.node(id))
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
