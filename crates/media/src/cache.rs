//! Files that are costly to make, named by what they were made from. Any of them can be deleted at any time.

use std::cell::Cell;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use crate::error::Result;

/// Files this young may be on their way to the screen.
const GRACE: Duration = Duration::from_secs(60);

pub struct Cache {
    root: PathBuf,
    most_bytes: u64,
    has_grown: Cell<bool>,
}

impl Cache {
    pub fn new(root: PathBuf, most_bytes: u64) -> Self {
        Self { root, most_bytes, has_grown: Cell::new(false) }
    }

    pub fn path(&self, folder: &str, made_from: impl Hash) -> PathBuf {
        let mut hasher = DefaultHasher::new();
        (env!("CARGO_PKG_VERSION"), crate::INTERFACE, made_from).hash(&mut hasher);
        self.root.join(folder).join(format!("{:016x}", hasher.finish()))
    }

    /// Readers see the whole file or none.
    pub fn write(&self, path: &Path, bytes: &[u8]) -> Result<()> {
        fs::create_dir_all(path.parent().unwrap_or(&self.root))?;
        let partial = path.with_extension(format!("{}.part", std::process::id()));
        fs::write(&partial, bytes)?;
        self.has_grown.set(true);
        Ok(fs::rename(partial, path)?)
    }

    pub fn file(&self, folder: &str, made_from: impl Hash, make: impl FnOnce() -> Result<Vec<u8>>) -> Result<PathBuf> {
        let path = self.path(folder, made_from);
        if !path.exists() {
            self.write(&path, &make()?)?;
        }
        Ok(path)
    }

    /// Deletes the oldest files until the rest fit.
    pub fn trim(&self) {
        if !self.has_grown.get() {
            return;
        }
        // The plugin keeps its downloads in a folder here too.
        let folders = fs::read_dir(&self.root).into_iter().flatten().flatten();
        let entries = folders.filter_map(|folder| fs::read_dir(folder.path()).ok()).flatten().flatten();
        let describe = |entry: fs::DirEntry| {
            let metadata = entry.metadata().ok()?;
            Some((metadata.modified().ok()?, metadata.len(), entry.path()))
        };
        let mut files: Vec<_> = entries.filter_map(describe).collect();
        files.sort_unstable();
        let mut total = 0;
        for (modified, bytes, path) in files.into_iter().rev() {
            total += bytes;
            if total > self.most_bytes && modified + GRACE < SystemTime::now() {
                let _ = fs::remove_file(path);
            }
        }
    }
}
