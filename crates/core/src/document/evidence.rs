//! Which dialects are on for a document, and why, in words for the reader.

use serde::Serialize;

use super::Document;
use crate::notations::ALL;
use crate::parse::dialect::{DIALECTS, Dialect};

/// A dialect, or a single notation, that is on.
#[derive(Debug, PartialEq, Serialize)]
pub struct Evidence {
    pub name: &'static str,
    pub reason: String,
}

impl Document {
    pub fn evidence(&self) -> Vec<Evidence> {
        if self.options.is_github_only {
            return Vec::new();
        }
        let of_dialect = |dialect: &Dialect| {
            let line = || self.masks.first_witness(dialect.set).map(|byte| self.source.line_of(byte) + 1);
            let reason = self.options.provenance.reason_for(dialect);
            Some(Evidence {
                name: dialect.name,
                reason: reason.or_else(|| Some(format!("its use on line {}", line()?)))?,
            })
        };
        let switched_on = ALL.iter().filter(|(name, _)| self.options.notations.get(*name) == Some(&true));
        let by_option = switched_on.map(|&(name, _)| Evidence { name, reason: "the `notations` option".into() });
        DIALECTS.iter().filter_map(of_dialect).chain(by_option).collect()
    }
}
