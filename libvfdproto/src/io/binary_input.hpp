#pragma once

#include <cmath>

#include "base/limits.hpp"
#include "base/same_bits.hpp"
#include "io/digits.hpp"
#include "io/input.hpp"

namespace vfdproto {

/// Little-endian numbers from an Input, with errors that give the offset.
class BinaryInput {
 public:
  /// `remedy` ends every error message. `offset` is where in its file `input` starts.
  BinaryInput(Input input, std::string_view remedy, std::uint64_t offset = 0)
      : input_(std::move(input)), remedy_(remedy), offset_(offset) {}

  [[nodiscard]] const std::string& name() const { return input_.name(); }
  [[nodiscard]] std::uint64_t offset() const { return offset_; }
  bool at_end() { return input_.peek(1).empty(); }

  std::uint64_t unsigned_of(std::size_t bytes) {
    if (input_.peek(bytes).size() < bytes) reject("it is cut short");
    const std::uint64_t word = load_word(input_.window().data());
    input_.consume(bytes);
    offset_ += bytes;
    return bytes == 8 ? word : word & ((std::uint64_t{1} << (8 * bytes)) - 1);
  }
  std::uint64_t u8() { return unsigned_of(1); }
  std::uint64_t u32() { return unsigned_of(4); }
  std::uint64_t u64() { return unsigned_of(8); }
  float f32() { return same_bits<float>(static_cast<std::uint32_t>(u32())); }
  double f64() { return same_bits<double>(u64()); }

  Time seconds() {
    const double ns = f64() * 1e9;
    if (!(std::abs(ns) < static_cast<double>(limits::time.count())))
      reject("a time is out of range");
    return Time(std::llround(ns));
  }
  [[nodiscard]] Frequency checked_rate(double hertz) const {
    if (!(hertz >= 1e-3 && hertz <= 1e13)) reject("the sample rate is out of range");
    return {hertz};
  }

  [[noreturn]] void reject(std::string_view cause) const {
    fail("{}: at byte {}, {}; {}", name(), offset_, cause, remedy_);
  }

 private:
  Input input_;
  std::string_view remedy_;
  std::uint64_t offset_;
};

}  // namespace vfdproto
