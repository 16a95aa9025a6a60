//! Words a syntax error in BCPL's terms.
//!
//! The parser knows only which terminals could have come next. Here they are summed up as
//! "an expression" or "a command", and the tokens nearby are searched for the usual mistakes.

use super::fault::Fault;
use crate::{
    diagnostic::Diagnostic,
    slips,
    source::{Files, Span},
    tree::{AssignOp, Jump},
    vocabulary::{Kind, Token},
};

/// The terminals worth naming, in the order in which to name them.
const NAMED: [(&str, &str); 17] = [
    ("name", "a name"),
    ("string", "a string"),
    (":=", "`:=`"),
    ("=", "`=`"),
    ("=>", "`=>`"),
    ("BE", "`BE`"),
    ("(", "`(`"),
    (",", "`,`"),
    (")", "`)`"),
    ("]", "`]`"),
    (":", "`:`"),
    ("Item", "`:`"),
    ("{", "`{`"),
    ("TO", "`TO`"),
    ("DO", "`DO`"),
    ("ELSE", "`ELSE`"),
    ("INTO", "`INTO`"),
];

pub fn explain(
    tokens: &[Token],
    fault: &Fault,
    expected: &[String],
    files: &Files<'_>,
    modern: bool,
) -> Diagnostic {
    if let Some(error) = foreign_habit(tokens, fault, files, modern) {
        return error;
    }
    let expects = |terminal: &str| expected.iter().any(|name| name.trim_matches('"') == terminal);
    let is_written = |token: &&Token| !token.span.is_empty();
    let previous = tokens[..fault.at].iter().rfind(is_written).copied();
    let refused = tokens[fault.at];
    let next = tokens[fault.at..].iter().find(is_written).copied();

    // A supplied token stands for the end of the line, or else for the written one after it.
    let line_ends = |previous: &Token| match next {
        Some(next) => files.line_at(next.span.start).extent.start > previous.span.start,
        None => true,
    };
    let (span, found) =
        match previous.filter(|previous| refused.span.is_empty() && line_ends(previous)) {
            Some(previous) => (Span::at(previous.span.end), "the end of the line".to_owned()),
            None => {
                let token = next.unwrap_or(refused);
                (token.span, describe(token, files))
            }
        };
    let wanted = summarise(&expects);
    let message = match &wanted {
        Some(wanted) => format!("expected {wanted}, found {found}"),
        None => format!("{found} cannot stand here"),
    };
    let context =
        Context { command: &tokens[fault.command.start..fault.at], previous, refused, files };
    let operator = context.foreign_operator();
    let help = operator.map(|(_, help)| help).or_else(|| context.usual_mistake(&expects));
    let fix = operator
        .and_then(|(pair, _)| Some((pair, bcpl_operator(files.text(pair), context.command)?)));

    match fault.unclosed.map(|index| tokens[index].span) {
        Some(opener) if expects(")") || expects("]") => {
            Diagnostic::error(opener, format!("this `{}` is never closed", files.text(opener)))
                .related(span, message)
        }
        _ => {
            let mut error = Diagnostic::error(span, message).help_if(help);
            error.fix.extend(fix);
            error
        }
    }
}

/// The error for a command that is in another language's style, whichever token was refused.
fn foreign_habit(
    tokens: &[Token],
    fault: &Fault,
    files: &Files<'_>,
    modern: bool,
) -> Option<Diagnostic> {
    // The token that was refused may be a supplied one, before the culprit.
    let read = &tokens[fault.command.start..tokens.len().min(fault.at + 2)];
    let line = files.line_at(tokens[fault.at].span.start).extent;
    let on_line = || read.iter().filter(|token| line.contains(&token.span.start));
    let literal = on_line().find_map(|token| match token.kind {
        Kind::Name(_) => slips::based_number(files, token.span.start),
        Kind::String(_) => slips::escaped_quote(files, token.span),
        _ => None,
    });
    if literal.is_some() {
        return literal;
    }
    if let [.., before, Token { kind: Kind::Query, span }] = tokens[..=fault.at]
        && before.kind.ends_operand()
    {
        let error = Diagnostic::error(span, "BCPL has no `? :` operator")
            .help("`c ? a : b` is written `c -> a, b`");
        let rest = &tokens[fault.at..fault.command.end.max(fault.at)];
        let marks = rest.iter().filter(|token| matches!(token.kind, Kind::Query | Kind::Colon));
        let arrow = |token: &Token| if token.kind == Kind::Query { "->" } else { "," };
        return Some(marks.fold(error, |error, token| error.fix(token.span, arrow(token))));
    }
    // Such a word may be a variable, but not with an operand straight after it.
    let is_keyword = |pair: &&[Token]| {
        matches!(pair[0].kind, Kind::Name(_))
            && matches!(pair[1].kind, Kind::Semicolon | Kind::Do)
            && pair[1].span.is_empty()
            && line.contains(&pair[0].span.start)
            && line.contains(&pair[1].span.start)
            && slips::is_reserved_in_capitals(files.text(pair[0].span))
    };
    let command = &tokens[fault.command.clone()];
    let words: Vec<_> = command.windows(2).filter(is_keyword).map(|pair| pair[0].span).collect();
    (modern && !words.is_empty()).then(|| slips::lower_case_words(files, &words))
}

/// What to write for an operator of C that comes after the start of a `command`.
fn bcpl_operator(foreign: &str, command: &[Token]) -> Option<String> {
    Some(match foreign {
        "==" | "&&" | "||" => foreign[1..].into(),
        "!=" => "~=".into(),
        "++" | "--" if command.len() == 3 => format!(" {}:= 1", &foreign[1..]),
        "+=" | "-=" | "*=" | "/=" | "|=" | "&=" => foreign.replace('=', ":="),
        _ => return None,
    })
}

