//! `semvm match` beside the programs that one would write in its place.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::commands::{peer, semvm, usage};
use crate::common::data::root;
use crate::common::{Contender, Job};
use crate::outside::scratch;
use crate::{figure, heading, measure, row};

const RECORDS: usize = 10_000_000;
/// The Python loop gets this share of them.
const PYTHON_SHARE: usize = 50;

fn records(folder: &Path) -> Vec<String> {
    let texts = ["pypi.jsonl", "go.jsonl"]
        .map(|name| std::fs::read_to_string(folder.join(name)).expect("OSV records"));
    texts.iter().flat_map(|text| text.lines()).map(str::to_owned).collect()
}

fn items(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}

fn text(value: &Value) -> &str {
    value.as_str().expect("a string")
}

fn folded(name: &str) -> String {
    name.to_ascii_lowercase().replace(['_', '.'], "-")
}

/// One advisory's listed versions, and its intervals with whether each holds its end.
struct Rule<V> {
    id: String,
    listed: HashSet<V>,
    intervals: Vec<(Option<V>, Option<V>, bool)>,
}

struct Rules<V>(HashMap<String, Vec<Rule<V>>>, fn(&str) -> Option<V>);

impl<V: Ord + Hash> Rules<V> {
    fn add(&mut self, id: &str, name: String, affected: &Value) {
        let rules = self.0.entry(name).or_default();
        if rules.last().is_none_or(|rule| rule.id != id) {
            rules.push(Rule { id: id.to_owned(), listed: HashSet::new(), intervals: Vec::new() });
        }
        let rule = rules.last_mut().expect("a rule");
        rule.listed.extend(items(&affected["versions"]).map(text).filter_map(self.1));
        for range in items(&affected["ranges"]).filter(|range| range["type"] != "GIT") {
            let events = items(&range["events"]).flat_map(|event| event.as_object().expect("an event"));
            let events: Option<Vec<(Option<V>, &String)>> = events
                .map(|(kind, bound)| {
                    Some((if bound == "0" { None } else { Some(self.1(text(bound))?) }, kind))
                })
                .collect();
            let (mut events, mut start) = (events.unwrap_or_default(), None);
            // At one version, `fixed` comes before `introduced`, and that before `last_affected`.
            events.sort();
            for (bound, kind) in events {
                match start.take() {
                    open if kind == "introduced" => start = open.or(Some(bound)),
                    open => rule.intervals.extend(open.map(|open| (open, bound, kind == "last_affected"))),
                }
            }
            rule.intervals.extend(start.map(|open| (open, None, false)));
        }
    }

    fn print(&self, line: &str, name: &str, version: &str, out: &mut impl Write) {
        let Some((rules, version)) = self.0.get(name).and_then(|rules| Some((rules, self.1(version)?)))
        else {
            return;
        };
        let holds = |(low, high, has_end): &(Option<V>, Option<V>, bool)| {
            low.as_ref().is_none_or(|low| *low <= version)
                && high.as_ref().is_none_or(|high| version < *high || *has_end && version == *high)
        };
        for rule in
            rules.iter().filter(|rule| rule.intervals.iter().any(holds) || rule.listed.contains(&version))
        {
            [line, "\t", &rule.id, "\n"]
                .iter()
                .for_each(|part| out.write_all(part.as_bytes()).expect("output"));
        }
    }
}

/// A hash map of intervals on pep440_rs and the semver crate.
pub(crate) fn hash_map(folder: &Path, inventory: &Path) {
    let mut pypi = Rules::<pep440_rs::Version>(HashMap::new(), |text| text.parse().ok());
    let mut go = Rules::<semver::Version>(HashMap::new(), |text| {
        text.trim_start_matches('v').split('+').next()?.parse().ok()
    });
    for record in records(folder).iter().map(|line| line.parse::<Value>().expect("a record")) {
        for affected in items(&record["affected"]).filter(|_| record["withdrawn"].is_null()) {
            let (id, name) = (text(&record["id"]), text(&affected["package"]["name"]));
            if affected["package"]["ecosystem"] == "Go" {
                go.add(id, name.to_owned(), affected)
            } else {
                pypi.add(id, folded(name), affected)
            }
        }
    }
    let mut reader = BufReader::with_capacity(1 << 16, std::fs::File::open(inventory).expect("an inventory"));
    let (mut line, mut out) = (String::new(), BufWriter::with_capacity(1 << 16, std::io::stdout().lock()));
    while reader.read_line(&mut line).expect("a line") > 0 {
        let (package, version) = line.trim_end().rsplit_once('@').expect("a version");
        match package.split_once('/').expect("a type") {
            ("pkg:pypi", name) => pypi.print(line.trim_end(), &folded(name), version, &mut out),
            (_, name) => go.print(line.trim_end(), name, version, &mut out),
        }
        line.clear();
    }
}

