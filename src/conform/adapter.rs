//! Another implementation, run as a program that speaks the protocol.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::protocol::{Answer, JsonLines, Request};
use crate::text::quote;

/// How long a program that has closed its output gets to exit.
const EXIT_TIME: Duration = Duration::from_millis(200);

/// Why there is no answer.
#[derive(Clone, Debug)]
pub(crate) enum Silence {
    /// The program answered `{"unsupported":true}`.
    Unsupported,
    Stalled(Duration),
    /// It crashed or printed rubbish.
    Failed(String),
}

impl std::fmt::Display for Silence {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Silence::Unsupported => f.write_str("the adapter does not support this case"),
            Silence::Stalled(time) => {
                write!(f, "the adapter stalled: no answer within the timeout of {time:?}")
            }
            Silence::Failed(cause) => write!(f, "the adapter {cause}"),
        }
    }
}

pub(crate) struct Adapter {
    command: String,
    timeout: Duration,
    process: Option<Process>,
}

/// Threads do the reading and writing, so that no full pipe can stall the runner.
struct Process {
    child: Child,
    requests: Option<Sender<Vec<u8>>>,
    answers: Receiver<io::Result<Vec<u8>>>,
    last_complaint: Arc<Mutex<String>>,
}

impl Adapter {
    /// `command` is for the shell.
    pub(crate) fn new(command: &str, timeout: Duration) -> Adapter {
        Adapter { command: command.to_owned(), timeout, process: None }
    }

    /// After a failure, the next request goes to a fresh process.
    pub(crate) fn ask(&mut self, request: &Request) -> Result<Answer, Silence> {
        let mut process = match self.process.take() {
            Some(process) => process,
            None => Process::start(&self.command)
                .map_err(|error| Silence::Failed(format!("did not start: {error}")))?,
        };
        let answer = process.ask(request, self.timeout);
        if matches!(answer, Ok(_) | Err(Silence::Unsupported)) {
            self.process = Some(process);
        }
        answer
    }
}

impl Process {
    fn start(command: &str) -> io::Result<Process> {
        let mut child =
            shell(command).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let (Some(mut stdin), Some(stdout), Some(stderr)) = pipes else {
            return Err(io::Error::other("no pipes"));
        };

        let (requests, to_write) = mpsc::channel::<Vec<u8>>();
        std::thread::spawn(move || to_write.iter().try_for_each(|line| stdin.write_all(&line)));
        let (read, answers) = mpsc::sync_channel(1);
        std::thread::spawn(move || {
            let mut lines = JsonLines::new(BufReader::new(stdout));
            while lines
                .next_line()
                .transpose()
                .is_some_and(|line| read.send(line.map(<[u8]>::to_vec)).is_ok())
            {}
        });
        let last_complaint = Arc::new(Mutex::new(String::new()));
        let complaint = Arc::clone(&last_complaint);
        std::thread::spawn(move || {
            let (mut stderr, mut line) = (BufReader::new(stderr), Vec::new());
            while (&mut stderr).take(4096).read_until(b'\n', &mut line).is_ok_and(|count| count > 0) {
                if let (Ok(mut complaint), text @ [_, ..]) = (complaint.lock(), line.trim_ascii()) {
                    *complaint = String::from_utf8_lossy(text).into_owned();
                }
                line.clear();
            }
        });
        Ok(Process { child, requests: Some(requests), answers, last_complaint })
    }

    fn ask(&mut self, request: &Request, timeout: Duration) -> Result<Answer, Silence> {
        let mut line = serde_json::to_vec(request).unwrap_or_default();
        line.push(b'\n');
        // A program that no longer reads shows as a crash or a stall below.
        let _ = self.requests.as_ref().map(|requests| requests.send(line));
        let line = match self.answers.recv_timeout(timeout) {
            Ok(line) => line.map_err(|error| Silence::Failed(format!("printed rubbish: {error}")))?,
            Err(RecvTimeoutError::Timeout) => return Err(Silence::Stalled(timeout)),
            Err(RecvTimeoutError::Disconnected) => return Err(Silence::Failed(self.last_words())),
        };
        let rubbish = |cause: String| {
            Silence::Failed(format!("printed rubbish, {}: {cause}", quote(&String::from_utf8_lossy(&line))))
        };
        let json: serde_json::Value =
            serde_json::from_slice(&line).map_err(|error| rubbish(format!("not JSON: {error}")))?;
        if json["unsupported"] == true {
            return Err(Silence::Unsupported);
        }
        let answer: Answer = serde_json::from_value(json).map_err(|error| rubbish(error.to_string()))?;
        answer.fault(request).map_or(Ok(answer), |fault| Err(rubbish(fault)))
    }

    fn exit_status(&mut self) -> Option<std::process::ExitStatus> {
        let deadline = Instant::now() + EXIT_TIME;
        loop {
            std::thread::sleep(Duration::from_millis(1));
            match self.child.try_wait() {
                Ok(None) if Instant::now() < deadline => {}
                status => return status.ok().flatten(),
            }
        }
    }

    fn last_words(&mut self) -> String {
        let ending = self
            .exit_status()
            .map_or("closed its output".to_owned(), |status| format!("exited without an answer ({status})"));
        match self.last_complaint.lock() {
            Ok(complaint) if !complaint.is_empty() => {
                format!("{ending} after printing {}", quote(&complaint))
            }
            _ => ending,
        }
    }
}

impl Drop for Process {
    /// The end of its input asks the program to stop. If it does not, it is killed with its children.
    fn drop(&mut self) {
        self.requests = None;
        if self.exit_status().is_none() {
            if cfg!(unix) {
                let _ =
                    shell(&format!("kill -s KILL -- -{}", self.child.id())).stderr(Stdio::null()).status();
            }
            let _ = self.child.kill();
            let _ = self.child.wait();
        }
    }
}

fn shell(command: &str) -> Command {
    let (program, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("sh", "-c") };
    let mut shell = Command::new(program);
    shell.args([flag, command]);
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut shell, 0);
    shell
}
