#include "tests/bench/lv2_plugin.hpp"

#include <lv2/core/lv2.h>
#include <lv2/urid/urid.h>

#include <algorithm>
#include <array>
#include <memory>
#include <stdexcept>

namespace backline::bench {
namespace {

using Node = std::unique_ptr<LilvNode, decltype(&lilv_node_free)>;

LilvWorld* lv2World() {
  static const auto shared_world = [] {
    std::unique_ptr<LilvWorld, decltype(&lilv_world_free)> world(lilv_world_new(), lilv_world_free);
    lilv_world_load_all(world.get());
    return world;
  }();
  return shared_world.get();
}

Node nodeOf(const char* uri) { return {lilv_new_uri(lv2World(), uri), lilv_node_free}; }

const LilvPlugin* findPlugin(const std::string& uri) {
  return lilv_plugins_get_by_uri(lilv_world_get_all_plugins(lv2World()), nodeOf(uri.c_str()).get());
}

LV2_URID numberUri(LV2_URID_Map_Handle /*handle*/, const char* uri) {
  static std::map<std::string, LV2_URID> numbers;
  return numbers.try_emplace(uri, numbers.size() + 1).first->second;
}

LilvInstance* instantiate(const LilvPlugin* plugin, dsp::SampleRate rate) {
  static LV2_URID_Map map{nullptr, numberUri};
  static const LV2_Feature map_feature{LV2_URID__map, &map};
  static const std::array<const LV2_Feature*, 2> all_features{&map_feature, nullptr};
  return plugin ? lilv_plugin_instantiate(plugin, rate.hz(), all_features.data()) : nullptr;
}

}  // namespace

bool Lv2Plugin::isInstalled(const std::string& uri) { return findPlugin(uri) != nullptr; }

Lv2Plugin::Lv2Plugin(const std::string& uri, const Controls& controls, dsp::SampleRate rate)
    : instance_(instantiate(findPlugin(uri), rate), lilv_instance_free) {
  if (!instance_) {
    throw std::runtime_error(uri + " would not start; install its package again");
  }
  connect(*findPlugin(uri), controls);
  lilv_instance_activate(instance_.get());
}

Lv2Plugin::~Lv2Plugin() { lilv_instance_deactivate(instance_.get()); }

void Lv2Plugin::connect(const LilvPlugin& plugin, Controls controls) {
  std::vector<float> defaults(lilv_plugin_get_num_ports(&plugin));
  lilv_plugin_get_port_ranges_float(&plugin, nullptr, nullptr, defaults.data());
  ports_.resize(defaults.size());
  for (uint32_t index = 0; index < ports_.size(); ++index) {
    const LilvPort* port = lilv_plugin_get_port_by_index(&plugin, index);
    const auto is = [&](const char* kind) { return lilv_port_is_a(&plugin, port, nodeOf(kind).get()); };
    std::vector<float>& data = ports_[index];
    if (is(LV2_CORE__AudioPort)) {
      data.resize(dsp::kMaxBlockFrames);
      (is(LV2_CORE__InputPort) ? inputs_ : outputs_).push_back(data.data());
    } else if (is(LV2_CORE__ControlPort)) {
      const auto control = controls.extract(lilv_node_as_string(lilv_port_get_symbol(&plugin, port)));
      data = {control ? control.mapped() : defaults[index]};
    }
    lilv_instance_connect_port(instance_.get(), index, data.data());  // event ports stay unplugged
  }
  if (!controls.empty()) {
    throw std::runtime_error("the peer has no control '" + controls.begin()->first + "'; see its .ttl file");
  }
}

std::span<const float> Lv2Plugin::process(std::span<const float> input) {
  for (float* port : inputs_) {
    std::copy(input.begin(), input.end(), port);
  }
  lilv_instance_run(instance_.get(), static_cast<uint32_t>(input.size()));
  return {outputs_.front(), input.size()};
}

}  // namespace backline::bench
