//! A scratch folder in which the program runs.

use serde_json::Value;
use std::process::{Command, Output};
use std::{fs, path::PathBuf};
use tempfile::TempDir;

pub(crate) struct Folder(TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A folder with `walk.csv`, simulated at the lower back with these options.
    pub(crate) fn with_walk(options: &str) -> Self {
        let folder = Self::new();
        folder.run(&format!("simulate --placement lower-back --out walk.csv {options}"), 0);
        folder
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_gait"));
        command.current_dir(&self.0).args(arguments.split_whitespace());
        command
    }

    /// Runs `gait` and checks its exit status.
    #[track_caller]
    pub(crate) fn run(&self, arguments: &str, expected_status: i32) -> Printed {
        let Output { status, stdout, stderr } = self.command(arguments).output().unwrap();
        let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(status.code(), Some(expected_status), "gait {arguments}\n{stderr}");
        Printed { stdout, stderr }
    }
}

pub(crate) struct Printed {
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Printed {
    /// The only object on standard output.
    pub(crate) fn json(&self) -> Value {
        assert_eq!(self.stdout.lines().count(), 1);
        serde_json::from_str(&self.stdout).unwrap()
    }

    /// The cells after `name` in the first row of a table that begins with it.
    pub(crate) fn row(&self, name: &str) -> Vec<&str> {
        let row = self.stdout.lines().find_map(|line| line.trim_start().strip_prefix(name));
        row.unwrap().split_whitespace().collect()
    }

    #[track_caller]
    pub(crate) fn assert_said(&self, phrases: &[&str]) {
        for phrase in phrases {
            assert!(self.stderr.contains(phrase), "no {phrase:?} in {:?}", self.stderr);
        }
    }
}

#[track_caller]
pub(crate) fn assert_near(found: &Value, expected: f64, tolerance: f64) {
    let near = found.as_f64().is_some_and(|found| (found - expected).abs() <= tolerance);
    assert!(near, "{found} is not {expected} ± {tolerance}");
}
