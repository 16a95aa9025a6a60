//! The texts that the editor has open, and the programs that they belong to.
//!
//! An open text stands in for its file wherever a `GET` finds that. A header is seldom a program
//! by itself, so it is read as part of one that includes it.

use super::{
    program::{Lines, Program},
    uri,
};
use crate::{
    args::Args,
    headers::{HeaderLoader, SearchPath},
    input,
};
use bcpl_cli::{Files, input_name};
use bcpl_front::{
    Header, LoadError, Loader, Options, Request, SourceFile,
    editor::{Span, analyse},
};
use lsp_types::*;
use std::{
    collections::{BTreeMap, BTreeSet, VecDeque},
    fs,
    path::{Path, PathBuf},
    rc::Rc,
};
use tempfile::TempDir;

/// A search for the sources that share a header looks at so many names in folders, nearest first.
const MOST_ENTRIES: usize = 20_000;

struct Document {
    uri: Uri,
    version: i32,
    text: String,
    program: Option<Rc<Program>>,
}

/// A program, and which of its files a request is about.
pub struct View {
    pub program: Rc<Program>,
    pub file: usize,
}

pub struct Workspace {
    options: Options,
    include: Vec<PathBuf>,
    root: Option<PathBuf>,
    documents: BTreeMap<PathBuf, Document>,
    unpublished: BTreeSet<Uri>,
    /// Holds copies of the built-in headers, for the editor to show.
    shown_headers: Option<TempDir>,
}

impl Workspace {
    pub fn new(args: &Args, root: Option<PathBuf>) -> Workspace {
        let (documents, unpublished, shown_headers) = Default::default();
        let (options, include) = (args.compilation(), args.include.clone());
        Workspace { options, include, root, documents, unpublished, shown_headers }
    }

    pub fn open(&mut self, TextDocumentItem { uri, version, text, .. }: TextDocumentItem) {
        let path = uri::to_path(&uri);
        self.documents.insert(path.clone(), Document { uri, version, text, program: None });
        self.forget(&path);
    }

    pub fn change(&mut self, params: DidChangeTextDocumentParams) {
        let path = uri::to_path(&params.text_document.uri);
        let Some(Document { text, version, .. }) = self.documents.get_mut(&path) else { return };
        *version = params.text_document.version;
        for change in params.content_changes {
            let replaced = change.range.map_or(0..text.len(), |range| {
                let lines = Lines::of(text);
                let start = lines.offset(text, range.start);
                start..lines.offset(text, range.end).max(start)
            });
            text.replace_range(replaced, &change.text);
        }
        self.forget(&path);
    }

    pub fn close(&mut self, uri: Uri) {
        let path = uri::to_path(&uri);
        self.documents.remove(&path);
        self.forget(&path);
        self.unpublished.insert(uri);
    }

    fn forget(&mut self, changed: &Path) {
        self.forget_if(|program| program.file(changed).is_some());
    }

    /// Any file may have changed on the disk.
    pub fn forget_all(&mut self) {
        self.forget_if(|_| true);
    }

    fn forget_if(&mut self, is_stale: impl Fn(&Program) -> bool) {
        for document in self.documents.values_mut() {
            if document.program.as_deref().is_none_or(&is_stale) {
                document.program = None;
                self.unpublished.insert(document.uri.clone());
            }
        }
    }

    pub fn next_unpublished(&mut self) -> Option<Uri> {
        self.unpublished.pop_first()
    }

    pub fn version(&self, uri: &Uri) -> Option<i32> {
        self.documents.get(&uri::to_path(uri)).map(|document| document.version)
    }

    pub fn open_uris(&self) -> Vec<Uri> {
        self.documents.values().map(|document| document.uri.clone()).collect()
    }

    /// `None` unless the text is open.
    pub fn view(&mut self, uri: &Uri) -> Option<View> {
        let path = uri::to_path(uri);
        let program = match &self.documents.get(&path)?.program {
            Some(program) => program.clone(),
            None => {
                let includer = is_header(&path).then(|| self.includers(&path, "").next()).flatten();
                includer.or_else(|| self.read(&path))?
            }
        };
        self.documents.get_mut(&path)?.program = Some(program.clone());
        Some(View { file: program.file(&path)?, program })
    }

    /// A view, and the front end's number for a position in it.
    pub fn point(&mut self, at: &TextDocumentPositionParams) -> Option<(View, u32)> {
        let view = self.view(&at.text_document.uri)?;
        let position = view.program.locate(view.file, at.position);
        Some((view, position))
    }

    /// The other programs that include `header`, of the sources that have `word` in them.
    pub fn includers(&self, header: &Path, word: &str) -> impl Iterator<Item = Rc<Program>> {
        let stem = header.file_stem().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        let word = word.to_ascii_lowercase();
        let is_candidate = move |path: &PathBuf| {
            let text = self.contents(path).unwrap_or_default();
            let text = String::from_utf8_lossy(&text).to_ascii_lowercase();
            // It may reach the header through another.
            text.contains(&word) && (text.contains(&stem) || has_own_header(&text))
        };
        let others = self.sources_near(header).into_iter().filter(move |path| path != header);
        let programs = others.filter(is_candidate).filter_map(|path| {
            let kept = self.documents.get(&path).and_then(|document| document.program.clone());
            kept.or_else(|| self.read(&path))
        });
        programs.filter(|program| program.file(header).is_some())
    }

