//! Asks the terminal. Its replies come through the same queue as the keys that are typed for the shell, and what has
//! been read from there cannot always be put back. So nothing is asked while keys are waiting.

#![expect(unsafe_code, reason = "the standard library has no access to the settings of a terminal")]

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::OpenOptionsExt;
use std::time::{Duration, Instant};

use libc::{STDOUT_FILENO, termios};
use mdrender_core::terminal::replies::Heard;

const POLL: Duration = Duration::from_millis(1);
/// Every terminal answers the last question, so only a link that stalls, or no terminal at all, takes this long. A reply
/// that came later would be typed into the shell.
const PATIENCE: Duration = Duration::from_secs(3);

pub fn is_in_background() -> bool {
    // SAFETY: Neither has a precondition.
    let (foreground, own) = unsafe { (libc::tcgetpgrp(STDOUT_FILENO), libc::getpgrp()) };
    foreground > 0 && foreground != own
}

/// The terminal, with the settings that it gets back when this is dropped.
struct Borrowed {
    file: File,
    usual: termios,
}

impl Borrowed {
    /// Standard input may be the document, so the terminal is opened anew.
    fn open() -> Option<Self> {
        // SAFETY: Neither has a precondition. A job in the background is stopped as soon as it changes a setting.
        if unsafe { libc::tcgetpgrp(STDOUT_FILENO) != libc::getpgrp() } {
            return None;
        }
        let file = File::options().read(true).custom_flags(libc::O_NONBLOCK).open("/dev/tty").ok()?;
        // SAFETY: The structure has only numbers, and the call gets a valid place for it.
        let mut usual: termios = unsafe { std::mem::zeroed() };
        let is_known = unsafe { libc::tcgetattr(file.as_raw_fd(), &raw mut usual) } == 0;
        is_known.then_some(Self { file, usual })
    }

    fn set(&self, settings: &termios) -> bool {
        // SAFETY: The settings are valid. `TCSANOW` discards no input.
        unsafe { libc::tcsetattr(self.file.as_raw_fd(), libc::TCSANOW, settings) == 0 }
    }

    /// Unless we listen, only whole lines count.
    fn has_waiting_keys(&self) -> bool {
        let mut count: libc::c_int = 0;
        // SAFETY: The request writes one `int`.
        unsafe { libc::ioctl(self.file.as_raw_fd(), libc::FIONREAD, &raw mut count) };
        count > 0
    }

    /// Whether another program would get the replies. A prompt for a password turns the echo off, and Linux refuses
    /// even an empty read while another is waiting.
    fn has_other_reader(&mut self) -> bool {
        self.usual.c_lflag & libc::ECHO == 0 || self.file.read(&mut []).is_err()
    }

    /// Input is then neither echoed nor held for the end of its line.
    fn listen(&self) -> bool {
        let mut settings = self.usual;
        settings.c_lflag &= !(libc::ICANON | libc::ECHO | libc::ISIG);
        settings.c_cc[libc::VMIN] = 1;
        settings.c_cc[libc::VTIME] = 0;
        self.set(&settings)
    }

    fn hear(&mut self) -> Heard {
        let mut heard = Heard::default();
        let mut piece = [0; 4096];
        let mut deadline = Instant::now() + PATIENCE;
        while !heard.is_complete() && Instant::now() < deadline {
            let had_reply = !heard.replies().is_empty();
            let length = self.file.read(&mut piece).unwrap_or(0);
            heard.add(&piece[..length]);
            if length == 0 {
                std::thread::sleep(POLL);
            } else if !had_reply && !heard.replies().is_empty() {
                deadline = Instant::now() + PATIENCE;
            }
        }
        heard
    }

    /// Types a key again, where the system allows that. The keys for signals work everywhere.
    fn give_back(&self, key: u8) {
        let signals = [(libc::VINTR, libc::SIGINT), (libc::VSUSP, libc::SIGTSTP)];
        match signals.into_iter().find(|(index, _)| self.usual.c_cc[*index] == key) {
            // SAFETY: It has no precondition. The terminal would have sent it to the same group.
            Some((_, signal)) => unsafe { libc::kill(0, signal) },
            // SAFETY: The request reads one byte.
            None => unsafe { libc::ioctl(self.file.as_raw_fd(), libc::TIOCSTI as _, &raw const key) },
        };
    }
}

impl Drop for Borrowed {
    fn drop(&mut self) {
        self.set(&self.usual);
    }
}

/// `questions` end with that for the terminal's attributes. `is_shared` says that the writer of the input still runs.
/// Gives no replies if it was better not to ask.
pub fn ask(questions: &str, is_shared: bool) -> Option<String> {
    let mut terminal = Borrowed::open()?;
    // Whole lines are counted first, since a change of the settings would join them.
    let is_taken = is_shared && terminal.has_other_reader() || terminal.has_waiting_keys();
    if is_taken || !terminal.listen() || terminal.has_waiting_keys() {
        return None;
    }
    // This waits for a terminal that is behind with its output, which our own descriptor would not.
    File::options().write(true).open("/dev/tty").ok()?.write_all(questions.as_bytes()).ok()?;
    let heard = terminal.hear();
    terminal.set(&terminal.usual);
    heard.keys().into_iter().for_each(|key| terminal.give_back(key));
    Some(heard.replies())
}
