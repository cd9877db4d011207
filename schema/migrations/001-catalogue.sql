-- Every write takes the next change number. The search index records the last one it holds,
-- so it can always catch up.

-- A version that was replaced or deleted stays until the index has caught up with its end,
-- so that a search on the older index still finds the record behind every hit.
CREATE TABLE versions (
    change     INTEGER PRIMARY KEY,  -- the change that wrote it
    id         TEXT NOT NULL,
    added      INTEGER NOT NULL,     -- the change that first brought this id
    ended      INTEGER,              -- the change that replaced or deleted it
    doi_key    INTEGER,              -- a hash of its title and DOI, to find its twins
    author_key INTEGER,              -- the same of its title, year and first author
    file       TEXT NOT NULL,        -- the file that it came from
    checksum   INTEGER NOT NULL,     -- the CRC-32 of the record
    record     TEXT NOT NULL         -- JSON, as in record.schema.json
) STRICT;

CREATE UNIQUE INDEX current_versions ON versions (id) WHERE ended IS NULL;
CREATE INDEX ended_versions ON versions (ended) WHERE ended IS NOT NULL;
CREATE INDEX twins_by_doi ON versions (doi_key) WHERE ended IS NULL AND doi_key IS NOT NULL;
CREATE INDEX twins_by_author ON versions (author_key) WHERE ended IS NULL AND author_key IS NOT NULL;

-- The records that a merged one was made of, each as its database gave it.
CREATE TABLE parts (
    id     TEXT NOT NULL UNIQUE,
    paper  TEXT NOT NULL,  -- the merged record's id, which is that of its first part
    file   TEXT NOT NULL,
    record TEXT NOT NULL
) STRICT;

CREATE INDEX parts_by_paper ON parts (paper);

CREATE TABLE state (
    only_row           INTEGER PRIMARY KEY CHECK (only_row = 1),
    library            TEXT NOT NULL,     -- tells this catalogue from any other
    last_change        INTEGER NOT NULL,
    pruned_through     INTEGER NOT NULL,  -- versions that ended by this change are gone
    last_local         INTEGER NOT NULL,  -- the number of the newest local id
    generation         INTEGER NOT NULL,  -- the search index is in tantivy-<generation>
    thesaurus_supplied INTEGER NOT NULL   -- 1 if the user gave the thesaurus
) STRICT;

INSERT INTO state VALUES (1, lower(hex(randomblob(8))), 0, 0, 0, 0, 0);

-- The thesaurus that the current generation was built with, in the order of loading.
CREATE TABLE thesaurus_files (
    position INTEGER PRIMARY KEY,
    name     TEXT NOT NULL,
    text     TEXT NOT NULL
) STRICT;

-- Every version that a local record has had. No row is ever changed or removed.
CREATE TABLE history (
    id      TEXT NOT NULL,
    version INTEGER NOT NULL,
    time    TEXT NOT NULL,  -- in UTC
    action  TEXT NOT NULL,  -- added, edited, deleted or restored
    record  TEXT NOT NULL,
    PRIMARY KEY (id, version)
) STRICT;

-- These are laid over each new version of their record, and outlast its deletion.
CREATE TABLE corrections (
    id          TEXT PRIMARY KEY,
    corrections TEXT NOT NULL  -- JSON, as in record.schema.json
) STRICT;

CREATE TABLE profiles (
    name        TEXT PRIMARY KEY,
    query       TEXT NOT NULL,
    dialect     TEXT NOT NULL,
    match_any   INTEGER NOT NULL,
    stated_only INTEGER NOT NULL,
    units       TEXT NOT NULL,    -- a JSON list
    sort        TEXT NOT NULL,
    last_run    TEXT,
    mark        INTEGER NOT NULL  -- records added by this change have been given
) STRICT;
