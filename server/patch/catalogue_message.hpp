// The effect catalogue as the protocol carries it.
#pragma once

#include "proto/schema/catalogue.pb.h"

namespace backline {

const pb::Catalogue& catalogueMessage();

}  // namespace backline
