//! Read-only folders, other accounts and signals.
