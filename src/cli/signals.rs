//! Removes the temporary files when a signal ends the program.

use std::sync::atomic::{AtomicBool, Ordering};

static IS_SERVING: AtomicBool = AtomicBool::new(false);

/// From now on Ctrl-C and SIGTERM are left to the server, which finishes its requests first.
#[cfg(feature = "serve")]
pub(super) fn leave_to_server() {
    IS_SERVING.store(true, Ordering::SeqCst);
}

/// Starts a thread that cleans up after a signal, and then lets the signal end the process.
#[cfg(unix)]
pub(super) fn watch() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    let wait = |mut signals: Signals| {
        for signal in signals.forever() {
            if signal == SIGHUP || !IS_SERVING.load(Ordering::SeqCst) {
                crate::disk::scratch::remove_all_and(|| drop(emulate_default_handler(signal)));
            }
        }
    };
    // The handlers are installed only once there is a thread to act on them.
    let started = Signals::new::<_, i32>([]).and_then(|signals| {
        let handle = signals.handle();
        std::thread::Builder::new().name("signals".to_owned()).spawn(move || wait(signals))?;
        let ignored = ignored_signals();
        let mut wanted =
            [SIGINT, SIGTERM, SIGHUP].into_iter().filter(|signal| ignored >> (signal - 1) & 1 == 0);
        wanted.try_for_each(|signal| handle.add_signal(signal))
    });
    if let Err(error) = started {
        tracing::debug!("a signal would leave temporary files behind: {error}");
    }
}

#[cfg(not(unix))]
pub(super) fn watch() {}

/// The signals that the process was told to ignore, as by `nohup`, with signal 1 in the lowest bit.
/// Only Linux reveals them to safe code. Elsewhere SIGHUP is left alone unless output goes to a
/// terminal, which it never does under `nohup`.
#[cfg(unix)]
fn ignored_signals() -> u64 {
    use std::io::IsTerminal;
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok())
        .unwrap_or_else(|| u64::from(!std::io::stderr().is_terminal()))
}
