// Runs a check with the kernels held to each instruction set in turn.
#pragma once

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <cstdint>

namespace backline::test {

/// Those that are compiled and that this processor has. Where only one is compiled, Highway's own list can be empty.
template <typename Check>
void forEachInstructionSet(Check check) {
  const int64_t targets = HWY_SUPPORTED_TARGETS & HWY_TARGETS;
  ASSERT_NE(targets, 0) << "nothing would be checked";
  for (int64_t left = targets; left != 0; left &= left - 1) {
    const int64_t target = left & -left;
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    check();
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace backline::test
