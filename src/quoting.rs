//! Users' text, made safe to show.

/// A user's text on one line, without the characters that a terminal or XML would act on or refuse.
pub fn printable(text: &str) -> String {
    let unsafe_to_show = |character: char| {
        character.is_control()
            || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
            || matches!(character, '\u{FFFE}' | '\u{FFFF}')
    };
    text.replace(unsafe_to_show, " ")
}

/// As [`printable`], cut to at most `limit` characters.
pub fn shortened(text: &str, limit: usize) -> String {
    let end = |count| text.char_indices().nth(count).map(|(offset, _)| offset);
    match end(limit).and(end(limit - 1)) {
        Some(cut) => printable(&text[..cut]) + "…",
        None => printable(text),
    }
}

/// A user's text as a message cites it.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text, 40))
}
