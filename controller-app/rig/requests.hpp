// Requests made in one expression: `performing([](pb::Perform& perform) { perform.set_slot(2); })`.
#pragma once

#include "proto/schema/control.pb.h"

namespace backline::controller {

pb::Request querying(const auto& fill) {
  pb::Request request;
  fill(*request.mutable_query());
  return request;
}

pb::Request performing(const auto& fill) {
  pb::Request request;
  fill(*request.mutable_perform());
  return request;
}

/// It names the preset, so that it cannot land on another that the player has switched to meanwhile.
pb::Request editing(uint32_t preset, const auto& fill) {
  pb::Request request;
  request.mutable_edit()->set_preset(preset);
  fill(*request.mutable_edit());
  return request;
}

pb::Request arranging(const auto& fill) {
  pb::Request request;
  fill(*request.mutable_arrange());
  return request;
}

pb::Request configuring(const auto& fill) {
  pb::Request request;
  fill(*request.mutable_configure());
  return request;
}

}  // namespace backline::controller
