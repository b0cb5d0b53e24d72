// SQLite with ownership and exceptions. Values are always bound, never written into SQL.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <initializer_list>
#include <memory>
#include <string>
#include <variant>

#include "base/error.hpp"

struct sqlite3;
struct sqlite3_stmt;

namespace backline::storage {

struct Blob {
  std::string_view bytes;
};

using SqlValue = std::variant<std::nullptr_t, int64_t, std::string_view, Blob>;

class Row {
 public:
  explicit Row(sqlite3_stmt* statement) : statement_(statement) {}

  [[nodiscard]] bool isNull(int column) const;
  [[nodiscard]] uint32_t number(int column) const;

  /// Text or a blob.
  [[nodiscard]] std::string bytes(int column) const;

 private:
  sqlite3_stmt* statement_;
};

/// The file is not, or no longer, a sound database.
struct Damaged : Error {
  using Error::Error;
};

/// The file may be sound, but its disk is full, read-only or failing.
struct Unwritable : Error {
  using Error::Error;
};

enum class Access { kReadOnly, kReadWrite };

class Sqlite {
 public:
  Sqlite(std::filesystem::path path, Access access);

  /// Any number of statements, with no values.
  void script(const char* sql);

  void run(const char* sql, std::initializer_list<SqlValue> values, const std::function<void(Row)>& on_row = {});
  void forEach(const char* sql, const std::function<void(Row)>& on_row) { run(sql, {}, on_row); }
  uint32_t number(const char* sql);

  /// All of `work` takes effect, or none of it.
  void transaction(const std::function<void()>& work);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  void open(const std::string& uri, int flags);
  void check(int status) const;

  std::filesystem::path path_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
};

}  // namespace backline::storage
