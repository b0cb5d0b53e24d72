#include "controller-app/web/browser.hpp"

#include <utility>

#include "base/text.hpp"
#include "controller-app/screens/desk/files.hpp"

namespace backline::controller {
namespace {

constexpr int kMaxFramesUnderWay = 3;  // more rides out a jittery network, fewer keeps a slow tablet up to date
constexpr int kStaleBeats = 5;         // an input that took longer on its way was meant for a screen that has gone
constexpr int kSilentBeats = 20;
constexpr int kPickingBeats = 600;  // a tablet suspends the page while its file picker is up
constexpr int kMaxMessagesInBeat = 1000;
constexpr size_t kMaxWaitingMessages = 1000;
constexpr size_t kMaxFingersDown = 16;
constexpr size_t kMaxFieldBytesInHello = 128;

// In the order of `Input::Kind`.
constexpr auto kInputVerbs = std::to_array<std::string_view>(
    {"", "down", "move", "up", "cancel", "wheel", "type", "erase", "enter", "escape", "field"});

/// Always `count` of them; the last takes the rest.
std::vector<std::string_view> splitAtTabs(std::string_view message, size_t count) {
  std::vector<std::string_view> fields;
  while (fields.size() + 1 < count) {
    fields.push_back(message.substr(0, message.find('\t')));
    message.remove_prefix(std::min(message.size(), fields.back().size() + 1));
  }
  fields.push_back(message);
  return fields;
}

float clamped(std::string_view text, double low, double high) {
  return static_cast<float>(std::clamp(parseNumber(text, "a number from the page"), low, high));
}

Viewport viewportOf(const std::vector<std::string_view>& fields) {
  const float width = clamped(fields[1], 280, kMaxFramePx);
  const float height = clamped(fields[2], 280, kMaxFramePx);
  return {width, height, std::min(clamped(fields[3], 1, 4), kMaxFramePx / std::max(width, height))};
}

}  // namespace

Browser::Browser(Shared& shared, std::shared_ptr<WebSocket> socket, std::string address, std::string web_address)
    : shared_(shared), socket_(std::move(socket)), address_(std::move(address)), web_address_(std::move(web_address)) {
  socket_->start({.on_message =
                      [this](std::string_view message, bool binary) {
                        try {
                          receive(message, binary);
                        } catch (const Error& error) {
                          dismiss(error.what());
                        }
                      },
                  .on_closed = [this] { dismiss(""); }});
}

Browser::~Browser() { socket_->close(); }

bool Browser::paired() const {
  return console_ && console_->rig().welcome().role() != pb::NO_ROLE &&
         console_->rig().phase() != RigLink::Phase::kUnpaired;
}

void Browser::dismiss(const std::string& reason) {
  if (!std::exchange(gone_, true)) {
    tell("refusal", jsonString(sentence(reason)));
    socket_->close();
    console_.reset();  // which ends its link, and so any hold
  }
}

void Browser::tell(std::string_view key, std::string_view json) {
  socket_->send(fmt::format(R"({{"{}":{}}})", key, json), false);
}

void Browser::beat() {
  messages_in_beat_ = 0;
  const int silence = ++beats_ - heard_beat_;
  const bool picking = console_ && console_->awaitsFile();
  if (silence > (picking ? kPickingBeats : kSilentBeats) || socket_->waitingMessages() > kMaxWaitingMessages) {
    dismiss("");
  } else if (silence > kStaleBeats) {
    liftFingers();
  }
  if (!gone_) {
    tell("beat", std::to_string(beats_));
  }
}

void Browser::receive(std::string_view message, bool binary) {
  heard_beat_ = console_ ? beats_ : heard_beat_;
  if (binary) {
    return continueUpload(message);
  }
  if (++messages_in_beat_ > kMaxMessagesInBeat) {
    throw Error(Fault::kBusy, "the page sent more than {} messages in half a second; reload it", kMaxMessagesInBeat);
  }
  const Fields fields = splitAtTabs(message, 8);
  const auto* const input = std::ranges::find(kInputVerbs, fields[0]);
  if (!console_) {
    greet(fields);
  } else if (input != kInputVerbs.end()) {
    takeInput(static_cast<Input::Kind>(input - kInputVerbs.begin()), fields);
  } else if (fields[0] == "drawn") {
    frames_under_way_ = std::max(0, frames_under_way_ - parseInteger(fields[1], "a count of frames", 1, 100));
    if (std::exchange(frame_held_back_, false)) {
      console_->redraw();
    }
  } else if (fields[0] == "size") {
    console_->resize(viewportOf(fields));
  } else if (fields[0] == "file") {
    beginUpload(fields);
  } else if (fields[0] != "here") {
    throw Error(Fault::kMalformed, "the page and the controller are of different versions; reload the page");
  }
}

// hello, width, height, density, token, code, memo, name
void Browser::greet(const Fields& fields) {
  const auto text = [&](size_t index) { return printable(fields[index].substr(0, kMaxFieldBytesInHello)); };
  if (fields[0] != "hello") {
    throw Error(Fault::kMalformed, "the page must begin with a hello; reload it");
  }
  const Viewport viewport = viewportOf(fields);
  Console::Setup setup{.link = {.dialer = shared_.dialer},
                       .host = {.browser = true,
                                .web_address = web_address_,
                                .save_file =
                                    [this](const std::string& name, const std::string& bytes) {
                                      tell("download", jsonString(name));
                                      socket_->send('\2' + bytes, true);
                                      return "Downloading " + name;
                                    }},
                       .on_token =
                           [this](const std::string& token) {
                             shared_.guesses.forgive(address_);
                             tell("token", jsonString(token));
                           },
                       .before_guess = [this] { shared_.guesses.count(address_, Clock::now()); },
                       .ready =
                           [this] {
                             frame_held_back_ = frames_under_way_ >= kMaxFramesUnderWay;
                             return !frame_held_back_;
                           },
                       .show = [this](ImDrawData& frame) { show(frame); }};
  pb::Hello& hello = setup.link.hello;
  hello.set_on_behalf(true);
  hello.set_token(text(4));
  hello.set_pairing_code(text(5));
  hello.set_client_name(fmt::format("{} at {}", text(7), address_));
  console_.emplace(shared_.io, shared_.typeface, std::move(setup));
  console_->recall(fields[6]);
  console_->resize(viewport);
}

// verb, the last beat that the page had seen, finger, x, y, wheel, text
void Browser::takeInput(Input::Kind kind, const Fields& fields) {
  if (beats_ - parseInteger(fields[1], "a beat", 0, INT32_MAX) > kStaleBeats) {
    return liftFingers();
  }
  constexpr double kFar = 2 * kMaxFramePx;
  const int finger = parseInteger(fields[2], "a finger", INT32_MIN, INT32_MAX);
  if (kind == Input::Kind::kDown || kind == Input::Kind::kUp || kind == Input::Kind::kCancel) {
    std::erase(fingers_, finger);
  }
  if (kind == Input::Kind::kDown) {
    if (fingers_.size() == kMaxFingersDown) {
      liftFingers();
    }
    fingers_.push_back(finger);
  }
  console_->take({kind,
                  finger,
                  {clamped(fields[3], -kFar, kFar), clamped(fields[4], -kFar, kFar)},
                  clamped(fields[5], -kFar, kFar),
                  printable(fields[6])});
}

void Browser::liftFingers() {
  for (const int finger : std::exchange(fingers_, {})) {
    console_->take({.kind = Input::Kind::kCancel, .finger = finger});
  }
}

// file, size, name; then the bytes, in binary messages
void Browser::beginUpload(const Fields& fields) {
  const double size = parseNumber(fields[1], "a file's size");
  upload_ = {};
  upload_size_ = 0;
  upload_name_ = printable(fields[2].substr(0, kMaxFieldBytesInHello));
  if (!console_->awaitsFile()) {
    console_->warn("the file was not taken, because the link was lost meanwhile; pick it again");
  } else if (size < 1 || size > kMaxFileBytes) {
    console_->warn(fmt::format("a file must have something in it, and at most {} MB", kMaxFileBytes >> 20U));
  } else {
    upload_size_ = static_cast<size_t>(size);
  }
  tell("upload", upload_size_ > 0 ? "true" : "false");
}

void Browser::continueUpload(std::string_view bytes) {
  if (bytes.empty() || upload_.size() + bytes.size() > upload_size_) {
    throw Error(Fault::kTooLarge, "the page sent more than it was asked for; reload it");
  }
  upload_ += bytes;
  if (upload_.size() == upload_size_) {
    upload_size_ = 0;
    console_->takeFile(upload_name_, std::exchange(upload_, {}));
  }
}

void Browser::show(ImDrawData& frame) {
  if (std::string message = encoder_.encode(frame, console_->canvas().atlas().takePatches()); !message.empty()) {
    ++frames_under_way_;
    socket_->send(std::move(message), true);
  }
  if (!console_->surface().scrolling()) {
    showControls();
  }
  if (const std::string memo = console_->memo(); memo != std::exchange(memo_, memo)) {
    tell("memo", jsonString(memo));
  }
}

void Browser::showControls() {
  const std::vector<Control>& controls = console_->surface().controls();
  std::string changed;
  for (size_t index = 0; index < controls.size(); ++index) {
    if (index >= controls_.size() || controls[index] != controls_[index]) {
      changed += fmt::format(R"({}"{}":{})", changed.empty() ? "" : ",", index, controlJson(controls[index]));
    }
  }
  if (!changed.empty() || controls.size() != controls_.size()) {
    tell("controls", fmt::format(R"({{"count":{},"changed":{{{}}}}})", controls.size(), changed));
    controls_ = controls;
  }
}

}  // namespace backline::controller
