// The vector kernel behind every skip over unchanged samples and repeated rows.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace vfdproto {

/// How many leading bytes of `data` equal the byte `period` places before them.
/// Those earlier bytes must be readable.
std::size_t repeat_length(const char* data, std::size_t size, std::size_t period);

struct RepeatKernel {
  std::string_view name;
  std::size_t (*run)(const char* data, std::size_t size, std::size_t period);
};
/// The builds of the kernel that this processor can run, fastest first. The last is a plain loop.
std::vector<RepeatKernel> repeat_kernels();
/// Makes repeat_length() use `kernel`, so that tests can hold each to the same results.
void use_repeat_kernel(RepeatKernel kernel);

}  // namespace vfdproto
