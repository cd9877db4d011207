-- A part is a record as one database gave it, and a paper is what a search finds. A paper of one
-- part is stored only in `versions`, so that table has the columns of a part too.
ALTER TABLE versions ADD COLUMN import INTEGER NOT NULL DEFAULT 0;  -- 0 if no numbered import
ALTER TABLE versions ADD COLUMN apart_since INTEGER;  -- it merges with no part added by this change
ALTER TABLE parts ADD COLUMN import INTEGER NOT NULL DEFAULT 0;
ALTER TABLE parts ADD COLUMN apart_since INTEGER;
ALTER TABLE parts ADD COLUMN added INTEGER NOT NULL DEFAULT 0;  -- orders the parts of a paper

-- The parts that format 1 merged share a number, and stay merged until one is imported again.
ALTER TABLE versions ADD COLUMN old_merger INTEGER;
ALTER TABLE parts ADD COLUMN old_merger INTEGER;

UPDATE parts
SET added = iif(parts.id = parts.paper, versions.added, versions.change), old_merger = versions.change
FROM versions WHERE versions.id = parts.paper AND ended IS NULL;

-- The last change to this paper that was no edit and no correction. NULL stands for `added`.
ALTER TABLE versions ADD COLUMN arrived INTEGER;

-- Hashes by which the likely duplicates of a paper's parts are found. The program fills the table
-- whenever state.key_rules is not its own number. The columns doi_key and author_key are no longer
-- used; dropping them would rewrite every record.
CREATE TABLE match_keys (
    key     INTEGER NOT NULL,
    version INTEGER NOT NULL,
    PRIMARY KEY (key, version)
) STRICT, WITHOUT ROWID;

DROP INDEX twins_by_doi;
DROP INDEX twins_by_author;

-- A librarian's word on whether two parts are one paper. It outlasts both.
CREATE TABLE decisions (
    first   TEXT NOT NULL,
    second  TEXT NOT NULL CHECK (first < second),
    is_same INTEGER NOT NULL,
    PRIMARY KEY (first, second)
) STRICT, WITHOUT ROWID;

CREATE TABLE imports (
    number INTEGER PRIMARY KEY,
    time   TEXT NOT NULL,  -- in UTC
    state  TEXT NOT NULL,  -- unfinished, done or undone
    files  TEXT NOT NULL,  -- a JSON list
    counts TEXT NOT NULL   -- a JSON object
) STRICT;

-- What the latest imports did to each part, so that they can be undone.
CREATE TABLE steps (
    number INTEGER PRIMARY KEY,
    import INTEGER NOT NULL,
    id     TEXT NOT NULL,
    -- `changed`; `repeated` if the import left the part as it was; or `withdrawn` if a user deleted
    -- it after this import
    action TEXT NOT NULL,
    before TEXT  -- the part that was changed, as JSON; NULL if there was none
) STRICT;

CREATE INDEX steps_by_import ON steps (import);

-- The parts that a profile has reported, or that count as reported.
CREATE TABLE reported (
    id      TEXT NOT NULL,
    profile TEXT NOT NULL,
    deleted TEXT,  -- once the part is deleted: its title and DOI as JSON, in case its id is used again
    PRIMARY KEY (id, profile)
) STRICT, WITHOUT ROWID;

-- The generation of the search index whose hits up to the mark are in `reported`.
ALTER TABLE profiles ADD COLUMN settled INTEGER NOT NULL DEFAULT 0;

ALTER TABLE state ADD COLUMN key_rules INTEGER NOT NULL DEFAULT 0;
ALTER TABLE state ADD COLUMN last_import INTEGER NOT NULL DEFAULT 0;
ALTER TABLE state ADD COLUMN undo_depth INTEGER NOT NULL DEFAULT 20;  -- how many imports keep steps
ALTER TABLE state ADD COLUMN forgotten_through INTEGER NOT NULL DEFAULT 0;  -- these imports have none
