#pragma once

#include <cstddef>
#include <vector>

namespace vfdproto {

using Costs = std::vector<std::vector<double>>;

/// A column for each row of `costs`, no two the same, at the least cost in all. There must be at
/// least as many columns as rows.
std::vector<std::size_t> cheapest_assignment(const Costs& costs);

}  // namespace vfdproto
