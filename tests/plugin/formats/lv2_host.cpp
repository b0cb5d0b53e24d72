#include <lilv/lilv.h>
#include <lv2/atom/atom.h>
#include <lv2/buf-size/buf-size.h>
#include <lv2/options/options.h>
#include <lv2/port-props/port-props.h>
#include <lv2/units/units.h>
#include <lv2/urid/urid.h>

#include <cstring>
#include <map>

#include "tests/plugin/formats/host.hpp"

namespace backline::test {
namespace {

template <typename Thing>
using Owned = std::unique_ptr<Thing, void (*)(Thing*)>;

LV2_URID numberOfUri(LV2_URID_Map_Handle /*handle*/, const char* uri) {
  static std::map<std::string, LV2_URID> numbers;
  return numbers.try_emplace(uri, numbers.size() + 1).first->second;
}

/// LV2 keeps a project's knobs in the host's own control ports, so that is all that there is to save.
class Lv2Host final : public Host {
 public:
  Lv2Host(std::string_view effect, dsp::SampleRate rate) {
    lilv_world_load_bundle(world_.get(), uri("file://" + builtPlugin(effect, ".lv2/")).get());
    plugin_ = lilv_plugins_get_by_uri(lilv_world_get_all_plugins(world_.get()),
                                      uri("urn:backline:" + std::string(effect)).get());
    demand(plugin_ != nullptr && lilv_plugin_verify(plugin_), "describe itself");
    instance_.reset(lilv_plugin_instantiate(plugin_, rate.hz(), features_.data()));
    demand(instance_ != nullptr, "start");

    ports_.resize(lilv_plugin_get_num_ports(plugin_));
    lilv_plugin_get_port_ranges_float(plugin_, nullptr, nullptr, ports_.data());
    for (uint32_t port = kAudioPorts; port < ports_.size(); ++port) {
      lilv_instance_connect_port(instance_.get(), port, &ports_[port]);
    }
    lilv_instance_activate(instance_.get());
  }

  ~Lv2Host() override { lilv_instance_deactivate(instance_.get()); }

  [[nodiscard]] std::string name() const override { return textOf(lilv_plugin_get_name(plugin_)); }

  [[nodiscard]] std::vector<HostedParam> params() const override {
    std::vector<float> min(ports_.size());
    std::vector<float> max = min;
    std::vector<float> initial = min;
    lilv_plugin_get_port_ranges_float(plugin_, min.data(), max.data(), initial.data());
    std::vector<HostedParam> params;
    for (uint32_t index = kAudioPorts; index < ports_.size(); ++index) {
      const LilvPort* port = lilv_plugin_get_port_by_index(plugin_, index);
      params.push_back({.name = textOf(lilv_port_get_name(plugin_, port)),
                        .unit = unitOf(port),
                        .min = min[index],
                        .max = max[index],
                        .initial = initial[index],
                        .automatable = !lilv_port_has_property(plugin_, port, uri(LV2_PORT_PROPS__expensive).get()),
                        .is_bypass = textOf(lilv_port_get(plugin_, port, uri(LV2_CORE__designation).get())) ==
                                     LV2_CORE_PREFIX "enabled",
                        .steps = stepsOf(port)});
    }
    return params;
  }

  // LV2 has "enabled" where the others have "bypass".
  void automate(size_t index, double value) override {
    ports_.at(kAudioPorts + index) = static_cast<float>(index == 0 ? 1 - value : value);
  }

  void process(Channels audio, size_t frames) override {
    for (uint32_t port = 0; port < kAudioPorts; ++port) {
      lilv_instance_connect_port(instance_.get(), port, audio.at(port % audio.size()));
    }
    lilv_instance_run(instance_.get(), static_cast<uint32_t>(frames));
  }

  void reactivate() override {
    lilv_instance_deactivate(instance_.get());
    lilv_instance_activate(instance_.get());
  }

  [[nodiscard]] std::string save() override {
    return {reinterpret_cast<const char*>(ports_.data()), ports_.size() * sizeof(float)};
  }

  void restore(const std::string& state) override { std::memcpy(ports_.data(), state.data(), state.size()); }

 private:
  static constexpr uint32_t kAudioPorts = 4;

  [[nodiscard]] Owned<LilvNode> uri(const std::string& text) const {
    return {lilv_new_uri(world_.get(), text.c_str()), lilv_node_free};
  }

  /// Frees the node.
  static std::string textOf(LilvNode* node) {
    const Owned<LilvNode> owned(node, lilv_node_free);
    return owned ? lilv_node_as_string(node) : "";
  }

  /// A standard unit is named by its URI, and any other describes itself.
  [[nodiscard]] std::string unitOf(const LilvPort* port) const {
    const Owned<LilvNode> unit(lilv_port_get(plugin_, port, uri(LV2_UNITS__unit).get()), lilv_node_free);
    if (unit && lilv_node_is_uri(unit.get())) {
      return std::string(lilv_node_as_uri(unit.get())).substr(std::strlen(LV2_UNITS_PREFIX));
    }
    return unit ? textOf(lilv_world_get(world_.get(), unit.get(), uri(LV2_UNITS__symbol).get(), nullptr)) : "";
  }

  [[nodiscard]] std::vector<std::string> stepsOf(const LilvPort* port) const {
    const Owned<LilvScalePoints> points(lilv_port_get_scale_points(plugin_, port), lilv_scale_points_free);
    std::vector<std::string> steps(lilv_scale_points_size(points.get()));
    LILV_FOREACH(scale_points, each, points.get()) {
      const LilvScalePoint* point = lilv_scale_points_get(points.get(), each);
      steps.at(static_cast<size_t>(lilv_node_as_float(lilv_scale_point_get_value(point)))) =
          lilv_node_as_string(lilv_scale_point_get_label(point));
    }
    return steps;
  }

  LV2_URID_Map map_{nullptr, numberOfUri};
  std::array<LV2_Options_Option, 2> options_{
      {{LV2_OPTIONS_INSTANCE, 0, numberOfUri(nullptr, LV2_BUF_SIZE__maxBlockLength), sizeof(kLongestBlock),
        numberOfUri(nullptr, LV2_ATOM__Int), &kLongestBlock}}};
  LV2_Feature map_feature_{LV2_URID__map, &map_};
  LV2_Feature options_feature_{LV2_OPTIONS__options, options_.data()};
  std::array<const LV2_Feature*, 3> features_{&map_feature_, &options_feature_, nullptr};

  Owned<LilvWorld> world_{lilv_world_new(), lilv_world_free};
  const LilvPlugin* plugin_ = nullptr;
  Owned<LilvInstance> instance_{nullptr, lilv_instance_free};
  std::vector<float> ports_;
};

}  // namespace

std::unique_ptr<Host> hostLv2(std::string_view effect, dsp::SampleRate rate) {
  return std::make_unique<Lv2Host>(effect, rate);
}

}  // namespace backline::test
