// One browser: its socket, and a console of its own with its own link and pairing. page/link.js is the other end.
#pragma once

#include "controller-app/screens/console.hpp"
#include "controller-app/web/frame_encoder.hpp"
#include "controller-app/web/guard.hpp"
#include "controller-app/web/sockets.hpp"

namespace backline::controller {

class Browser {
 public:
  struct Shared {
    boost::asio::io_context& io;
    const Typeface& typeface;
    Dialer dialer;
    GuessLimit guesses;
  };

  Browser(Shared& shared, std::shared_ptr<WebSocket> socket, std::string address, std::string web_address);
  ~Browser();
  Browser(const Browser&) = delete;
  Browser& operator=(const Browser&) = delete;

  /// Call it twice a second. It lets each end know that the other is there.
  void beat();

  [[nodiscard]] bool gone() const { return gone_; }
  [[nodiscard]] bool paired() const;

  /// Hangs up, with a sentence that the page shows.
  void dismiss(const std::string& reason);

 private:
  using Fields = std::vector<std::string_view>;

  void receive(std::string_view message, bool binary);
  void greet(const Fields& fields);
  void takeInput(Input::Kind kind, const Fields& fields);
  void beginUpload(const Fields& fields);
  void continueUpload(std::string_view bytes);
  void liftFingers();
  void show(ImDrawData& frame);
  void showControls();
  void tell(std::string_view key, std::string_view json);

  Shared& shared_;
  std::shared_ptr<WebSocket> socket_;
  std::string address_;
  std::string web_address_;
  std::optional<Console> console_;
  FrameEncoder encoder_;
  std::vector<Control> controls_;
  std::string memo_;
  std::vector<int> fingers_;
  int frames_under_way_ = 0;
  bool frame_held_back_ = false;
  int beats_ = 0;
  int heard_beat_ = 0;
  int messages_in_beat_ = 0;
  std::string upload_name_;
  std::string upload_;
  size_t upload_size_ = 0;
  bool gone_ = false;
};

}  // namespace backline::controller
