//! Finding the file that a `GET` names.
//!
//! Each place is searched in full before the next: with and without `.h`, first as the name is
//! written and then in any letter case. A file keeps the first name that it was found under, however
//! it is reached later, so that the front end can see a cycle. Only a name that is found nowhere is tried
//! as the 370 or TRIPOS would have read it.

use bcpl_cli::{Files, escape_path, input_name, is_standard_stream};
use bcpl_front::{Header, LoadError, Loader, Request, SourceFile};
use bcpl_system::{file, paths};
use bcpl_word::Numbering;
use std::{
    collections::{BTreeSet, HashMap},
    env,
    ffi::OsString,
    fs,
    path::{Component, Path, PathBuf},
};

/// The places that do not depend on which file holds the `GET`.
pub struct SearchPath {
    before_built_in: Vec<PathBuf>,
    after_built_in: Vec<PathBuf>,
    /// Each folder's entries by their names in lower case. A folder is listed only once.
    listings: HashMap<PathBuf, HashMap<String, OsString>>,
}

impl SearchPath {
    pub fn new(include: &[PathBuf]) -> SearchPath {
        let variable = env::var_os("BCPLHDRS");
        let listed = variable.iter().flat_map(env::split_paths);
        let listed = listed.filter(|folder| !folder.as_os_str().is_empty());
        SearchPath {
            before_built_in: include.to_vec(),
            after_built_in: listed.chain([PathBuf::new()]).collect(),
            listings: HashMap::new(),
        }
    }

    /// Only a regular file will do: a pipe or a device might never end.
    fn find_in(&mut self, folder: &Path, spellings: &[String]) -> Option<PathBuf> {
        let exact = spellings.iter().find(|name| folder.join(name).is_file()).map(|name| {
            // The name goes into the object, which must be the one that any other system would make.
            let (written, on_disk) =
                (folder.join(name), paths::IGNORES_CASE.then(|| self.fold_case(folder, name)));
            let is_same =
                |path: &PathBuf| file::identity(path).ok() == file::identity(&written).ok();
            on_disk.flatten().filter(is_same).unwrap_or(written)
        });
        exact.or_else(|| {
            let mut in_any_case = spellings.iter().filter_map(|name| self.fold_case(folder, name));
            in_any_case.find(|path| path.is_file())
        })
    }

    /// `name` within `folder`, with each part spelled as the file system has it.
    fn fold_case(&mut self, folder: &Path, name: &str) -> Option<PathBuf> {
        let mut path = folder.to_owned();
        for component in Path::new(name).components() {
            match component {
                Component::Normal(part) if paths::IGNORES_CASE || !path.join(part).is_dir() => {
                    let listing = self.listings.entry(path.clone()).or_insert_with(|| list(&path));
                    path.push(listing.get(&part.to_string_lossy().to_lowercase())?);
                }
                _ => path.push(component),
            }
        }
        Some(path)
    }
}

fn list(folder: &Path) -> HashMap<String, OsString> {
    let entries = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
    let mut listing = HashMap::new();
    for name in entries.map(|entry| entry.file_name()) {
        // Of names that differ only in case, the choice must not depend on the order of listing.
        let kept = listing.entry(name.to_string_lossy().to_lowercase()).or_insert(name.clone());
        if name > *kept {
            *kept = name;
        }
    }
    listing
}

/// The names to try, best first.
fn spellings(name: &str, numbering: Numbering) -> [String; 2] {
    let written = name.to_owned();
    match written.strip_suffix(".h").or_else(|| written.strip_suffix(".H")) {
        Some(bare) => [written.clone(), bare.to_owned()],
        // Beside a modern program's `x.h`, a plain `x` is likely to be the compiled program.
        None if numbering == Numbering::Cintcode => [format!("{written}.h"), written],
        None => [written.clone(), format!("{written}.h")],
    }
}

/// What a name in another system's style may stand for here, best first.
fn translations(name: &str) -> Vec<String> {
    let path = if let Some((set, member)) = name.strip_suffix(')').and_then(|it| it.split_once('('))
    {
        // The 370's DDNAME(MEMBER).
        format!("{set}/{member}")
    } else if let Some((_, path)) = name.split_once(':') {
        // TRIPOS's DEVICE:FOLDER.FILE.
        path.strip_suffix(".h").unwrap_or(path).replace('.', "/")
    } else {
        // Cintpos keeps the standard headers in a folder `g`.
        return name.strip_prefix("g/").map(str::to_owned).into_iter().collect();
    };
    let path = path.trim_start_matches('/');
    let file = path.rsplit_once('/').map(|(_, file)| file);
    [path].into_iter().chain(file).map(str::to_owned).collect()
}

