// An SD card that has met an error is mounted read-only, often with the damage still on it.
#include <sched.h>
#include <sys/mount.h>

#include "storage/backups.hpp"
#include "storage/content.hpp"
#include "storage/store.hpp"
#include "tests/support/refusal.hpp"
#include "tests/support/scratch.hpp"

namespace backline::test {
namespace {

/// The scratch folder is a disk of its own, which only this process sees.
class ReadOnlyDisk : public testing::Test {
 protected:
  void SetUp() override {
    if (unshare(CLONE_NEWNS) != 0 || mount(nullptr, "/", nullptr, MS_REC | MS_PRIVATE, nullptr) != 0 ||
        mount("none", disk.c_str(), "tmpfs", 0, nullptr) != 0) {
      GTEST_SKIP() << "needs the right to make mount namespaces";
    }
  }

  void TearDown() override { umount2(disk.c_str(), MNT_DETACH); }

  void allowWrites(bool allowed) const {
    ASSERT_EQ(mount(nullptr, disk.c_str(), nullptr, MS_REMOUNT | (allowed ? 0 : MS_RDONLY), nullptr), 0);
  }

  const Scratch scratch;
  const std::string disk = scratch / "";
  const std::string path = scratch / "data/rig.db";
  const storage::Writes seed{storage::PutPreset{1, "Seed", "seed"}};
  const storage::Writes save{storage::PutPreset{2, "Mine", ""}};
};

TEST_F(ReadOnlyDisk, AFirstStartPlaysAndSavesOnceItCan) {
  allowWrites(false);
  storage::Store store(path, seed);
  EXPECT_EQ(store.takeRecords().presets.size(), 1);
  EXPECT_TRUE(store.problem());
  EXPECT_TRUE(refuses([&] { store.commit(save); }, "Read-only file system"));
  EXPECT_FALSE(store.hasFile());
  allowWrites(true);
  store.commit(save);
  EXPECT_TRUE(store.hasFile());
  EXPECT_EQ(storage::Database::peek(path).presets.size(), 2);
}

TEST_F(ReadOnlyDisk, ADatabaseThatTurnsUpLaterIsNotWrittenOver) {
  allowWrites(false);
  storage::Store store(path, seed);
  allowWrites(true);
  storage::Store(path, seed).commit({storage::PutPreset{2, "The real one", ""}});
  EXPECT_TRUE(refuses([&] { store.commit(save); }, "restart it"));
  EXPECT_EQ(storage::Database::peek(path).presets.at(2).name, "The real one");
}

TEST_F(ReadOnlyDisk, ASoundDatabasePlays) {
  storage::Store(path, seed).commit(save);
  allowWrites(false);
  storage::Store store(path, seed);
  EXPECT_EQ(store.takeRecords().presets.size(), 2);
  EXPECT_TRUE(refuses([&] { store.commit(save); }, "can be written"));
}

TEST_F(ReadOnlyDisk, ADamagedDatabasePlaysFromItsBackupAndIsLeftAlone) {
  storage::PutAsset cab{.content = std::make_shared<std::string>("response")};
  cab.asset.set_name("cab.wav");
  cab.asset.set_hash(storage::contentHash("response"));
  storage::Store(path, seed).commit({save[0], cab});
  storage::backUpAutomatically(path);
  scratch.write("data/rig.db", std::string(5000, 'x'));
  allowWrites(false);
  storage::Store store(path, seed);
  EXPECT_TRUE(mentions(store.notice(), "started from the backup"));
  EXPECT_EQ(store.takeRecords().presets.size(), 2);
  EXPECT_EQ(store.asset("cab.wav", cab.asset.hash()), "response");
  allowWrites(true);
  EXPECT_TRUE(refuses([&] { store.commit(save); }, "restart it"));
  EXPECT_EQ(contentsOf(path), std::string(5000, 'x'));
}

}  // namespace
}  // namespace backline::test
