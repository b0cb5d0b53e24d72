// Cuts a large encoded message into the protocol's parts.
#pragma once

#include <string>

#include "proto/schema/control.pb.h"

namespace backline {

class PartCutter {
 public:
  explicit PartCutter(std::string encoded) : encoded_(std::move(encoded)) {}

  /// Call it until a part says that it is the last.
  pb::Part next(size_t most_bytes) {
    pb::Part part;
    part.set_data(encoded_.substr(taken_, most_bytes));
    taken_ += part.data().size();
    part.set_last(taken_ == encoded_.size());
    return part;
  }

 private:
  std::string encoded_;
  size_t taken_ = 0;
};

}  // namespace backline
