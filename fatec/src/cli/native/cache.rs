//! The cache: a folder of entries, each a folder named by its kind and a hash.
//!
//! Whoever uses the cache holds its lock shared, and entries are removed only under the exclusive
//! lock. A file that others read appears by a rename, so a killed build leaves nothing half made.

use std::collections::HashSet;
use std::fs::{self, File, TryLockError};
use std::hash::Hash;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::SystemTime;
use std::{env, fmt, path};

use etcetera::BaseStrategy;
use xxhash_rust::xxh3::Xxh3;

use crate::cli::failure::{Failure, OrCannot, Result};
use crate::cli::terminal;

const DEFAULT_LIMIT_IN_MIB: u64 = 1024;
/// Measuring the cache is slow, so it waits until this share of the limit has been added.
const SLACK: u64 = 16;
const PREFIX: &str = "fatec-";
/// A file in each entry, whose time is that of the entry's last use.
const USED: &str = "used";
/// One line for each addition since the cache was last measured: its size in bytes.
const GROWTH: &str = "fatec.growth";
const LOCK: &str = "fatec.lock";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key(u128);

impl Key {
    pub fn of(value: &impl Hash) -> Self {
        let mut hasher = Xxh3::new();
        value.hash(&mut hasher);
        Self(hasher.digest128())
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", self.0)
    }
}

pub struct Cache {
    root: PathBuf,
    limit: u64,
    lock: File,
    in_use: Mutex<HashSet<PathBuf>>,
}

impl Cache {
    pub fn open() -> Result<Self> {
        let limit = limit()?;
        let root = root()?;
        let lock = fs::create_dir_all(&root).and_then(|()| open_lock(&root.join(LOCK)));
        let lock = lock.and_then(|lock| lock.lock_shared().map(|()| lock)).map_err(|error| {
            let cause = crate::cli::failure::cannot("use the cache at", &root, &error);
            Failure::System(format!("{cause}\nSet FATEC_CACHE_DIR to a folder that you can write."))
        })?;
        Ok(Self { root, limit, lock, in_use: Mutex::default() })
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// The folder of an entry, made if need be. It stays until this `Cache` is dropped.
    pub fn entry(&self, kind: &str, key: Key) -> Result<PathBuf> {
        let folder = self.path(kind, key);
        fs::create_dir_all(&folder)
            .and_then(|()| File::create(folder.join(USED)))
            .and_then(|used| used.set_modified(SystemTime::now()))
            .or_cannot("write", &folder)?;
        if let Ok(mut in_use) = self.in_use.lock() {
            in_use.insert(folder.clone());
        }
        Ok(folder)
    }

    /// The file `name` of an entry, if it is there.
    pub fn find(&self, kind: &str, key: Key, name: &str) -> Option<PathBuf> {
        let path = self.path(kind, key).join(name);
        (path.exists() && self.entry(kind, key).is_ok()).then_some(path)
    }

    /// Counts an entry that was just written towards the limit.
    pub fn count(&self, entry: &Path) {
        let line = format!("{}\n", size(entry));
        let journal = File::options().append(true).create(true).open(self.root.join(GROWTH));
        // At worst the cache is trimmed later than it should be.
        let _ = journal.and_then(|mut journal| journal.write_all(line.as_bytes()));
    }

    /// Removes the entries that were used longest ago, until the cache is within its limit.
    /// While another fatec is at work this is left to whichever finishes last.
    /// A failure leaves the cache too large for now, which is no reason to fail a build.
    pub fn trim(&self) {
        let journal = fs::read_to_string(self.root.join(GROWTH)).unwrap_or_default();
        let growth = journal.lines().filter_map(|it| it.parse().ok()).fold(0, u64::saturating_add);
        // Not every system can upgrade a lock. Nobody evicts in between but for one who has just
        // finished too, and our entries are then the last that it would take.
        if growth <= self.limit / SLACK || self.lock.unlock().is_err() {
            return;
        }
        if self.lock.try_lock().is_ok() {
            self.evict();
            let _ = self.lock.unlock();
        }
        let _ = self.lock.lock_shared();
    }

    /// Removes every entry, and says how many bytes they took.
    pub fn clear(self) -> Result<u64> {
        self.lock.unlock().or_cannot("unlock", &self.root)?;
        wait_for(&self.lock).or_cannot("lock", &self.root)?;
        let mut freed = 0;
        for entry in self.entries() {
            freed += size(&entry);
            self.remove(&entry).or_cannot("remove", &entry)?;
        }
        let _ = fs::remove_file(self.root.join(GROWTH));
        Ok(freed)
    }

    fn evict(&self) {
        let last_use =
            |entry: &Path| fs::metadata(entry.join(USED)).and_then(|m| m.modified()).ok();
        let mut entries: Vec<_> = self
            .entries()
            .into_iter()
            .map(|entry| (last_use(&entry), size(&entry), entry))
            .collect();
        entries.sort();
        let mut total: u64 = entries.iter().map(|(_, size, _)| size).sum();
        let Ok(in_use) = self.in_use.lock() else { return };
        for (_, size, entry) in entries {
            let is_over = total > self.limit - self.limit / SLACK;
            if is_over && !in_use.contains(&entry) && self.remove(&entry).is_ok() {
                total -= size;
            }
        }
        let _ = fs::remove_file(self.root.join(GROWTH));
    }

    /// The entry loses its name first, so that half of one is never taken for the whole.
    fn remove(&self, entry: &Path) -> io::Result<()> {
        let doomed = self.path("removed", Key::of(&(entry, SystemTime::now())));
        fs::rename(entry, &doomed)?;
        fs::remove_dir_all(doomed)
    }

    fn path(&self, kind: &str, key: Key) -> PathBuf {
        self.root.join(format!("{PREFIX}{kind}-{key}"))
    }

    /// Only what is named as we name things: FATEC_CACHE_DIR may hold other files too.
    fn entries(&self) -> Vec<PathBuf> {
        let is_ours = |name: &str| {
            let hash = name.strip_prefix(PREFIX).and_then(|rest| rest.rsplit_once('-'));
            hash.is_some_and(|(_, hash)| hash.len() == 32 && u128::from_str_radix(hash, 16).is_ok())
        };
        let all = fs::read_dir(&self.root).into_iter().flatten().flatten();
        all.filter(|entry| entry.file_name().to_str().is_some_and(is_ours))
            .map(|entry| entry.path())
            .collect()
    }
}

/// The sole right to write in an entry.
pub struct Claim(File);

impl Claim {
    pub fn on(entry: &Path) -> Result<Self> {
        let file = open_lock(&entry.join(LOCK)).or_cannot("lock", entry)?;
        wait_for(&file).or_cannot("lock", entry)?;
        Ok(Self(file))
    }

