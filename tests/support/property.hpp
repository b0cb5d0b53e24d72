// Property-based tests that draw the same cases on every run.
#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <sstream>

namespace backline::test {

/// Fails the current test, with the shrunken counter-example, unless `property` holds for `cases` seeded cases.
template <typename Property>
void forAll(Property property, int cases = 200) {
  rc::detail::TestParams params;
  params.seed = 7340;
  params.maxSuccess = cases;
  rc::detail::TestListenerAdapter quiet;
  const auto result = rc::detail::checkTestable(std::move(property), rc::detail::TestMetadata{}, params, quiet);
  if (!result.template is<rc::detail::SuccessResult>()) {
    std::ostringstream message;
    rc::detail::printResultMessage(result, message);
    ADD_FAILURE() << message.str();
  }
}

}  // namespace backline::test
