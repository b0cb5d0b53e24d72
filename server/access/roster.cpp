#include "server/access/roster.hpp"

#include <set>

namespace backline {

void Roster::put(const std::string& key, const pb::Device& device) {
  present_[key] = device;
  reportSoon();
}

void Roster::erase(const std::string& key) {
  if (present_.erase(key) > 0) {
    reportSoon();
  }
}

void Roster::reportSoon() {
  if (!std::exchange(due_, true)) {
    timer_.after(std::chrono::milliseconds(250), [this] { report(); });
  }
}

void Roster::report() {
  due_ = false;
  pb::State sections;
  *sections.mutable_devices() = list();
  rig_.report(sections);
}

pb::Devices Roster::list() const {
  const auto& pairings = rig_.library().records().pairings;
  pb::Devices all;
  auto& devices = *all.mutable_devices();
  std::set<std::string> here;
  for (const auto& [key, device] : present_) {
    pb::Device& entry = *devices.Add() = device;
    entry.set_paired(pairings.contains(device.id()));
    here.insert(device.id());
  }
  for (const auto& [id, pairing] : pairings) {
    if (!here.contains(id)) {
      pb::Device& entry = *devices.Add();
      entry.set_id(id);
      entry.set_name(pairing.name);
      entry.set_kind(pairing.kind);
      entry.set_role(static_cast<pb::Role>(pairing.role));
      entry.set_condition(pb::Device::AWAY);
      entry.set_paired(true);
    }
  }
  return all;
}

std::string mediumName(LinkInfo::Medium medium) {
  if (medium == LinkInfo::Medium::kSerial) {
    return "serial";
  }
  return medium == LinkInfo::Medium::kXbee ? "xbee" : "tcp";
}

}  // namespace backline