    /// Standard input for a compiler. If fatec is killed and the compiler lives on, the claim
    /// lives on with it, and the next build waits instead of writing over its work.
    pub fn share(&self) -> io::Result<File> {
        self.0.try_clone()
    }
}

impl Drop for Claim {
    /// A server that a compiler started may hold a share for ever.
    fn drop(&mut self) {
        let _ = self.0.unlock();
    }
}

fn wait_for(lock: &File) -> io::Result<()> {
    match lock.try_lock() {
        Err(TryLockError::WouldBlock) => {
            terminal::status("Waiting", "for another fatec");
            lock.lock()
        }
        other => Ok(other?),
    }
}

fn open_lock(path: &Path) -> io::Result<File> {
    File::options().read(true).write(true).create(true).truncate(false).open(path)
}

fn root() -> Result<PathBuf> {
    let root = match env::var_os("FATEC_CACHE_DIR").filter(|folder| !folder.is_empty()) {
        Some(folder) => PathBuf::from(folder),
        None => match etcetera::base_strategy::choose_native_strategy() {
            Ok(folders) => folders.cache_dir().join("fatec"),
            Err(_) => {
                let message = "there is no home folder to keep the cache in; set FATEC_CACHE_DIR";
                return Err(Failure::System(message.into()));
            }
        },
    };
    path::absolute(&root).or_cannot("find", &root)
}

fn limit() -> Result<u64> {
    let mebibytes = match env::var_os("FATEC_CACHE_LIMIT").filter(|limit| !limit.is_empty()) {
        None => DEFAULT_LIMIT_IN_MIB,
        Some(limit) => limit.to_str().and_then(|limit| limit.parse().ok()).ok_or_else(|| {
            let limit = limit.display();
            Failure::Usage(format!("FATEC_CACHE_LIMIT is `{limit}`, not a whole number of MiB"))
        })?,
    };
    Ok(mebibytes.saturating_mul(1 << 20))
}

fn size(path: &Path) -> u64 {
    match fs::symlink_metadata(path) {
        Ok(metadata) if metadata.is_dir() => {
            let entries = fs::read_dir(path).into_iter().flatten().flatten();
            entries.map(|entry| size(&entry.path())).sum()
        }
        Ok(metadata) => metadata.len(),
        Err(_) => 0,
    }
}
