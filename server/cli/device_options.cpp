#include "server/cli/device_options.hpp"

#include "base/text.hpp"

namespace backline {

pb::AudioSetup audioSetupOf(const DeviceOptions& options) {
  const auto number = [](const std::string& text, const char* what, int least) {
    return static_cast<uint32_t>(parseInteger(text, what, least, 1'000'000));
  };
  pb::AudioSetup setup;
  if (options.audio) {
    setup.set_device(printable(*options.audio));
  }
  if (options.output) {
    setup.set_output_device(printable(*options.output));
  }
  if (options.channel) {
    setup.set_input_channel(number(*options.channel, "--channel", 1));
  }
  if (options.rate) {
    setup.set_rate_hz(number(*options.rate, "--rate", 0));
  }
  if (options.buffer) {
    setup.set_buffer_frames(number(*options.buffer, "--buffer", 0));
  }
  return setup;
}

}  // namespace backline
