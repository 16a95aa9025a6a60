//! The promises of `Files`: nothing is lost, and nothing is left half written.

use bcpl_cli::{Error, Files};
use std::{
    fs::{self, Permissions},
    os::unix::fs::{PermissionsExt, symlink},
    path::Path,
};
use tempfile::tempdir;

fn message(result: Result<impl Sized, Error>) -> String {
    match result.err() {
        Some(Error::Input(message) | Error::Usage(message)) => message,
        other => panic!("expected a message, not {other:?}"),
    }
}

fn mode(path: &Path) -> u32 {
    fs::metadata(path).unwrap().permissions().mode() & 0o777
}

#[test]
fn an_output_never_lands_on_an_input() {
    let folder = tempdir().unwrap();
    let at = |name| folder.path().join(name);
    fs::write(at("in"), "source").unwrap();
    symlink("in", at("soft")).unwrap();
    fs::hard_link(at("in"), at("hard")).unwrap();
    let mut files = Files::new();
    assert_eq!(files.read(&at("in")).unwrap(), b"source");
    for name in ["in", "./in", "soft", "hard"] {
        assert!(message(files.write(&at(name), b"object")).contains("would overwrite the input"));
    }
    assert_eq!(fs::read(at("in")).unwrap(), b"source");
}

#[test]
fn one_failed_output_leaves_all_the_old_files() {
    let folder = tempdir().unwrap();
    let old = folder.path().join("old");
    fs::write(&old, "old").unwrap();
    let in_no_folder = folder.path().join("missing").join("new");
    for bad in [&in_no_folder, folder.path(), Path::new("/proc/new")] {
        let outputs = [(old.as_path(), "new"), (bad, "new")];
        assert!(message(Files::new().write_all(&outputs)).starts_with("cannot write"));
        assert_eq!(fs::read(&old).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}

#[test]
fn two_outputs_may_not_be_one_file() {
    let folder = tempdir().unwrap();
    let outputs = [(folder.path().join("x"), "1"), (folder.path().join("./x"), "2")];
    assert!(message(Files::new().write_all(&outputs)).starts_with("two outputs"));
}

#[test]
fn a_link_is_written_through_even_if_it_dangles() {
    let folder = tempdir().unwrap();
    let link = folder.path().join("link");
    symlink("target", &link).unwrap();
    for contents in ["first", "second"] {
        Files::new().write(&link, contents.as_bytes()).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read_to_string(folder.path().join("target")).unwrap(), contents);
    }
}

#[test]
fn a_new_file_has_the_usual_permissions_and_an_old_one_keeps_its_own() {
    let folder = tempdir().unwrap();
    let (usual, output) = (folder.path().join("usual"), folder.path().join("output"));
    fs::write(&usual, "").unwrap();
    Files::new().write(&output, b"").unwrap();
    assert_eq!(mode(&output), mode(&usual));
    fs::set_permissions(&output, Permissions::from_mode(0o750)).unwrap();
    Files::new().write(&output, b"").unwrap();
    assert_eq!(mode(&output), 0o750);
}

#[test]
fn a_device_is_written_to_and_not_replaced() {
    let mut files = Files::new();
    let null = Path::new("/dev/null");
    files.read(null).unwrap();
    files.write(null, b"gone").unwrap();
    assert!(!fs::metadata(null).unwrap().is_file());
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let written = Files::new().write(Path::new("/dev/full"), b"x");
    assert_eq!(message(written), "cannot write /dev/full: No space left on device");
}

#[test]
fn an_endless_input_is_refused() {
    assert!(message(Files::new().read(Path::new("/dev/zero"))).contains("at most 256 MiB"));
}
