#pragma once

#include <vector>

#include "io/output.hpp"

namespace vfdproto {

struct TestCase {
  std::string name;
  std::string failure;  ///< Empty if it passed.
  std::string detail;
};

void write_junit(Output& out, std::string_view suite, const std::vector<TestCase>& cases);

}  // namespace vfdproto
