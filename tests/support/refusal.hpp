// Checks that something is refused, and in the right words.
#pragma once

#include <gtest/gtest.h>

#include <functional>

#include "base/error.hpp"

namespace backline::test {

inline testing::AssertionResult mentions(const std::string& text, std::string_view words) {
  if (text.find(words) == std::string::npos) {
    return testing::AssertionFailure() << "no \"" << words << "\" in: " << text;
  }
  return testing::AssertionSuccess();
}

inline testing::AssertionResult refuses(const std::function<void()>& attempt, std::string_view words) {
  try {
    attempt();
  } catch (const Error& error) {
    return mentions(error.what(), words);
  }
  return testing::AssertionFailure() << "it was not refused; expected \"" << words << "\"";
}

}  // namespace backline::test
