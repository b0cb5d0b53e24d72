// What every screen works with: the glass, the rig, the display's own services, and what lies over the screen.
#pragma once

#include "controller-app/rig/requests.hpp"
#include "controller-app/rig/rig_link.hpp"
#include "controller-app/rig/wording.hpp"
#include "controller-app/touch/widgets.hpp"
#include "proto/discovery/discovery.hpp"

namespace backline::controller {

/// What differs between a window and a browser.
struct Host {
  bool browser = false;     ///< It has a keyboard and a file picker of its own, and runs a control's `Errand`.
  std::string web_address;  ///< Where another tablet finds the controller; empty if none can.

  /// Returns a sentence that says where the file went. Throws if it cannot be saved.
  std::function<std::string(const std::string& name, const std::string& bytes)> save_file;

  /// The rigs on the network, and the way to go to one. Both are empty for a display that is tied to its rig.
  std::function<std::vector<FoundRig>()> found_rigs;
  std::function<void(const FoundRig&)> go_to;
};

struct Desk;

/// A dialog. It is called on every frame until it returns false.
using Sheet = std::function<bool(Desk&)>;

using OnFile = std::function<void(const std::string& name, const std::string& bytes)>;

struct Notice {
  std::string text;
  bool alarming = false;
  double until_s = 0;
};

struct Desk {
  Surface& ui;
  Canvas& canvas;
  RigLink& rig;
  const Host& host;

  Sheet next_sheet;  ///< Replaces the one that is open.
  Notice notice;
  OnFile on_file;  ///< Awaits the file that the user is picking.
  bool locked = false;
  bool holding = false;  ///< A screen sets it on every frame that a finger is on Hold.

  void open(Sheet sheet) { next_sheet = std::move(sheet); }
  void tell(const std::string& text) { notice = {text, false}; }
  void warn(const std::string& text) { notice = {sentence(text), true}; }

  [[nodiscard]] const pb::State& state() const { return rig.state(); }

  /// A phone held upright, where things go under each other.
  [[nodiscard]] bool narrow() const { return canvas.screen().w < 600; }

  /// A phone on its side.
  [[nodiscard]] bool shallow() const { return canvas.screen().h < 500; }
};

/// An entry of one of the state's maps, or an empty one.
template <typename Map>
const auto& entryOf(const Map& map, uint32_t id) {
  const auto entry = map.find(id);
  return entry == map.end() ? Map::mapped_type::default_instance() : entry->second;
}

}  // namespace backline::controller
