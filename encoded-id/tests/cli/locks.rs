//! Locks that are written for one test.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use encoded_id_lock::declaration::{Declaration, Line};
use encoded_id_lock::{FoundEntity, LockedStruct, Overrides, update};

use super::{SECRET, finish};

pub struct Lock(PathBuf);

impl Lock {
    /// Each entity is the options of its current form, and on further lines those that it accepts.
    pub fn new(file: &str, entities: &[impl AsRef<str>]) -> Self {
        let found = entities.iter().enumerate().map(|(index, entity)| {
            let lines: Vec<Line> =
                entity.as_ref().lines().map(|line| line.trim().parse().unwrap()).collect();
            let (keys, path) = (lines[0].keys(), format!("app::Row{index}"));
            let forms = lines.into_iter().map(Line::into_form).collect();
            FoundEntity {
                declaration: Declaration { keys, forms },
                site: path.clone(),
                item: LockedStruct { package: ".".into(), path, pk: None, file: None },
                fields: Vec::new(),
            }
        });
        let lock = update(&[], &found.collect::<Vec<_>>(), &Overrides::default()).unwrap().lock;
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{file}.lock"));
        fs::write(&path, lock.to_string()).unwrap();
        Self(path)
    }

    /// The command, with this lock, `SECRET` and pipes.
    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_encoded-id"));
        command.args(args).arg("--lock").arg(&self.0).env("ENCODED_ID_KEYS", SECRET);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// The exit status, standard output and standard error.
    pub fn pipe(&self, args: &[&str], input: impl AsRef<[u8]>) -> (i32, String, String) {
        finish(self.command(args).spawn().unwrap(), input.as_ref())
    }

    /// The id of `key`.
    #[track_caller]
    pub fn id(&self, name: &str, key: &str) -> String {
        let (status, id, errors) = self.pipe(&["encode", name, key], "");
        assert_eq!((status, errors.as_str()), (0, ""));
        id.trim_end_matches('\n').into()
    }
}
