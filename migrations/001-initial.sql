-- docs/state.md describes these tables. A released migration is never edited: a change is a new, numbered file.

CREATE TABLE campaigns (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL UNIQUE,
  n INTEGER NOT NULL,
  method TEXT NOT NULL,
  options TEXT NOT NULL,
  budget_seconds REAL,
  step_limit INTEGER,
  target_error REAL,
  checksum TEXT NOT NULL,
  paused INTEGER NOT NULL DEFAULT 0,
  failure TEXT,
  rollbacks INTEGER NOT NULL DEFAULT 0
) STRICT;

CREATE TABLE streams (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  campaign_id INTEGER NOT NULL REFERENCES campaigns ON DELETE CASCADE,
  seed TEXT NOT NULL,
  method_version INTEGER NOT NULL,
  own INTEGER NOT NULL,
  round INTEGER NOT NULL,
  steps INTEGER NOT NULL,
  reach INTEGER NOT NULL,
  core_seconds REAL NOT NULL,
  digest TEXT NOT NULL,
  finished INTEGER NOT NULL,
  saved_at REAL,
  checksum TEXT NOT NULL,
  UNIQUE (campaign_id, seed, method_version)
) STRICT;

CREATE UNIQUE INDEX one_own_stream ON streams (campaign_id) WHERE own;

-- The long columns come last, so that reading the short ones touches no overflow page.
CREATE TABLE chains (
  stream_id INTEGER NOT NULL REFERENCES streams ON DELETE CASCADE,
  id TEXT NOT NULL,
  steps INTEGER NOT NULL,
  checksum TEXT NOT NULL,
  state BLOB NOT NULL,
  tallies TEXT NOT NULL,
  PRIMARY KEY (stream_id, id)
) STRICT;

CREATE TABLE rounds (
  stream_id INTEGER PRIMARY KEY REFERENCES streams ON DELETE CASCADE,
  checksum TEXT NOT NULL,
  targets TEXT NOT NULL
) STRICT;

CREATE TABLE estimates (
  stream_id INTEGER PRIMARY KEY REFERENCES streams ON DELETE CASCADE,
  steps INTEGER NOT NULL,
  log10 REAL,
  relative_error REAL,
  doubt TEXT,
  diagnostics TEXT NOT NULL,
  checksum TEXT NOT NULL,
  detail TEXT NOT NULL
) STRICT;

CREATE TABLE history (
  campaign_id INTEGER NOT NULL REFERENCES campaigns ON DELETE CASCADE,
  core_seconds REAL NOT NULL,
  log10 REAL NOT NULL,
  relative_error REAL NOT NULL,
  PRIMARY KEY (campaign_id, core_seconds)
) STRICT, WITHOUT ROWID;

CREATE TABLE events (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  at REAL NOT NULL,
  level TEXT NOT NULL,
  message TEXT NOT NULL UNIQUE,
  count INTEGER NOT NULL
) STRICT;

CREATE TABLE facts (
  key TEXT PRIMARY KEY,
  value ANY NOT NULL
) STRICT, WITHOUT ROWID;

CREATE VIEW tallies AS
SELECT
  campaigns.name AS campaign,
  streams.seed AS seed,
  chains.id AS chain,
  json_extract(tally.value, '$[0]') AS layer,
  json_extract(tally.value, '$[1]') AS part,
  json_extract(tally.value, '$[2]') AS visits,
  json_extract(tally.value, '$[3]') AS up,
  json_extract(tally.value, '$[4]') AS down
FROM campaigns
JOIN streams ON streams.campaign_id = campaigns.id
JOIN chains ON chains.stream_id = streams.id
JOIN json_each(chains.tallies) AS tally;