fn describe(token: Token, files: &Files<'_>) -> String {
    let text = files.text(token.span);
    match token.kind {
        _ if text.is_empty() => "the end of the file".to_owned(),
        Kind::String(_) => "a string".to_owned(),
        Kind::Name(_) | Kind::Number(_) if text.len() > 40 => "a long symbol".to_owned(),
        Kind::Name(_) => format!("the name `{text}`"),
        _ if text.starts_with(|first: char| first.is_ascii_alphabetic()) => {
            format!("the reserved word `{text}`")
        }
        _ => format!("`{text}`"),
    }
}

fn summarise(expects: &impl Fn(&str) -> bool) -> Option<String> {
    if expects("IF") {
        return Some("a command".into());
    } else if expects("VALOF") {
        return Some("an expression".into());
    } else if expects("number") {
        let more = if expects("=>") { "a pattern, `=>` or `BE`" } else { "a pattern" };
        return Some(more.into());
    }
    // After an operand there could always be more of the expression, which goes without saying.
    let after_operand = expects("dyadic");
    let goes_unsaid = |terminal: &str| {
        after_operand && (matches!(terminal, "=" | "(") || expects(";") && terminal == ",")
    };
    let named = NAMED.iter().filter(|(terminal, _)| expects(terminal) && !goes_unsaid(terminal));
    let mut names: Vec<_> = named.map(|(_, name)| *name).collect();
    if expects(";") {
        names.push("the end of the line");
    }
    let last = names.pop()?;
    Some(if names.is_empty() { last.into() } else { format!("{} or {last}", names.join(", ")) })
}

struct Context<'t, 'a> {
    /// The tokens of the faulty command, up to the error.
    command: &'t [Token],
    previous: Option<Token>,
    refused: Token,
    files: &'t Files<'a>,
}

impl Context<'_, '_> {
    /// Recognises an operator of C, which BCPL reads as two.
    fn foreign_operator(&self) -> Option<(Span, &'static str)> {
        let touching = |first: &Token, second: &Token| first.span.end == second.span.start;
        let pair = match (self.previous, self.command) {
            (_, [.., first, second]) if touching(first, second) && first.kind == second.kind => {
                first.span.to(second.span)
            }
            (Some(previous), _) if touching(&previous, &self.refused) => {
                previous.span.to(self.refused.span)
            }
            _ => return None,
        };
        let help = match self.files.text(pair) {
            "==" => "BCPL compares with a single `=`",
            "!=" => "\"not equal\" is written `~=`",
            "&&" => "\"and\" is a single `&`, which stops early in a condition",
            "||" => "\"or\" is a single `|`, which stops early in a condition",
            "+=" | "-=" | "*=" | "/=" | "|=" | "&=" => {
                "an updating assignment is written like `x +:= 1`"
            }
            "++" | "--" => slips::STEP,
            ":=" => "`:=` is written without a space",
            _ => return None,
        };
        Some((pair, help))
    }

    fn usual_mistake(&self, expects: &impl Fn(&str) -> bool) -> Option<&'static str> {
        let has = |wanted: fn(Kind) -> bool| self.command.iter().any(|token| wanted(token.kind));
        let previous = self.previous.map(|token| token.kind);
        let is_word =
            self.files.text(self.refused.span).starts_with(|c: char| c.is_ascii_alphabetic());
        Some(match self.refused.kind {
            Kind::Assign(AssignOp::Plain) if expects("DO") => {
                "a condition compares with `=`; `:=` assigns"
            }
            Kind::Assign(AssignOp::Plain) if expects("=") && !expects("dyadic") => {
                "a declaration gives its value with `=`; `:=` is for assignment"
            }
            Kind::Else | Kind::And if expects("DO") => "the logical operators are `&` and `|`",
            Kind::Else if has(|kind| matches!(kind, Kind::If(_))) => {
                "`IF` has no `ELSE`: write `TEST condition THEN ... ELSE ...`"
            }
            Kind::Sequence if expects("DO") => "\"not equal\" is written `~=`",
            Kind::Semicolon if expects("ELSE") && !self.refused.span.is_empty() => {
                "no `;` may come before `ELSE`"
            }
            _ if expects("ELSE") => "`TEST` always has an `ELSE`; without one, use `IF`",
            Kind::And if !expects("name") => "`AND` joins definitions; the logical operator is `&`",
            Kind::Let | Kind::List(_) if expects("IF") => {
                "a declaration can only open a block: put it and its commands in `{ }`"
            }
            Kind::Vec => "`VEC` can only be used as `LET name = VEC size`",
            Kind::Semicolon if expects("BE") => {
                "a routine is `LET f() BE command`, and a function `LET f() = expression`"
            }
            Kind::Semicolon if expects(")") && self.refused.span.is_empty() => {
                "a `,` or an operator may be missing"
            }
            Kind::Open(_) if previous == Some(Kind::Equals) => {
                "a block that gives a value is written `VALOF { ... RESULTIS value }`"
            }
            Kind::Comma if expects("}") && !expects("IF") => {
                "separate these with `;` or with new lines"
            }
            _ if previous == Some(Kind::Jump(Jump::Return)) => {
                "a value is returned with `RESULTIS`"
            }
            _ if is_word && expects("name") && !expects("number") => {
                "a reserved word cannot be a name"
            }
            _ => return None,
        })
    }
}
