//! From bytes to text, and from offsets to lines and columns.

use std::borrow::Cow;

use crate::error::Place;

/// The text that every reader of this crate sees in these bytes, and that a [`Place`] refers to.
///
/// UTF-8, UTF-16 and UTF-32 are recognised, with or without a byte-order mark. Every kind of line
/// ending becomes `\n`. Bytes of another encoding become U+FFFD, which is harmless in a comment
/// and an error elsewhere.
///
/// ```
/// assert_eq!(chevalley::decode_text(b"\xff\xfex\0\r\0\n\0"), "x\n");
/// ```
pub fn decode_text(bytes: &[u8]) -> Cow<'_, str> {
    let text = match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => utf8(rest),
        [0xff, 0xfe, 0, 0, ..] | [_, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes).into(),
        [0, 0, ..] => utf32(bytes, u32::from_be_bytes).into(),
        [0xff, 0xfe, ..] | [_, 0, ..] => utf16(bytes, u16::from_le_bytes).into(),
        [0xfe, 0xff, ..] | [0, _, ..] => utf16(bytes, u16::from_be_bytes).into(),
        _ => utf8(bytes),
    };
    if text.is_ascii() && !text.contains('\r') {
        return text;
    }
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    text.replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n").into()
}

fn utf8(bytes: &[u8]) -> Cow<'_, str> {
    // The strict check is several times as fast as the lossy one.
    std::str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (units, stray) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().copied().map(unit)).map(|c| c.ok());
    collect(characters, stray)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let (units, stray) = bytes.as_chunks();
    collect(units.iter().copied().map(unit).map(char::from_u32), stray)
}

fn collect(characters: impl Iterator<Item = Option<char>>, stray: &[u8]) -> String {
    let all = characters.chain(stray.first().map(|_| None));
    all.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// The places of ascending byte offsets, in one pass.
pub(crate) fn places_of(text: &str, offsets: impl IntoIterator<Item = usize>) -> Vec<Place> {
    let (mut line, mut column, mut done) = (1, 1, 0);
    let place = |offset: usize| {
        let passed = &text[done..offset];
        let line_start = passed.rfind('\n').map(|newline| newline + 1);
        if let Some(start) = line_start {
            (line, column) = (line + passed[..start].matches('\n').count(), 1);
        }
        column += passed[line_start.unwrap_or(0)..].chars().count();
        done = offset;
        Place::new(line, column)
    };
    offsets.into_iter().map(place).collect()
}

pub(crate) fn place_of(text: &str, offset: usize) -> Place {
    places_of(text, [offset])[0]
}
