//! What the playground in web/ shows. Each view is worked out whole, so the page's scripts only draw it.
//! None of this is part of the package's API.

mod constraint;
mod findings;
mod list;

use semvm::Dialect;
use serde_json::{Value, json};

use crate::api::text;

pub(crate) fn answer(request: &Value) -> Value {
    let field = |name: &str| text(&request[name]);
    let tool = |dialect: &Dialect| json!({ "name": dialect.name(), "tools": dialect.tools(), "family": dialect.family() });
    match field("view") {
        "tools" => Dialect::ALL.iter().map(tool).collect(),
        #[cfg(feature = "manifests")]
        "manifest" => findings::of_manifest(field("name"), field("text")),
        _ => match field("dialect").parse() {
            Ok(dialect) => {
                constraint::answer(field("constraint"), dialect, field("versions"), field("target"))
            }
            Err(error) => json!({ "failure": error.message() }),
        },
    }
}
