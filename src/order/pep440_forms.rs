//! Writing PEP 440's versions: the normal form, and the next prerelease. All text here is valid.
//!
//! `1.0-Alpha_2` has the normal form `1.0a2`. A *phase* is one of `a`, `b`, `rc`, `.post` and `.dev`, with its number.

fn number(digits: &str) -> &str {
    Some(digits.trim_start_matches('0')).filter(|rest| !rest.is_empty()).unwrap_or("0")
}

fn phase(word: &str) -> Option<&'static str> {
    Some(match word {
        "a" | "alpha" => "a",
        "b" | "beta" => "b",
        "c" | "rc" | "pre" | "preview" => "rc",
        "" | "r" | "rev" | "post" => ".post",
        "dev" => ".dev",
        _ => return None,
    })
}

/// The phases of an ending in lower case, each with its number.
fn phases(mut ending: &str) -> Vec<(&'static str, &str)> {
    const WORDS: [&str; 12] =
        ["alpha", "a", "beta", "b", "preview", "pre", "c", "rc", "rev", "r", "post", "dev"];
    let mut all = Vec::new();
    loop {
        ending = ending.trim_start_matches(['.', '-', '_']);
        let word = WORDS.into_iter().find(|word| ending.starts_with(word)).unwrap_or("");
        let rest = ending[word.len()..].trim_start_matches(['.', '-', '_']);
        let (digits, after) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
        let Some(phase) = phase(word).filter(|_| after.len() < ending.len()) else { return all };
        all.push((phase, number(digits)));
        ending = after;
    }
}

pub(super) fn normal(text: &str) -> String {
    let text = text.to_ascii_lowercase();
    let (public, local) =
        text.trim_start_matches('v').split_once('+').unwrap_or((text.trim_start_matches('v'), ""));
    let (epoch, rest) = public.split_once('!').unwrap_or(("", public));
    let release = rest[..rest.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(rest.len())]
        .trim_end_matches('.');
    let mut normal = if number(epoch) == "0" { String::new() } else { format!("{}!", number(epoch)) };
    normal += &release.split('.').map(number).collect::<Vec<&str>>().join(".");
    normal.extend(phases(&rest[release.len()..]).into_iter().flat_map(|(phase, number)| [phase, number]));
    for (index, part) in local.split(['.', '-', '_']).filter(|part| !part.is_empty()).enumerate() {
        normal.push(if index == 0 { '+' } else { '.' });
        normal += if part.bytes().all(|byte| byte.is_ascii_digit()) { number(part) } else { part };
    }
    normal
}

pub(super) fn next_prerelease(ending: &str, name: Option<&str>) -> Option<String> {
    let ending = ending.to_ascii_lowercase();
    let mut all = phases(ending.split('+').next()?);
    let wanted = match name {
        Some(name) => phase(name).filter(|&phase| phase != ".post")?,
        None => all.last().map_or("a", |last| if last.0 == ".post" { all[0].0 } else { last.0 }),
    };
    let Some(at) = all.iter().position(|(phase, _)| *phase == wanted) else {
        return Some(format!("{wanted}0"));
    };
    // After `rc1.dev0` comes `rc1` itself.
    let is_due = all.get(at + 1).is_some_and(|next| next.0 == ".dev");
    let next = all[at].1.parse::<u128>().ok()?.checked_add(u128::from(!is_due))?.to_string();
    all.truncate(at);
    Some(all.into_iter().chain([(wanted, &*next)]).flat_map(|(phase, number)| [phase, number]).collect())
}
