// Prints the effect catalogue: for people, for programs, or as the manual's reference page.
#pragma once

#include "proto/schema/catalogue.pb.h"

namespace backline {

void printEffects(const pb::Catalogue& catalogue, bool json);

void printEffectsPage(const pb::Catalogue& catalogue);

}  // namespace backline
