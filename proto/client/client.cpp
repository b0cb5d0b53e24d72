#include "proto/client/client.hpp"

#include <fstream>

#include "proto/state/changes.hpp"

namespace backline {
namespace {

using namespace std::chrono_literals;

constexpr Clock::duration kFirstRetry = 50ms;
constexpr Clock::duration kSlowestRetry = 500ms;  // a rig that returns is found again within this time
constexpr Clock::duration kConnectAllowance = 3s;
constexpr Clock::duration kTimeToCatchUp = 20ms;

template <typename Handler, typename Argument>
void tell(const Handler& handler, const Argument& argument) {
  if (handler) {
    handler(argument);
  }
}

}  // namespace

Client::Client(boost::asio::io_context& io, Options options, Handlers handlers)
    : io_(io), options_(std::move(options)), handlers_(std::move(handlers)), timer_(io), retry_wait_(kFirstRetry) {
  options_.hello.set_protocol(kProtocolVersion);
  timer_.after({}, [this] { dial(); });
}

Client::~Client() {
  if (link_) {
    link_->close();
  }
}

void Client::dial() {
  try {
    link_ = options_.dialer(io_);
  } catch (const Error& error) {
    lose(error);
    return;
  }
  link_->start({.on_message = [this](std::string_view bytes) { receive(bytes); },
                .on_drained = [this] { sendParts(); },
                .on_closed = [this](const Error& error) { lose(error); }});
  last_heard_ = Clock::now() + kConnectAllowance;
  overdue_ = false;
  timer_.every(paceOf(link_->info().slow).heartbeat, [this] { checkPulse(); });
  pb::Request hello;
  *hello.mutable_hello() = options_.hello;
  send(std::move(hello), {});
}

void Client::request(pb::Request request, OnReply on_reply) {
  std::optional<Error> refusal;
  if (!in_step_) {
    refusal = Error(Fault::kLink, "the rig is not connected, so nothing was changed");
  } else if (const size_t bytes = request.ByteSizeLong(); bytes > kMaxPartedBytes) {
    refusal = Error(Fault::kTooLarge, "the request has {} bytes; the limit is {}", bytes, kMaxPartedBytes);
  }
  if (refusal) {
    post(io_, [on_reply = std::move(on_reply), reply = failureReply(*refusal)] { tell(on_reply, reply); });
  } else {
    send(std::move(request), std::move(on_reply));
  }
}

void Client::send(pb::Request request, OnReply on_reply) {
  last_id_ = std::max(last_id_ + 1, 1U);
  awaited_[last_id_] = std::move(on_reply);
  if (request.ByteSizeLong() > paceOf(link_->info().slow).part_bytes) {
    request.clear_id();
    large_requests_.emplace_back(last_id_, request.SerializeAsString());
    sendParts();
    return;
  }
  request.set_id(last_id_);
  const bool press = request.has_perform() && !request.perform().has_replay();
  link_->send(request.SerializeAsString(), press ? Lane::kPress : Lane::kBulk);
}

void Client::sendParts() {
  while (!large_requests_.empty() && link_->backlog() == 0) {
    pb::Request request;
    request.set_id(large_requests_.front().first);
    *request.mutable_part() = large_requests_.front().second.next(paceOf(link_->info().slow).part_bytes);
    link_->send(request.SerializeAsString(), Lane::kBulk);
    if (request.part().last()) {
      large_requests_.pop_front();
    }
  }
}

void Client::subscribe(const pb::Query::Subscription& subscription) {
  subscription_ = subscription;
  sendSubscription();
}

void Client::subscribe(uint32_t meters_hz, bool tuner) {
  subscription_.set_meters_hz(meters_hz);
  subscription_.set_tuner(tuner);
  sendSubscription();
}

void Client::sendSubscription() {
  pb::Request subscribe;
  *subscribe.mutable_query()->mutable_subscribe() = subscription_;
  request(std::move(subscribe));
}

void Client::catalogue(const OnReply& on_reply) {
  const auto file = options_.cache_folder.empty() ? "" : options_.cache_folder / "catalogue.pb";
  const auto current = [&] { return in_step_ && catalogue_.fingerprint() == welcome_.catalogue_fingerprint(); };
  // The fingerprint is the last field, so a file that was cut short is never current.
  if (std::ifstream cached(file, std::ios::binary); !current() && !catalogue_.ParseFromIstream(&cached)) {
    catalogue_.Clear();
  }
  if (current()) {
    pb::Reply reply;
    *reply.mutable_catalogue() = catalogue_;
    post(io_, [on_reply, reply] { on_reply(reply); });
    return;
  }
  pb::Request query;
  query.mutable_query()->mutable_catalogue();
  request(std::move(query), [this, file, on_reply](const pb::Reply& reply) {
    if (reply.has_catalogue()) {
      catalogue_ = reply.catalogue();
      std::error_code ignored;  // a cache that cannot be written only costs time
      std::filesystem::create_directories(options_.cache_folder, ignored);
      std::ofstream(file, std::ios::binary) << catalogue_.SerializeAsString();
    }
    on_reply(reply);
  });
}

void Client::receive(std::string_view bytes) {
  last_heard_ = Clock::now();
  overdue_ = false;
  pb::ServerMessage message;
  if (!message.ParseFromArray(bytes.data(), static_cast<int>(bytes.size()))) {
    lose(Error(Fault::kMalformed, "{} does not speak Backline's protocol; check the address", link_->info().address));
  } else if (message.has_reply()) {
    takeReply(message.reply());
  } else if (message.has_snapshot()) {
    state_.Clear();
    in_step_ = true;
    retry_wait_ = kFirstRetry;
    if (subscription_.meters_hz() > 0) {
      sendSubscription();
    }
    takeState(message.snapshot());
  } else if (message.has_change()) {
    takeState(message.change());
  } else if (message.has_meters()) {
    tell(handlers_.on_meters, message.meters());
  } else if (message.has_part()) {
    takePart(message.part());
  }
}

void Client::takePart(const pb::Part& part) {
  large_reply_ += part.data();
  pb::ServerMessage whole;
  if (large_reply_.size() > kMaxPartedBytes ||
      (part.last() && !whole.ParseFromString(std::exchange(large_reply_, {})))) {
    lose(Error(Fault::kMalformed, "the rig at {} sent a reply that cannot be read", link_->info().address));
  } else if (whole.has_reply()) {
    takeReply(whole.reply());
  }
}

void Client::takeReply(const pb::Reply& reply) {
  if (reply.has_failure() && (reply.id() == 0 || !in_step_)) {
    lose(errorOf(reply.failure()));
    return;
  }
  if (reply.has_welcome()) {
    takeWelcome(reply.welcome());
  }
  if (const auto entry = awaited_.extract(reply.id())) {
    tell(entry.mapped(), reply);
  }
}

void Client::takeWelcome(const pb::Welcome& welcome) {
  welcome_ = welcome;
  if (!welcome.token().empty()) {
    options_.hello.clear_pairing_code();
    options_.hello.set_token(welcome.token());
    tell(handlers_.on_paired, welcome.token());
  }
}

void Client::takeState(const pb::State& change) {
  applyChange(state_, change);
  tell(handlers_.on_change, change);
}

void Client::checkPulse() {
  const Pace pace = paceOf(link_->info().slow);
  const Clock::time_point now = Clock::now();
  if (now - last_heard_ > pace.client_timeout && !std::exchange(overdue_, true)) {
    // If it is this program that has paused, what the rig sent meanwhile is still to be read.
    timer_.after(kTimeToCatchUp, [this, pace] {
      timer_.every(pace.heartbeat, [this] { checkPulse(); });
      checkPulse();
    });
  } else if (now - last_heard_ > pace.client_timeout) {
    lose(
        Error(Fault::kLink, "the rig at {} does not answer; check the address and the network", link_->info().address));
  } else if (link_->backlog() == 0) {
    link_->send({}, Lane::kBulk);
  }
}

void Client::lose(const Error& error) {
  if (const auto link = std::exchange(link_, nullptr)) {
    link->close();
  }
  in_step_ = false;
  large_requests_.clear();
  large_reply_.clear();
  // Asking again would not change these answers, and a wrong pairing code counts against the limit.
  if (error.fault() == Fault::kNotAllowed || error.fault() == Fault::kUnsupported) {
    timer_.cancel();
  } else {
    timer_.after(retry_wait_, [this] { dial(); });
    retry_wait_ = std::min(2 * retry_wait_, kSlowestRetry);
  }
  const pb::Reply unknown =
      failureReply(Error(Fault::kLink, "no answer came, so check whether the request took effect: {}", error.what()));
  for (const auto& [id, on_reply] : std::exchange(awaited_, {})) {
    tell(on_reply, unknown);
  }
  tell(handlers_.on_lost, error);
}

}  // namespace backline
