//! A peer range beside the range that the same package is developed with.

use super::dependency;
use crate::error::Span;
use crate::lint::Rule;
use crate::manifest::format::Node;
use crate::manifest::site::Remark;
use crate::text::quote;

/// The peer ranges that hold no release of the development range.
pub(super) fn untested(root: Node<'_>) -> Vec<(Span, Remark)> {
    let remark = |(name, peer): (&crate::manifest::format::Value, Node<'_>)| {
        let tested = root
            .get("devDependencies")?
            .get(&name.text)?
            .value()
            .filter(|tested| !tested.text.starts_with("npm:"))?;
        let (peer, tested) = (dependency(peer.value()?)?, dependency(tested)?);
        let (allowed, installed) = (peer.set()?.releases(), tested.set()?.releases());
        let version = installed
            .example()
            .filter(|_| !allowed.is_empty() && allowed.intersection(&installed).is_empty())?;
        let message = format!(
            "the package is developed with {} {}, which {} refuses: npm gives its users ERESOLVE for that",
            quote(&name.text),
            quote(&tested.value.text),
            quote(&peer.value.text)
        );
        Some((
            peer.value.span.clone(),
            Remark::new(Rule::PeerExcludesTested, message).admitting(&peer, &version),
        ))
    };
    root.get("peerDependencies")
        .map(Node::entries)
        .unwrap_or_default()
        .into_iter()
        .filter_map(remark)
        .collect()
}
