#include "server/hardware/listing.hpp"

#include <cmath>
#include <utility>

namespace backline::hardware {
namespace {

constexpr int kNotablePercent = 5;
constexpr int kNotableMv = 50;
constexpr std::chrono::seconds kMeasureInterval{1};

std::string identityOn(const LinkInfo& link, const std::optional<std::string>& key_identity) {
  switch (link.medium) {
    case LinkInfo::Medium::kXbee:
      return "radio:" + link.address;
    case LinkInfo::Medium::kSerial:
      return "serial:" + link.address;
    default:
      return key_identity.value_or("tcp:" + link.address);
  }
}

}  // namespace

void Listing::show(DeviceKind kind, const std::optional<std::string>& key_identity, bool waiting) {
  if (shown()) {
    if (std::exchange(device_.waiting, waiting) != waiting) {
      stage_.listener.deviceChanged(device_);
    }
    return;
  }
  device_ = {.number = ++stage_.last_device_number,
             .kind = kind,
             .identity = identityOn(route_.link, key_identity),
             .medium = route_.link.medium,
             .address = route_.link.address,
             .radio = route_.radio,
             .waiting = waiting};
  stage_.listener.deviceAppeared(device_);
}

void Listing::measure(float quality, int battery_mv, tunnel::Instant now) {
  const int percent = static_cast<int>(std::lround(100 * std::min(quality, route_.delivery_rate())));
  const bool recovered = percent == 100 && device_.quality_percent != 100;
  const bool notable = recovered || std::abs(percent - device_.quality_percent) >= kNotablePercent ||
                       std::abs(battery_mv - device_.battery_mv.value_or(0)) >= kNotableMv;
  if (!admitted() || !notable || now - measured_at_ < kMeasureInterval) {
    return;
  }
  measured_at_ = now;
  device_.quality_percent = percent;
  device_.battery_mv = battery_mv > 0 ? std::optional(battery_mv) : std::nullopt;
  stage_.listener.deviceChanged(device_);
}

void Listing::hide() {
  if (shown()) {
    stage_.listener.deviceLost(std::exchange(device_, {}));
  }
}

}  // namespace backline::hardware
