//! Other programs. They are started without a shell, and a document's text reaches them only on standard input.

use std::io::{ErrorKind, Write};
use std::process::{Child, Command, Output, Stdio};

use crate::error::{Error, Result};

pub fn spawn(command: &mut Command) -> Result<Child> {
    command.stdout(Stdio::piped()).spawn().map_err(|error| match error.kind() {
        ErrorKind::NotFound => Error::NotInstalled(command.get_program().to_string_lossy().into()),
        _ => error.into(),
    })
}

/// What a program printed, or else the first line of its complaint.
pub fn printed(output: Output) -> Result<Vec<u8>> {
    if output.status.success() && !output.stdout.is_empty() {
        return Ok(output.stdout);
    }
    let complaint = String::from_utf8_lossy(&output.stderr);
    Err(Error::Rejected(
        complaint.lines().find(|line| !line.trim().is_empty()).unwrap_or("the command made no picture").into(),
    ))
}

pub fn command(argv: &[String]) -> Result<Command> {
    let (program, arguments) = argv.split_first().ok_or_else(|| Error::Rejected("the command is empty".into()))?;
    let mut command = Command::new(program);
    command.args(arguments);
    Ok(command)
}

pub fn filter(command: &mut Command, input: &str) -> Result<Vec<u8>> {
    printed(feed(command, input)?)
}

pub fn feed(command: &mut Command, input: &str) -> Result<Output> {
    let mut child = spawn(command.stdin(Stdio::piped()).stderr(Stdio::piped()))?;
    let stdin = child.stdin.take();
    std::thread::scope(|scope| {
        // From a thread, as the child may fill its output before it has read all its input.
        scope.spawn(|| stdin.map(|mut stdin| stdin.write_all(input.as_bytes())));
        Ok(child.wait_with_output()?)
    })
}
