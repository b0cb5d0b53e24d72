#include "storage/migrations.hpp"

#include <array>

#include "base/names.hpp"

namespace backline::storage {
namespace {

constexpr uint32_t kApplicationId = 0x424B4C4E;  // "BKLN"

constexpr const char* kVersion1 = R"sql(
  CREATE TABLE presets (
    id     INTEGER PRIMARY KEY,
    name   TEXT NOT NULL UNIQUE COLLATE NOCASE,
    saved  BLOB NOT NULL,  -- a Patch message
    edited BLOB            -- the same with its unsaved edits
  ) STRICT;
  CREATE TABLE banks (
    id   INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE
  ) STRICT;
  CREATE TABLE bank_slots (
    bank   INTEGER NOT NULL REFERENCES banks ON DELETE CASCADE,
    slot   INTEGER NOT NULL CHECK (slot BETWEEN 1 AND 4),
    preset INTEGER NOT NULL REFERENCES presets,
    PRIMARY KEY (bank, slot)
  ) STRICT, WITHOUT ROWID;
  CREATE TABLE setlists (
    id   INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE
  ) STRICT;
  CREATE TABLE setlist_places (
    setlist INTEGER NOT NULL REFERENCES setlists ON DELETE CASCADE,
    place   INTEGER NOT NULL,
    bank    INTEGER NOT NULL REFERENCES banks,
    PRIMARY KEY (setlist, place)
  ) STRICT, WITHOUT ROWID;
  CREATE TABLE settings (
    key   TEXT PRIMARY KEY,
    value BLOB NOT NULL  -- a message of state.proto
  ) STRICT;
  CREATE TABLE pairings (
    id     TEXT PRIMARY KEY,
    name   TEXT NOT NULL,
    kind   TEXT NOT NULL,
    role   INTEGER NOT NULL,
    secret BLOB NOT NULL
  ) STRICT;
  CREATE TABLE assets (
    hash    TEXT PRIMARY KEY,  -- SHA-256 of the content, in hex
    name    TEXT NOT NULL UNIQUE COLLATE NOCASE,
    kind    INTEGER NOT NULL,
    content BLOB NOT NULL
  ) STRICT;
)sql";

}  // namespace

std::span<const char* const> schemaSteps() {
  static constexpr std::array kSteps{kVersion1};
  return kSteps;
}

size_t schemaVersion(Sqlite& sql, std::span<const char* const> steps) {
  const size_t version = sql.number("PRAGMA user_version");
  const bool empty = version == 0 && sql.number("SELECT count(*) FROM sqlite_schema") == 0;
  if (!empty && sql.number("PRAGMA application_id") != kApplicationId) {
    throw Error(Fault::kStorage, "{} is another program's database, not Backline's; name another file with --db",
                inQuotes(sql.path().string()));
  }
  if (version > steps.size()) {
    throw Error(Fault::kUnsupported,
                "the database {} is from a newer Backline (format {}, and this one reads up to {}); upgrade Backline",
                inQuotes(sql.path().string()), version, steps.size());
  }
  return version;
}

void migrate(Sqlite& sql, std::span<const char* const> steps) {
  for (size_t version = schemaVersion(sql, steps); version < steps.size(); ++version) {
    sql.script(steps[version]);
    sql.script(
        fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}", kApplicationId, version + 1).c_str());
  }
}

}  // namespace backline::storage
