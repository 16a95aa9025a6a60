//! What the manual says of each name in the library.
//!
//! `library.md` here is a link to the manual's page. Each row of its tables that opens with names
//! or calls, such as `writen(n)`, describes them.

use std::{collections::HashMap, sync::LazyLock};

pub struct Entry {
    /// `None` for a variable.
    pub parameters: Option<Vec<&'static str>>,
    pub description: String,
}

pub fn entry(name: &str) -> Option<&'static Entry> {
    static ENTRIES: LazyLock<HashMap<String, Entry>> = LazyLock::new(read);
    ENTRIES.get(&name.to_ascii_lowercase())
}

fn read() -> HashMap<String, Entry> {
    let mut entries = HashMap::new();
    let mut is_about_names = false;
    for line in include_str!(env!("LIBRARY_PAGE")).lines() {
        is_about_names =
            line.starts_with("| name | meaning") || is_about_names && line.starts_with('|');
        let row = line.strip_prefix("| ").and_then(|row| row.strip_suffix(" |")?.split_once(" | "));
        let Some((names, meaning)) = row.filter(|_| is_about_names) else { continue };
        let forms: Vec<_> = names.split('`').skip(1).step_by(2).collect();
        for form in &forms {
            let call = form.strip_suffix(')').and_then(|call| call.split_once('('));
            let parameters = call.map(|(_, list)| list.split_terminator(", ").collect());
            let description =
                if forms.len() > 1 { format!("{names}: {meaning}") } else { meaning.into() };
            let name = call.map_or(*form, |(name, _)| name).to_ascii_lowercase();
            entries.entry(name).or_insert(Entry { parameters, description });
        }
    }
    entries
}
