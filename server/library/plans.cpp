#include "server/library/plans.hpp"

#include "base/names.hpp"

#include "dsp/chain/chain_text.hpp"
#include "proto/state/protocol.hpp"
#include "server/patch/patch.hpp"

namespace backline {
namespace {

/// `holder` has the name now, if anything does, and `id` wants it.
void requireFreeName(uint32_t holder, uint32_t id, std::string_view what, std::string_view name) {
  if (holder != 0 && holder != id) {
    throw Error(Fault::kConflict, "a {} named {} exists already; choose another name", what, inQuotes(name));
  }
}

Plan making(storage::Write write, uint32_t id, const std::string& name) {
  Plan plan{{std::move(write)}};
  plan.reply.mutable_made()->set_id(id);
  plan.reply.mutable_made()->set_name(name);
  return plan;
}

Plan createPreset(const Library& library, const pb::Arrange::Create& create) {
  if (create.has_copy_of()) {
    return planPreset(library, create.name(), library.savedPreset(library.findPreset(create.copy_of())).patch());
  }
  dsp::checkChainLength(static_cast<size_t>(create.patch().blocks_size()));
  const pb::Patch patch =
      create.has_patch() ? renumbered(create.patch(), 1) : toMessage(dsp::parseChain(create.chain_text()));
  return planPreset(library, create.name(), withFiles(patch, std::bind_front(&Library::assetName, &library)));
}

Plan renamePreset(const Library& library, const pb::Arrange::Rename& rename) {
  const uint32_t id = library.findPreset(rename.target());
  const std::string name = checkedName(rename.name());
  requireFreeName(library.presetNamed(name), id, "preset", name);
  return making(storage::PutPreset{id, name, library.records().presets.at(id).saved}, id, name);
}

Plan deletePreset(const Library& library, uint32_t id, uint32_t current_preset) {
  if (id == current_preset) {
    throw Error(Fault::kConflict, "{} is playing; switch to another preset before deleting it",
                inQuotes(library.records().presets.at(id).name));
  }
  Plan plan;
  for (auto [bank_id, bank] : library.records().banks) {
    if (auto& slots = *bank.mutable_presets(); std::count(slots.begin(), slots.end(), id) > 0) {
      std::replace(slots.begin(), slots.end(), id, 0U);
      plan.writes.emplace_back(bank);
    }
  }
  plan.writes.emplace_back(storage::DeletePreset{id});
  return plan;
}

Plan putBank(const Library& library, const pb::Arrange::Put& put) {
  requireRoom(static_cast<size_t>(put.members_size()), kBankSlots, "presets in a bank");
  pb::Bank bank;
  bank.set_name(checkedName(put.name()));
  const uint32_t existing = library.bankNamed(bank.name());
  requireRoom(library.records().banks.size() + (existing == 0 ? 1 : 0), kMaxBanks, "banks");
  bank.set_id(existing == 0 ? library.freeId() : existing);
  for (const pb::Ref& member : put.members()) {
    bank.add_presets(member.id() == 0 && !member.has_name() ? 0 : library.findPreset(member));
  }
  bank.mutable_presets()->Resize(kBankSlots, 0);
  return making(bank, bank.id(), bank.name());
}

Plan deleteBank(const Library& library, uint32_t id) {
  Plan plan;
  for (auto [setlist_id, setlist] : library.records().setlists) {
    auto& banks = *setlist.mutable_banks();
    if (const auto rest = std::remove(banks.begin(), banks.end(), id); rest != banks.end()) {
      banks.erase(rest, banks.end());
      plan.writes.emplace_back(setlist);
    }
  }
  plan.writes.emplace_back(storage::DeleteBank{id});
  return plan;
}

Plan putSetlist(const Library& library, const pb::Arrange::Put& put) {
  requireRoom(static_cast<size_t>(put.members_size()), kMaxSetlistBanks, "banks in a setlist");
  pb::Setlist setlist;
  setlist.set_name(checkedName(put.name()));
  const uint32_t existing = library.setlistNamed(setlist.name());
  requireRoom(library.records().setlists.size() + (existing == 0 ? 1 : 0), kMaxSetlists, "setlists");
  setlist.set_id(existing == 0 ? library.freeId() : existing);
  for (const pb::Ref& member : put.members()) {
    setlist.add_banks(library.findBank(member));
  }
  return making(setlist, setlist.id(), setlist.name());
}

/// For a bank or a setlist. `holder` has the new name now, if anything does.
template <typename Group>
Plan renameGroup(Group group, const std::string& name, uint32_t holder, std::string_view what) {
  group.set_name(checkedName(name));
  requireFreeName(holder, group.id(), what, group.name());
  return making(group, group.id(), group.name());
}

}  // namespace

void requireRoom(size_t count, size_t limit, std::string_view what) {
  if (count > limit) {
    throw Error(Fault::kTooLarge, "that would make {} {}, and the limit is {}", count, what, limit);
  }
}

Plan planPreset(const Library& library, std::string_view name_given, const pb::Patch& patch) {
  const std::string name = checkedName(name_given);
  requireFreeName(library.presetNamed(name), 0, "preset", name);
  requireRoom(library.records().presets.size() + 1, kMaxPresets, "presets");
  return making(storage::PutPreset{library.freeId(), name, normalised(patch).SerializeAsString()}, library.freeId(),
                name);
}

Plan planArrangement(const Library& library, const pb::Arrange& request, uint32_t current_preset) {
  const storage::Records& records = library.records();
  switch (request.what_case()) {
    case pb::Arrange::kCreatePreset:
      return createPreset(library, request.create_preset());
    case pb::Arrange::kRenamePreset:
      return renamePreset(library, request.rename_preset());
    case pb::Arrange::kDeletePreset:
      return deletePreset(library, library.findPreset(request.delete_preset()), current_preset);
    case pb::Arrange::kPutBank:
      return putBank(library, request.put_bank());
    case pb::Arrange::kRenameBank:
      return renameGroup(records.banks.at(library.findBank(request.rename_bank().target())),
                         request.rename_bank().name(), library.bankNamed(request.rename_bank().name()), "bank");
    case pb::Arrange::kDeleteBank:
      return deleteBank(library, library.findBank(request.delete_bank()));
    case pb::Arrange::kPutSetlist:
      return putSetlist(library, request.put_setlist());
    case pb::Arrange::kRenameSetlist:
      return renameGroup(records.setlists.at(library.findSetlist(request.rename_setlist().target())),
                         request.rename_setlist().name(), library.setlistNamed(request.rename_setlist().name()),
                         "setlist");
    case pb::Arrange::kDeleteSetlist:
      return {{storage::DeleteSetlist{library.findSetlist(request.delete_setlist())}}};
    default:
      throw unknownRequest();
  }
}

Plan planSave(const Library& library, uint32_t preset, const pb::Patch& patch, std::string_view name) {
  const std::string& own_name = library.records().presets.at(library.findPreset(refTo(preset))).name;
  if (!name.empty() && library.presetNamed(name) != preset) {
    return planPreset(library, name, patch);
  }
  return making(storage::PutPreset{preset, own_name, patch.SerializeAsString()}, preset, own_name);
}

}  // namespace backline
