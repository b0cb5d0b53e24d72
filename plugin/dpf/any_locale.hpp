// Included ahead of DPF's own sources. DPF saves a project's numbers with a decimal point, and reads them back with
// std::atof, which drops the fraction in a host whose locale has a decimal comma. This makes that call take either.
#pragma once

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <functional>
#include <string>

namespace backline::plugin {

/// The number that `text` starts with, or 0.
inline double leadingNumber(const char* text) {
  std::string plain = text;
  plain.erase(0, plain.find_first_not_of(" +"));
  std::replace(plain.begin(), plain.end(), ',', '.');
  double number = 0;
  std::from_chars(plain.data(), plain.data() + plain.size(), number);
  return number;
}

}  // namespace backline::plugin

// DPF writes "std::atof(text)", so the replacement has to begin with a name in std.
#define atof(text) invoke(backline::plugin::leadingNumber, text)
