#include "tests/stage/sound_cards.hpp"

#include <fmt/core.h>

namespace backline::test {

// NOLINTBEGIN(concurrency-mt-unsafe): no other thread runs meanwhile.
SoundCards::SoundCards(const Arguments& names) {
  // PortAudio asserts that at least one of the configured devices cannot be opened.
  std::string configuration = fmt::format("pcm_type.card.lib \"{}\"\npcm.absent.type none\n", BACKLINE_ALSA_CARD);
  for (const std::string& name : names) {
    configuration += fmt::format("pcm.{} {{ type card state \"{}\" }}\n", name, scratch_ / name);
  }
  setenv("ALSA_CONFIG_PATH", scratch_.write("alsa.conf", configuration).c_str(), 1);
  setenv("JACK_DEFAULT_SERVER", "backline-none", 1);
}

SoundCards::~SoundCards() { unsetenv("ALSA_CONFIG_PATH"); }
// NOLINTEND(concurrency-mt-unsafe)

void SoundCards::unplug(const std::string& name, CardState::Condition how) const {
  state(name)->condition = how;
  state(name)->times_unplugged += how == CardState::Condition::kUnplugged ? 1 : 0;
}

void SoundCards::plugIn(const std::string& name) const { state(name)->condition = CardState::Condition::kPlugged; }

Descriptor SoundCards::occupy(const std::string& name, const std::string& direction) const {
  return claimCard(scratch_ / name, direction);
}

}  // namespace backline::test
