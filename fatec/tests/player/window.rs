//! A program in a pseudo-terminal.

use std::io::{Read, Write};
use std::process::Child;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use pty_process::Size;
use pty_process::blocking::{Command, Pty};

/// Only a test that has already failed waits this long. It allows for a first build of the runtime.
const PATIENCE: Duration = Duration::from_secs(600);

pub struct Window {
    pub pty: Arc<Pty>,
    pub child: Child,
    chunks: Receiver<Vec<u8>>,
    unread: Vec<u8>,
}

impl Window {
    pub fn open(columns: u16, command: Command) -> Self {
        let (pty, pts) = pty_process::blocking::open().unwrap();
        pty.resize(Size::new(24, columns)).unwrap();
        let child = command.spawn(pts).unwrap();

        let pty = Arc::new(pty);
        let (sender, chunks) = mpsc::sync_channel(1);
        let reader = Arc::clone(&pty);
        thread::spawn(move || {
            let mut chunk = [0; 4096];
            while let Ok(length @ 1..) = (&*reader).read(&mut chunk) {
                if sender.send(chunk[..length].to_vec()).is_err() {
                    break;
                }
            }
        });
        Self { pty, child, chunks, unread: Vec::new() }
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        (&*self.pty).write_all(keys.as_bytes()).unwrap();
        self
    }

    /// What is printed, up to and with `end`.
    pub fn until(&mut self, end: &str) -> String {
        loop {
            if let Some(at) = self.unread.windows(end.len()).position(|run| run == end.as_bytes()) {
                let read = self.unread.drain(..at + end.len()).collect();
                return String::from_utf8(read).unwrap().replace("\r\n", "\n");
            }
            match self.chunks.recv_timeout(PATIENCE) {
                Ok(chunk) => self.unread.extend(chunk),
                Err(_) => panic!("no {end:?} in {:?}", String::from_utf8_lossy(&self.unread)),
            }
        }
    }

    /// The rest of what is printed, and the exit status.
    pub fn finish(&mut self) -> (String, Option<i32>) {
        while let Ok(chunk) = self.chunks.recv_timeout(PATIENCE) {
            self.unread.extend(chunk);
        }
        (String::from_utf8_lossy(&self.unread).into_owned(), self.child.wait().unwrap().code())
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
