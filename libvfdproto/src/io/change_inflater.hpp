#pragma once

#include <bit>
#include "io/deflate_tokens.hpp"
#include "io/sparse_crc.hpp"

namespace vfdproto {

/// Finds where deflated samples change, without unpacking them: a copy repeats the changes of its
/// source. The cost follows the changes, and not the samples.
class ChangeInflater {
 public:
  /// A byte that differs from the one a sample before it. Zeros come before the first sample.
  struct Change {
    std::uint64_t offset;
    std::uint64_t sample;  ///< As it then stands, with its first byte lowest.
  };

  static bool suits(std::size_t sample_bytes) {
    return sample_bytes <= 8 && std::has_single_bit(sample_bytes);
  }

  /// `size` and `crc` are those of the unpacked data, and are verified.
  ChangeInflater(Input compressed, std::size_t sample_bytes, std::uint64_t size, std::uint32_t crc);

  /// The next changes, valid until the next call. Empty at the end.
  std::span<const Change> read();

 private:
  [[nodiscard]] std::uint8_t byte_of(std::uint64_t sample, std::uint64_t offset) const {
    return static_cast<std::uint8_t>(sample >> 8 * (offset & (sample_bytes_ - 1)));
  }

  void put(std::uint64_t offset, std::uint8_t byte);
  void copy(std::uint64_t distance, std::uint64_t length);
  void forget_old_changes();
  void verify();
  [[noreturn]] void reject() const;

  std::string name_;
  DeflateTokens stream_;
  std::vector<DeflateToken> tokens_;
  std::size_t next_token_ = 0;
  std::size_t sample_bytes_;
  std::uint64_t stated_size_;
  std::uint32_t stated_crc_;
  std::vector<Change> changes_{{0, 0}};  ///< The first only gives the sample before the others.
  std::uint64_t size_ = 0;
  SparseCrc crc_;
  bool ended_ = false;
};

}  // namespace vfdproto
