// One parameter of one block of the current preset: its value as a number, and the ways to change it.
#pragma once

#include "controller-app/screens/desk/sheets.hpp"
#include "controller-app/touch/knob.hpp"

namespace backline::controller {

/// A copy, so that a sheet can keep it. An edit through it is refused once another preset is playing.
class Parameter {
 public:
  Parameter(Desk& desk, uint32_t block, pb::ParamInfo info);

  [[nodiscard]] const pb::ParamInfo& info() const { return info_; }
  [[nodiscard]] const std::string& key() const { return key_; }
  [[nodiscard]] Range range() const;

  /// A choice counts from 0, and a toggle is 0 or 1.
  [[nodiscard]] double value() const;
  [[nodiscard]] std::string text() const;

  void set(double value, bool continues = false) const;

  /// The control that moves it in this preset, or nothing.
  [[nodiscard]] const pb::Binding* binding() const;

  /// The tempo sets it, so its own value is not heard.
  [[nodiscard]] bool synced() const;

  /// Each change loads the effect anew, so a drag must not send every step.
  [[nodiscard]] bool rebuilds() const { return info_.rebuilds(); }

  void offerChoices() const;
  void offerFiles() const;
  void offerKeypad() const;
  void offerControls() const;

 private:
  [[nodiscard]] const pb::Setting& setting() const;
  void setFile(const std::string& name) const;
  void bind(const pb::Binding& binding) const;
  void offerSweep(const pb::Binding& binding, std::vector<Choice>& choices) const;

  Desk* desk_;
  uint32_t preset_;
  uint32_t block_;
  pb::ParamInfo info_;
  std::string key_;
};

}  // namespace backline::controller
