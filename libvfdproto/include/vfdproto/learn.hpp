/// Works out a panel's wiring from what it showed.
#pragma once

#include "vfdproto/decode.hpp"

namespace vfdproto {

/// What a person saw on the display at one time.
struct Reading {
  Time time{0};
  std::string text;
};

/// "1.2s=12.34".
Reading parse_reading(std::string_view text);
/// A reading a line, as TIME=TEXT or as two CSV cells.
std::vector<Reading> read_readings(const Source& source);

struct LearnedBoard {
  std::string json;  ///< A board file, for Board::parse().
  Names doubts;      ///< What is open; also in the board's "notes". Empty if one wiring fits.
};

/// With no readings, finds the wiring under which the shapes are figures. Throws NoResult if no
/// wiring fits.
LearnedBoard learn(const Source& capture, const DecodeSetup& setup,
                   const std::vector<Reading>& readings = {});

}  // namespace vfdproto
