#include "dsp/nam/field.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>

#include "base/names.hpp"
#include "base/text.hpp"
#include "dsp/nam/limits.hpp"

namespace backline::dsp::nam {
namespace {

using Json = nlohmann::json;

/// In a message. The file chooses its keys, so one may be of any length.
constexpr size_t kLongestKey = 40;

/// Reads through the text, keeps nothing, and throws where a document of it would be too large or too deep.
class Census final : public Json::json_sax_t {
 public:
  explicit Census(size_t bytes) : bytes_(bytes) {}

  bool number_integer(int64_t /*value*/) override { return countNumber(); }
  bool number_unsigned(uint64_t /*value*/) override { return countNumber(); }
  bool number_float(double /*value*/, const std::string& /*text*/) override { return countNumber(); }
  bool null() override { return countOther(); }
  bool boolean(bool /*value*/) override { return countOther(); }
  bool string(std::string& /*value*/) override { return countOther(); }
  bool binary(Json::binary_t& /*value*/) override { return countOther(); }
  bool key(std::string& /*name*/) override { return countOther(); }
  bool start_object(size_t /*size*/) override { return descend(); }
  bool start_array(size_t /*size*/) override { return descend(); }
  bool end_object() override { return ascend(); }
  bool end_array() override { return ascend(); }

  bool parse_error(size_t position, const std::string& /*token*/, const Json::exception& /*error*/) override {
    if (depth_ == 0 && others_ == 0) {
      return false;
    }
    if (position > bytes_) {
      throw Error(Fault::kMalformed, "it is cut short after {} bytes; {}", bytes_, kExportAgain);
    }
    throw Error(Fault::kMalformed, "its JSON is broken at byte {}; {}", position, kExportAgain);
  }

 private:
  bool countNumber() { return within(++numbers_, kMostNumbers, "numbers"); }
  bool countOther() { return within(++others_, kMostOtherValues, "settings"); }
  bool descend() { return within(++depth_, kDeepestNesting, "levels of nesting") && countOther(); }

  bool ascend() {
    --depth_;
    return true;
  }

  static bool within(size_t count, size_t most, std::string_view what) {
    if (count > most) {
      throw Error(Fault::kTooLarge, "it has more than {} {}; {}", most, what, kUseSmaller);
    }
    return true;
  }

  size_t bytes_;
  size_t numbers_ = 0;
  size_t others_ = 0;
  size_t depth_ = 0;
};

bool fitsAFloat(const Json& value) {
  return value.is_number() && std::abs(value.get<double>()) <= std::numeric_limits<float>::max();
}

bool isSwitchedOff(const Json& value) {
  return value.is_null() || value == false || (value.contains("active") && value["active"] == false);
}

}  // namespace

Field Field::parse(std::string_view text) {
  if (text.size() > kMostFileBytes) {
    throw Error(Fault::kTooLarge, "it is larger than {} MiB; {}", kMostFileBytes >> 20U, kUseSmaller);
  }
  Census census(text.size());
  const bool is_json = Json::sax_parse(text, &census);
  auto document = std::make_shared<const Json>(is_json ? Json::parse(text) : Json());
  if (!document->contains("architecture")) {
    throw Error(Fault::kMalformed, "it is not an amp model; choose a .nam file from Neural Amp Modeler");
  }
  return {std::move(document), ""};
}

std::optional<Field> Field::find(std::string_view key) const {
  if (!isObject()) {
    throw malformed("an object");
  }
  const auto found = value_->find(key);
  return found == value_->end() || found->is_null() ? std::nullopt : std::optional(member(key, *found));
}

Field Field::operator[](std::string_view key) const {
  if (std::optional<Field> found = find(key)) {
    return *std::move(found);
  }
  throw Error(Fault::kMalformed, "{} is missing; {}", member(key, *value_).path_, kExportAgain);
}

bool Field::isNull() const { return value_->is_null(); }
bool Field::isNumber() const { return fitsAFloat(*value_); }
bool Field::isObject() const { return value_->is_object(); }

bool Field::flag() const { return value_->is_boolean() ? value_->get<bool>() : throw malformed("true or false"); }
float Field::number() const { return isNumber() ? value_->get<float>() : throw malformed("a 32-bit number"); }
std::string Field::text() const { return value_->is_string() ? value_->get<std::string>() : throw malformed("a name"); }

size_t Field::count(size_t most) const {
  const float value = isNumber() ? number() : 0;
  if (value < 1 || value != std::floor(value)) {
    throw malformed("a whole number above 0");
  }
  if (value > static_cast<float>(most)) {
    throw beyond(most);
  }
  return static_cast<size_t>(value);
}

std::vector<float> Field::numbers() const {
  if (!value_->is_array()) {
    throw malformed("a list of numbers");
  }
  std::vector<float> all;
  all.reserve(value_->size());
  for (const Json& value : *value_) {
    all.push_back(fitsAFloat(value) ? value.get<float>() : throw item(all.size()).malformed("a 32-bit number"));
  }
  return all;
}

std::vector<Field> Field::items(size_t most) const {
  if (!value_->is_array() || value_->empty()) {
    throw malformed("a list of at least one");
  }
  if (value_->size() > most) {
    throw beyond(most);
  }
  std::vector<Field> all;
  while (all.size() < value_->size()) {
    all.push_back(item(all.size()));
  }
  return all;
}

Field Field::forLayer(size_t layer, size_t layers) const {
  if (!value_->is_array()) {
    return *this;
  }
  return value_->size() == layers ? item(layer) : throw malformed(fmt::format("a list of {}, one a layer", layers));
}

void Field::refuseOthers(std::initializer_list<std::string_view> known) const {
  if (!isObject()) {
    throw malformed("an object");
  }
  for (const auto& [key, value] : value_->get_ref<const Json::object_t&>()) {
    if (std::find(known.begin(), known.end(), key) == known.end() && !isSwitchedOff(value)) {
      throw member(key, value).unsupported();
    }
  }
}

void Field::refuseUnlessOne(std::initializer_list<std::string_view> keys) const {
  for (const std::string_view key : keys) {
    if (const std::optional<Field> found = find(key); found && found->number() != 1) {
      throw found->unsupported();
    }
  }
}

Error Field::unsupported() const {
  return {Fault::kUnsupported, "it uses {}{}, which Backline does not play; choose a model made without that", path_,
          value_->is_structured() ? "" : " = " + shown()};
}

Error Field::malformed(std::string_view expected) const {
  return {Fault::kMalformed, "{} is {} but must be {}; {}", path_, shown(), expected, kExportAgain};
}

Error Field::beyond(size_t most) const {
  return {Fault::kTooLarge, "{} is {}, and the limit is {}; {}", path_, shown(), most, kUseSmaller};
}

Field Field::member(std::string_view key, const Json& value) const {
  return {{value_, &value}, (path_.empty() ? "" : path_ + '.') + printable(key.substr(0, kLongestKey))};
}

Field Field::item(size_t index) const { return {{value_, &(*value_)[index]}, fmt::format("{}[{}]", path_, index)}; }

std::string Field::shown() const {
  if (value_->is_array()) {
    return fmt::format("a list of {}", value_->size());
  }
  if (value_->is_string()) {
    return inQuotes(value_->get_ref<const std::string&>());
  }
  return isObject() ? "an object" : value_->dump();
}

}  // namespace backline::dsp::nam
