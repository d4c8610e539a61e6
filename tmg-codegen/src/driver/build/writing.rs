//! Writing a result to a file, for build scripts and for the command.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process;

/// Whether both paths lead to one regular file, by whatever symbolic or hard links.
pub fn is_same_file(first: &Path, second: &Path) -> bool {
    // The comparison opens both, and opening a named pipe would wait for its other end.
    first.is_file() && second.is_file() && same_file::is_same_file(first, second).unwrap_or(false)
}

/// Makes `text` the contents of the file at `path`.
///
/// - A file that holds the text already is left alone, so nothing is rebuilt for it.
/// - Any other regular file is replaced in one step. A reader, or a run that is cut short, finds
///   the old text or the new one, and never a part.
/// - A symbolic link stays, and the file that it leads to is replaced.
/// - A device, a pipe or an open descriptor such as `/dev/stdout` is written to, not replaced.
pub fn write_file(path: &Path, text: &str) -> io::Result<()> {
    let old = match fs::metadata(path) {
        Ok(metadata) => Some(metadata),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let is_special = old.as_ref().is_some_and(|old| !old.is_file());
    let Some(target) = link_target(path).filter(|_| !is_special) else {
        return fs::write(path, text);
    };
    if old.is_some() {
        if fs::read(&target).is_ok_and(|old| old == text.as_bytes()) {
            return Ok(());
        }
        // A rename takes no notice of the old file's permissions, so ask for them first.
        File::options().write(true).open(&target)?;
    }
    replace(&target, text, old.as_ref()).or_else(|error| match error.kind() {
        // A file in a read-only folder, or one that is a mount point, can only be written in place.
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem | ErrorKind::ResourceBusy => {
            fs::write(&target, text)
        }
        _ => Err(error),
    })
}

/// Follows symbolic links to the file that they name, which need not exist yet.
///
/// Gives `None` for an open descriptor. Its owner would go on using the old file if that were
/// replaced, as a shell does in `{ tmg generate g.tmg -o /dev/stdout; echo; } >> log`.
fn link_target(path: &Path) -> Option<PathBuf> {
    /// Systems give up on a longer chain of links too.
    const MAX_LINKS: usize = 64;
    let mut path = path.to_path_buf();
    for _ in 0..MAX_LINKS {
        let folder = path.parent()?;
        let lists_descriptors = fs::canonicalize(Path::new(".").join(folder))
            .is_ok_and(|folder| folder.starts_with("/proc") || folder == Path::new("/dev/fd"));
        match fs::read_link(&path) {
            _ if lists_descriptors => return None,
            Ok(next) => path = folder.join(next),
            Err(_) => return Some(path),
        }
    }
    None
}

/// Writes a draft beside `target`, with the permissions of the `old` file, and renames it.
fn replace(target: &Path, text: &str, old: Option<&Metadata>) -> io::Result<()> {
    let (draft_path, mut draft) = create_draft(target)?;
    let written = old
        .map_or(Ok(()), |old| copy_permissions(old, &draft))
        .and_then(|()| draft.write_all(text.as_bytes()))
        .and_then(|()| draft.sync_all());
    drop(draft);
    written
        .and_then(|()| fs::rename(&draft_path, target))
        .inspect_err(|_| _ = fs::remove_file(&draft_path))
}

/// A new hidden file in the folder of `target`, since a rename cannot cross file systems.
fn create_draft(target: &Path) -> io::Result<(PathBuf, File)> {
    let mut attempt = 0_u64;
    loop {
        let path = target.with_file_name(format!(".tmg-{}-{attempt}.tmp", process::id()));
        match File::create_new(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => attempt += 1,
            created => return created.map(|file| (path, file)),
        }
    }
}

fn copy_permissions(old: &Metadata, draft: &File) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, but any member may give it to a group.
        _ = fchown(draft, Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(draft, None, Some(old.gid())));
    }
    draft.set_permissions(old.permissions())
}
