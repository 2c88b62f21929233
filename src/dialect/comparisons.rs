//! `deb`, `rpm` and `apk`: comparisons as advisories write them, each in its own order.

use crate::lower::bounds::compared_to;
use crate::lower::rules::{Library, Meaning, Or, Rules, Syntax};
use crate::order::Order;
use crate::version::spelling::Spelling;

const OPERATORS: &[&str] = &[">=", "<", "=", "", "!=", ">", "<="];

const fn rules(
    name: &'static str,
    aliases: &'static [&'static str],
    order: Order,
    starts: &'static [&'static str],
    endings: &'static [&'static str],
) -> Rules {
    Rules {
        name,
        aliases,
        family: "Linux",
        versions: Spelling::of(order),
        syntax: Syntax {
            operators: if matches!(order, Order::Deb) {
                &[">=", "<", "=", "", "!=", ">", "<=", "<<", ">>"]
            } else {
                OPERATORS
            },
            or: Or::Yes,
            ..Syntax::worded(order)
        },
        meaning: Meaning {
            has_defects: false,
            ..Meaning::of_terms(|term, context| {
                context.logic(term, |comparison, context| {
                    Ok(compared_to(comparison.op, &context.bound(&comparison.pattern)?))
                })
            })
        },
        library: Library { starts, endings, ..Library::PLAIN },
    }
}

pub(super) static DEB: Rules = rules(
    "deb",
    &["debian"],
    Order::Deb,
    &["1:", "0:", "0"],
    &[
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
);

pub(super) static RPM: Rules = rules(
    "rpm",
    &[],
    Order::Rpm,
    &["1:", "0:", "0", "v"],
    &[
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
);

pub(super) static APK: Rules = rules(
    "apk",
    &["alpine"],
    Order::Apk,
    &["0"],
    &[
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
);
