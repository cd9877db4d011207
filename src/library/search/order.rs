//! Reads a sort order, such as `year`, `power:desc` or `band_gap`.

use super::PreparedSearch;
use crate::error::{QueryError, Result};
use crate::index::{Order, SortKey};
use crate::query::Measured;
use crate::suggest::did_you_mean;

impl PreparedSearch<'_> {
    pub(super) fn order_by(&self, sort: &str) -> Result<Order> {
        let (name, direction) = sort.split_once(':').unwrap_or((sort, ""));
        let key = self.sort_key(name, sort)?;
        let descending = match direction {
            "" => !matches!(key, SortKey::Value(_)),
            "asc" => false,
            "desc" => true,
            _ => {
                let message = "the direction of a sort is `asc` or `desc`";
                return Err(QueryError::new(sort, name.len() + 1..sort.len(), message).into());
            }
        };
        Ok(Order { key, descending })
    }

    /// `sort` starts with `name`.
    fn sort_key(&self, name: &str, sort: &str) -> Result<SortKey> {
        let (thesaurus, context) = (self.snapshot.thesaurus(), self.snapshot.context());
        let error = |message| QueryError::new(sort, 0..name.len(), message);
        let nearest = match (name.to_lowercase().as_str(), thesaurus.named(name)) {
            ("relevance", _) => return Ok(SortKey::Relevance),
            ("year", _) => return Ok(SortKey::Year),
            (_, &[quantity]) => return Ok(SortKey::Value(Measured::of_quantity(quantity))),
            (_, &[first, ..]) => Some(thesaurus[first].query_name()),
            (_, []) => match context.typed_property(name, &mut Vec::new()).map_err(error)? {
                Some(property) => return self.measured_property(property).map(SortKey::Value),
                None => context.nearest_name(name, &["relevance", "year"]),
            },
        };
        let hint = did_you_mean(nearest);
        Err(error(format!("hits are sorted by relevance, year or one quantity or property{hint}"))
            .into())
    }
}
