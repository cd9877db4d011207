-- What `numdex harvest` fetches. No key or password is stored.
CREATE TABLE harvest_sources (
    number INTEGER PRIMARY KEY,
    source TEXT NOT NULL UNIQUE  -- as JSON
) STRICT;

-- How far a source had been fetched after each of its imports. Its place is that of the latest import
-- that is not undone, so an undo moves it back. A source with no such import counts as forgotten.
CREATE TABLE harvest_places (
    import INTEGER PRIMARY KEY,
    source INTEGER NOT NULL,
    place  TEXT NOT NULL  -- as JSON
) STRICT;
