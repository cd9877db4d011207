//! Runs the target of `src/fuzzing.rs` that `FUZZ_TARGET` names. `scripts/fuzz` builds it.

#![no_main]

use std::sync::LazyLock;

static TARGET: LazyLock<String> =
    LazyLock::new(|| std::env::var("FUZZ_TARGET").unwrap_or_default());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| numdex::fuzz(&TARGET, bytes));
