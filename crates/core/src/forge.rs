//! The addresses of GitHub and GitLab. They are known by the shape of their path, since either can run on any host.

use serde::Serialize;

use crate::link::{self, file_name};

const READMES: [&str; 3] = ["README.md", "readme.md", "Readme.md"];
/// Where GitHub looks for the README of a repository, in its order.
const README_FOLDERS: [&str; 3] = ["/.github", "", "/docs"];
const PROSE_EXTENSIONS: [&str; 13] =
    ["md", "markdown", "mdown", "mdwn", "mkd", "mkdn", "mkdown", "mdx", "mdc", "mdoc", "qmd", "rmd", "livemd"];
const TEMPLATE_EXTENSIONS: [&str; 7] = ["in", "tmpl", "gotmpl", "tpl", "j2", "jinja", "erb"];
/// GitHub sends a raw file on to this host, whose paths have no word for the view.
const RAW_HOST: &str = "raw.githubusercontent.com";

/// An address without its query and fragment, parted at its slashes.
struct Parts<'a> {
    all: Vec<&'a str>,
    /// The index of the part that would name the view, such as `blob`.
    view: usize,
    is_gitlab: bool,
}

impl<'a> Parts<'a> {
    fn of(url: &'a str) -> Self {
        let mut all: Vec<&str> = url.split(['?', '#']).next().unwrap_or(url).trim_end_matches('/').split('/').collect();
        if all.len() > 5 && all[2] == RAW_HOST {
            all[2] = "github.com";
            all.insert(5, "raw");
        }
        // The scheme and the host take three parts, and the owner and repository two more. GitLab's may be deeper.
        let dash = all.iter().position(|part| *part == "-");
        Self { all, view: dash.map_or(5, |dash| dash + 1), is_gitlab: dash.is_some() }
    }

    fn has_view(&self, name: &str) -> bool {
        self.all.get(self.view) == Some(&name) && self.all.len() > self.view + 1
    }

    /// The number of parts up to the end of the branch's name. A slash in that name cannot be told from the others.
    fn root_length(&self) -> usize {
        let is_spelled_out = matches!(self.all[self.view + 1..], ["refs", "heads" | "tags", _, ..]);
        self.view + if is_spelled_out { 4 } else { 2 }
    }

    fn is_raw_file(&self) -> bool {
        self.has_view("raw") && self.all.len() > self.root_length()
    }

    fn in_view(&self, name: &str) -> String {
        [&self.all[..self.view], &[name], &self.all[self.view + 1..]].concat().join("/")
    }
}

/// The addresses to try for the text that a page shows.
#[derive(Serialize)]
pub struct Sources {
    pub urls: Vec<String>,
    pub are_readmes: bool,
}

fn readmes_in(base: &str, folders: &[&str]) -> Vec<String> {
    let usual = folders.iter().flat_map(|folder| READMES.map(|name| format!("{base}{folder}/{name}")));
    // Each is a request, so the rare name comes last.
    usual.chain([format!("{base}/README.markdown")]).collect()
}

pub fn sources(url: &str) -> Sources {
    let parts = Parts::of(url);
    let repository = parts.all.join("/");
    let repository = repository.trim_end_matches(".git");
    let on_github = || readmes_in(&format!("{repository}/raw/HEAD"), &README_FOLDERS);
    let on_gitlab = || readmes_in(&format!("{repository}/-/raw/HEAD"), &[""]);
    let urls = if parts.has_view("blob") && parts.all.len() > parts.view + 2 {
        return Sources { urls: vec![parts.in_view("raw")], are_readmes: false };
    } else if parts.has_view("tree") {
        let is_github_root = !parts.is_gitlab && parts.all.len() == parts.root_length();
        readmes_in(&parts.in_view("raw"), if is_github_root { &README_FOLDERS } else { &[""] })
    } else {
        match parts.all[..] {
            [_, _, "github.com", _, _] => on_github(),
            [_, _, host, _, _] if host.contains("gitlab") => on_gitlab(),
            [_, _, _, _, _] => [on_github(), on_gitlab()].concat(),
            [_, _, host, _, _, .., last] if host != "github.com" && !parts.is_gitlab && !last.contains(".htm") => {
                on_gitlab()
            }
            _ => Vec::new(),
        }
    };
    Sources { are_readmes: !urls.is_empty(), urls }
}

/// Whether it is that of a file's own bytes.
pub fn is_raw_file(url: &str) -> bool {
    Parts::of(url).is_raw_file()
}

/// As `link::resolve`. In a file of a forge, a path that starts with `/` starts at the root of the repository.
pub fn resolve(base: &str, reference: &str) -> Option<String> {
    let parts = Parts::of(base);
    if !parts.is_raw_file() || reference.starts_with("//") {
        return link::resolve(base, reference);
    }
    match reference.strip_prefix('/') {
        Some(path) => link::resolve(&(parts.all[..parts.root_length()].join("/") + "/"), &format!("./{path}")),
        None => link::resolve(&parts.all.join("/"), reference),
    }
}

/// The page for a person, if `url` is that of a raw file or folder in the repository of `base`.
pub fn page_for(base: &str, url: &str) -> Option<String> {
    let own = Parts::of(base);
    let linked = Parts::of(url);
    let is_in_repository = own.is_raw_file() && linked.has_view("raw") && linked.all.starts_with(&own.all[..own.view]);
    let ending = url.find(['?', '#']).map_or("", |start| &url[start..]);
    // The forge sends a folder's `blob` on to its `tree`, but for the root.
    is_in_repository.then(|| linked.in_view(if linked.is_raw_file() { "blob" } else { "tree" }) + ending)
}

/// Where the file at `url` leads, if `body` is what a forge serves for a symbolic link: a relative path and no line end.
pub fn link_target(url: &str, body: &str) -> Option<String> {
    let parts = Parts::of(url);
    let is_path = !body.contains(['\n', ':', '?', '#']) && !body.starts_with('/') && body.len() < 1024;
    if !parts.is_raw_file() || !is_path || !body.contains(['.', '/']) {
        return None;
    }
    let root = parts.all[..parts.root_length()].join("/") + "/";
    resolve(url, body).filter(|target| target.starts_with(&root) && kind_of(target) == Kind::Markdown)
}

#[derive(Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Kind {
    Markdown,
    /// Its text is JSON, with pictures in Base64.
    Notebook,
    Code {
        language: String,
    },
}

/// What a file of a forge is, by its name.
pub fn kind_of(url: &str) -> Kind {
    let name = file_name(url);
    let lower = name.to_ascii_lowercase();
    let (stem, extension) = lower.rsplit_once('.').unwrap_or((&lower, ""));
    let is_template = stem.ends_with(".md") && TEMPLATE_EXTENSIONS.contains(&extension);
    let is_named_as_prose = matches!(stem, "readme" | "changelog" | "changes");
    match extension {
        "ipynb" => Kind::Notebook,
        _ if is_template || PROSE_EXTENSIONS.contains(&extension) => Kind::Markdown,
        "txt" if is_named_as_prose || stem.starts_with("llms") => Kind::Markdown,
        // `LICENSE`, but not `Makefile`.
        "" if !name.contains(char::is_lowercase) || is_named_as_prose => Kind::Markdown,
        "" => Kind::Code { language: stem.into() },
        _ => Kind::Code { language: extension.into() },
    }
}
