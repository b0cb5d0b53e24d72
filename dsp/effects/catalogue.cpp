#include "dsp/effects/catalogue.hpp"

#include <array>
#include <vector>

#include "base/names.hpp"
#include "dsp/effects/tremolo.hpp"

namespace backline::dsp {

std::span<const EffectType* const> catalogue() {
  static constexpr std::array kAll{
      &Tremolo::kType,
  };
  return kAll;
}

const EffectType& findEffect(std::string_view id) {
  std::vector<std::string_view> known;
  for (const EffectType* type : catalogue()) {
    if (sameName(type->id, id)) {
      return *type;
    }
    known.push_back(type->id);
  }
  throw unknownName("effect", id, known);
}

}  // namespace backline::dsp
