#include <travesty/audio_processor.h>
#include <travesty/component.h>
#include <travesty/edit_controller.h>
#include <travesty/factory.h>

#include <cstdint>
#include <sstream>

#include "tests/plugin/formats/host.hpp"

namespace backline::test {
namespace {

/// What a host hands to a plug-in: a pointer to a table of functions, and then the host's own data.
template <typename Interface, typename Data>
struct Offered {
  struct Table {
    v3_funknown unknown{[](void*, const uint8_t*, void**) -> v3_result { return V3_NO_INTERFACE; },
                        [](void*) { return 1U; }, [](void*) { return 1U; }};
    Interface functions;
  };

  static Data& of(void* self) { return static_cast<Offered*>(self)->data; }
  Interface** handle() { return reinterpret_cast<Interface**>(this); }

  const Table* table;
  Data data;
};

using Vst3Stream = Offered<v3_bstream, std::stringbuf*>;
constexpr Vst3Stream::Table kStreamTable{
    .functions = {.read = [](void* self, void* bytes, int32_t size, int32_t* done) -> v3_result {
                    *done = static_cast<int32_t>(Vst3Stream::of(self)->sgetn(static_cast<char*>(bytes), size));
                    return V3_OK;
                  },
                  .write = [](void* self, void* bytes, int32_t size, int32_t* done) -> v3_result {
                    *done = static_cast<int32_t>(Vst3Stream::of(self)->sputn(static_cast<char*>(bytes), size));
                    return V3_OK;
                  }}};

/// One point, at the start of the block.
struct Vst3Point {
  v3_param_id id;
  double normalised;
};
using Vst3Queue = Offered<v3_param_value_queue, Vst3Point>;
constexpr Vst3Queue::Table kQueueTable{
    .functions = {.get_param_id = [](void* self) { return Vst3Queue::of(self).id; },
                  .get_point_count = [](void*) { return 1; },
                  .get_point = [](void* self, int32_t, int32_t* offset, double* value) -> v3_result {
                    *offset = 0;
                    *value = Vst3Queue::of(self).normalised;
                    return V3_OK;
                  }}};

using Vst3Changes = Offered<v3_param_changes, std::vector<Vst3Queue>*>;
constexpr Vst3Changes::Table kChangesTable{
    .functions = {.get_param_count = [](void* self) { return static_cast<int32_t>(Vst3Changes::of(self)->size()); },
                  .get_param_data = [](void* self, int32_t index) { return Vst3Changes::of(self)->at(index).handle(); },
                  .add_param_data = [](void*, v3_param_id*, int32_t*) -> v3_param_value_queue** { return nullptr; }}};

std::string asciiOf(const int16_t* text) {
  std::string ascii;
  for (; *text != 0; ++text) {
    ascii += static_cast<char>(*text);
  }
  return ascii;
}

class Vst3Host final : public Host {
 public:
  Vst3Host(std::string_view effect, dsp::SampleRate rate) {
    const std::string path =
        builtPlugin(effect, ".vst3/Contents/" BACKLINE_PROCESSOR "-linux/backline-").append(effect).append(".so");
    demand(exportOf<bool(void*)>(path, "ModuleEntry")(nullptr), "set up its library");
    factory_ = exportOf<v3_plugin_factory**()>(path, "GetPluginFactory")();
    v3_cpp_obj(factory_)->get_class_info(factory_, 0, &class_);
    demand(v3_cpp_obj(factory_)->create_instance(factory_, class_.class_id, v3_component_iid,
                                                 reinterpret_cast<void**>(&component_)) == V3_OK &&
               v3_cpp_obj_initialize(component_, nullptr) == V3_OK,
           "start");
    demand(v3_cpp_obj_query_interface(component_, v3_audio_processor_iid, &processor_) == V3_OK &&
               v3_cpp_obj_query_interface(component_, v3_edit_controller_iid, &controller_) == V3_OK,
           "offer a processor and a controller");

    v3_speaker_arrangement stereo = V3_SPEAKER_L | V3_SPEAKER_R;
    v3_process_setup setup{V3_REALTIME, V3_SAMPLE_32, kLongestBlock, rate.hz()};
    demand(v3_cpp_obj(processor_)->set_bus_arrangements(processor_, &stereo, 1, &stereo, 1) == V3_OK &&
               v3_cpp_obj(processor_)->setup_processing(processor_, &setup) == V3_OK,
           "take stereo");
    for (const int32_t direction : {V3_INPUT, V3_OUTPUT}) {
      v3_cpp_obj(component_)->activate_bus(component_, V3_AUDIO, direction, 0, 1);
    }
    v3_cpp_obj(component_)->set_active(component_, 1);
    v3_cpp_obj(processor_)->set_processing(processor_, 1);
  }

