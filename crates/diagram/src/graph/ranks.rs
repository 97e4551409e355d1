//! Puts the members of a level in layers: each below those that lead to it, and no more side by side than fit.

use std::collections::BTreeSet;

use super::routes::Key;

/// An edge, as far as it matters here. An end that is `None` is outside the level.
pub struct Link {
    pub upper: Option<usize>,
    pub lower: Option<usize>,
    pub lane: Key,
}

/// What a lane, and the gap after a member, take of a layer's width.
const LANE_CELLS: usize = 2;

/// `widths` has one entry for each member. The links have no cycle.
pub fn ranks(widths: &[usize], links: &[Link], room: usize) -> Vec<usize> {
    let pairs: Vec<_> = links.iter().filter_map(|link| link.upper.zip(link.lower)).collect();
    let earliest = tight_ranks(widths.len(), &pairs);
    let mut waiting = reading_order(widths.len(), &pairs);
    let mut ranks = vec![None; widths.len()];
    let mut rank = 0;
    while !waiting.is_empty() {
        let is_above = |member: usize| ranks[member].is_some();
        let is_ready = |member: &usize| {
            earliest[*member] <= rank && pairs.iter().all(|&(upper, lower)| lower != *member || is_above(upper))
        };
        let mut layer = Vec::new();
        for member in waiting.iter().copied().filter(is_ready) {
            layer.push(member);
            let passes = |link: &&Link| {
                link.upper.is_none_or(is_above)
                    && link.lower.is_none_or(|lower| !is_above(lower) && !layer.contains(&lower))
            };
            let lanes: BTreeSet<_> = links.iter().filter(passes).map(|link| link.lane).collect();
            let boxes: usize = layer.iter().map(|&member| widths[member]).sum();
            if layer.len() > 1 && boxes + (layer.len() - 1 + lanes.len()) * LANE_CELLS > room {
                layer.pop();
            }
        }
        waiting.retain(|member| !layer.contains(member));
        layer.into_iter().for_each(|member| ranks[member] = Some(rank));
        rank += 1;
    }
    let used: BTreeSet<_> = ranks.iter().flatten().collect();
    ranks.iter().flatten().map(|rank| used.range::<&usize, _>(..rank).count()).collect()
}

/// Each member as high as it can be. Then those with more edges below than above sink, which shortens the lines.
fn tight_ranks(count: usize, pairs: &[(usize, usize)]) -> Vec<usize> {
    let mut ranks = vec![0; count];
    while let Some(&(upper, lower)) = pairs.iter().find(|&&(upper, lower)| ranks[lower] <= ranks[upper]) {
        ranks[lower] = ranks[upper] + 1;
    }
    let mut from_bottom: Vec<_> = (0..count).collect();
    from_bottom.sort_by_key(|&member| std::cmp::Reverse(ranks[member]));
    for member in from_bottom {
        let below: Vec<_> = pairs.iter().filter(|pair| pair.0 == member).map(|pair| ranks[pair.1]).collect();
        let count_above = pairs.iter().filter(|pair| pair.1 == member).count();
        if let Some(nearest) = below.iter().min().filter(|_| below.len() > count_above) {
            ranks[member] = nearest - 1;
        }
    }
    ranks
}

/// Depth first, so that a branch keeps its place in the layers until it has ended.
fn reading_order(count: usize, pairs: &[(usize, usize)]) -> Vec<usize> {
    let mut order = Vec::new();
    let mut waiting: Vec<_> = (0..count).rev().filter(|&member| pairs.iter().all(|pair| pair.1 != member)).collect();
    while let Some(member) = waiting.pop() {
        if !order.contains(&member) {
            order.push(member);
            waiting.extend(pairs.iter().rev().filter(|pair| pair.0 == member).map(|pair| pair.1));
        }
    }
    order
}
