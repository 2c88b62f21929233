//! Each evaluator against a walk over a tree, and the vector kernels against the safe ones.

use fastrand::Rng;

use super::{BLOCK, Kernel, Rows, UNREAD, ones};
use crate::list::keys::read_usual;
use crate::list::lines::{Lines, trim};
use crate::order::Order;
use crate::order::plain::PlainKeys;
use crate::testing::{Model, near_version, pick};
use crate::version::scan::scan;
use crate::{Constraint, Dialect, Options, Version, VersionList};

/// A `universal` constraint, and its meaning as the manual gives it.
enum Node {
    Compare(&'static str, Model),
    Not(Box<Node>),
    And(Vec<Node>),
    Or(Vec<Node>),
}

impl Node {
    fn random(rng: &mut Rng, depth: u32) -> Node {
        let children = |rng: &mut Rng| (0..rng.usize(1..4)).map(|_| Node::random(rng, depth - 1)).collect();
        match if depth == 0 { 0 } else { rng.u8(..5) } {
            0 | 1 => Node::Compare(
                pick(rng, &["=", "!=", ">", ">=", "<", "<=", "~", "^", "~>"]),
                Model::random(rng),
            ),
            2 => Node::And(children(rng)),
            3 => Node::Or(children(rng)),
            _ => Node::Not(Box::new(Node::random(rng, depth - 1))),
        }
    }

    fn text(&self) -> String {
        let join = |nodes: &[Node], joint: &str| {
            format!("({})", nodes.iter().map(Node::text).collect::<Vec<_>>().join(joint))
        };
        match self {
            Node::Compare(op, bound) => format!("{op}{}", bound.text()),
            Node::Not(inner) => format!("!({})", inner.text()),
            Node::And(nodes) => join(nodes, ", "),
            Node::Or(nodes) => join(nodes, " || "),
        }
    }

    fn names_prerelease(&self) -> bool {
        match self {
            Node::Compare(_, bound) => !bound.prerelease.is_empty(),
            Node::Not(inner) => inner.names_prerelease(),
            Node::And(nodes) | Node::Or(nodes) => nodes.iter().any(Node::names_prerelease),
        }
    }

