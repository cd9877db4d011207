//! Restoring a backup, and replacing the folder of a running server.
