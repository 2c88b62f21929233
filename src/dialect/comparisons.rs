//! `deb`, `rpm`, `apk` and `go`: comparisons as advisories write them, each in its own order.

use crate::Dialect;
use crate::lower::bounds::compared_to;
use crate::lower::rules::{Library, Meaning, Or, Rules, Syntax};
use crate::order::Order;
use crate::syntax::Wrapper;
use crate::version::spelling::Spelling;

const OPERATORS: &[&str] = &[">=", "<", "=", "", "!=", ">", "<="];

const fn syntax(order: Order) -> Syntax {
    Syntax { operators: OPERATORS, or: Or::Yes, ..Syntax::worded(order) }
}

const MEANING: Meaning = Meaning {
    has_defects: false,
    ..Meaning::of_terms(|term, context| {
        context.logic(term, |comparison, context| {
            Ok(compared_to(comparison.op, &context.bound(&comparison.pattern)?))
        })
    })
};

pub(super) static DEB: Rules = Rules {
    name: "deb",
    aliases: &["debian"],
    tools: "dpkg, apt",
    family: "Linux",
    versions: Spelling::of(Order::Deb),
    syntax: Syntax {
        operators: &[">=", "<", "=", "", "!=", ">", "<=", "<<", ">>"],
        wrappers: &[Wrapper::Relation],
        ..syntax(Order::Deb)
    },
    meaning: MEANING,
    library: Library {
        starts: &["1:", "0:", "0"],
        endings: &[
            "-0",
            "-1",
            "-2",
            "-10",
            "-1+deb12u1",
            "-1~bpo11+1",
            "-1ubuntu0.1",
            "~rc1",
            "~",
            "~~",
            "+dfsg",
            "+",
            "a",
            "A",
            ".",
        ],
        ..Library::PLAIN
    },
};

pub(super) static RPM: Rules = Rules {
    name: "rpm",
    aliases: &[],
    tools: "RPM",
    family: "Linux",
    versions: Spelling::of(Order::Rpm),
    syntax: syntax(Order::Rpm),
    meaning: MEANING,
    library: Library {
        sibling: Some((
            Dialect::RpmRequires,
            "as a dependency, a side with no release stands for every release",
        )),
        starts: &["1:", "0:", "0", "v"],
        endings: &[
            "-0",
            "-1",
            "-1.el8",
            "-10.el8_6",
            "-0.1.beta.fc39",
            "~rc1",
            "~",
            "^",
            "^git1",
            "_p1",
            "+",
            "a",
            "A",
            ".",
        ],
        ..Library::PLAIN
    },
};

pub(super) static APK: Rules = Rules {
    name: "apk",
    aliases: &["alpine"],
    tools: "Alpine",
    family: "Linux",
    versions: Spelling::of(Order::Apk),
    syntax: syntax(Order::Apk),
    meaning: MEANING,
    library: Library {
        starts: &["0"],
        endings: &[
            "-r0",
            "-r1",
            "-r10",
            "_alpha",
            "_beta2",
            "_pre0",
            "_rc1",
            "_p",
            "_p1",
            "_git20240101",
            "~0a",
            "a",
            "b",
            ".01",
        ],
        ..Library::PLAIN
    },
};

const GO_VERSIONS: Spelling =
    Spelling { prefix: true, short: true, short_labels: false, toolchain: true, ..Spelling::STRICT };

pub(super) static GO: Rules = Rules {
    name: "go",
    aliases: &["golang"],
    tools: "Go",
    family: "Go",
    versions: GO_VERSIONS,
    syntax: Syntax { bounds: GO_VERSIONS, ..syntax(Order::SemVer) },
    meaning: MEANING,
    library: Library {
        picks: Some(
            "Go builds with the highest of the versions that modules require, and not with the newest.",
        ),
        starts: &["v"],
        endings: &["-rc.1", "-rc.10", "-0", "-beta", "-0.20240101120000-abcdef123456", "+incompatible", ".0"],
        ..Library::PLAIN
    },
};
