#include <clap/entry.h>
#include <clap/ext/params.h>
#include <clap/ext/state.h>
#include <clap/plugin-factory.h>

#include <cstdint>
#include <sstream>

#include "tests/plugin/formats/host.hpp"

namespace backline::test {
namespace {

using ClapChanges = std::vector<clap_event_param_value_t>;

class ClapHost final : public Host {
 public:
  ClapHost(std::string_view effect, dsp::SampleRate rate) : rate_(rate) {
    const std::string path = builtPlugin(effect, ".clap");
    const auto* entry = exportOf<const clap_plugin_entry_t>(path, "clap_entry");
    demand(entry->init(path.c_str()), "set up its library");
    const auto* factory = static_cast<const clap_plugin_factory_t*>(entry->get_factory(CLAP_PLUGIN_FACTORY_ID));
    plugin_ = factory->create_plugin(factory, &host_, factory->get_plugin_descriptor(factory, 0)->id);
    demand(plugin_ != nullptr && plugin_->init(plugin_), "start");
    params_ = static_cast<const clap_plugin_params_t*>(plugin_->get_extension(plugin_, CLAP_EXT_PARAMS));
    state_ = static_cast<const clap_plugin_state_t*>(plugin_->get_extension(plugin_, CLAP_EXT_STATE));
    demand(params_ != nullptr && state_ != nullptr, "offer parameters and state");
    start();
  }

  ~ClapHost() override {
    stop();
    plugin_->destroy(plugin_);
  }

  [[nodiscard]] std::string name() const override { return plugin_->desc->name; }

  [[nodiscard]] std::vector<HostedParam> params() const override {
    std::vector<HostedParam> params;
    for (uint32_t index = 0; index < params_->count(plugin_); ++index) {
      clap_param_info_t info{};
      demand(params_->get_info(plugin_, index, &info), "describe a parameter");
      params.push_back({.name = info.name,
                        .min = info.min_value,
                        .max = info.max_value,
                        .initial = info.default_value,
                        .automatable = (info.flags & CLAP_PARAM_IS_AUTOMATABLE) != 0,
                        .is_bypass = (info.flags & CLAP_PARAM_IS_BYPASS) != 0});
      for (int step = 0; (info.flags & CLAP_PARAM_IS_STEPPED) != 0 && step <= info.max_value; ++step) {
        std::array<char, CLAP_NAME_SIZE> text{};
        params_->value_to_text(plugin_, info.id, step, text.data(), text.size());
        params.back().steps.emplace_back(text.data());
      }
    }
    return params;
  }

  void automate(size_t index, double value) override {
    changes_.push_back({.header = {.size = sizeof(clap_event_param_value_t), .type = CLAP_EVENT_PARAM_VALUE},
                        .param_id = static_cast<clap_id>(index),
                        .value = value});
  }

  void process(Channels audio, size_t frames) override {
    const clap_input_events_t events_in{
        &changes_,
        [](const clap_input_events_t* list) {
          return static_cast<uint32_t>(static_cast<ClapChanges*>(list->ctx)->size());
        },
        [](const clap_input_events_t* list, uint32_t index) -> const clap_event_header_t* {
          return &static_cast<ClapChanges*>(list->ctx)->at(index).header;
        }};
    const clap_output_events_t events_out{nullptr,
                                          [](const clap_output_events_t*, const clap_event_header_t*) { return true; }};
    clap_audio_buffer_t buffer{.data32 = audio.data(), .channel_count = 2};
    const clap_process_t block{-1,         static_cast<uint32_t>(frames), nullptr, &buffer, &buffer, 1, 1, &events_in,
                               &events_out};
    if (plugin_->process(plugin_, &block) == CLAP_PROCESS_ERROR) {
      demand(false, "run");
    }
    changes_.clear();
  }

  void reactivate() override {
    stop();
    start();
  }

  [[nodiscard]] std::string save() override {
    std::string state;
    const clap_ostream_t stream{&state, [](const clap_ostream_t* to, const void* bytes, uint64_t size) {
                                  static_cast<std::string*>(to->ctx)->append(static_cast<const char*>(bytes), size);
                                  return static_cast<int64_t>(size);
                                }};
    demand(state_->save(plugin_, &stream), "save");
    return state;
  }

  void restore(const std::string& state) override {
    std::stringbuf unread(state);
    const clap_istream_t stream{&unread, [](const clap_istream_t* from, void* bytes, uint64_t size) -> int64_t {
                                  return static_cast<std::stringbuf*>(from->ctx)->sgetn(
                                      static_cast<char*>(bytes), static_cast<std::streamsize>(size));
                                }};
    demand(state_->load(plugin_, &stream), "restore");
  }

 private:
  void start() {
    demand(plugin_->activate(plugin_, rate_.hz(), 1, kLongestBlock) && plugin_->start_processing(plugin_), "activate");
  }

  void stop() {
    plugin_->stop_processing(plugin_);
    plugin_->deactivate(plugin_);
  }

  dsp::SampleRate rate_;
  clap_host_t host_{.clap_version = CLAP_VERSION,
                    .name = "plugin-tests",
                    .get_extension = [](const clap_host_t*, const char*) -> const void* { return nullptr; }};
  const clap_plugin_t* plugin_ = nullptr;
  const clap_plugin_params_t* params_ = nullptr;
  const clap_plugin_state_t* state_ = nullptr;
  ClapChanges changes_;
};

}  // namespace

std::unique_ptr<Host> hostClap(std::string_view effect, dsp::SampleRate rate) {
  return std::make_unique<ClapHost>(effect, rate);
}

}  // namespace backline::test
