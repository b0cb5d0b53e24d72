#include "dsp/effects/sustain/layer_stack.hpp"

#include <algorithm>
#include <tuple>

namespace backline::dsp::sustain {
namespace {

constexpr size_t kFadingLayers = 4;  // more would let long releases overlap further, at a voice's cost each
constexpr size_t kHopsBetweenSharing = 16;
constexpr Seconds kLevelKnobSmoothing = milliseconds(15);

}  // namespace

LayerStack::LayerStack(Hop hop) : hop_(hop), pool_(kMaxLayers + kFadingLayers, Layer(hop)) {
  held_.reserve(pool_.size());
}

void LayerStack::configure(const Settings& settings) {
  settings_ = settings;
  steps_ = EnvelopeSteps(hop_, settings);
  while (held_.size() > settings.layers) {
    held_.front()->release();
    held_.erase(held_.begin());
  }
}

void LayerStack::add(const Voice& voice) { start(voice, hasRoom() ? nullptr : held_.front()); }

void LayerStack::replaceNewest(const Voice& voice) { start(voice, newest()); }

void LayerStack::start(const Voice& voice, Layer* leaving) {
  Layer& layer = faintestUnheld();
  const bool glides = leaving != nullptr && settings_.glide.value > 0;
  if (glides) {
    leaving->glideAway(voice.root().hz, settings_.glide);
  } else if (leaving != nullptr) {
    leaving->release();
  }
  std::erase(held_, leaving);
  for (Layer* older : held_) {
    older->voice().letGo();
  }
  layer.start(voice, glides ? settings_.glide : Seconds{});
  held_.push_back(&layer);

  // The next note must find a silent place.
  if (Layer& next = faintestUnheld(); next.sounding()) {
    next.release();
    next.hurry();
  }
}

Layer& LayerStack::faintestUnheld() {
  const auto rank = [](const Layer& layer) { return std::tuple(layer.held(), layer.sounding(), layer.loudness()); };
  return *std::min_element(pool_.begin(), pool_.end(),
                           [&](const Layer& a, const Layer& b) { return rank(a) < rank(b); });
}

void LayerStack::releaseAll() {
  for (Layer& layer : pool_) {
    layer.release();
  }
  held_.clear();
}

void LayerStack::reset() {
  for (Layer& layer : pool_) {
    layer.stop();
  }
  held_.clear();
  sway_ = {};
  hops_ = 0;
}

void LayerStack::hear(std::span<const float> input) {
  for (Layer& layer : pool_) {
    if (layer.sounding()) {
      layer.hear(input);
    }
  }
}

void LayerStack::play(float dry, float rival_power, std::span<float> output) {
  level_ = hops_ == 0 ? settings_.level : level_ + hop_.shareOf(kLevelKnobSmoothing) * (settings_.level - level_);
  if (hops_++ % kHopsBetweenSharing == 0) {
    shareOutPartials();
  }
  for (Layer* layer : held_) {
    const bool next_to_go = layer == held_.front() && !hasRoom() && settings_.glide.value == 0;
    layer->giveWayTo(next_to_go && !layer->voice().following() ? rival_power : 0);
  }
  const Voicing voicing{.level = level_, .dry = dry, .sway = sway_.next(hop_, settings_.movement)};
  for (Layer& layer : pool_) {
    if (layer.sounding()) {
      layer.play(voicing, steps_, output);
    }
  }
  std::erase_if(held_, [](const Layer* layer) { return !layer->held(); });
}

void LayerStack::shareOutPartials() {
  for (size_t newer = 0; newer < held_.size(); ++newer) {
    held_[newer]->voice().playAlone();
    for (size_t older = 0; older < newer; ++older) {
      held_[newer]->voice().takeOverFrom(held_[older]->voice());
    }
  }
}

}  // namespace backline::dsp::sustain
