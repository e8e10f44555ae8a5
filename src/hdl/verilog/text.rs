//! Indentation, comments and line breaks.

const INDENT: &str = "    ";
const LINE_WIDTH: usize = 100;

/// `text` as line comments.
pub fn comment(text: &str) -> String {
    let lines = text.lines().filter(|line| !line.starts_with("```"));
    lines.map(|line| format!("// {}", line.replace('`', "")).trim_end().to_owned() + "\n").collect()
}

pub fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with("//")
}

pub fn indent(text: &str) -> String {
    text.lines().map(|line| format!("{INDENT}{line}").trim_end().to_owned() + "\n").collect()
}

/// Breaks a long line: before an operator if there is one, or else after a comma.
pub fn wrap(line: &str) -> String {
    let mut rest = line.trim_start();
    let margin = &line[..line.len() - rest.len()];
    let room = LINE_WIDTH.saturating_sub(margin.len() + INDENT.len());
    let mut lines = Vec::new();
    while rest.len() > room && !is_comment(line) {
        let head = &rest[..room];
        let is_index = |place| head[..place].rfind('[') > head[..place].rfind(']');
        let before = |operator| {
            let mut places = head.rmatch_indices(operator).map(|(place, _)| place);
            places.find(|&place| place > room / 4 && !is_index(place))
        };
        let operator =
            [" ? ", " : ", " || ", " && ", " = ", " + ", " - "].into_iter().find_map(before);
        let Some(place) = operator.or(head.rfind(", ").map(|comma| comma + 1)) else { break };
        lines.push(&rest[..place]);
        rest = &rest[place + 1..];
    }
    lines.push(rest);
    format!("{margin}{}\n", lines.join(&format!("\n{margin}{INDENT}")))
}
