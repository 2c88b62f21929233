//! Telling UTF-8 from UTF-16, and converting between them.

use std::borrow::Cow;
use std::io::{self, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;

use super::{Reader, peek};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Encoding {
    form: Form,
    /// The file starts with a byte-order mark.
    marked: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Form {
    Utf8,
    Utf16Le,
    Utf16Be,
}

impl Encoding {
    /// Goes by the byte-order mark or, without one, by the zeros that ASCII has in UTF-16.
    pub(crate) fn detect(head: &[u8]) -> io::Result<Encoding> {
        let (form, marked) = match head {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] | [1..=127, 0, 0, 0, 1..=127, 0, 0, 0, ..] => {
                return Err(io::Error::other("the text is in UTF-32; save it as UTF-8 or UTF-16"));
            }
            [0xef, 0xbb, 0xbf, ..] => (Form::Utf8, true),
            [0xff, 0xfe, ..] => (Form::Utf16Le, true),
            [0xfe, 0xff, ..] => (Form::Utf16Be, true),
            [1..=127, 0, 1..=127, 0, ..] => (Form::Utf16Le, false),
            [0, 1..=127, 0, 1..=127, ..] => (Form::Utf16Be, false),
            _ => (Form::Utf8, false),
        };
        Ok(Encoding { form, marked })
    }

    fn standard(self) -> &'static encoding_rs::Encoding {
        match self.form {
            Form::Utf8 => encoding_rs::UTF_8,
            Form::Utf16Le => encoding_rs::UTF_16LE,
            Form::Utf16Be => encoding_rs::UTF_16BE,
        }
    }

    /// The text, and whether some bytes made no character and were replaced.
    pub(crate) fn decode(self, bytes: &[u8]) -> (Cow<'_, str>, bool) {
        self.standard().decode_with_bom_removal(bytes)
    }

    pub(crate) fn has_mark(self) -> bool {
        self.marked
    }

    pub(crate) fn is_utf16(self) -> bool {
        self.form != Form::Utf8
    }

    pub(crate) fn encode(self, text: &str) -> Vec<u8> {
        let text = if self.marked { format!("\u{feff}{text}") } else { text.to_owned() };
        match self.form {
            Form::Utf8 => text.into_bytes(),
            Form::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Form::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }
}

/// `reader` in UTF-8, without a byte-order mark.
pub(crate) fn decoded(reader: Reader) -> io::Result<Reader> {
    let known = |head: &[u8], ended: bool| {
        ended
            || head.len() >= if matches!(head, [_, 0, 0, 0, ..]) { 8 } else { 4 }
            || matches!(head, [1..=127, 1..=127, ..])
    };
    let (encoding, mut reader) =
        peek(reader, |head, ended| known(head, ended).then(|| Encoding::detect(head)))?;
    let encoding = encoding?;
    if encoding.form != Form::Utf8 {
        let mut builder = DecodeReaderBytesBuilder::new();
        return Ok(Box::new(builder.encoding(Some(encoding.standard())).strip_bom(true).build(reader)));
    }
    if encoding.marked {
        reader.read_exact(&mut [0; 3])?;
    }
    Ok(reader)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn utf_32_is_refused_wherever_its_first_piece_ends() {
        const TEXT: &[u8] = b"1\0\0\0.\0\0\x002\0\0\0";
        for end in 1..TEXT.len() {
            let error = decoded(Box::new(TEXT[..end].chain(&TEXT[end..]))).err().expect("an error");
            assert!(error.to_string().contains("UTF-32"), "{end}");
        }
    }
}
