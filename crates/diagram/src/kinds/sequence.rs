//! `sequenceDiagram`.

use merman_core::diagrams::sequence::{
    SequenceControlKind, SequenceControlRole, SequenceControlSemantics, SequenceDiagramRenderModel,
    SequenceMessageKind, SequenceMessageMarker, SequenceMessagePayload, SequenceMessageStroke, SequenceNotePlacement,
    SequenceSignalSemantics,
};

use crate::label;
use crate::listing::joined;
use crate::marker::{Arrow, Marker, Stroke};
use crate::sequence::{NotePlace, Sequence, Step};

/// What `autonumber` has said so far. Messages are counted even while their numbers are off.
struct Numbering {
    next: f64,
    step: f64,
    is_shown: bool,
}

impl Numbering {
    fn take(&mut self) -> String {
        let number = if self.is_shown { format!("{}.", self.next) } else { String::new() };
        // Mermaid counts in hundredths.
        self.next = ((self.next + self.step) * 100.0).round() / 100.0;
        number
    }
}

fn arrow(signal: SequenceSignalSemantics) -> Arrow {
    let marker = |marker| match marker {
        SequenceMessageMarker::None => Marker::None,
        SequenceMessageMarker::Cross => Marker::Cross,
        SequenceMessageMarker::Point => Marker::HollowArrow,
        _ => Marker::Arrow,
    };
    let stroke = if signal.stroke == SequenceMessageStroke::Dotted { Stroke::Dotted } else { Stroke::Solid };
    Arrow { start: marker(signal.source_marker), stroke, end: marker(signal.target_marker) }
}

/// `rect` only colours the background, and so is no step.
fn control(SequenceControlSemantics { kind, role }: SequenceControlSemantics, condition: &str) -> Option<Step> {
    let title = |keyword: &str| joined(&[keyword, &label::on_one_line(condition)], ": ");
    match role {
        _ if kind == SequenceControlKind::Rect => None,
        SequenceControlRole::Start => Some(Step::Open(title(kind.keyword()))),
        SequenceControlRole::Separator => Some(Step::Divide(title(kind.separator_keyword()?))),
        SequenceControlRole::End => Some(Step::Close),
    }
}

/// `None` if a step names a participant that is not there.
pub fn lower(model: &SequenceDiagramRenderModel) -> Option<Sequence> {
    let index_of = |id: Option<&String>| model.actor_order.iter().position(|other| Some(other) == id);
    let mut sequence = Sequence::default();
    for id in &model.actor_order {
        sequence.participants.push(label::plain(&model.actors.get(id)?.description));
    }
    for team in &model.boxes {
        let members = || team.actor_keys.iter().filter_map(|id| index_of(Some(id)));
        if let Some((first, last)) = members().min().zip(members().max()) {
            sequence.teams.push((first..=last, label::plain(team.name.as_deref().unwrap_or_default())));
        }
    }
    let mut numbering = Numbering { next: 1.0, step: 1.0, is_shown: false };
    for (index, message) in model.messages.iter().enumerate() {
        let text = label::plain(message.message_text());
        let from = index_of(message.from.as_ref());
        let to = index_of(message.to.as_ref());
        if let SequenceMessagePayload::Autonumber(given) = &message.message {
            numbering.next = given.start.unwrap_or(numbering.next);
            numbering.step = given.step.unwrap_or(numbering.step);
            numbering.is_shown = given.visible;
        }
        let step = match message.semantic_kind() {
            SequenceMessageKind::Signal => {
                let text = joined(&[numbering.take(), text], " ");
                Some(Step::Message { from: from?, to: to?, text, arrow: arrow(message.signal_semantics()?) })
            }
            SequenceMessageKind::Note => {
                let place = match message.note_placement()? {
                    SequenceNotePlacement::LeftOf => NotePlace::LeftOf(from?),
                    SequenceNotePlacement::RightOf => NotePlace::RightOf(from?),
                    SequenceNotePlacement::Over => NotePlace::Over(from.min(to)?, from.max(to)?),
                };
                Some(Step::Note(place, text))
            }
            SequenceMessageKind::ActivationStart => Some(Step::Activate(from?)),
            SequenceMessageKind::ActivationEnd => Some(Step::Deactivate(from?)),
            SequenceMessageKind::Control => control(message.control_semantics()?, &text),
            _ => None,
        };
        sequence.steps.extend(step);
        for participant in 0..model.actor_order.len() {
            let note = |text: &str| Step::Note(NotePlace::Over(participant, participant), text.into());
            if model.created_actor_message_index_at(participant) == Some(index) {
                sequence.steps.push(note("created"));
            }
            if model.destroyed_actor_message_index_at(participant) == Some(index) {
                sequence.steps.push(note("destroyed"));
            }
        }
    }
    Some(sequence)
}
