#pragma once

#include "base/diagnostics.hpp"
#include "chip/table/command_table.hpp"

namespace vfdproto {

/// Notices commands that make sense only with their bits the other way round.
class BitOrderWatch {
 public:
  BitOrderWatch(const Chip& chip, Diagnostics& diagnostics)
      : chip_(chip), diagnostics_(diagnostics) {}

  void add(ByteSpan command, Time time) {
    if (count_ < enough) weigh(command, time);
  }
  void finish() {
    if (count_ < enough) report();
  }

 private:
  static constexpr std::size_t enough = 48;

  void weigh(ByteSpan command, Time time);
  void report();

  const Chip& chip_;
  Diagnostics& diagnostics_;
  std::size_t count_ = 0;
  std::size_t sound_ = 0;
  std::array<std::size_t, 2> sound_reversed_{};  ///< Byte by byte, and as one word.
  Time first_{0};
  bool has_data_ = false;
};

}  // namespace vfdproto
