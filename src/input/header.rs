//! Telling a file's [`Shape`] from the flags and its first lines.

use std::io::{self, Read};
use std::ops::Range;

use super::cells::{cells_between, characters, unquoted};
use super::csv::{self, Fields};
use super::layout::{Field, Layout};
use super::shape::{Cells, Shape};
use super::{Reader, json, peek, pip_index};
use crate::list::lines::trim;
use crate::text::quote;

/// A header stands within this many lines from the top.
const MOST_TITLE_LINES: usize = 50;

impl Shape {
    /// The shape, and the records without any title and header.
    pub(super) fn detect(reader: Reader, layout: &Layout) -> io::Result<(Shape, Reader)> {
        let (opening, reader) = json::opening(reader)?;
        let cells = |index: usize| {
            layout.delimiter.map_or(Cells::Word(index), |delimiter| Cells::Csv { index, delimiter })
        };
        let items = |cells: Cells| Shape { unit: "item", ..Shape::of(cells) };
        Ok(match (&layout.field, opening) {
            (Some(Field::Name(name)), Some(_)) => {
                (items(Cells::Json), json::as_lines(reader, Some(name.clone()))?)
            }
            (Some(Field::Name(name)), None) => under_header(reader, name, layout.delimiter)?,
            (Some(Field::Number(number)), Some(b'[')) => {
                (items(cells(number.get() - 1)), json::as_lines(reader, None)?)
            }
            (Some(Field::Number(number)), _) => (Shape::of(cells(number.get() - 1)), reader),
            (None, Some(_)) => (items(Cells::Line), json::as_lines(reader, None)?),
            (None, None) => {
                let (is_pips, reader) = pip_index::as_lines(reader)?;
                if is_pips {
                    return Ok((items(Cells::Line), reader));
                }
                let (is_git, reader) = peek(reader, starts_with_git_reference)?;
                (Shape::of(if is_git && !layout.has_regex() { Cells::Word(1) } else { Cells::Line }), reader)
            }
        })
    }

    /// The shape of JSON, of a table that has one of these columns, or else of plain lines.
    pub(super) fn with_any_column(reader: Reader, names: &[&str]) -> io::Result<(Shape, Reader)> {
        let (opening, reader) = json::opening(reader)?;
        if opening.is_some() {
            return Ok((
                Shape { unit: "item", ..Shape::of(Cells::Json) },
                json::as_lines(reader, Some(names[0].to_owned()))?,
            ));
        }
        let (name, reader) = peek(reader, |head, ended| {
            for name in names.iter().filter(|_| !crate::text::is_purl(head.trim_ascii_start())) {
                if find_header(head, ended, name, None)?.is_ok() {
                    return Some(Some(name));
                }
            }
            Some(None)
        })?;
        match name {
            Some(name) => under_header(reader, name, None),
            None => Ok((Shape::of(Cells::Line), reader)),
        }
    }

    /// Another column under the same header.
    pub(super) fn column(&self, name: &str) -> Option<Cells> {
        let header = self.header.as_deref()?;
        let found = self
            .delimiter()
            .map_or_else(|| spaced(header, name, 0), |delimiter| delimited(header, 0, name, delimiter));
        Some(found?.shape.cells)
    }
}

/// As `git ls-remote` and `git show-ref` print them: a hash, white space and a name.
fn starts_with_git_reference(head: &[u8], ended: bool) -> Option<bool> {
    let head = head.trim_ascii_start();
    let digits = head.iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
    (ended || digits < head.len())
        .then(|| matches!((digits, head.get(digits)), (40 | 64, Some(b'\t' | b' '))))
}

/// A line that may be the header, read in one way.
struct Candidate {
    shape: Shape,
    /// Where the records start.
    end: usize,
    /// It has several cells and a clear separator, which a title with the name in it has not.
    is_clear: bool,
    is_ambiguous: bool,
}

fn under_header(reader: Reader, name: &str, delimiter: Option<u8>) -> io::Result<(Shape, Reader)> {
    let (found, mut reader) = peek(reader, |head, ended| find_header(head, ended, name, delimiter))?;
    let Candidate { shape, end, .. } = found.map_err(io::Error::other)?;
    io::copy(&mut reader.by_ref().take(end as u64), &mut io::sink())?;
    Ok((shape, reader))
}

fn line_after(text: &[u8], end: usize) -> usize {
    (end + if text[end..].starts_with(b"\r\n") { 2 } else { 1 }).min(text.len())
}

