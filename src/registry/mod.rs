//! Asking sources which versions they publish. Nothing else in semvm uses the network.
//!
//! The constraints of a project go in, each with its address, and a list of tags comes out for each address. For
//! `oci://example.com/charts/redis`, oci.rs asks that registry for its tags, page by page.
//!
//! A protocol is one file and one row in [`reader`]. http.rs makes every request, within its limits.
//! credentials.rs finds what the user has stored for a host, and cache.rs keeps the answers.

mod cache;
mod credentials;
mod git;
mod helm;
mod http;
mod oci;
mod terraform;

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use self::cache::Cached;
pub(crate) use self::cache::cache_folder;
use self::http::{Client, Validator};
use crate::manifest::Listings;
use crate::project::{Address, Listing, Protocol, Wanted};

/// This many sources are asked at a time.
const AT_ONCE: usize = 6;

struct Question<'a> {
    location: &'a str,
    /// The charts to look for in an index, or else just the empty name.
    entries: &'a [&'a str],
    /// That of the answer in the cache, if that has all of these.
    validator: &'a Validator,
}

enum Answer {
    Unchanged,
    Listed(BTreeMap<String, Listing>, Validator),
}

impl Answer {
    /// That of a source with one package.
    fn of(tags: Option<Vec<String>>, validator: Validator) -> Answer {
        let listing =
            Listing { exists: tags.is_some(), tags: tags.unwrap_or_default(), deprecated: Vec::new() };
        Answer::Listed([(String::new(), listing)].into(), validator)
    }
}

/// An error says why the source failed.
fn reader(protocol: Protocol) -> fn(&Client, &Question<'_>) -> Result<Answer, String> {
    match protocol {
        Protocol::HelmIndex => helm::list,
        Protocol::Oci => oci::list,
        Protocol::Provider => terraform::providers,
        Protocol::Module => terraform::modules,
        Protocol::Git => git::list,
    }
}

#[derive(Default)]
pub(crate) struct Answers {
    pub(crate) listings: Listings,
    /// Each source that failed, with the cause.
    pub(crate) failures: BTreeMap<Address, String>,
}

/// Asks one source, unless the cache has a recent answer that `is_enough`.
fn ask(
    client: &Client,
    source: &Address,
    entries: &[&str],
    is_enough: impl Fn(&str, &Listing) -> bool,
) -> Result<BTreeMap<String, Listing>, String> {
    let mut cached = Cached::read(source)
        .filter(|cached| entries.iter().all(|entry| cached.listings.contains_key(*entry)));
    if let Some(cached) = cached.take_if(|cached| {
        cached.is_recent() && entries.iter().all(|entry| is_enough(entry, &cached.listings[*entry]))
    }) {
        return Ok(cached.listings);
    }
    let validator = cached.as_ref().map(|cached| cached.validator.clone()).unwrap_or_default();
    let (listings, validator) = match reader(source.protocol)(
        client,
        &Question { location: &source.location, entries, validator: &validator },
    )? {
        Answer::Listed(listings, validator) => (listings, validator),
        Answer::Unchanged => (
            cached.ok_or("it says that nothing has changed, though it was not asked that")?.listings,
            validator,
        ),
    };
    Ok(Cached::write(source, listings, validator))
}

/// Asks each source once. `is_enough` says whether a list from the cache will do, and `tick` is told of the count of
/// sources whenever one is done.
pub(crate) fn list<'a>(
    addresses: impl IntoIterator<Item = &'a Address>,
    is_enough: impl Fn(&Address, &Listing) -> bool + Sync,
    tick: impl Fn(usize) + Sync,
) -> Answers {
    let mut sources: BTreeMap<Address, Vec<&str>> = BTreeMap::new();
    for address in addresses.into_iter().collect::<std::collections::BTreeSet<&Address>>() {
        sources.entry(Address { entry: String::new(), ..address.clone() }).or_default().push(&address.entry);
    }
    let (count, client) = (sources.len(), Client::default());
    let (pending, answers) = (Mutex::new(sources.into_iter()), Mutex::new(Answers::default()));
    let next = || pending.lock().unwrap_or_else(PoisonError::into_inner).next();
    let work = || {
        while let Some((source, entries)) = next() {
            let address = |entry: &str| Address { entry: entry.to_owned(), ..source.clone() };
            let found = ask(&client, &source, &entries, |entry, listing| is_enough(&address(entry), listing));
            let mut answers = answers.lock().unwrap_or_else(PoisonError::into_inner);
            match found {
                Ok(listings) => answers.listings.extend(
                    listings.into_iter().map(|(entry, listing)| (address(&entry), Arc::new(listing))),
                ),
                Err(cause) => answers.failures.extend(
                    entries.iter().map(|entry| (address(entry), crate::text::printable(&cause).into_owned())),
                ),
            }
            tick(count);
        }
    };
    std::thread::scope(|scope| {
        (1..AT_ONCE.min(count)).for_each(|_| drop(std::thread::Builder::new().spawn_scoped(scope, work)));
        work();
    });
    answers.into_inner().unwrap_or_else(PoisonError::into_inner)
}

/// The lists for a project's constraints. An absence in a cached list is asked again before it becomes a finding.
pub(crate) fn list_for<'a>(
    wanted: impl IntoIterator<Item = &'a Wanted>,
    refreshes: bool,
    tick: impl Fn(usize) + Sync,
) -> Answers {
    let mut asking: BTreeMap<&Address, BTreeMap<&str, &Wanted>> = BTreeMap::new();
    let mut unusual: Vec<&Wanted> = Vec::new();
    for (address, wanted) in
        wanted.into_iter().filter_map(|wanted| Some((wanted.address.as_ref().ok()?, wanted)))
    {
        // Most constraints on one package are alike, and one of those stands for all.
        let known = *asking.entry(address).or_default().entry(&wanted.claim.text).or_insert(wanted);
        unusual.extend(Some(wanted).filter(|_| known.picker != wanted.picker || !wanted.others.is_empty()));
    }
    let is_enough = |address: &Address, listing: &Listing| {
        let mut all = asking[address]
            .values()
            .chain(unusual.iter().filter(|wanted| wanted.address.as_ref() == Ok(address)));
        !refreshes && all.all(|wanted| wanted.choose(listing).ok().is_none_or(|choice| choice.pick.is_some()))
    };
    list(asking.keys().copied(), is_enough, tick)
}
