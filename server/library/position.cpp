#include "server/library/position.hpp"

#include "base/names.hpp"
#include "proto/state/protocol.hpp"

namespace backline {
namespace {

/// Where `item` stands in `items`, from 1, or 0. Of several places, `preferred` wins.
template <typename Items>
uint32_t placeOf(const Items& items, uint32_t item, uint32_t preferred) {
  if (preferred >= 1 && preferred <= static_cast<uint32_t>(items.size()) && *(items.begin() + preferred - 1) == item) {
    return preferred;
  }
  const auto found = std::find(items.begin(), items.end(), item);
  return found == items.end() ? 0 : static_cast<uint32_t>(found - items.begin()) + 1;
}

uint32_t presetInSlot(const Library& library, const pb::Position& position, uint32_t slot) {
  if (slot < 1 || slot > kBankSlots) {
    throw Error(Fault::kOutOfRange, "a slot is from 1 to {}, not {}", kBankSlots, slot);
  }
  if (position.bank() == 0) {
    throw Error(Fault::kConflict, "there is no bank to take slot {} from; make one, or choose another setlist", slot);
  }
  const uint32_t preset = library.records().banks.at(position.bank()).presets(static_cast<int>(slot) - 1);
  if (preset == 0) {
    throw Error(Fault::kConflict, "slot {} of the bank {} is empty; choose another, or put a preset there", slot,
                inQuotes(position.bank_name()));
  }
  return preset;
}

/// The current bank if it has the preset, or else the setlist's first that does, or else the current one after all.
uint32_t bankWith(const Library& library, const pb::Position& position, uint32_t preset) {
  const auto has_it = [&](uint32_t bank) {
    return bank != 0 && placeOf(library.records().banks.at(bank).presets(), preset, 0) != 0;
  };
  const std::vector<uint32_t> banks = library.banksOf(position.setlist());
  const auto first = std::find_if(banks.begin(), banks.end(), has_it);
  return has_it(position.bank()) || first == banks.end() ? position.bank() : *first;
}

}  // namespace

pb::Position locate(const Library& library, const pb::Position& wanted) {
  const storage::Records& records = library.records();
  pb::Position position;
  position.set_preset(wanted.preset());
  if (const auto setlist = records.setlists.find(wanted.setlist()); setlist != records.setlists.end()) {
    position.set_setlist(setlist->first);
    position.set_setlist_name(setlist->second.name());
  }
  const std::vector<uint32_t> banks = library.banksOf(position.setlist());
  if (banks.empty()) {
    return position;
  }
  position.set_places(static_cast<uint32_t>(banks.size()));
  const uint32_t place = placeOf(banks, wanted.bank(), wanted.place());
  position.set_place(place != 0 ? place : std::clamp(wanted.place(), 1U, position.places()));

  const pb::Bank& bank = records.banks.at(banks[position.place() - 1]);
  position.set_bank(bank.id());
  position.set_bank_name(bank.name());
  position.set_slot(placeOf(bank.presets(), wanted.preset(), wanted.slot()));
  for (const uint32_t preset : bank.presets()) {
    position.add_slot_names(preset == 0 ? "" : records.presets.at(preset).name);
  }
  return position;
}

pb::Position moved(const Library& library, pb::Position position, const pb::Perform& choice) {
  switch (choice.what_case()) {
    case pb::Perform::kPreset:
      position.set_preset(library.findPreset(choice.preset()));
      position.set_bank(bankWith(library, position, position.preset()));
      break;
    case pb::Perform::kSlot:
      position.set_preset(presetInSlot(library, position, choice.slot()));
      position.set_slot(choice.slot());
      break;
    case pb::Perform::kBank:
      position.set_bank(library.findBank(choice.bank()));
      if (placeOf(library.banksOf(position.setlist()), position.bank(), 0) == 0) {
        position.set_setlist(0);
      }
      break;
    case pb::Perform::kPlace:
      if (choice.place() < 1 || choice.place() > position.places()) {
        throw Error(Fault::kOutOfRange, "the setlist has {} banks, so there is no place {}", position.places(),
                    choice.place());
      }
      position.set_place(choice.place());
      position.set_bank(0);
      break;
    case pb::Perform::kSetlist:
      position.set_setlist(
          choice.setlist().has_id() && choice.setlist().id() == 0 ? 0 : library.findSetlist(choice.setlist()));
      position.set_place(1);
      position.set_bank(0);
      break;
    default:
      throw unknownRequest();
  }
  return locate(library, position);
}

}  // namespace backline
