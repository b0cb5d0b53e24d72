// Joins the parts of one client's large request.
#pragma once

#include <optional>

#include "proto/schema/control.pb.h"
#include "server/sessions/allowance.hpp"

namespace backline {

class Inbox {
 public:
  explicit Inbox(size_t& bytes_in_transit) : allowance_(bytes_in_transit) {}

  /// Returns the whole request at its last part, or throws there if it cannot be taken. Until then it says nothing,
  /// and keeps nothing of a request that is bound to fail. `refusal` is a reason that the caller already has.
  std::optional<pb::Request> add(const pb::Part& part, std::optional<Error> refusal);

 private:
  void keep(const std::string& data);

  Allowance allowance_;
  std::string joined_;
  std::optional<Error> refusal_;
};

}  // namespace backline
