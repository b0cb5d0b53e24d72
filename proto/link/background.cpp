#include "proto/link/background.hpp"

namespace backline {

void Background::run(Task work, Then then) {
  ++*waiting_;
  worker_.run([&io = io_, weak = std::weak_ptr(waiting_), work = std::move(work), then = std::move(then)]() mutable {
    std::optional<Error> failure;
    try {
      std::exchange(work, {})();
    } catch (const Error& error) {
      failure = error;
    } catch (const std::exception& error) {
      failure = Error(Fault::kInternal, "{}", error.what());
    }
    // `then` is given away, so that what it holds is released on the Asio thread.
    post(io, [weak, failure, then = std::move(then)] {
      if (const auto waiting = weak.lock()) {
        --*waiting;
        if (then) {
          then(failure);
        }
      }
    });
  });
}

}  // namespace backline
