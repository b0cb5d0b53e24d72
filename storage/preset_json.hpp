// Presets as files that people can read, edit and share. docs/presets.md describes the format.
#pragma once

#include <string>
#include <string_view>

#include "proto/schema/patch.pb.h"

namespace backline::storage {

constexpr size_t kMaxPresetFileBytes = size_t{256} << 10U;

std::string presetToJson(const pb::Preset& preset);

/// Checks the form, and numbers the blocks from 1. Whether the effects and values exist is for the caller to check.
pb::Preset presetFromJson(std::string_view text);

}  // namespace backline::storage
