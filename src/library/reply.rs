//! A search's results as the JSON that the command line and the API share.

use std::time::Duration;

use serde_json::{Value, json};

use super::{Hit, SearchResults};

impl SearchResults {
    pub(crate) fn json(&self, took: Duration) -> Value {
        let ids = self.ids.iter().map(|id| json!({"id": id}));
        json!({
            "query": self.query,
            "dialect": self.dialect,
            "total": self.total,
            "took_ms": took.as_micros() as f64 / 1000.0,
            "notes": self.notes,
            "hits": self.hits.iter().map(Hit::json).chain(ids).collect::<Value>(),
        })
    }
}

impl Hit {
    fn json(&self) -> Value {
        let mut members = json!(self.record);
        members["score"] = json!((f64::from(self.score) * 1e4).round() / 1e4);
        members["matched"] = json!(self.matched);
        if !self.materials.is_empty() {
            members["material_codes"] = json!(self.materials);
        }
        members
    }
}