/// Loads the headers of one source file.
pub struct HeaderLoader<'a> {
    search: &'a mut SearchPath,
    files: &'a mut Files,
    source: &'a Path,
    /// Where each file lies, by the name that the front end knows it by.
    paths: HashMap<String, PathBuf>,
    /// The first path to each header, by its canonical one.
    first_paths: HashMap<PathBuf, PathBuf>,
}

impl<'a> HeaderLoader<'a> {
    pub fn new(search: &'a mut SearchPath, files: &'a mut Files, source: &'a Path) -> Self {
        let paths = HashMap::from([(input_name(source), source.to_owned())]);
        HeaderLoader { search, files, source, paths, first_paths: HashMap::new() }
    }

    /// Where the file lies that the front end knows by `name`.
    pub fn path_of(&self, name: &str) -> Option<&Path> {
        self.paths.get(name).map(PathBuf::as_path)
    }

    /// The headers that were read from files.
    pub fn into_headers(self) -> BTreeSet<PathBuf> {
        self.paths.into_values().filter(|path| path != self.source).collect()
    }

    fn read(&mut self, found: PathBuf) -> Result<Header, LoadError> {
        let path = self.first_path_to(found);
        let name = escape_path(&path);
        // `Files` would take a file called `-` for standard input.
        match self.files.try_read(&Path::new(".").join(&path)) {
            Ok(bytes) => {
                self.paths.insert(name.clone(), path);
                Ok(Header::File(SourceFile { name, bytes: bytes.into() }))
            }
            Err(error) => Err(LoadError::Unreadable { name, reason: error.to_string() }),
        }
    }

    fn first_path_to(&mut self, path: PathBuf) -> PathBuf {
        if self.first_paths.is_empty() && !is_standard_stream(self.source) {
            let canonical = self.source.canonicalize().ok();
            self.first_paths.extend(canonical.map(|canonical| (canonical, self.source.to_owned())));
        }
        match path.canonicalize() {
            Ok(canonical) => self.first_paths.entry(canonical).or_insert(path).clone(),
            Err(_) => path,
        }
    }
}

impl Loader for HeaderLoader<'_> {
    fn load(&mut self, request: &Request<'_>) -> Result<Header, LoadError> {
        let mut outcome = self.search_for(request.name, request);
        for name in translations(request.name) {
            if let Err(LoadError::NotFound { .. }) = outcome {
                outcome = self.search_for(&name, request);
            }
        }
        outcome.or_else(|error| match error {
            LoadError::NotFound { .. } => optional_header(request.name).unwrap_or(Err(error)),
            error => Err(error),
        })
    }
}

/// One of the built-in files that give way to any of the user's.
fn optional_header(name: &str) -> Option<Result<Header, LoadError>> {
    let found = bcpl_runtime::optional_header(name.strip_prefix("g/").unwrap_or(name))?;
    let left_out = |why: &str| LoadError::Unreadable { name: name.into(), reason: why.into() };
    Some(found.map(Header::File).map_err(left_out))
}

impl HeaderLoader<'_> {
    fn search_for(&mut self, name: &str, request: &Request<'_>) -> Result<Header, LoadError> {
        // `None` stands for the built-in headers, which have no folder to be beside.
        let beside = self.paths.get(request.from).and_then(|path| path.parent());
        let mut places = vec![beside.map(Path::to_owned)];
        places.extend(self.search.before_built_in.iter().cloned().map(Some));
        places.push(None);
        places.extend(self.search.after_built_in.iter().cloned().map(Some));

        let spellings = spellings(name, request.numbering);
        let mut searched = Vec::new();
        for place in places {
            let description = match place {
                Some(folder) => match self.search.find_in(&folder, &spellings) {
                    Some(path) => return self.read(path),
                    None if folder.as_os_str().is_empty() => "the current folder".to_owned(),
                    None => escape_path(&folder),
                },
                None => match bcpl_runtime::header(name, request.numbering) {
                    Some(header) => return Ok(Header::BuiltIn(header)),
                    None => "the built-in headers".to_owned(),
                },
            };
            if !searched.contains(&description) {
                searched.push(description);
            }
        }
        Err(LoadError::NotFound { searched })
    }
}
