#include "controller-app/screens/library/assets.hpp"

#include "controller-app/screens/desk/files.hpp"
#include "controller-app/screens/desk/sheets.hpp"

namespace backline::controller {

std::vector<pb::Asset> assetsByName(const pb::State& state, std::string_view search) {
  std::multimap<std::string, const pb::Asset*> order;
  for (const auto& [hash, asset] : state.assets()) {
    if (matches(asset.name(), search)) {
      order.emplace(plainLetters(asset.name()), &asset);
    }
  }
  std::vector<pb::Asset> assets;
  assets.reserve(order.size());
  for (const auto& [name, asset] : order) {
    assets.push_back(*asset);
  }
  return assets;
}

Row assetRow(const pb::Asset& asset) {
  const bool model = asset.kind() == pb::Asset::AMP_MODEL;
  const char* family = model ? "amp" : "cabinet";
  return {.title = asset.name(),
          .detail = fmt::format("{}  ·  {} kB", model ? "Amp model" : "Cabinet response", (asset.bytes() + 999) / 1000),
          .icon = effectIcon("", family),
          .colour = familyColour(family)};
}

void uploadAsset(Desk& desk, std::function<void(const std::string&)> uploaded) {
  pickFile(desk, [&desk, uploaded = std::move(uploaded)](const std::string& name, const std::string& bytes) {
    desk.tell("Uploading " + name + "…");
    desk.rig.send(arranging([&](pb::Arrange& arrange) {
                    arrange.mutable_upload_asset()->set_name(name);
                    arrange.mutable_upload_asset()->set_content(bytes);
                  }),
                  [&desk, uploaded](const pb::Reply& reply) {
                    desk.tell("Added " + reply.made().name() + ".");
                    if (uploaded) {
                      uploaded(reply.made().name());
                    }
                  });
  });
}

void assetList(Desk& desk, const Box& box, const std::vector<pb::Asset>& assets) {
  panel(desk.canvas, box);
  if (assets.empty()) {
    emptyNote(desk.canvas, box, effectIcon("amp", ""), "Upload amp models (.nam) and cabinet responses (.wav) here.");
  }
  list(desk.ui, "All files", box.inset(8), assets.size(), [&](size_t index, Box line) {
    const std::string& name = assets[index].name();
    if (button(desk.ui, line.cutRight(kFinger + 8).middle(kFinger, kFinger),
               {.name = "Delete " + name, .icon = icon::kBin, .captioned = false, .enabled = desk.rig.may(pb::EDIT)})) {
      desk.open(confirmSheet("Delete " + name + "?", "The rig keeps it if a preset uses it.", "Delete", [&desk, name] {
        desk.rig.send(arranging([&](pb::Arrange& arrange) { arrange.set_delete_asset(name); }));
      }));
    }
    rowFace(desk.canvas, line, assetRow(assets[index]));
  });
}

}  // namespace backline::controller