/// Each record is of a package that has advisories, at a version that they name.
fn inventory(records: &[String]) -> String {
    let mut versions = std::collections::BTreeMap::<String, Vec<String>>::new();
    for record in records.iter().map(|line| line.parse::<Value>().expect("a record")) {
        for affected in items(&record["affected"]) {
            let (name, is_go) =
                (text(&affected["package"]["name"]), affected["package"]["ecosystem"] == "Go");
            let bounds = items(&affected["ranges"])
                .filter(|range| range["type"] != "GIT")
                .flat_map(|range| items(&range["events"]));
            let named = bounds
                .flat_map(|event| event.as_object().expect("an event").values())
                .chain(items(&affected["versions"]))
                .map(text);
            let urls = named.filter_map(|version| match is_go {
                true => {
                    version.parse::<semver::Version>().ok().map(|_| format!("pkg:golang/{name}@v{version}\n"))
                }
                false => version
                    .parse::<pep440_rs::Version>()
                    .ok()
                    .map(|_| format!("pkg:pypi/{}@{version}\n", folded(name))),
            });
            urls.for_each(|url| versions.entry(name.to_owned()).or_default().push(url));
        }
    }
    let (packages, mut rng) = (versions.into_values().collect::<Vec<_>>(), fastrand::Rng::with_seed(3));
    (0..RECORDS)
        .map(|_| rng.choice(&packages).and_then(|urls| rng.choice(urls)).expect("a package").as_str())
        .collect()
}

/// It needs a folder with pypi.jsonl and go.jsonl in `$SEMVM_ADVISORIES`.
pub(crate) fn measure_all() {
    let Some(folder) = std::env::var_os("SEMVM_ADVISORIES").map(PathBuf::from) else {
        return eprintln!("left out: matching; docs/performance.md says what it needs");
    };
    let (records, all, part) = (records(&folder), scratch("inventory.txt"), scratch("part.txt"));
    let urls = inventory(&records);
    std::fs::write(&all, &urls).expect("room for the inventory");
    std::fs::write(&part, urls.split_inclusive('\n').take(RECORDS / PYTHON_SHARE).collect::<String>())
        .expect("room");
    let ours = |file: &Path| semvm(&["match", "-j1", "--rules", &folder.to_string_lossy()], file);
    let mut python = Command::new("python3");
    python.arg(root().join("benches/peers/advisories.py")).args([&folder, &part]);

    let sorted = |output: &str| {
        let mut lines: Vec<String> = output.lines().map(str::to_owned).collect();
        lines.sort();
        lines
    };
    let (expected, printed) =
        (sorted(&usage(&ours(&part), Stdio::piped()).2), usage(&python, Stdio::piped()).2);
    let (python_hits, seconds) = printed.trim_end().rsplit_once('\n').expect("hits and a time");
    assert!(
        expected == sorted(python_hits)
            && expected == sorted(&usage(&peer("osv", &[&folder, &part]), Stdio::piped()).2),
        "the hits differ"
    );
    let silent = |command: Command| Contender {
        name: String::new(),
        run: Box::new(move || (usage(&command, Stdio::null()).0, None)),
    };
    let times = measure(&Job {
        items: RECORDS,
        contenders: vec![silent(ours(&all)), silent(peer("osv", &[&folder, &all]))],
    });
    let python = seconds.parse::<f64>().expect("a time") * 1e9 * PYTHON_SHARE as f64 / RECORDS as f64;
    let peak = usage(&semvm(&["match", "--rules", &folder.to_string_lossy()], &all), Stdio::null()).1;
    heading(
        "`match -j1` on 10 million records",
        &["ns", "semvm", "hash map", "Python", "hash map ÷ semvm", "Python ÷ semvm", "peak MB"],
    );
    let (distinct, hits) = (
        urls.lines().collect::<HashSet<&str>>().len(),
        (expected.len() * PYTHON_SHARE) as f64 / RECORDS as f64,
    );
    let name = format!("{distinct} records with repeats, {hits:.1} hits each");
    row([name]
        .into_iter()
        .chain([times[0], times[1], python, times[1] / times[0], python / times[0], peak].map(figure)));

    let unique = urls.lines().enumerate().map(|(line, url)| {
        let major = url.rfind('@').expect("a version") + 1;
        let length = url[major..].bytes().take_while(|byte| *byte == b'v' || byte.is_ascii_digit()).count();
        format!("{}.{}.{}\n", &url[..major + length], line / 9973, line % 9973)
    });
    std::fs::write(&all, unique.collect::<String>()).expect("room for the inventory");
    let times = measure(&Job {
        items: RECORDS,
        contenders: vec![silent(ours(&all)), silent(peer("osv", &[&folder, &all]))],
    });
    row([
        "no record twice".to_owned(),
        figure(times[0]),
        figure(times[1]),
        String::new(),
        figure(times[1] / times[0]),
        String::new(),
        String::new(),
    ]);

    let preparing = |copies: usize| {
        let renamed = |copy: usize| {
            records.iter().map(move |json| json.replacen("\"id\":\"", &format!("\"id\":\"{copy}"), 1) + "\n")
        };
        let rules = scratch(&format!("rules{copies}.jsonl"));
        std::fs::write(&rules, (0..copies).flat_map(renamed).collect::<String>())
            .expect("room for the rules");
        std::fs::write(&part, urls.split_inclusive('\n').take(100).collect::<String>()).expect("room");
        silent(semvm(&["match", "-j1", "--rules", &rules.to_string_lossy()], &part))
    };
    let times = measure(&Job { items: 1_000_000, contenders: vec![preparing(1), preparing(10)] });
    heading("Preparing the rules", &["ms", "once", "ten copies, on the same packages", "ten ÷ one"]);
    row(["`match`".to_owned()].into_iter().chain([times[0], times[1], times[1] / times[0]].map(figure)));
}
