//! Bytes to text, however they were saved, and text to lines and words.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::quoting::quoted;
use crate::{Error, Result};

/// Decodes UTF-8, UTF-16, UTF-32 or Windows-1252. The result has no byte-order mark, and its lines
/// end in `\n`.
pub fn decode(bytes: &[u8]) -> Result<String> {
    decode_as(bytes, None).map(|decoded| decoded.text.into_owned())
}

/// Decoded text, borrowed where the bytes needed no change.
pub(super) struct Decoded<'a> {
    pub text: Cow<'a, str>,
    /// Whether the bytes were no Unicode and Windows-1252 was assumed.
    pub guessed: bool,
}

/// As [`decode`], with the encoding of a file that has no byte-order mark given by name.
pub(super) fn decode_as<'a>(bytes: &'a [u8], name: Option<&str>) -> Result<Decoded<'a>> {
    let named = name.map(encoding_named).transpose()?;
    let mut guessed = false;
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes).into(),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes).into(),
        _ => {
            let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
            let known = marked.or(named).or_else(|| unmarked_utf16(bytes));
            guessed = known.is_none() && std::str::from_utf8(bytes).is_err();
            if guessed { legacy(bytes) } else { known.unwrap_or(UTF_8).decode(bytes).0 }
        }
    };
    if text.contains('\0') {
        return Err(Error::Input("the file holds NUL bytes, so it is not text".into()));
    }
    Ok(Decoded { text: tidy(text), guessed })
}

/// Windows-1252, unless the bytes are UTF-8 with only a few of that code page pasted in.
fn legacy(bytes: &[u8]) -> Cow<'_, str> {
    let western = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let stray: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    if 2 * stray > bytes.iter().filter(|byte| !byte.is_ascii()).count() {
        return western(bytes);
    }
    bytes.utf8_chunks().map(|chunk| chunk.valid().to_owned() + &western(chunk.invalid())).collect()
}

fn encoding_named(name: &str) -> Result<&'static Encoding> {
    Encoding::for_label_no_replacement(name.as_bytes()).ok_or_else(|| {
        let examples = "utf-8, utf-16, windows-1250, macintosh or shift_jis";
        Error::Input(format!("--encoding must be a name such as {examples}, not {}", quoted(name)))
    })
}

fn utf32(bytes: &[u8], code: fn([u8; 4]) -> u32) -> String {
    let character = |&unit| char::from_u32(code(unit)).unwrap_or(char::REPLACEMENT_CHARACTER);
    bytes.as_chunks().0.iter().map(character).collect()
}

/// Digits and punctuation in UTF-16 have one zero byte each, always on the same side.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(4096)];
    let zeros = |side| head.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(side, _)| zeros(side) > head.len() / 8 && zeros(side) > 4 * zeros(1 - side))
        .map(|(_, encoding)| encoding)
}

/// Unifies line ends and drops invisible marks: stray byte-order marks, zero-width spaces, marks of
/// direction and DOS's end of file.
fn tidy(mut text: Cow<str>) -> Cow<str> {
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    if text.is_ascii() && !text.contains('\u{1A}') {
        return text;
    }
    for mark in ['\u{FEFF}', '\u{200B}', '\u{200E}', '\u{200F}', '\u{1A}'] {
        if text.contains(mark) {
            text = text.replace(mark, "").into();
        }
    }
    text
}

/// Whether a trimmed line is a `#` comment, a Markdown fence, a ruled line or a count of rows.
/// `#1` is a cell.
pub(super) fn is_comment(line: &str) -> bool {
    line.strip_prefix('#').is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '#']))
        || line.starts_with("```")
        || is_row_count(line)
        || line.chars().all(|mark| "-|:+ ".contains(mark)) && line.contains("---")
}

/// Whether a line is a database's `(16 rows)` or `16 rows in set (0.01 sec)`.
fn is_row_count(line: &str) -> bool {
    let words = line.trim_start_matches(|at: char| at == '(' || at.is_ascii_digit());
    matches!(words, " row)" | " rows)" | " rows affected)") || words.starts_with(" rows in set")
}

/// The trimmed lines that hold something, each with its 1-based number.
pub(super) fn content_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let numbered = (1..).zip(text.lines().map(str::trim));
    numbered.filter(|(_, line)| !line.is_empty() && !is_comment(line))
}

/// The words of numbered lines, each with the number of its line.
pub(super) fn words<'a>(
    lines: impl Iterator<Item = (usize, &'a str)> + Clone,
) -> impl Iterator<Item = (usize, &'a str)> + Clone {
    lines.flat_map(|(number, line)| line.split_whitespace().map(move |word| (number, word)))
}

/// A cell without padding or quotes.
pub(super) fn unquoted(cell: &str) -> &str {
    let is_plain = |end: Option<&u8>| end.is_some_and(u8::is_ascii_alphanumeric);
    if is_plain(cell.as_bytes().first()) && is_plain(cell.as_bytes().last()) {
        return cell;
    }
    let cell = cell.trim();
    let inside = |quote| cell.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).map_or(cell, str::trim)
}