    /// The open sources, and then those in the file's folder and under the root.
    fn sources_near(&self, file: &Path) -> Vec<PathBuf> {
        let root = self.root.as_deref().filter(|root| file.starts_with(root));
        let mut folders: VecDeque<_> =
            file.parent().into_iter().chain(root).map(Path::to_owned).collect();
        let mut paths: Vec<_> = self.documents.keys().cloned().collect();
        let (mut seen, mut room) = (BTreeSet::new(), MOST_ENTRIES);
        while let Some(folder) = folders.pop_front() {
            let entries = fs::read_dir(&folder).into_iter().flatten().flatten().take(room);
            for entry in entries.filter(|it| !it.file_name().as_encoded_bytes().starts_with(b".")) {
                room = room.saturating_sub(1);
                let (path, kind) = (entry.path(), entry.file_type());
                if !seen.insert(path.clone()) || self.documents.contains_key(&path) {
                } else if kind.is_ok_and(|kind| kind.is_dir()) {
                    folders.extend(root.map(|_| path));
                } else if input::is_existing_source(&path) {
                    paths.push(uri::identity(&path));
                }
            }
        }
        paths.retain(|path| !is_header(path));
        paths
    }

    fn contents(&self, path: &Path) -> Option<Vec<u8>> {
        match self.documents.get(path) {
            // The front end would take LF CR for one line's end, which the protocol does not.
            Some(Document { text, .. }) if text.contains('\r') => {
                Some(text.replace("\r\n", "\n").replace('\r', "\n").into())
            }
            Some(Document { text, .. }) => Some(text.as_bytes().to_vec()),
            None => Files::new().try_read(path).ok(),
        }
    }

    fn read(&self, path: &Path) -> Option<Rc<Program>> {
        let (mut search, mut files) = (SearchPath::new(&self.include), Files::new());
        let disk = HeaderLoader::new(&mut search, &mut files, path);
        let mut loader = Overlay { workspace: self, disk };
        let source = SourceFile { name: input_name(path), bytes: self.contents(path)?.into() };
        let analysis = analyse(source, &mut loader, &self.options);
        let headers = analysis.sources()[1..].iter().map(|source| {
            loader.disk.path_of(source.name()).filter(|_| !source.is_built_in()).map(uri::identity)
        });
        let paths = [Some(path.to_owned())].into_iter().chain(headers).collect();
        Some(Rc::new(Program::new(analysis, paths)))
    }

    /// `None` in a built-in header.
    pub fn location(&self, program: &Program, span: Span) -> Option<Location> {
        let path = program.path(program.file_of(span))?;
        let open = self.documents.get(path).map(|document| document.uri.clone());
        Some(Location::new(open.or_else(|| uri::from_path(path))?, program.range(span)))
    }

    /// Like [`Self::location`], but gives a built-in header a file for as long as the server runs.
    pub fn location_to_show(&mut self, program: &Program, span: Span) -> Option<Location> {
        if !program.is_built_in(span) {
            return self.location(program, span);
        }
        if self.shown_headers.is_none() {
            self.shown_headers = TempDir::with_prefix("bcplc-").ok();
        }
        let source = &program.analysis.sources()[program.file_of(span)];
        let dialect = if program.analysis.is_modern() { "modern" } else { "classic" };
        let name = source.name().trim_start_matches("<library>/");
        let path = self.shown_headers.as_ref()?.path().join(format!("{name}-{dialect}.h"));
        fs::write(&path, source.text()).ok()?;
        Some(Location::new(uri::from_path(&path)?, program.range(span)))
    }
}

fn is_header(path: &Path) -> bool {
    path.is_absolute() && path.extension().is_none_or(|it| it.eq_ignore_ascii_case("h"))
}

fn has_own_header(lower_case: &str) -> bool {
    let mut after_gets = lower_case.split("get").skip(1).map(str::trim_start);
    after_gets.any(|rest| rest.starts_with('"') && !rest.starts_with("\"libhdr"))
}

/// Finds headers on the disk, and takes their text from the editor if it has them open.
struct Overlay<'a> {
    workspace: &'a Workspace,
    disk: HeaderLoader<'a>,
}

impl Loader for Overlay<'_> {
    fn load(&mut self, request: &Request<'_>) -> Result<Header, LoadError> {
        let mut header = self.disk.load(request)?;
        if let Header::File(file) = &mut header
            && let Some(path) = self.disk.path_of(&file.name).map(uri::identity)
            && self.workspace.documents.contains_key(&path)
            && let Some(bytes) = self.workspace.contents(&path)
        {
            file.bytes = bytes.into();
        }
        Ok(header)
    }
}
