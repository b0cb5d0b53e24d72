// `backline backup` and `backline restore`: a whole rig, with its models and responses, as one file.
#pragma once

#include <string>

namespace backline {

struct BackupOptions {
  std::string file;
  std::string database;  ///< Empty for the usual one.
};

void backupCommand(const BackupOptions& options);
void restoreCommand(const BackupOptions& options);

}  // namespace backline
