//! Runs an example service for an end-to-end test.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};
use std::thread::{self, JoinHandle};

pub struct Service {
    pub url: String,
    child: Child,
    log: Option<JoinHandle<String>>,
}

impl Service {
    /// Starts `program` on a free port, and waits until it says which.
    pub fn start(program: &str, env: &[(&str, &str)]) -> Self {
        let mut command = Command::new(program);
        command.env("PORT", "0").envs(env.iter().copied()).stdout(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap());
        let mut line = String::new();
        output.read_line(&mut line).unwrap();
        let url = line.trim().strip_prefix("listening on ").expect("the service starts").to_owned();
        let log = thread::spawn(move || {
            let mut log = String::new();
            output.read_to_string(&mut log).unwrap();
            log
        });
        Self { url, child, log: Some(log) }
    }

    /// Stops the service, and gives all that it logged.
    pub fn stop(mut self) -> String {
        self.child.kill().unwrap();
        self.log.take().unwrap().join().unwrap()
    }
}

impl Drop for Service {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
