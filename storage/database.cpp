#include "storage/database.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/names.hpp"
#include "proto/state/protocol.hpp"
#include "storage/content.hpp"
#include "storage/migrations.hpp"

namespace backline::storage {
namespace {

struct SqlWriter {
  Sqlite& sql;

  void operator()(const PutPreset& put) const {
    sql.run(
        "INSERT INTO presets (id, name, saved) VALUES (?1, ?2, ?3) ON CONFLICT (id) DO UPDATE SET name = ?2, saved = "
        "?3",
        {put.id, put.name, Blob{put.saved}});
  }
  void operator()(const PutEdits& put) const {
    sql.run("UPDATE presets SET edited = ? WHERE id = ?",
            {put.edited ? SqlValue(Blob{*put.edited}) : nullptr, put.preset});
  }
  void operator()(const DeletePreset& gone) const { sql.run("DELETE FROM presets WHERE id = ?", {gone.id}); }
  void operator()(const pb::Bank& bank) const {
    sql.run("INSERT INTO banks VALUES (?1, ?2) ON CONFLICT (id) DO UPDATE SET name = ?2", {bank.id(), bank.name()});
    sql.run("DELETE FROM bank_slots WHERE bank = ?", {bank.id()});
    for (int index = 0; index < bank.presets_size(); ++index) {
      if (bank.presets(index) != 0) {
        sql.run("INSERT INTO bank_slots VALUES (?, ?, ?)", {bank.id(), index + 1, bank.presets(index)});
      }
    }
  }
  void operator()(const DeleteBank& gone) const { sql.run("DELETE FROM banks WHERE id = ?", {gone.id}); }
  void operator()(const pb::Setlist& list) const {
    sql.run("INSERT INTO setlists VALUES (?1, ?2) ON CONFLICT (id) DO UPDATE SET name = ?2", {list.id(), list.name()});
    sql.run("DELETE FROM setlist_places WHERE setlist = ?", {list.id()});
    for (int index = 0; index < list.banks_size(); ++index) {
      sql.run("INSERT INTO setlist_places VALUES (?, ?, ?)", {list.id(), index + 1, list.banks(index)});
    }
  }
  void operator()(const DeleteSetlist& gone) const { sql.run("DELETE FROM setlists WHERE id = ?", {gone.id}); }
  void operator()(const PutSetting& put) const {
    sql.run("REPLACE INTO settings VALUES (?, ?)", {put.key, Blob{put.value}});
  }
  void operator()(const PutPairing& put) const {
    const Pairing& pairing = put.pairing;
    sql.run("REPLACE INTO pairings VALUES (?, ?, ?, ?, ?)",
            {put.id, pairing.name, pairing.kind, pairing.role, Blob{pairing.secret}});
  }
  void operator()(const DeletePairing& gone) const { sql.run("DELETE FROM pairings WHERE id = ?", {gone.id}); }
  void operator()(const PutAsset& put) const {
    sql.run("INSERT INTO assets VALUES (?, ?, ?, ?)",
            {put.asset.hash(), put.asset.name(), int64_t{put.asset.kind()}, Blob{*put.content}});
  }
  void operator()(const DeleteAsset& gone) const { sql.run("DELETE FROM assets WHERE hash = ?", {gone.hash}); }
};

void writeAll(Sqlite& sql, const Writes& writes) {
  for (const Write& write : writes) {
    std::visit(SqlWriter{sql}, write);
  }
}

void readArrangement(Sqlite& sql, Records& records) {
  sql.forEach("SELECT id, name FROM banks", [&](Row row) {
    pb::Bank& bank = records.banks[row.number(0)];
    bank.set_id(row.number(0));
    bank.set_name(row.bytes(1));
    bank.mutable_presets()->Resize(kBankSlots, 0);
  });
  // The joins leave out what a hand edit of the file may have left dangling.
  sql.forEach(
      "SELECT bank, slot, preset FROM bank_slots JOIN banks ON banks.id = bank JOIN presets ON presets.id = preset "
      "WHERE slot BETWEEN 1 AND 4",
      [&](Row row) {
        records.banks.at(row.number(0)).set_presets(static_cast<int>(row.number(1)) - 1, row.number(2));
      });
  sql.forEach("SELECT id, name FROM setlists", [&](Row row) {
    pb::Setlist& setlist = records.setlists[row.number(0)];
    setlist.set_id(row.number(0));
    setlist.set_name(row.bytes(1));
  });
  sql.forEach(
      "SELECT setlist, bank FROM setlist_places JOIN setlists ON setlists.id = setlist JOIN banks ON banks.id = bank "
      "ORDER BY setlist, place",
      [&](Row row) { records.setlists.at(row.number(0)).add_banks(row.number(1)); });
}

Records readRecords(Sqlite& sql) {
  Records records;
  sql.transaction([&] {
    sql.forEach("SELECT id, name, saved, edited FROM presets", [&](Row row) {
      records.presets[row.number(0)] = {row.bytes(1), row.bytes(2),
                                        row.isNull(3) ? std::nullopt : std::optional(row.bytes(3))};
    });
    readArrangement(sql, records);
    sql.forEach("SELECT key, value FROM settings", [&](Row row) { records.settings[row.bytes(0)] = row.bytes(1); });
    sql.forEach("SELECT id, name, kind, role, secret FROM pairings", [&](Row row) {
      records.pairings[row.bytes(0)] = {row.bytes(1), row.bytes(2), static_cast<int>(row.number(3)), row.bytes(4)};
    });
    sql.forEach("SELECT hash, name, kind, length(content) FROM assets", [&](Row row) {
      pb::Asset& asset = records.assets[row.bytes(0)];
      asset.set_hash(row.bytes(0));
      asset.set_name(row.bytes(1));
      asset.set_kind(static_cast<pb::Asset::Kind>(row.number(2)));
      asset.set_bytes(row.number(3));
    });
  });
  return records;
}

std::string readAsset(Sqlite& sql, const std::string& name) {
  std::optional<std::string> content;
  sql.run("SELECT content, hash FROM assets WHERE name = ?", {name}, [&](Row row) {
    content = row.bytes(0);
    if (contentHash(*content) != row.bytes(1)) {
      throw Damaged(Fault::kStorage, "its stored copy is damaged; restart the rig, and upload it again");
    }
  });
  if (!content) {
    throw Error(Fault::kUnknownName, "it is not in the library; upload it");
  }
  return std::move(*content);
}

/// The assets may be gigabytes, and are checked when they are loaded.
void checkHealth(Sqlite& sql) {
  sql.forEach(
      "SELECT integrity_check FROM sqlite_schema AS tables, pragma_integrity_check(tables.name) "
      "WHERE type = 'table' AND tables.name != 'assets' AND integrity_check != 'ok'",
      [&](Row row) {
        throw Damaged(Fault::kStorage, "the database {} is damaged: {}", inQuotes(sql.path().string()), row.bytes(0));
      });
}

}  // namespace

FileClaim::FileClaim(const std::filesystem::path& path) {
  std::error_code failure;
  std::filesystem::create_directories(std::filesystem::absolute(path).parent_path(), failure);
  if (!failure) {
    descriptor_ = Descriptor(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR));
    failure.assign(errno, std::generic_category());
  }
  if (std::error_code absent; !descriptor_ && std::filesystem::is_regular_file(path, absent)) {
    descriptor_ = Descriptor(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  }
  if (!descriptor_ && (failure.value() == EROFS || failure.value() == ENOSPC || failure.value() == EDQUOT)) {
    throw Unwritable(Fault::kStorage,
                     "cannot make the database {}: {}; check that its disk has room and can be written",
                     inQuotes(path.string()), failure.message());
  }
  if (!descriptor_) {
    throw Error(Fault::kStorage, "cannot open the database {}: {}; name another file with --db",
                inQuotes(path.string()), failure.message());
  }
  if (flock(descriptor_.get(), LOCK_EX | LOCK_NB) != 0) {
    throw Error(Fault::kBusy,
                "the database {} is in use by another server; stop that one, or name another file with --db",
                inQuotes(path.string()));
  }
}

Database::Database(const std::filesystem::path& path, const Writes& seed) : sql_(path, Access::kReadWrite) {
  const bool fresh = schemaVersion(sql_) == 0;  // before anything is written to a file that may not be ours
  if (!fresh) {
    checkHealth(sql_);
  }
  // With anything less than FULL, a power cut can undo a commit.
  sql_.script("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON");
  sql_.transaction([&] {
    migrate(sql_);
    if (fresh) {
      writeAll(sql_, seed);
    }
  });
}

Records Database::peek(const std::filesystem::path& path) {
  Sqlite sql(path, Access::kReadOnly);
  const size_t version = schemaVersion(sql);
  if (version != 0 && version < schemaSteps().size()) {
    throw Error(Fault::kUnsupported, "the database {} is from an older Backline; start the server once to upgrade it",
                inQuotes(path.string()));
  }
  if (version == 0) {
    return {};
  }
  checkHealth(sql);
  return readRecords(sql);
}

std::string Database::peekAsset(const std::filesystem::path& path, const std::string& name) {
  Sqlite sql(path, Access::kReadOnly);
  return readAsset(sql, name);
}

Records Database::load() { return readRecords(sql_); }

std::string Database::asset(const std::string& name) { return readAsset(sql_, name); }

void Database::commit(const Writes& writes) {
  sql_.transaction([&] { writeAll(sql_, writes); });
}

}  // namespace backline::storage
