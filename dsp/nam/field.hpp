// A model file's JSON, with every complaint naming the place that it is about.
#pragma once

#include <initializer_list>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.hpp"

namespace backline::dsp::nam {

/// One value. A getter throws if the value is of another kind or out of range.
class Field {
 public:
  /// Checks the text's size and nesting before it builds anything.
  static Field parse(std::string_view text);

  /// A member that is null counts as absent.
  [[nodiscard]] std::optional<Field> find(std::string_view key) const;
  [[nodiscard]] Field operator[](std::string_view key) const;

  [[nodiscard]] bool isNull() const;
  [[nodiscard]] bool isNumber() const;
  [[nodiscard]] bool isObject() const;

  [[nodiscard]] bool flag() const;
  [[nodiscard]] float number() const;
  [[nodiscard]] size_t count(size_t most) const;  ///< At least 1.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::vector<float> numbers() const;
  [[nodiscard]] std::vector<Field> items(size_t most) const;  ///< At least one.

  /// Of a setting that is either one value for all `layers`, or a list with one for each.
  [[nodiscard]] Field forLayer(size_t layer, size_t layers) const;

  /// Refuses the first member that is not `known`, unless it is switched off: null, false or not "active".
  void refuseOthers(std::initializer_list<std::string_view> known) const;

  /// Refuses each of these members that is there and is not 1.
  void refuseUnlessOne(std::initializer_list<std::string_view> keys) const;

  [[nodiscard]] Error unsupported() const;
  [[nodiscard]] Error malformed(std::string_view expected) const;

 private:
  Field(std::shared_ptr<const nlohmann::json> value, std::string path)
      : value_(std::move(value)), path_(std::move(path)) {}

  [[nodiscard]] Error beyond(size_t most) const;
  [[nodiscard]] Field member(std::string_view key, const nlohmann::json& value) const;
  [[nodiscard]] Field item(size_t index) const;
  [[nodiscard]] std::string shown() const;

  std::shared_ptr<const nlohmann::json> value_;  // keeps the whole document alive
  std::string path_;
};

/// What to do about a file that is broken, and about one that is beyond a limit.
constexpr std::string_view kExportAgain = "download or export the model again";
constexpr std::string_view kUseSmaller = "use a smaller model";

}  // namespace backline::dsp::nam
