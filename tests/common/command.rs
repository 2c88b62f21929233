//! Running the command.
#![allow(dead_code, unreachable_pub)]

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

pub const SEMVM: &str = env!("CARGO_BIN_EXE_semvm");

#[derive(Debug)]
pub struct Output {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Output {
    #[track_caller]
    pub fn is(&self, status: i32, out: &str) -> &Output {
        assert_eq!((self.status, self.out.as_str()), (status, out), "{}", self.err);
        self
    }

    #[track_caller]
    pub fn says(&self, part: &str) -> &Output {
        assert!(self.err.contains(part), "no {part:?} in {:?}", self.err);
        self
    }

    #[track_caller]
    pub fn is_quiet(&self) {
        assert_eq!(self.err, "");
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

pub fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Output {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Output {
        status: output.status.code().expect("no signal"),
        out: text(&output.stdout),
        err: text(&output.stderr),
    }
}

pub fn semvm(arguments: &[&str], input: impl AsRef<[u8]>) -> Output {
    run(Command::new(SEMVM).args(arguments), input)
}

pub fn semvm_in(folder: &Path, arguments: &[&str]) -> Output {
    run(Command::new(SEMVM).args(arguments).current_dir(folder), "")
}

/// Runs a script in which `semvm` is the command under test.
pub fn shell(script: &str, folder: &Path) -> Output {
    let path = format!("{}:{}", Path::new(SEMVM).parent().unwrap().display(), std::env::var("PATH").unwrap());
    run(Command::new("sh").args(["-c", script]).env("PATH", path).current_dir(folder), "")
}

/// A temporary folder with these files in it.
pub fn folder(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}

/// `text` as people save it: with a byte-order mark, in UTF-16, and with other line ends.
pub fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    vec![
        utf16(&marked, u16::to_be_bytes),
        utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes),
        utf16(text, u16::to_le_bytes),
        text.trim_end().into(),
        marked.into(),
        windows.into(),
    ]
}