/// `None` asks for more text.
fn find_header(
    head: &[u8],
    ended: bool,
    name: &str,
    delimiter: Option<u8>,
) -> Option<Result<Candidate, String>> {
    let (mut start, mut lines, mut best) = (0, Vec::<&[u8]>::new(), None::<Candidate>);
    let separators: &[u8] = if delimiter.is_some() { delimiter.as_slice() } else { b"\t,;|" };
    for number in 0.. {
        let end = memchr::memchr2(b'\n', b'\r', &head[start..]).map_or(head.len(), |length| start + length);
        // A quoted name may have a line break, and then the header goes on.
        let is_cut_short = |&delimiter: &u8| match csv::record_end(&head[start..], delimiter) {
            Ok(length) => matches!(head[start + length..], [] | [b'\r']),
            Err(_) => true,
        };
        if !ended && separators.iter().any(is_cut_short) {
            return None;
        }
        if start == head.len() || lines.len() == MOST_TITLE_LINES {
            break;
        }
        lines.extend(Some(trim(&head[start..end])).filter(|line| !line.is_empty()));
        let delimited = separators.iter().filter_map(|&delimiter| delimited(head, start, name, delimiter));
        let spaced =
            delimiter.is_none().then(|| spaced(&head[start..end], name, line_after(head, end))).flatten();
        for mut candidate in delimited.chain(spaced) {
            let breaks = candidate.shape.header.iter().flatten().filter(|&&byte| byte == b'\n').count();
            candidate.shape.top_lines = number + 1 + breaks;
            // A title comes before the header, so of unclear candidates a later line is the better.
            if candidate.is_clear
                || best.as_ref().is_none_or(|best| best.end < candidate.end && lines.len() <= 5)
            {
                best = Some(candidate);
            }
            if best.as_ref().is_some_and(|best| best.is_clear) {
                break;
            }
        }
        if best.as_ref().is_some_and(|best| best.is_clear) {
            break;
        }
        start = line_after(head, end);
    }
    Some(
        match (
            best,
            lines
                .iter()
                .take(5)
                .rev()
                .max_by_key(|line| line.iter().filter(|byte| b"\t,;|".contains(byte)).count()),
        ) {
            (Some(best), _) if best.is_ambiguous => {
                Err(format!("several columns are named {}; --field N picks one by number", quote(name)))
            }
            (Some(best), _) => Ok(best),
            (None, None) => {
                Ok(Candidate { shape: Shape::of(Cells::Line), end: 0, is_clear: false, is_ambiguous: false })
            }
            (None, Some(line)) => Err(format!(
                "no column is named {}; the table starts with {}",
                quote(name),
                quote(&String::from_utf8_lossy(line))
            )),
        },
    )
}

/// The cell with this name, and whether another has it just as well.
fn named<'c>(cells: impl Iterator<Item = &'c [u8]> + Clone, name: &str) -> Option<(usize, bool)> {
    let cells = cells.map(|cell| String::from_utf8_lossy(unquoted(cell))).enumerate();
    let exact: Vec<usize> = cells.clone().filter(|(_, cell)| cell == name).map(|(index, _)| index).collect();
    let folded = cells.filter(|(_, cell)| cell.to_lowercase() == name.to_lowercase()).map(|(index, _)| index);
    let found = if exact.is_empty() { folded.collect() } else { exact };
    Some((*found.first()?, found.len() > 1))
}

fn delimited(head: &[u8], start: usize, name: &str, delimiter: u8) -> Option<Candidate> {
    let end = start + csv::record_end(&head[start..], delimiter).ok()?;
    let cells = Fields::new(delimiter).all(&head[start..end]);
    let (index, is_ambiguous) = named(cells.iter().map(Vec::as_slice), name)?;
    let shape = Shape {
        header: Some(head[start..end].to_vec()),
        width: cells.len(),
        ..Shape::of(Cells::Csv { index, delimiter })
    };
    Some(Candidate { shape, end: line_after(head, end), is_clear: cells.len() > 1, is_ambiguous })
}

fn spaced(line: &[u8], name: &str, end: usize) -> Option<Candidate> {
    [2, 1].into_iter().find_map(|gap| {
        let cells: Vec<Range<usize>> = cells_between(line, gap).collect();
        let (index, is_ambiguous) = named(cells.iter().map(|cell| &line[cell.clone()]), name)?;
        let under = characters(&line[..cells[index].start])..characters(&line[..cells[index].end]);
        let count = cells.len();
        let shape = Shape {
            header: Some(line.trim_ascii_end().to_vec()),
            ..Shape::of(Cells::Aligned { index, count, under })
        };
        Some(Candidate { shape, end, is_clear: gap == 2 && count > 1, is_ambiguous })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_header_with_a_line_break_is_whole_wherever_its_first_piece_ends() {
        const TEXT: &[u8] = b"\"full\nname\",version,versions\r\na,1.0.0,2\r\n";
        for end in 1..TEXT.len() {
            let pieces = Box::new(TEXT[..end].chain(&TEXT[end..]));
            let (shape, rest) = under_header(pieces, "version", None).unwrap();
            assert_eq!(shape.header.unwrap(), b"\"full\nname\",version,versions", "{end}");
            assert_eq!(io::read_to_string(rest).unwrap(), "a,1.0.0,2\r\n", "{end}");
        }
    }
}
