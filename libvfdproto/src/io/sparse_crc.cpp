#include "io/sparse_crc.hpp"

#include <memory>

namespace vfdproto {
namespace {

std::uint32_t after_zero_byte(std::uint32_t value) {
  constexpr std::uint32_t polynomial = 0xEDB88320;
  for (int bit = 0; bit < 8; ++bit) value = value >> 1 ^ ((value & 1) != 0 ? polynomial : 0);
  return value;
}

}  // namespace

SparseCrc::SparseCrc() : jumps_(all_jumps()) {}

const SparseCrc::Jumps& SparseCrc::all_jumps() {
  static const auto jumps = [] {
    auto made = std::make_unique<Jumps>();
    const Jump* previous = nullptr;
    const Jump* unit = nullptr;
    for (auto& place : *made) {
      for (Jump& table : place) {
        // Each is one unit further than the one before. The 16th is the next place's unit.
        for (unsigned bit = 0; bit < 32; ++bit) {
          const std::uint32_t image = previous == nullptr ? after_zero_byte(1U << bit)
                                                          : jump(*unit, jump(*previous, 1U << bit));
          auto& entries = table[bit / 8];
          const std::size_t known = std::size_t{1} << bit % 8;
          for (std::size_t i = 0; i < known; ++i) entries[known + i] = entries[i] ^ image;
        }
        previous = &table;
        unit = place.data();
      }
    }
    return made;
  }();
  return *jumps;
}

bool SparseCrc::matches(std::uint32_t crc, std::uint64_t size, std::size_t sample_bytes) const {
  // ZIP's CRC starts from all ones, and is inverted at the end.
  const std::uint32_t plain = ~crc ^ after_zeros(~0U, size);
  return after_zeros(remainder_, size + sample_bytes - offset_) ==
         (after_zeros(plain, sample_bytes) ^ plain);
}

}  // namespace vfdproto
