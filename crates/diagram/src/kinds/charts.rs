//! Kinds that show numbers, as tables.

use merman_core::diagrams::packet::PacketDiagramRenderModel;
use merman_core::diagrams::pie::PieDiagramRenderModel;
use merman_core::diagrams::quadrant_chart::QuadrantChartRenderModel;
use merman_core::diagrams::radar::RadarDiagramRenderModel;
use merman_core::diagrams::sankey::SankeyDiagramRenderModel;
use merman_core::diagrams::xychart::{XyChartAxisRenderModel, XyChartDiagramRenderModel, XyChartPlotType};

use super::written;
use crate::label::plain;
use crate::listing::{Listing, joined};
use crate::marker::{Arrow, Marker};

pub fn of_pie(model: &PieDiagramRenderModel) -> Listing {
    let values = || model.sections.iter().map(|slice| slice.value);
    let total: f64 = values().sum();
    let largest = values().fold(0.0, f64::max);
    let mut listing = Listing::default();
    for slice in &model.sections {
        let share = if total > 0.0 { format!("{:.1}%", 100.0 * slice.value / total) } else { String::new() };
        let bar = (largest > 0.0).then_some((0.0, slice.value / largest));
        listing.record(vec![plain(&slice.label), slice.value.to_string(), share], bar);
    }
    listing
}

/// A row for each point, and a column for each plot. A single plot has bars too.
pub fn of_xy_chart(model: &XyChartDiagramRenderModel) -> Listing {
    let title_of = |axis: &XyChartAxisRenderModel| match axis {
        XyChartAxisRenderModel::Band { title, .. } | XyChartAxisRenderModel::Linear { title, .. } => plain(title),
    };
    let mut header = vec![title_of(&model.x_axis)];
    for plot in &model.plots {
        let kind = if plot.plot_type == XyChartPlotType::Bar { "bar" } else { "line" };
        let name = plot.title.as_deref().map(plain).filter(|title| !title.is_empty());
        let name = name.unwrap_or_else(|| if model.plots.len() > 1 { kind.into() } else { String::new() });
        header.push(joined(&[title_of(&model.y_axis), name], ", "));
    }
    let mut listing = Listing::default();
    listing.record(header, None);
    let points = model.plots.iter().map(|plot| &plot.data).max_by_key(|data| data.len());
    let values = || model.plots.iter().flat_map(|plot| &plot.data).filter_map(|point| point.1);
    let largest = values().fold(0.0, f64::max);
    let has_bars = model.plots.len() == 1 && largest > 0.0 && values().all(|value| value >= 0.0);
    for (index, (name, first_value)) in points.into_iter().flatten().enumerate() {
        let values = model.plots.iter().map(|plot| plot.data.get(index).and_then(|point| point.1));
        let values = values.map(|value| value.map(|value| value.to_string()).unwrap_or_default());
        let bar = first_value.filter(|_| has_bars).map(|value| (0.0, value / largest));
        // On an axis of numbers, the places of the points are worked out and not written.
        let place = name.parse::<f64>().ok().filter(|_| matches!(model.x_axis, XyChartAxisRenderModel::Linear { .. }));
        let name = place.map_or_else(|| plain(name), |place| ((place * 1000.0).round() / 1000.0).to_string());
        listing.record([name].into_iter().chain(values).collect(), bar);
    }
    listing
}

pub fn of_quadrants(model: &QuadrantChartRenderModel) -> Listing {
    let axes = &model.axes;
    let names = &model.quadrants;
    let mut listing = Listing::default();
    for (axis, low, high) in
        [("x", &axes.x_axis_left_text, &axes.x_axis_right_text), ("y", &axes.y_axis_bottom_text, &axes.y_axis_top_text)]
    {
        let ends = joined(&[plain(low), plain(high)], &format!(" {} ", Arrow::ending_in(Marker::Arrow).written()));
        if !ends.is_empty() {
            listing.heading(0, format!("{axis}: {ends}"));
        }
    }
    for (place, name, corner) in [
        ("Top right", &names.quadrant1_text, (true, true)),
        ("Top left", &names.quadrant2_text, (false, true)),
        ("Bottom left", &names.quadrant3_text, (false, false)),
        ("Bottom right", &names.quadrant4_text, (true, false)),
    ] {
        listing.heading(0, joined(&[place, &plain(name)], ": "));
        for point in model.points.iter().rev().filter(|point| (point.x >= 0.5, point.y >= 0.5) == corner) {
            listing.record(vec![plain(&point.text), format!("x {}", point.x), format!("y {}", point.y)], None);
        }
    }
    listing
}

pub fn of_radar(model: &RadarDiagramRenderModel) -> Listing {
    let mut listing = Listing::default();
    listing.record(
        [String::new()].into_iter().chain(model.curves.iter().map(|curve| plain(&curve.label))).collect(),
        None,
    );
    for (index, axis) in model.axes.iter().enumerate() {
        let values = model.curves.iter().map(|curve| curve.entries.get(index).map(written).unwrap_or_default());
        listing.record([plain(&axis.label)].into_iter().chain(values).collect(), None);
    }
    listing
}

pub fn of_sankey(model: &SankeyDiagramRenderModel) -> Listing {
    let links = &model.graph.links;
    let largest = links.iter().filter_map(|link| link.value.as_f64()).fold(0.0, f64::max);
    let mut listing = Listing::default();
    for link in links {
        let ends = [plain(&link.source), Arrow::ending_in(Marker::Arrow).written(), plain(&link.target)];
        let bar = link.value.as_f64().filter(|_| largest > 0.0).map(|value| (0.0, value / largest));
        listing.record(vec![ends.join(" "), written(&link.value)], bar);
    }
    listing
}

pub fn of_packet(model: &PacketDiagramRenderModel) -> Listing {
    let mut listing = Listing::default();
    // Mermaid cuts a field where a row of the picture ends.
    let mut fields: Vec<(&str, i64, i64)> = Vec::new();
    for (index, part) in model.packet.iter().flat_map(|row| row.iter().enumerate()) {
        match fields.last_mut() {
            Some((label, _, last)) if index == 0 && *label == part.label => *last = part.end,
            _ => fields.push((&part.label, part.start, part.end)),
        }
    }
    for (label, first, last) in fields {
        let bits = if first == last { format!("bit {first}") } else { format!("bits {first}-{last}") };
        listing.record(vec![plain(label), bits], None);
    }
    listing
}
