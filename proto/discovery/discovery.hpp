// Rigs announce themselves over mDNS, and clients find them. Where Avahi is not running, both quietly do nothing.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace backline {

/// The rig is announced, under this machine's name, for as long as this lives.
class Announcement {
 public:
  explicit Announcement(uint16_t port);
  ~Announcement();
  Announcement(const Announcement&) = delete;
  Announcement& operator=(const Announcement&) = delete;

 private:
  class Service;

  std::unique_ptr<Service> service_;
};

struct FoundRig {
  std::string name;
  std::string address;  ///< As `--server` takes it.
};

/// Listens for rigs for as long as it lives.
class RigFinder {
 public:
  RigFinder();
  ~RigFinder();
  RigFinder(const RigFinder&) = delete;
  RigFinder& operator=(const RigFinder&) = delete;

  /// Those that are there now, by name.
  [[nodiscard]] std::vector<FoundRig> rigs() const;

 private:
  class Browser;

  std::unique_ptr<Browser> browser_;
};

}  // namespace backline
