//! YAML, JSON and TOML in one shape.
//!
//! Nodes refer to each other by number. A YAML alias is the number of its anchor, so nothing is
//! ever expanded, and nothing here recurses.

use super::Value;

#[derive(Debug)]
pub(super) enum Content {
    Text(Value),
    List(Vec<usize>),
    Map(Vec<(String, usize)>),
    Other,
}

#[derive(Debug, Default)]
pub(super) struct Document {
    nodes: Vec<Content>,
    pub(super) roots: Vec<usize>,
}

impl Document {
    pub(super) fn add(&mut self, content: Content) -> usize {
        self.nodes.push(content);
        self.nodes.len() - 1
    }

    pub(super) fn node(&self, id: usize) -> Node<'_> {
        Node { document: self, content: &self.nodes[id] }
    }

    pub(super) fn roots(&self) -> impl Iterator<Item = Node<'_>> {
        self.roots.iter().map(|&id| self.node(id))
    }

    /// Every map, at any depth, once.
    pub(super) fn maps(&self) -> impl Iterator<Item = Node<'_>> {
        (0..self.nodes.len()).map(|id| self.node(id)).filter(|node| matches!(node.content, Content::Map(_)))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Node<'d> {
    document: &'d Document,
    content: &'d Content,
}

impl<'d> Node<'d> {
    pub(super) fn value(self) -> Option<&'d Value> {
        if let Content::Text(value) = self.content { Some(value) } else { None }
    }

    /// The items of a list, or the values of a map.
    pub(super) fn children(self) -> impl Iterator<Item = Node<'d>> {
        let (items, entries): (&[usize], &[(String, usize)]) = match self.content {
            Content::List(items) => (items, &[]),
            Content::Map(entries) => (&[], entries),
            _ => (&[], &[]),
        };
        items.iter().chain(entries.iter().map(|(_, id)| id)).map(move |&id| self.document.node(id))
    }

    /// The value of a key, in this map or in one that YAML merges into it.
    pub(super) fn get(self, key: &str) -> Option<Node<'d>> {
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
        entries.iter().rfind(|(name, _)| name == key).map(|&(_, id)| self.document.node(id))
    }

    pub(super) fn text(self, key: &str) -> &'d str {
        self.get(key).and_then(Node::value).map_or("", |value| &value.text)
    }

    /// The nodes at a path of keys with slashes between them, where `*` is every child.
    pub(super) fn at(self, path: &str) -> Vec<Node<'d>> {
        path.split('/').fold(vec![self], |nodes, key| match key {
            "*" => nodes.into_iter().flat_map(Node::children).collect(),
            _ => nodes.into_iter().filter_map(|node| node.get(key)).collect(),
        })
    }

    pub(super) fn values(self, path: &str) -> impl Iterator<Item = &'d Value> + use<'d> {
        self.at(path).into_iter().filter_map(Node::value)
    }
}