    fn holds(&self, version: &Model) -> bool {
        let (op, bound) = match self {
            Node::Compare(op, bound) => (*op, bound),
            Node::Not(inner) => return !inner.holds(version),
            Node::And(nodes) => return nodes.iter().all(|node| node.holds(version)),
            Node::Or(nodes) => return nodes.iter().any(|node| node.holds(version)),
        };
        let (order, given) = (version.compare(bound), bound.numbers.len());
        let shares = |count: usize| (0..count).all(|index| version.number(index) == bound.number(index));
        let in_block = given < 3 && shares(given);
        match op {
            "=" => order.is_eq() || order.is_gt() && in_block,
            "!=" => !order.is_eq() && !in_block,
            ">" => order.is_gt() && !in_block,
            ">=" => order.is_ge(),
            "<" => order.is_lt(),
            "<=" => order.is_le() || in_block,
            "~" => order.is_ge() && shares(if given <= 2 { given } else { given - 1 }),
            "~>" => order.is_ge() && shares((given - 1).max(1)),
            _ => {
                order.is_ge()
                    && shares(
                        bound.numbers.iter().position(|&number| number > 0).map_or(given, |index| index + 1),
                    )
            }
        }
    }
}

#[test]
fn every_evaluator_equals_a_tree_walk() {
    let mut rng = Rng::with_seed(3);
    let models: Vec<Model> = (0..4200).map(|_| Model::random(&mut rng)).collect();
    let list: VersionList = models.iter().map(|model| model.spelled(&mut rng)).collect();
    let index = list.index();
    for round in 0..150 {
        // Some constraints have enough intervals for the search to replace the passes.
        let branches: Vec<Node> = match round % 50 {
            0 => (0..300)
                .map(|_| Node::Compare("=", pick(&mut rng, &models)))
                .filter(|node| node.text().matches('.').count() > 1)
                .collect(),
            _ => (0..rng.usize(1..4)).map(|_| Node::random(&mut rng, 3)).collect(),
        };
        let lifted = rng.bool();
        let text = branches.iter().map(Node::text).collect::<Vec<_>>().join(" || ");
        let constraint =
            Constraint::with_options(&text, Dialect::Universal, Options::new().include_prerelease(lifted))
                .unwrap();
        let walk = |model: &Model| {
            branches.iter().any(|branch| {
                branch.holds(model) && (model.prerelease.is_empty() || lifted || branch.names_prerelease())
            })
        };
        let expected: Vec<usize> = (0..models.len()).filter(|&position| walk(&models[position])).collect();

        let scalar: Vec<usize> =
            (0..list.len()).filter(|&position| constraint.matches(&list.get(position).unwrap())).collect();
        assert_eq!(scalar, expected, "scalar: {text}");
        for kernel in Kernel::all() {
            let masks = list.masks(constraint.as_ref(), kernel);
            let batch: Vec<usize> =
                masks.flat_map(|(start, mask)| ones(mask).map(move |index| start + index)).collect();
            assert_eq!(batch, expected, "{kernel:?}: {text}");
        }
        assert_eq!([list.count(&constraint), index.count(&constraint)], [expected.len(); 2], "{text}");
        let written = |version: Option<crate::Version>| version.map(|version| version.to_string());
        assert_eq!(written(index.newest(&constraint)), written(list.newest(&constraint)), "{text}");
        assert_eq!(written(index.oldest(&constraint)), written(list.oldest(&constraint)), "{text}");
    }
}

#[test]
fn sorting_is_stable_and_in_version_order() {
    let mut rng = Rng::with_seed(4);
    for length in [0, 100, 5000] {
        let models: Vec<Model> = (0..length).map(|_| Model::random(&mut rng)).collect();
        let list: VersionList = models.iter().map(|model| model.spelled(&mut rng)).collect();
        let mut expected: Vec<usize> = (0..length).collect();
        expected.sort_by(|&a, &b| models[a].compare(&models[b]));
        assert_eq!(list.sorted_positions(), expected);
    }
}

#[test]
fn a_list_with_few_repeats_sorts_as_its_versions_do() {
    let mut rng = Rng::with_seed(8);
    for (dialect, endings) in [
        (Dialect::Universal, ["", "", "-a", "-b.2", ".1", ".2"]),
        (Dialect::Pypi, ["", ".0", "a1", "+a", ".9.9.9.1", ".9.9.9.2"]),
    ] {
        let line =
            |_| format!("{}.{}.{}{}\n", rng.u8(..50), rng.u8(..50), rng.u8(..50), pick(&mut rng, &endings));
        let text: String = (0..150_000).map(line).collect();
        let versions: Vec<Version> = text.lines().map(|line| dialect.parse_version(line).unwrap()).collect();
        let mut expected: Vec<usize> = (0..versions.len()).collect();
        expected.sort_by_key(|&position| &versions[position]);
        assert!(VersionList::parse(&text, dialect).unwrap().sorted_positions() == expected, "{dialect}");
    }
}

#[test]
fn both_line_scanners_equal_the_general_scanner() {
    let mut rng = Rng::with_seed(5);
    for round in 0..400 {
        let count = if round < 40 { 5000 } else { rng.usize(..40) };
        let blank_run = if round % 5 == 0 { "\n".repeat(rng.usize(..3000)) } else { String::new() };
        let mut line = || {
            let (plain, pieces) = (
                rng.bool(),
                ["-", "-", ".", ".", "+", "0", "0", "1", "rc", "Z", "20240101", "_", "~", "@", "{", " "],
            );
            format!(
                "{}{}{}{}",
                pick(&mut rng, &["", "", "v"]),
                if plain {
                    [0; 3]
                        .map(|_| pick(&mut rng, &["0", "1", "7", "10", "02", "209", "9999", "12345", ""]))
                        .join(".")
                } else {
                    near_version(&mut rng)
                },
                (0..pick(&mut rng, &[0, 0, 0, 2, 3, 4, 6, 25]))
                    .map(|_| pick(&mut rng, &pieces))
                    .collect::<String>(),
                pick(&mut rng, &["\n", "\n", "\r\n"])
            )
        };
        let text = (0..count).map(|_| line()).collect::<String>() + &blank_run + ["", "1.2.3"][round % 2];
        let spelling = Dialect::ALL[round % Dialect::ALL.len()].spelling();
        let key = |line: &[u8]| scan(line, spelling).ok().filter(|_| !line.is_empty()).unwrap_or(UNREAD);
        let expected: Vec<u64> = text.split_terminator('\n').map(|line| key(trim(line.as_bytes()))).collect();
        for kernel in Kernel::all() {
            let (mut lines, mut keys) = (Lines::new(text.as_bytes(), spelling, kernel), Vec::new());
            while lines.advance() {
                keys.extend_from_slice(lines.keys());
            }
            assert_eq!(keys, expected, "{kernel:?}");
        }
    }
}

/// Text near a version of any order, which often starts with one to five numbers.
fn near_any_version(rng: &mut Rng) -> String {
    const NUMBERS: &[&str] =
        &["0", "0", "1", "7", "10", "99", "00", "07", "103", "104", "4199", "4200", "20240101"];
    const PIECES: &[&str] = &[
        "0",
        "1",
        "12",
        "103",
        "104",
        "2024",
        "4199",
        "4200",
        ".",
        ".0",
        "-",
        "-1",
        "~",
        "+",
        ":",
        "a",
        "b",
        "rc",
        ".dev",
        ".post",
        "Z",
        "_",
        "\r",
        " ",
        "v",
        "é",
        "dfsg.20240101.abcdefgh",
    ];
    let numbers: Vec<&str> = (0..rng.usize(..6)).map(|_| pick(rng, NUMBERS)).collect();
    let ending: String = (0..pick(rng, &[0, 0, 1, 2, 2, 3, 6])).map(|_| pick(rng, PIECES)).collect();
    format!("{}{}{ending}", pick(rng, &["", "", "", "", "", "v", "1:"]), numbers.join("."))
}

#[test]
fn every_kernel_gives_the_keys_of_every_order_in_lines_and_in_columns() {
    let mut rng = Rng::with_seed(6);
    for (dialect, are_lines) in Dialect::ALL.iter().flat_map(|dialect| [(dialect, true), (dialect, false)]) {
        let (spelling, mut text) = (dialect.spelling(), String::new());
        let mut row = |index| {
            // The first rows of every second block hide that others have a prefix or a carriage return.
            text.push_str(&if index % (2 * BLOCK) < 16 {
                "1.2.3".to_owned()
            } else {
                near_any_version(&mut rng)
            });
            let end = text.len();
            text.extend(are_lines.then_some('\n'));
            end
        };
        let ends: Vec<usize> = (0..4 * BLOCK).map(&mut row).collect();
        for (kernel, block) in Kernel::all().flat_map(|kernel| (0..4).map(move |block| (kernel, block))) {
            let start = ends[..block * BLOCK].last().map_or(0, |end| end + usize::from(are_lines));
            let ends: Vec<usize> = ends[block * BLOCK..][..BLOCK].iter().map(|end| end - start).collect();
            let rows =
                Rows { text: &text.as_bytes()[start..], ends: &ends, are_lines, prefix: spelling.prefix };
            let mut keys = vec![0; BLOCK];
            let unread: Vec<usize> = ones(read_usual(kernel, rows, spelling, &mut keys)).collect();
            assert!(unread.iter().copied().eq((0..BLOCK).filter(|&index| keys[index] == UNREAD)));
            assert!(unread.len() < BLOCK - 5, "{dialect} {kernel:?}");
            for (index, &key) in keys.iter().enumerate().filter(|&(_, &key)| key != UNREAD) {
                let row = &rows.text[rows.span(index)];
                let row = row.strip_suffix(b"\r").filter(|_| are_lines).unwrap_or(row);
                assert_eq!(
                    scan(row, spelling).ok(),
                    Some(key),
                    "{dialect} {kernel:?} {:?}",
                    str::from_utf8(row)
                );
            }
        }
    }
}

#[test]
fn every_kernel_takes_the_same_keys_from_a_table() {
    let mut rng = Rng::with_seed(9);
    for order in Dialect::ALL.iter().map(|dialect| dialect.order()).filter(|&order| order != Order::SemVer) {
        let number = |sum: u64, rng: &mut Rng| sum << 16 | (1 + (rng.u64(..10_000) >> rng.u32(..14)));
        let mut row = |_| (0..rng.usize(1..=4)).fold(0, |sum, _| number(sum, &mut rng));
        let rows: Vec<u64> = [UNREAD].into_iter().chain((0..20_000).map(&mut row)).collect();
        let table = PlainKeys::of(order);
        for kernel in Kernel::all() {
            let mut keys = rows.clone();
            kernel.key_dotted(table, &mut keys);
            assert!(keys.into_iter().eq(rows.iter().map(|&row| table.key(row))), "{order:?} {kernel:?}");
        }
    }
}

#[test]
fn a_mask_has_the_answers_of_single_rows() {
    let mut rng = Rng::with_seed(7);
    let constraints = [
        (Dialect::Npm, ">=1.0.0-a <10.7.0"),
        (Dialect::Relaxed, "<1.7"),
        (Dialect::Pypi, ">1.0.0.0.0.0.0.0.1a1,!=7.*"),
        (Dialect::Pypi, "===1.0"),
        (Dialect::Deb, ">=1.1.1-1,<99"),
        (Dialect::Gem, "~>1.0"),
    ];
    for ((dialect, text), count) in
        constraints.into_iter().flat_map(|each| [0, 1, 64, 9000].map(|count| (each, count)))
    {
        let constraint = Constraint::new(text, dialect).unwrap();
        let mut row =
            |_| format!("{}{}", pick(&mut rng, &["", "", "", " ", "\u{a0}"]), near_any_version(&mut rng));
        let rows: Vec<String> = (0..count).map(&mut row).collect();
        let mut offsets = vec![1];
        rows.iter().for_each(|row| offsets.push(offsets[offsets.len() - 1] + row.len()));
        let [matching, versions] =
            constraint.mask(format!("9{}", rows.concat()).as_bytes(), count, |row| offsets[row]);
        assert_eq!([matching.len(), versions.len()], [count.div_ceil(64); 2]);
        for (index, row) in rows.iter().enumerate() {
            let bits = [&matching, &versions].map(|words| words[index / 64] >> (index % 64) & 1 == 1);
            let expected = constraint.matches_text(row);
            assert_eq!(bits, [expected == Some(true), expected.is_some()], "{text} {row:?}");
        }
    }
}
