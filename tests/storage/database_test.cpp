#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <csignal>

#include "storage/backups.hpp"
#include "storage/content.hpp"
#include "storage/migrations.hpp"
#include "storage/salvage.hpp"
#include "storage/store.hpp"
#include "tests/storage/power_cut_vfs.hpp"
#include "tests/support/refusal.hpp"
#include "tests/support/scratch.hpp"

namespace backline::test {
namespace {

using namespace storage;

Writes onePreset() { return {PutPreset{1, "Seed", "seed"}}; }

/// No file can grow beyond `bytes`, as on a full disk.
class FullDisk {
 public:
  explicit FullDisk(rlim_t bytes) {
    std::signal(SIGXFSZ, SIG_IGN);
    getrlimit(RLIMIT_FSIZE, &old_);
    const rlimit limit{bytes, old_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
  }
  ~FullDisk() { setrlimit(RLIMIT_FSIZE, &old_); }

 private:
  rlimit old_{};
};

class Storage : public testing::Test {
 protected:
  const Scratch scratch;
  const std::string path = scratch / "my rig?%20.db";
};

TEST_F(Storage, EveryKindOfRecordComesBack) {
  pb::Bank bank;
  bank.set_id(3);
  bank.set_name("'); DROP TABLE presets; --");
  bank.mutable_presets()->Resize(4, 0);
  bank.set_presets(2, 2);
  pb::Setlist setlist;
  setlist.set_id(4);
  setlist.set_name("Köln");
  setlist.mutable_banks()->Resize(2, 3);
  pb::Asset asset;
  asset.set_name("cab.wav");
  const std::string binary("a\0b", 3);
  asset.set_hash(contentHash(binary));
  Database(path, onePreset())
      .commit({PutPreset{2, "Wire", ""}, PutEdits{2, binary}, DeletePreset{1}, bank, setlist, PutSetting{"key", binary},
               PutPairing{"id", {"Tablet", "client", 2, binary}},
               PutAsset{asset, std::make_shared<std::string>(binary)}});

  Database database(path, onePreset());
  const Records records = database.load();
  EXPECT_EQ(records.presets, (std::map<uint32_t, PresetRecord>{{2, {"Wire", "", binary}}}));
  EXPECT_EQ(records.banks.at(3).SerializeAsString(), bank.SerializeAsString());
  EXPECT_EQ(records.setlists.at(4).SerializeAsString(), setlist.SerializeAsString());
  EXPECT_EQ(records.settings.at("key"), binary);
  EXPECT_EQ(records.pairings.at("id"), (Pairing{"Tablet", "client", 2, binary}));
  EXPECT_EQ(records.assets.at(asset.hash()).bytes(), 3);
  EXPECT_EQ(database.asset("CAB.WAV"), binary);
  Sqlite(path, Access::kReadWrite).script("UPDATE assets SET content = x'00'");
  EXPECT_TRUE(refuses([&] { database.asset("cab.wav"); }, "damaged"));
}

TEST_F(Storage, ACommitThatFailsHalfWayChangesNothing) {
  Database database(path, onePreset());
  EXPECT_THROW(database.commit({PutPreset{2, "New", ""}, PutPreset{3, "SEED", ""}}), Error);
  EXPECT_EQ(database.load().presets.size(), 1);
}

TEST_F(Storage, MigrationsTakeOnlyTheMissingStepsAndAllOrNone) {
  constexpr std::array kSteps{"CREATE TABLE a (x); INSERT INTO a VALUES (7)", "ALTER TABLE a ADD y DEFAULT 8",
                              "nonsense"};
  Sqlite sql(path, Access::kReadWrite);
  sql.transaction([&] { migrate(sql, std::span(kSteps).first(1)); });
  EXPECT_THROW(sql.transaction([&] { migrate(sql, kSteps); }), Error);
  EXPECT_EQ(schemaVersion(sql, kSteps), 1);
  sql.transaction([&] { migrate(sql, std::span(kSteps).first(2)); });
  EXPECT_EQ(sql.number("SELECT sum(x + y) FROM a"), 15);
}

TEST_F(Storage, FilesThatAreNotOursToOpenAreRefusedUntouched) {
  const auto refused_untouched = [&](const char* words) {
    const std::string before = contentsOf(path);
    EXPECT_TRUE(refuses([&] { Store(path, onePreset()); }, words));
    EXPECT_EQ(contentsOf(path), before);
    std::filesystem::remove(path);
  };
  Database(path, onePreset()).commit({});
  Sqlite(path, Access::kReadWrite).script("PRAGMA user_version = 99");
  refused_untouched("from a newer Backline");
  Sqlite(path, Access::kReadWrite).script("CREATE TABLE recipes (x)");
  refused_untouched("another program's database");
  scratch.write("my rig?%20.db", "Set list for Friday, which is long enough to fill a header, or so one would think.");
  refused_untouched("not a database");
}

TEST_F(Storage, ASecondServerIsKeptOut) {
  const Store first(path, onePreset());
  EXPECT_TRUE(refuses([&] { Store(path, onePreset()); }, "in use by another server"));
  EXPECT_EQ(Database::peek(path).presets.size(), 1);
}

TEST_F(Storage, NoPowerCutLosesAnAcknowledgedSave) {
  std::filesystem::create_directory(scratch / "live");
  std::mt19937 random(1);
  std::map<uint32_t, std::string> acknowledged;
  std::pair<uint32_t, std::string> under_way;
  int cuts = 0;
  PowerCutVfs vfs(std::filesystem::canonical(scratch / "live"), [&] {
    ++cuts;
    vfs.cutPower(scratch / "cut", random);
    Store after(scratch / "cut/rig.db", onePreset());
    ASSERT_EQ(after.notice(), "") << "cut " << cuts;
    const Records records = after.takeRecords();
    for (const auto& [id, saved] : acknowledged) {
      const std::string& found = records.presets.at(id).saved;
      ASSERT_TRUE(found == saved || (id == under_way.first && found == under_way.second)) << "cut " << cuts;
    }
  });
  while (cuts < 1200 && !HasFailure()) {
    Store store(scratch / "live/rig.db", onePreset());  // closing it runs a checkpoint, which is cut too
    for (int save = 0; save < 6; ++save) {
      under_way = {2 + random() % 8, std::string(random() % 6000, static_cast<char>('a' + random() % 26))};
      store.commit({PutPreset{under_way.first, std::to_string(under_way.first), under_way.second}});
      acknowledged[under_way.first] = under_way.second;
    }
  }
}

TEST_F(Storage, OnAFullDiskItStartsAnywayAndSavesOnceThereIsRoom) {
  Store(path, onePreset()).commit({PutPreset{2, "Mine", ""}});
  std::optional<FullDisk> full(0);
  Store store(path, onePreset());
  const size_t presets = store.takeRecords().presets.size();
  const auto refused = refuses([&] { store.commit({PutPreset{3, "More", ""}}); }, "has room");
  full.reset();
  EXPECT_EQ(presets, 2);
  EXPECT_TRUE(refused);
  store.commit({PutPreset{3, "More", ""}});
  EXPECT_EQ(Database::peek(path).presets.size(), 3);
}

TEST_F(Storage, AFirstStartOnAFullDiskIsNoDamage) {
  {
    const FullDisk full(0);
    const Store store(path, onePreset());
    backUpAutomatically(path);
  }
  Store store(path, onePreset());
  EXPECT_EQ(store.notice(), "");
  EXPECT_EQ(store.takeRecords().presets.size(), 1);
}

TEST_F(Storage, ADamagedDatabaseIsSetAsideForTheLatestSoundBackup) {
  for (uint32_t id = 2; id < 10; ++id) {
    Store(path, onePreset()).commit({PutPreset{id, std::to_string(id), ""}});
    backUpAutomatically(path);
  }
  ASSERT_EQ(automaticBackups(path).size(), kAutomaticBackups);
  std::filesystem::resize_file(automaticBackups(path).front(), 5000);
  const std::string sound = contentsOf(path);
  int number = 0;
  for (const std::string& damaged : {std::string(sound).replace(4096, 4096, 4096, 'x'), sound.substr(0, 9000),
                                     std::string(500, 'x'), std::string()}) {
    scratch.write("my rig?%20.db", damaged);
    Store store(path, onePreset());
    EXPECT_TRUE(mentions(store.notice(), "started from the backup"));
    EXPECT_EQ(store.takeRecords().presets.size(), 8);
    EXPECT_EQ(contentsOf(path + ".damaged-" + std::to_string(++number)), damaged);
  }
  std::filesystem::remove(path);
  EXPECT_EQ(Store(path, onePreset()).takeRecords().presets.size(), 8);
}

PutAsset assetOf(const std::string& name, char filling) {
  PutAsset put{.content = std::make_shared<std::string>(20000, filling)};
  put.asset.set_name(name);
  put.asset.set_hash(contentHash(*put.content));
  return put;
}

TEST_F(Storage, ADamagedAssetComesFromABackupAndIsMendedWithoutLosingASave) {
  const PutAsset old = assetOf("old.wav", 'o');
  const PutAsset recent = assetOf("recent.wav", 'r');
  const PutAsset whole = assetOf("whole.wav", 'w');
  Store(path, onePreset()).commit({old});
  backUpAutomatically(path);
  Store(path, onePreset()).commit({recent, whole, PutPreset{2, "Since the backup", "new"}, PutEdits{2, "newer"}});
  std::string bytes = contentsOf(path);
  bytes[bytes.find(std::string(2000, 'r'))] = 'x';  // a wrong byte, and then a lost page
  bytes.replace((bytes.rfind(std::string(4000, 'o')) / 4096 - 1) * 4096, 4096, 4096, '\0');
  scratch.write("my rig?%20.db", bytes);
  {
    Store store(path, onePreset());
    EXPECT_EQ(store.asset("old.wav", old.asset.hash()), *old.content);
    EXPECT_TRUE(refuses([&] { store.asset("recent.wav", recent.asset.hash()); }, "damaged"));
    EXPECT_TRUE(refuses([&] { backUpAutomatically(path); }, "restart the rig"));
    store.commit({PutPreset{3, "Since the damage", ""}});
  }
  Store store(path, onePreset());
  EXPECT_TRUE(mentions(store.notice(), "upload \"recent.wav\" again"));
  const Records records = store.takeRecords();
  EXPECT_EQ(records.presets, Database::peek(path + ".damaged-1").presets);
  EXPECT_EQ(records.presets.size(), 3);
  EXPECT_EQ(Database::peekAsset(path, "old.wav"), *old.content);
  EXPECT_EQ(Database::peekAsset(path, "whole.wav"), *whole.content);
  EXPECT_EQ(Database::peek(automaticBackups(path).front()).presets, records.presets) << "for a power cut meanwhile";
  store.commit({recent});
  backUpAutomatically(path);
  EXPECT_EQ(automaticBackups(path).size(), 3);
}

TEST_F(Storage, DamageThatABackupFindsIsMendedAtTheNextStart) {
  const PutAsset asset = assetOf("cab.wav", 'c');
  Store(path, onePreset()).commit({asset});
  backUpAutomatically(path);
  std::string bytes = contentsOf(path);
  scratch.write("my rig?%20.db", bytes.replace((bytes.rfind(std::string(4000, 'c')) / 4096 - 1) * 4096, 4, 4, '\x7F'));
  EXPECT_TRUE(refuses([&] { backUpAutomatically(path); }, "restart the rig"));
  EXPECT_TRUE(mentions(Store(path, onePreset()).notice(), "rebuilt with every preset"));
  EXPECT_EQ(Database::peekAsset(path, "cab.wav"), *asset.content);
  EXPECT_EQ(Store(path, onePreset()).notice(), "");
}

TEST_F(Storage, ADatabaseIsNotRebuiltFromPresetsThatDamageHides) {
  Store(path, onePreset()).commit({PutPreset{2, "Mine", ""}});
  backUpAutomatically(path);
  std::string bytes = contentsOf(path);
  ASSERT_EQ(bytes[4096 + 4], 2) << "the number of rows on the presets' page";
  bytes[4096 + 4] = 1;
  scratch.write("my rig?%20.db", bytes);
  noteDamage(path);
  Store store(path, onePreset());
  EXPECT_TRUE(mentions(store.notice(), "started from the backup"));
  EXPECT_EQ(store.takeRecords().presets.size(), 2);
}

TEST_F(Storage, ANoteOfDamageGoesWithItsDatabase) {
  noteDamage(path);
  EXPECT_EQ(Store(path, onePreset()).notice(), "");
  EXPECT_FALSE(hasNotedDamage(path));
}

TEST_F(Storage, ADatabaseThatRootRestoresStaysItsOwners) {
  constexpr uid_t kService = 4321;
  Store(path, onePreset()).commit({});
  backUp(path, scratch / "backup");
  if (chown(path.c_str(), kService, kService) != 0) {
    GTEST_SKIP() << "needs root";
  }
  restore(scratch / "backup", path, "replaced");
  struct stat restored {};
  ASSERT_EQ(stat(path.c_str(), &restored), 0);
  EXPECT_EQ(restored.st_uid, kService);
}

TEST_F(Storage, RestoringKeepsWhatWasThereAndRefusesWhatIsNoBackup) {
  std::optional<Store> running(std::in_place, path, onePreset());
  backUp(path, scratch / "backup");
  running->commit({PutPreset{2, "Later", ""}});
  EXPECT_TRUE(refuses([&] { restore(scratch / "backup", path, "replaced"); }, "in use"));
  EXPECT_TRUE(refuses([&] { backUp(scratch / "backup", path); }, "in use"));
  EXPECT_TRUE(refuses([&] { backUp(path, scratch.write("take.wav", "RIFF")); }, "is not a backup"));
  running.reset();
  EXPECT_TRUE(refuses([&] { backUp(path, path); }, "the database itself"));
  EXPECT_TRUE(refuses([&] { restore(scratch.write("empty", ""), path, "replaced"); }, "not a Backline database"));
  EXPECT_EQ(Database::peek(restore(scratch / "backup", path, "replaced")).presets.size(), 2);
  EXPECT_EQ(Database::peek(path).presets.size(), 1);
}

}  // namespace
}  // namespace backline::test
