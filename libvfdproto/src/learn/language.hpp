// How much some characters look like what displays show: words, and runs of figures. Odds here are
// natural logarithms, and 0 stands for no better than chance.
#pragma once

#include "vfdproto/frame.hpp"

namespace vfdproto {

/// For `second` just to the right of `first`.
double pair_odds(char first, char second);

/// For all that a panel showed. It is for choosing among orders of the same characters.
double text_odds(const Names& texts);

/// The letters and figures alone, with those that segments draw alike made the same.
std::string by_shape(std::string_view text);

std::size_t distinct_letters_and_figures(const Names& texts);

}  // namespace vfdproto
