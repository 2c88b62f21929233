//! The members of a zip, as OSV exports an ecosystem.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::mpsc;

use flate2::read::DeflateDecoder;
use rawzip::{CompressionMethod, ZipArchive, ZipFileHeaderRecord};

/// The most unpacked bytes in a member, and in all of them.
const MOST_A_MEMBER: u64 = 256 << 20;
const MOST_IN_ALL: u64 = 64 << 30;

/// Members go from the thread that unpacks them in batches of about this many bytes.
const BATCH: usize = 256 << 10;

/// Names and contents.
type Batch = Vec<(String, Vec<u8>)>;

pub(crate) fn is_zip(path: &Path) -> bool {
    let has_mark = || {
        let mut head = [0; 4];
        path.is_file()
            && File::open(path).and_then(|mut file| file.read_exact(&mut head)).is_ok()
            && head == *b"PK\x03\x04"
    };
    path.extension().map_or_else(has_mark, |extension| extension.eq_ignore_ascii_case("zip"))
}

pub(crate) fn each_member(path: &Path, mut visit: impl FnMut(&str, Vec<u8>)) -> io::Result<()> {
    let (file, (sender, batches)) = (File::open(path)?, mpsc::sync_channel(4));
    let unpack = move || unpack(file, &|batch| sender.send(batch).map_err(io::Error::other));
    std::thread::scope(|scope| {
        let unpacker = std::thread::Builder::new().spawn_scoped(scope, unpack)?;
        batches.iter().flatten().for_each(|(name, bytes)| visit(&name, bytes));
        let unpacked = unpacker.join().unwrap_or_else(|_| Err(io::Error::other("the reader stopped")));
        unpacked.map_err(|error| io::Error::other(format!("cannot read the zip: {error}")))
    })
}

fn unpack(file: File, send: &dyn Fn(Batch) -> io::Result<()>) -> io::Result<()> {
    let mut buffer = vec![0; rawzip::RECOMMENDED_BUFFER_SIZE];
    let zip = ZipArchive::from_file(file, &mut buffer).map_err(io::Error::other)?;
    // The directory is checked first, so that no work goes into a zip that is refused.
    let (mut entries, mut count, mut total) = (zip.entries(&mut buffer), 0, 0);
    while let Some(entry) = entries.next_entry().map_err(io::Error::other)? {
        if entry.uncompressed_size_hint() > MOST_A_MEMBER {
            return Err(about(&entry, "is over the limit of 256 MiB"));
        }
        (count, total) = (count + 1, total + entry.uncompressed_size_hint());
        if total > MOST_IN_ALL {
            return Err(io::Error::other("it unpacks to over the limit of 64 GiB"));
        }
    }
    // A zip without ZIP64 may count its members in 16 bits.
    if count != zip.entries_hint() && count % (1 << 16) != zip.entries_hint() {
        return Err(io::Error::other(format!("it states {} members, and lists {count}", zip.entries_hint())));
    }

    let (mut entries, mut batch, mut size) = (zip.entries(&mut buffer), Vec::new(), 0);
    let mut inflater = DeflateDecoder::new(Box::new(io::empty()) as Box<dyn Read>);
    while let Some(entry) = entries.next_entry().map_err(io::Error::other)? {
        if entry.is_dir() {
            continue;
        }
        let packed = zip.get_entry(entry.wayfinder()).map_err(io::Error::other)?;
        let unpacked: &mut dyn Read = match entry.compression_method() {
            _ if entry.flags().is_encrypted() => return Err(about(&entry, "is encrypted")),
            CompressionMethod::STORE => &mut packed.reader(),
            CompressionMethod::DEFLATE => {
                inflater.reset(Box::new(packed.reader()));
                &mut inflater
            }
            _ => return Err(about(&entry, "is packed by another method than deflate")),
        };
        let stated = entry.uncompressed_size_hint();
        let mut bytes = Vec::with_capacity(stated as usize + 1);
        let read = unpacked.take(stated + 1).read_to_end(&mut bytes);
        read.map_err(|error| about(&entry, &format!("is damaged: {error}")))?;
        if bytes.len() as u64 != stated || rawzip::crc32(&bytes) != entry.crc32() {
            return Err(about(&entry, "has another size or checksum than it states"));
        }
        size += bytes.len();
        batch.push((name(&entry), bytes));
        if size > BATCH {
            size = 0;
            send(std::mem::take(&mut batch))?;
        }
    }
    send(batch)
}

fn name(entry: &ZipFileHeaderRecord<'_>) -> String {
    String::from_utf8_lossy(entry.file_path().as_ref()).into_owned()
}

fn about(entry: &ZipFileHeaderRecord<'_>, predicate: &str) -> io::Error {
    io::Error::other(format!("{} {predicate}", crate::text::quote(&name(entry))))
}
