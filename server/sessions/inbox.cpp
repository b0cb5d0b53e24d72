#include "server/sessions/inbox.hpp"

#include <google/protobuf/io/coded_stream.h>

#include "proto/link/message_link.hpp"
#include "proto/state/protocol.hpp"

namespace backline {
namespace {

/// Whether the request is one upload or import and nothing else. Those are a few long strings, whereas megabytes of
/// tiny blocks would take the rig's thread a second and a gigabyte to parse.
bool carriesFile(const std::string& encoded) {
  google::protobuf::io::CodedInputStream stream(reinterpret_cast<const uint8_t*>(encoded.data()),
                                                static_cast<int>(encoded.size()));
  const auto enter_last_field = [&] {
    const uint32_t tag = stream.ReadTag();
    uint32_t length = 0;
    const bool fills_rest =
        stream.ReadVarint32(&length) && length == encoded.size() - static_cast<size_t>(stream.CurrentPosition());
    return fills_rest && (tag & 7U) == 2 ? static_cast<int>(tag >> 3U) : 0;
  };
  if (enter_last_field() != pb::Request::kArrangeFieldNumber) {
    return false;
  }
  const int field = enter_last_field();
  return field == pb::Arrange::kUploadAssetFieldNumber || field == pb::Arrange::kImportPresetFieldNumber;
}

}  // namespace

std::optional<pb::Request> Inbox::add(const pb::Part& part, std::optional<Error> refusal) {
  if (!refusal_) {
    refusal_ = std::move(refusal);
  }
  if (!refusal_) {
    keep(part.data());
  }
  if (!refusal_ && !part.last()) {
    return std::nullopt;
  }
  const std::string joined = std::exchange(joined_, {});
  allowance_.release();
  if (!part.last()) {
    return std::nullopt;
  }
  if (refusal_) {
    throw Error(*std::exchange(refusal_, std::nullopt));
  }
  if (joined.size() > kMaxRequestBytes && !carriesFile(joined)) {
    throw Error(Fault::kTooLarge, "only an upload or an import may have more than {} bytes", kMaxRequestBytes);
  }
  pb::Request request;
  if (!request.ParseFromString(joined) || request.has_part()) {
    throw Error(Fault::kMalformed, "the parts do not make a well-formed Request");
  }
  return request;
}

void Inbox::keep(const std::string& data) {
  try {
    if (joined_.size() + data.size() > kMaxPartedBytes) {
      throw Error(Fault::kTooLarge, "a request in parts may have {} bytes at most", kMaxPartedBytes);
    }
    allowance_.take(data.size());
    joined_ += data;
  } catch (const Error& error) {
    refusal_ = error;
  }
}

}  // namespace backline
