#include "server/cli/backup_command.hpp"

#include "base/names.hpp"
#include "server/cli/database_path.hpp"
#include "server/files/text_file.hpp"
#include "storage/backups.hpp"

namespace backline {

void backupCommand(const BackupOptions& options) {
  requireReadable(databasePath(options.database));
  storage::backUp(databasePath(options.database), options.file);
}

void restoreCommand(const BackupOptions& options) {
  requireReadable(options.file);
  if (!storage::beginsAsSqlite(options.file)) {
    throw Error(Fault::kFile, R"({} is not a backup; name a file that "backline backup" wrote)",
                inQuotes(options.file));
  }
  const std::filesystem::path old = storage::restore(options.file, databasePath(options.database), "replaced");
  if (!old.empty()) {
    fmt::print(stderr, "the rig that was there is kept as {}\n", inQuotes(old.string()));
  }
}

}  // namespace backline