  ~Vst3Host() override {
    v3_cpp_obj(component_)->set_active(component_, 0);
    v3_cpp_obj_unref(controller_);
    v3_cpp_obj_unref(processor_);
    v3_cpp_obj_terminate(component_);
    v3_cpp_obj_unref(component_);
    v3_cpp_obj_unref(factory_);
  }

  [[nodiscard]] std::string name() const override { return class_.name; }

  [[nodiscard]] std::vector<HostedParam> params() const override {
    const v3_edit_controller& controller = *v3_cpp_obj(controller_);
    std::vector<HostedParam> params;
    for (int32_t index = 0; index < controller.get_parameter_count(controller_); ++index) {
      v3_param_info info{};
      demand(controller.get_parameter_info(controller_, index, &info) == V3_OK, "describe a parameter");
      const auto plain = [&](double share) {
        return controller.normalised_parameter_to_plain(controller_, info.param_id, share);
      };
      params.push_back({.name = asciiOf(info.title),
                        .unit = asciiOf(info.units),
                        .min = plain(0),
                        .max = plain(1),
                        .initial = plain(info.default_normalised_value),
                        .automatable = (info.flags & V3_PARAM_CAN_AUTOMATE) != 0,
                        .is_bypass = (info.flags & V3_PARAM_IS_BYPASS) != 0});
      for (int32_t step = 0; (info.flags & V3_PARAM_IS_LIST) != 0 && step <= info.step_count; ++step) {
        std::array<int16_t, 128> text{};
        controller.get_parameter_string_for_value(controller_, info.param_id, 1.0 * step / info.step_count,
                                                  text.data());
        params.back().steps.push_back(asciiOf(text.data()));
      }
    }
    return params;
  }

  void automate(size_t index, double value) override {
    const auto id = static_cast<v3_param_id>(index);
    queues_.push_back(
        {&kQueueTable, {id, v3_cpp_obj(controller_)->plain_parameter_to_normalised(controller_, id, value)}});
  }

  void process(Channels audio, size_t frames) override {
    std::vector<Vst3Queue> none;
    Vst3Changes changes_in{&kChangesTable, &queues_};
    Vst3Changes changes_out{&kChangesTable, &none};
    v3_audio_bus_buffers bus{.num_channels = 2, .channel_buffers_32 = audio.data()};
    v3_process_data block{V3_REALTIME, V3_SAMPLE_32,        static_cast<int32_t>(frames), 1, 1, &bus,
                          &bus,        changes_in.handle(), changes_out.handle()};
    if (v3_cpp_obj(processor_)->process(processor_, &block) != V3_OK) {
      demand(false, "run");
    }
    queues_.clear();
  }

  void reactivate() override {
    v3_cpp_obj(processor_)->set_processing(processor_, 0);
    v3_cpp_obj(processor_)->set_processing(processor_, 1);
  }

  [[nodiscard]] std::string save() override {
    std::stringbuf state;
    Vst3Stream stream{&kStreamTable, &state};
    demand(v3_cpp_obj(component_)->get_state(component_, stream.handle()) == V3_OK, "save");
    return state.str();
  }

  void restore(const std::string& state) override {
    std::stringbuf unread(state);
    Vst3Stream stream{&kStreamTable, &unread};
    demand(v3_cpp_obj(component_)->set_state(component_, stream.handle()) == V3_OK, "restore");
  }

 private:
  v3_plugin_factory** factory_ = nullptr;
  v3_class_info class_{};
  v3_component** component_ = nullptr;
  v3_audio_processor** processor_ = nullptr;
  v3_edit_controller** controller_ = nullptr;
  std::vector<Vst3Queue> queues_;
};

}  // namespace

std::unique_ptr<Host> hostVst3(std::string_view effect, dsp::SampleRate rate) {
  return std::make_unique<Vst3Host>(effect, rate);
}

}  // namespace backline::test
