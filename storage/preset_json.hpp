// Presets as files that people can read, edit and share. docs/presets.md describes the format.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "proto/schema/patch.pb.h"

namespace backline::storage {

struct PresetFile {
  pb::Preset preset;
  std::map<std::string, std::string> assets;  ///< The content of the files that it uses, by name.
};

std::string presetToJson(const PresetFile& file);

/// Checks the form, and numbers the blocks from 1. Whether the effects and values exist is for the caller to check.
PresetFile presetFromJson(std::string_view text);

}  // namespace backline::storage
