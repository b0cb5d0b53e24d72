#include "proto/tunnel/streams.hpp"

#include <sys/socket.h>

#include <array>
#include <utility>

#include <boost/asio/io_context.hpp>
#include <boost/asio/posix/stream_descriptor.hpp>

namespace backline::tunnel {

namespace asio = boost::asio;

struct Watch::State {
  asio::posix::stream_descriptor stream;
  std::function<void(int)> on_readable;

  static void wait(const std::shared_ptr<State>& state) {
    state->stream.async_wait(asio::posix::descriptor_base::wait_read,
                             [weak = std::weak_ptr(state)](const boost::system::error_code& /*seen by read*/) {
                               if (const auto alive = weak.lock()) {
                                 wait(alive);
                                 alive->on_readable(alive->stream.native_handle());
                               }
                             });
  }
};

Watch::Watch(asio::io_context& io, Descriptor descriptor, std::function<void(int)> on_readable)
    : state_(std::make_shared<State>(State{{io, descriptor.release()}, std::move(on_readable)})) {
  State::wait(state_);
}

Watch::~Watch() {
  // Closed here and not with the state, so that a callback that ends a link can open the same port again.
  boost::system::error_code ignored;
  state_->stream.close(ignored);
}

int Watch::descriptor() const { return state_->stream.native_handle(); }

ByteStream::ByteStream(asio::io_context& io, Descriptor descriptor, std::function<void(ByteView, Instant)> on_bytes,
                       std::function<void()> on_end)
    : serial_(isatty(descriptor.get()) != 0),
      watch_(io, std::move(descriptor), [on_bytes = std::move(on_bytes), on_end = std::move(on_end)](int source) {
        std::array<uint8_t, 512> buffer{};  // Small, so that a flood on one link cannot hold up the others.
        const ssize_t size = ::read(source, buffer.data(), buffer.size());
        if (size > 0) {
          on_bytes(ByteView(buffer).first(static_cast<size_t>(size)), Instant::clock::now());
        } else if (size == 0 || (errno != EAGAIN && errno != EINTR)) {
          on_end();
        }
      }) {}

void ByteStream::write(ByteView bytes) const {
  [[maybe_unused]] const ssize_t written = serial_
                                               ? ::write(watch_.descriptor(), bytes.data(), bytes.size())
                                               : ::send(watch_.descriptor(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
}

}  // namespace backline::tunnel
