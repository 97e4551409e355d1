//! PlantUML, by a local program or by the server that the user has named.

use std::process::{Command, Stdio};

use base64::Engine;
use base64::alphabet::Alphabet;
use base64::engine::{GeneralPurpose, general_purpose::NO_PAD};
use serde::Deserialize;

use crate::error::{Error, Result};
use crate::{external, limits};

/// Older versions ignore the profile, and would let a diagram read files and call addresses.
const FIRST_WITH_SANDBOX: [u32; 3] = [1, 2020, 11];
const PROFILE: (&str, &str) = ("PLANTUML_SECURITY_PROFILE", "SANDBOX");

#[derive(Deserialize, Hash)]
#[serde(rename_all = "snake_case")]
pub enum Runner {
    /// Its arguments follow.
    Program(Vec<String>),
    Server(String),
}

pub fn draw(source: &str, runner: &Runner) -> Result<Vec<u8>> {
    // PlantUML passes over whatever stands before this line, such as a comment.
    let start = source.lines().position(|line| line.trim_start().starts_with("@start"));
    let source = if start.is_some() { source.to_owned() } else { format!("@startuml\n{source}\n@enduml\n") };
    match runner {
        Runner::Program(argv) => locally(&source, argv, start.map_or(0, |index| index + 1)),
        Runner::Server(address) => from_server(&source, address),
    }
}

/// PlantUML writes three lines: `ERROR`, the number of the line counted from `@start`, and the cause.
/// Java may write notices of its own before them.
fn cause(complaint: &str, start_line: usize) -> Option<String> {
    let mut lines = complaint.lines().map(str::trim).skip_while(|&line| line != "ERROR").skip(1);
    let offset: usize = lines.next()?.parse().ok()?;
    Some(format!("line {}: {}", start_line + offset, lines.next()?))
}

/// `start_line` is that of `@start` in the fence, counted from 1.
fn locally(source: &str, argv: &[String], start_line: usize) -> Result<Vec<u8>> {
    // It fails without Graphviz, which many diagrams do not need.
    let about = external::spawn(external::command(argv)?.arg("-version").stdin(Stdio::null()).stderr(Stdio::null()))?
        .wait_with_output()?;
    let about = String::from_utf8_lossy(&about.stdout);
    let version = about.split("PlantUML version ").nth(1).and_then(|rest| rest.split(' ').next()).unwrap_or_default();
    let numbers =
        version.split('.').map_while(|part| part.split(|c: char| !c.is_ascii_digit()).next()?.parse::<u32>().ok());
    if numbers.lt(FIRST_WITH_SANDBOX) {
        return Err(Error::Rejected("this PlantUML has no sandbox; install 1.2020.11 or later".into()));
    }
    let mut command = external::command(argv)?;
    command.args(["-tsvg", "-pipe", "-charset", "UTF-8"]).env(PROFILE.0, PROFILE.1);
    let output = external::feed(&mut command, source)?;
    match cause(&String::from_utf8_lossy(&output.stderr), start_line) {
        Some(cause) => Err(Error::Rejected(cause)),
        None => external::printed(output).map(with_background),
    }
}

/// PlantUML's lines and letters are dark, and resvg does not read the short form in which it names their background.
fn with_background(picture: Vec<u8>) -> Vec<u8> {
    match String::from_utf8(picture) {
        Ok(svg) => svg.replacen(";background:#", ";background-color:#", 1).into_bytes(),
        Err(other) => other.into_bytes(),
    }
}

fn from_server(source: &str, address: &str) -> Result<Vec<u8>> {
    let alphabet = Alphabet::new("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz-_")
        .expect("these are 64 different letters");
    let packed =
        GeneralPurpose::new(&alphabet, NO_PAD).encode(miniz_oxide::deflate::compress_to_vec(source.as_bytes(), 9));
    let mut curl = Command::new("curl");
    curl.args(["--disable", "--silent", "--show-error", "--fail", "--globoff", "--proto", "=http,https"]);
    curl.args([
        "--max-filesize",
        &limits::FILE_BYTES.to_string(),
        "--url",
        &format!("{}/png/{packed}", address.trim_end_matches('/')),
    ]);
    let png = external::filter(&mut curl, "")?;
    // The reply is kept, so an error page must not pass.
    image::guess_format(&png).map(|_| png).map_err(|_| Error::UnknownFormat)
}
