#include "proto/state/protocol.hpp"

#include "base/names.hpp"
#include "base/text.hpp"

namespace backline {

static_assert(static_cast<int>(Fault::kInternal) == pb::Failure::Code_MAX, "Fault and Failure.Code must stay in step");

pb::Reply failureReply(const Error& error) {
  pb::Reply reply;
  reply.mutable_failure()->set_code(static_cast<pb::Failure::Code>(error.fault()));
  reply.mutable_failure()->set_message(printable(error.what()));
  return reply;
}

Error errorOf(const pb::Failure& failure) {
  const bool known = failure.code() > 0 && failure.code() <= pb::Failure::Code_MAX;
  return {known ? static_cast<Fault>(failure.code()) : Fault::kInternal, "{}", printable(failure.message())};
}

Error unknownRequest() { return {Fault::kUnsupported, "this server does not know that request; upgrade the server"}; }

pb::Ref refTo(uint32_t id) {
  pb::Ref ref;
  ref.set_id(id);
  return ref;
}

pb::Ref refTo(const std::string& name) {
  pb::Ref ref;
  ref.set_name(name);
  return ref;
}

std::string roleName(pb::Role role) { return role == pb::NO_ROLE ? "none" : folded(pb::Role_Name(role)); }

}  // namespace backline
