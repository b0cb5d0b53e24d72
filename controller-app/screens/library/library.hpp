// The Library screen: a searchable list of presets, banks or setlists, beside the one that is chosen.
#pragma once

#include "controller-app/screens/desk/desk.hpp"
#include "controller-app/touch/typing.hpp"

namespace backline::controller {

class LibraryScreen {
 public:
  void draw(Desk& desk, Box room);

 private:
  enum Shelf { kPresets, kBanks, kSetlists, kFiles };

  [[nodiscard]] const std::string& nameOf(const Desk& desk, uint32_t id) const;
  [[nodiscard]] Row rowOf(const Desk& desk, uint32_t id) const;
  void refresh(Desk& desk);
  void toolbar(Desk& desk, Box box);
  void create(Desk& desk);
  void shelfList(Desk& desk, const Box& box);
  void details(Desk& desk, const Box& box, bool alone);

  Shelf shelf_ = kPresets;
  Typed search_;
  uint32_t chosen_ = 0;
  std::vector<uint32_t> found_;
  std::vector<pb::Asset> found_assets_;
  std::tuple<Shelf, std::string, uint64_t> found_for_;  // sorting 20000 names on every frame would be too slow
};

}  // namespace backline::controller
