#include "controller-app/screens/desk/files.hpp"

#include <fstream>
#include <utility>

#include "base/folders.hpp"
#include "base/names.hpp"
#include "base/text.hpp"
#include "controller-app/screens/desk/sheets.hpp"

namespace backline::controller {
namespace {

namespace fs = std::filesystem;

void readPickedFile(Desk& desk, const fs::path& path) {
  std::error_code failure;
  const uintmax_t size = fs::file_size(path, failure);
  std::ifstream stream(path, std::ios::binary);
  if (failure || !stream) {
    desk.warn(fmt::format("{} cannot be read; check its permissions", inQuotes(path.filename().string())));
  } else if (size > kMaxFileBytes) {
    desk.warn(
        fmt::format("{} is too large; the limit is {} MB", inQuotes(path.filename().string()), kMaxFileBytes >> 20U));
  } else {
    deliverFile(desk, printable(path.filename().string()), {std::istreambuf_iterator<char>(stream), {}});
  }
}

void browse(Desk& desk, const fs::path& folder) {
  std::map<std::pair<bool, std::string>, fs::path> entries;  // folders first
  std::error_code unreadable;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, unreadable)) {
    const bool is_file = entry.is_regular_file(unreadable);
    if ((is_file || entry.is_directory(unreadable)) && !entry.path().filename().string().starts_with('.')) {
      entries[{is_file, printable(entry.path().filename().string())}] = entry.path();
    }
  }
  std::vector<Choice> choices{
      {{.title = "Up one folder", .icon = icon::kUp}, [&desk, folder] { browse(desk, folder.parent_path()); }}};
  for (const auto& [key, path] : entries) {
    const bool is_file = key.first;
    choices.push_back({{.title = key.second, .icon = is_file ? icon::kFile : icon::kFolder, .opens = !is_file},
                       [&desk, is_file, path = path] { is_file ? readPickedFile(desk, path) : browse(desk, path); }});
  }
  desk.open(menuSheet(printable(folder.string()), std::move(choices)));
}

}  // namespace

void pickFile(Desk& desk, OnFile on_file) {
  desk.on_file = std::move(on_file);
  if (!desk.host.browser) {
    const std::string home = environment("HOME");
    browse(desk, home.empty() ? "/" : home);
  }
}

void deliverFile(Desk& desk, const std::string& name, const std::string& bytes) {
  try {
    if (desk.on_file) {
      std::exchange(desk.on_file, nullptr)(name, bytes);
    }
  } catch (const Error& error) {
    desk.warn(fmt::format("{}: {}", inQuotes(name), error.what()));
  }
}

void saveFile(Desk& desk, const std::string& stem, const std::string& extension, const std::string& bytes) {
  std::string name = stem;
  std::ranges::replace_if(
      name, [](char letter) { return std::string_view(R"(/\:*?"<>|)").find(letter) != std::string_view::npos; }, '_');
  try {
    desk.tell(desk.host.save_file((name.starts_with('.') ? "_" : "") + name + extension, bytes));
  } catch (const Error& error) {
    desk.warn(error.what());
  }
}

}  // namespace backline::controller
