#pragma once

#include <vector>

#include "vfdproto/frame.hpp"

namespace vfdproto {

/// A choice among some names: a flag for each.
using NameSet = std::vector<bool>;

inline Names chosen_names(const Names& names, const NameSet& chosen) {
  Names result;
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    if (chosen[i]) result.push_back(names[i]);
  }
  return result;
}

}  // namespace vfdproto
