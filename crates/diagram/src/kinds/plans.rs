//! Kinds that run through time, as tables and lists.

use merman_core::diagrams::gantt::{GanttDiagramRenderModel, GanttRenderTask, GanttTaskEndConstraint};
use merman_core::diagrams::git_graph::GitGraphRenderModel;
use merman_core::diagrams::journey::JourneyDiagramRenderModel;
use merman_core::diagrams::timeline::TimelineDiagramRenderModel;
use merman_core::time::{OffsetDateTime, UtcOffset};

use crate::label::plain;
use crate::listing::{Listing, joined};

const DAY_MS: i64 = 24 * 60 * 60 * 1000;
const REVERSE_COMMIT: i64 = 1;
const HIGHLIGHT_COMMIT: i64 = 2;
const BEST_SCORE: f64 = 5.0;

/// Writes a heading whenever the section changes.
#[derive(Default)]
struct Sections {
    listing: Listing,
    current: String,
}

impl Sections {
    fn enter(&mut self, section: &str) -> &mut Listing {
        if section != self.current {
            self.current = section.into();
            self.listing.heading(0, plain(section));
        }
        &mut self.listing
    }
}

/// A moment of a chart, with no more parts than its `dateFormat` and its tasks give it.
fn moment(ms: i64, model: &GanttDiagramRenderModel) -> String {
    let is_any_off = |unit: i64| model.tasks.iter().any(|task| task.start_ms % unit != 0 || task.end_ms % unit != 0);
    let time = OffsetDateTime::from_unix_millis(ms, UtcOffset::UTC);
    let date = match model.date_format.as_str() {
        "x" => return ms.to_string(),
        "X" => return (ms as f64 / 1000.0).to_string(),
        format if format.is_empty() || format.contains('Y') => time.date().to_string(),
        format if format.contains(['M', 'D']) => format!("{:02}-{:02}", time.month(), time.day()),
        _ => String::new(),
    };
    let mut clock = String::new();
    if date.is_empty() || is_any_off(DAY_MS) {
        clock = format!("{:02}:{:02}", time.hour(), time.minute());
    }
    if is_any_off(60 * 1000) {
        clock += &format!(":{:02}", time.second());
    }
    if is_any_off(1000) {
        clock += &format!(".{:03}", time.millisecond());
    }
    let first_day = model.tasks.iter().map(|task| task.start_ms.div_euclid(DAY_MS)).min().unwrap_or(0);
    let days_later = ms.div_euclid(DAY_MS) - first_day;
    if date.is_empty() && days_later > 0 {
        clock += &format!(" on day {}", days_later + 1);
    }
    joined(&[date, clock], " ")
}

fn end_of(task: &GanttRenderTask) -> i64 {
    task.render_end_ms.unwrap_or(task.end_ms)
}

/// A task of whole days ends with its last day, and not at the midnight after it. An end that is written stays so.
fn shown_end(task: &GanttRenderTask, model: &GanttDiagramRenderModel) -> i64 {
    let is_written = matches!(task.end_constraint, GanttTaskEndConstraint::Fixed { .. }) && !model.inclusive_end_dates;
    let has_whole_days = model.tasks.iter().all(|task| task.start_ms % DAY_MS == 0 && task.end_ms % DAY_MS == 0);
    let has_dates = model.date_format.is_empty() || model.date_format.contains(['Y', 'M', 'D']);
    if has_whole_days && has_dates && !is_written { end_of(task) - DAY_MS } else { end_of(task) }
}

pub fn of_gantt(model: &GanttDiagramRenderModel) -> Listing {
    let first = model.tasks.iter().map(|task| task.start_ms).min().unwrap_or(0);
    let last = model.tasks.iter().map(end_of).max().unwrap_or(0);
    let share = |ms: i64| (ms - first) as f64 / (last - first).max(1) as f64;
    let mut sections = Sections::default();
    for task in &model.tasks {
        let states =
            [(task.done, "done"), (task.active, "active"), (task.crit, "critical"), (task.milestone, "milestone")];
        let states: Vec<_> = states.iter().filter(|state| state.0).map(|state| state.1).collect();
        let mut times = moment(task.start_ms, model);
        let shown_end = shown_end(task, model);
        if shown_end > task.start_ms {
            times += &format!(" to {}", moment(shown_end, model));
        }
        let bar = (share(task.start_ms), share(end_of(task)));
        sections.enter(&task.section).record(vec![plain(&task.task), times, states.join(", ")], Some(bar));
    }
    sections.listing
}

pub fn of_journey(model: &JourneyDiagramRenderModel) -> Listing {
    let mut sections = Sections::default();
    for task in &model.tasks {
        let score = if task.score_is_nan { String::new() } else { task.score.to_string() };
        let cells = vec![plain(&task.task), plain(&task.people.join(", ")), score];
        sections.enter(&task.section).record(cells, Some((0.0, task.score as f64 / BEST_SCORE)));
    }
    sections.listing
}

pub fn of_timeline(model: &TimelineDiagramRenderModel) -> Listing {
    let mut sections = Sections::default();
    for period in &model.tasks {
        let depth = usize::from(!period.section.is_empty());
        let listing = sections.enter(&period.section);
        listing.heading(depth, plain(&period.task));
        period.events.iter().for_each(|event| listing.item(depth + 1, plain(event)));
    }
    sections.listing
}

/// Commits are numbered, as the ids that Mermaid makes up mean nothing.
pub fn of_git_graph(model: &GitGraphRenderModel) -> Listing {
    let mut listing = Listing::default();
    for (index, commit) in model.commits.iter().enumerate() {
        let hash = commit.id.strip_prefix(&format!("{}-", commit.seq));
        let is_made_up = hash.is_some_and(|hash| hash.len() == 7 && hash.bytes().all(|byte| byte.is_ascii_hexdigit()));
        let kind = match commit.custom_type.unwrap_or(commit.commit_type) {
            REVERSE_COMMIT => "reverse",
            HIGHLIGHT_COMMIT => "highlight",
            _ => "",
        };
        let marks = joined(&[kind, &commit.tags.join(", ")], ", ");
        let name = joined(&[if is_made_up { "" } else { &commit.id }, &commit.message], " ");
        let number_of =
            |id: &String| model.commits.iter().position(|other| other.id == *id).map(|at| (at + 1).to_string());
        let parents: Vec<_> = commit.parents.iter().filter_map(number_of).collect();
        let parents = if parents.is_empty() { String::new() } else { format!("after {}", parents.join(" and ")) };
        let title = joined(&[format!("{}.", index + 1), plain(&name)], " ");
        listing.record(vec![title, plain(&commit.branch), parents, plain(&marks)], None);
    }
    listing
}
