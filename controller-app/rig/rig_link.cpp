#include "controller-app/rig/rig_link.hpp"

#include <cmath>
#include <utility>

#include "controller-app/rig/requests.hpp"
#include "proto/state/changes.hpp"

namespace backline::controller {
namespace {

constexpr uint32_t kMetersHz = 30;
constexpr float kMeterFallDbPerSecond = 40;
constexpr float kLoadMemorySeconds = 8;

}  // namespace

RigLink::RigLink(boost::asio::io_context& io, Client::Options options, Hooks hooks)
    : io_(io), options_(std::move(options)), hooks_(std::move(hooks)), redial_(io) {
  const std::string code = options_.hello.pairing_code();
  options_.hello.clear_pairing_code();
  subscription_.set_meters_hz(kMetersHz);
  subscription_.set_loads(true);
  dial({});
  if (!code.empty()) {
    pair(code);
  }
}

void RigLink::pair(const std::string& code) {
  try {
    hooks_.before_guess();
    dial(code);
  } catch (const Error& error) {
    problem_ = error.what();
  }
}

void RigLink::dial(const std::string& code) {
  Client::Options options = options_;
  options.hello.set_pairing_code(code);
  trying_code_ = !code.empty();
  phase_ = Phase::kConnecting;
  problem_.clear();
  client_.emplace(io_, std::move(options),
                  Client::Handlers{.on_change = [this](const pb::State& change) { takeChange(change); },
                                   .on_meters = [this](const pb::Meters& meters) { takeMeters(meters); },
                                   .on_lost = [this](const Error& error) { takeLoss(error); },
                                   .on_paired =
                                       [this](const std::string& token) {
                                         trying_code_ = false;
                                         options_.hello.set_token(token);
                                         hooks_.on_token(token);
                                       }});
  client_->subscribe(subscription_);
}

void RigLink::takeChange(const pb::State& change) {
  if (std::exchange(phase_, Phase::kInStep) != Phase::kInStep) {
    problem_.clear();
    ++library_edition_;
    client_->catalogue([this, alive = std::weak_ptr(lifetime_)](const pb::Reply& reply) {
      if (!alive.expired() && reply.has_catalogue()) {
        catalogue_ = reply.catalogue();
        hooks_.on_news();
      }
    });
  }
  if (!change.presets().empty() || !change.banks().empty() || !change.setlists().empty() || !change.assets().empty()) {
    ++library_edition_;
  }
  for (const auto& [id, info] : change.presets()) {
    patches_.erase(id);
  }
  patches_[state().current().preset()] = currentPatch(state());
  hooks_.on_news();
}

void RigLink::takeMeters(const pb::Meters& meters) {
  const Clock::time_point now = Clock::now();
  const float elapsed_s = std::chrono::duration<float>(now - std::exchange(metered_, now)).count();
  const float fall_db = kMeterFallDbPerSecond * elapsed_s;
  levels_ = {std::max(meters.input_db(), levels_.input_db - fall_db),
             std::max(meters.left_db(), levels_.left_db - fall_db),
             std::max(meters.right_db(), levels_.right_db - fall_db),
             std::max(meters.peak_load(), levels_.worst_load * std::exp(-elapsed_s / kLoadMemorySeconds))};
  meters_ = meters;
  if (meters.has_notes()) {
    played_.take(meters.notes());
  }
  hooks_.on_news();
}

void RigLink::takeLoss(const Error& error) {
  meters_.Clear();
  levels_ = {};
  wishes_.clear();
  played_.interrupt();
  const bool has_token = !options_.hello.token().empty();
  if (error.fault() != Fault::kNotAllowed) {
    problem_ = error.what();
    phase_ = phase_ == Phase::kInStep ? Phase::kLost : phase_;
  } else if (trying_code_ && has_token && phase_ == Phase::kConnecting) {
    redial_.after({}, [this, refusal = std::string(error.what())] {
      dial({});
      problem_ = refusal;
    });
  } else {
    if (problem_.empty() || trying_code_) {
      problem_ = trying_code_ || has_token ? error.what() : "";
    }
    options_.hello.clear_token();
    phase_ = Phase::kUnpaired;
  }
  hooks_.on_news();
}

const pb::EffectInfo& RigLink::effect(const std::string& id) const {
  for (const pb::EffectInfo& effect : catalogue_.effects()) {
    if (effect.id() == id) {
      return effect;
    }
  }
  return pb::EffectInfo::default_instance();
}

const pb::Patch& RigLink::patchOf(uint32_t preset) {
  if (phase_ != Phase::kInStep && !patches_.contains(preset)) {
    return pb::Patch::default_instance();
  }
  const auto [entry, is_new] = patches_.try_emplace(preset);
  if (is_new) {
    client_->request(querying([&](pb::Query& query) { *query.mutable_preset() = refTo(preset); }),
                     [this, preset](const pb::Reply& reply) {
                       if (reply.has_preset() && preset != state().current().preset()) {
                         patches_[preset] = reply.preset().patch();
                         hooks_.on_news();
                       }
                     });
  }
  return entry->second;
}

void RigLink::send(pb::Request request, OnSuccess on_success) {
  client_->request(std::move(request), [this, alive = std::weak_ptr(lifetime_),
                                        on_success = std::move(on_success)](const pb::Reply& reply) {
    if (alive.expired()) {
      return;
    }
    if (reply.has_failure()) {
      hooks_.on_failure(reply.failure().message());
    } else if (on_success) {
      on_success(reply);
    }
    hooks_.on_news();
  });
}

void RigLink::set(const std::string& key, double value, pb::Request request) {
  if (phase_ != Phase::kInStep) {
    return;
  }
  const auto [wish, is_new] = wishes_.try_emplace(key);
  wish->second.value = value;
  if (is_new) {
    sendWish(key, std::move(request));
  } else {
    wish->second.waiting = std::move(request);
  }
}

// The server sends a request's change before its reply, so the state has caught up when the wish is dropped.
void RigLink::sendWish(const std::string& key, pb::Request request) {
  client_->request(std::move(request), [this, key, alive = std::weak_ptr(lifetime_)](const pb::Reply& reply) {
    if (alive.expired()) {
      return;
    }
    auto wish = wishes_.extract(key);
    if (reply.has_failure()) {
      hooks_.on_failure(reply.failure().message());
    } else if (wish && wish.mapped().waiting) {
      set(key, wish.mapped().value, *wish.mapped().waiting);
    }
    hooks_.on_news();
  });
}

double RigLink::shown(const std::string& key, double actual) const {
  const auto wish = wishes_.find(key);
  return wish == wishes_.end() ? actual : wish->second.value;
}

void RigLink::listen(bool tuner, bool notes) {
  if (tuner != subscription_.tuner() || (notes && !subscription_.notes())) {
    subscription_.set_tuner(tuner);
    subscription_.set_notes(notes || subscription_.notes());
    client_->subscribe(subscription_);
  }
}

}  // namespace backline::controller
