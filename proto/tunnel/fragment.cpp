#include "proto/tunnel/fragment.hpp"

namespace backline::tunnel {
namespace {

constexpr unsigned kKindMask = 0x0F;
constexpr unsigned kBulkFlag = 0x10;
constexpr unsigned kLastFlag = 0x20;
constexpr size_t kFragmentHeaderBytes = 3;

}  // namespace

frames::Wire encode(const Fragment& fragment) {
  frames::Wire wire{};
  frames::Writer writer(wire, frames::Type::kFragment, fragment.number);
  writer.field(fragment.connection);
  writer.field(static_cast<uint8_t>(static_cast<unsigned>(fragment.kind) |
                                    (fragment.lane == Lane::kBulk ? kBulkFlag : 0) | (fragment.last ? kLastFlag : 0)));
  for (const char byte : fragment.bytes) {
    writer.field(static_cast<uint8_t>(byte));
  }
  writer.finish();
  return wire;
}

std::optional<Fragment> parseFragment(const frames::Frame& frame) {
  Fragment fragment{.number = frame.sequence};
  uint8_t flags = 0;
  frames::Reader reader(frame);
  reader.field(fragment.connection);
  reader.field(flags);
  fragment.kind = static_cast<Fragment::Kind>(flags & kKindMask);
  if (frame.type != frames::Type::kFragment || !reader.complete() || fragment.kind < Fragment::Kind::kOpen ||
      fragment.kind > Fragment::Kind::kClose) {
    return std::nullopt;
  }
  fragment.lane = (flags & kBulkFlag) != 0 ? Lane::kBulk : Lane::kPress;
  fragment.last = (flags & kLastFlag) != 0;
  fragment.bytes.assign(frame.payload + kFragmentHeaderBytes, frame.payload + frame.size);
  if (fragment.kind == Fragment::Kind::kAck && fragment.bytes.empty()) {
    return std::nullopt;
  }
  return fragment;
}

void fill(Fragment& fragment, std::string_view rest, size_t max_frame_bytes) {
  fragment.bytes = rest.substr(0, max_frame_bytes - frames::kEnvelopeBytes - kFragmentHeaderBytes);
  while (true) {
    fragment.last = fragment.bytes.size() == rest.size();
    const size_t size = encode(fragment).size;
    if (size > 0 && size <= max_frame_bytes) {
      return;
    }
    fragment.bytes.pop_back();
  }
}

}  // namespace backline::tunnel
