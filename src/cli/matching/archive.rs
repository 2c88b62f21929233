//! The members of a zip, as OSV exports an ecosystem.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::Path;
use std::sync::mpsc;

/// The most unpacked bytes in a member, and in all of them.
const MOST_A_MEMBER: u64 = 256 << 20;
const MOST_IN_ALL: u64 = 64 << 30;

/// Members go from the thread that unpacks them in batches of about this many bytes.
const BATCH: usize = 256 << 10;

pub(super) fn is_zip(path: &Path) -> bool {
    let has_mark = || {
        let mut head = [0; 4];
        path.is_file()
            && File::open(path).and_then(|mut file| file.read_exact(&mut head)).is_ok()
            && head == *b"PK\x03\x04"
    };
    path.extension().map_or_else(has_mark, |extension| extension.eq_ignore_ascii_case("zip"))
}

pub(super) fn each_member(path: &Path, mut visit: impl FnMut(&str, Vec<u8>)) -> io::Result<()> {
    let broken = |error: &dyn std::fmt::Display| io::Error::other(format!("cannot read the zip: {error}"));
    let mut zip = zip::ZipArchive::new(BufReader::new(File::open(path)?)).map_err(|error| broken(&error))?;
    if zip.decompressed_size().is_some_and(|size| size > MOST_IN_ALL.into()) {
        return Err(broken(&"it unpacks to over the limit of 64 GiB"));
    }
    let (sender, batches) = mpsc::sync_channel::<Vec<(String, Vec<u8>)>>(4);
    let unpack = move || {
        let (mut batch, mut size, mut total) = (Vec::new(), 0, 0);
        for index in 0..zip.len() {
            let member = zip.by_index(index).map_err(|error| broken(&error))?;
            let (name, stated) = (String::from_utf8_lossy(member.name_raw()).into_owned(), member.size());
            total += stated;
            if stated > MOST_A_MEMBER || total > MOST_IN_ALL {
                return Err(broken(&format_args!(
                    "{} is over the limit of 256 MiB, or all are over 64 GiB",
                    crate::text::quote(&name)
                )));
            }
            let mut bytes = Vec::with_capacity(stated as usize + 1);
            if member.take(stated + 1).read_to_end(&mut bytes).map_err(|error| broken(&error))? as u64
                != stated
            {
                return Err(broken(&format_args!(
                    "{} has another size than it states",
                    crate::text::quote(&name)
                )));
            }
            size += bytes.len();
            batch.extend((!name.ends_with('/')).then_some((name, bytes)));
            if size > BATCH || index + 1 == zip.len() {
                size = 0;
                sender.send(std::mem::take(&mut batch)).map_err(io::Error::other)?;
            }
        }
        Ok(())
    };
    std::thread::scope(|scope| {
        let unpacker = std::thread::Builder::new().spawn_scoped(scope, unpack)?;
        batches.iter().flatten().for_each(|(name, bytes)| visit(&name, bytes));
        unpacker.join().unwrap_or_else(|_| Err(broken(&"the reader stopped")))
    })
}
