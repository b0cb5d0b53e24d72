// Data that an effect is built from and that is too large to be a parameter: an amp model, a cabinet's response.
#pragma once

#include <memory>

namespace backline::dsp {

enum class AssetKind { kAmpModel, kImpulseResponse };

/// Decoded and checked, so that building an effect from it cannot fail. It never changes, and threads share it.
struct Asset {
  virtual ~Asset() = default;
};

using AssetPtr = std::shared_ptr<const Asset>;

}  // namespace backline::dsp
