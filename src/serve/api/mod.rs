//! The handlers behind `/api`. `schema/openapi.json` describes their requests and responses.

mod display;
pub(super) mod downloads;
pub(super) mod duplicates;
pub(super) mod imports;
pub(super) mod profiles;
pub(super) mod records;
pub(super) mod reference;
pub(super) mod search;
