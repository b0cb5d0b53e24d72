// Amp models and cabinet responses in the rig's library.
#pragma once

#include "controller-app/screens/desk/desk.hpp"

namespace backline::controller {

/// Those whose names contain `search`, in the order of their names.
std::vector<pb::Asset> assetsByName(const pb::State& state, std::string_view search = {});

Row assetRow(const pb::Asset& asset);

/// Call it for a tap on a control with `Errand::kPickFile`. `uploaded` gets the name that the rig has given the file.
void uploadAsset(Desk& desk, std::function<void(const std::string&)> uploaded = {});

void assetList(Desk& desk, const Box& box, const std::vector<pb::Asset>& assets);

}  // namespace backline::controller
