// Rows of a CSV capture are nearly alike, so one parsed in full shows how to read the next.
#pragma once

#include <algorithm>
#include <array>

#include "base/strings.hpp"
#include "capture/csv/times.hpp"
#include "io/digits.hpp"

namespace vfdproto {

/// Text in which some bits are free. It is compared eight bytes at a time.
template <std::size_t MostBytes>
class MaskedText {
 public:
  /// `fixed` gives the bits that count of the byte at each place. Longer text leaves it empty.
  template <class Fixed>
  void assign(std::string_view text, Fixed fixed) {
    words_ = {};
    size_ = text.size() <= MostBytes ? text.size() : 0;
    for (std::size_t i = 0; i < size_; ++i) {
      const std::uint64_t mask = fixed(i);
      words_[i / 8].mask |= mask << i % 8 * 8;
      words_[i / 8].bits |= (static_cast<std::uint8_t>(text[i]) & mask) << i % 8 * 8;
    }
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  /// It always compares the first `SureWords`, which spares a loop for the usual lengths.
  template <std::size_t SureWords>
  [[nodiscard]] bool fits(const char* at) const {
    std::uint64_t misfit = 0;
    const auto compare = [&](std::size_t i) {
      misfit |= (load_word(at + 8 * i) & words_[i].mask) ^ words_[i].bits;
    };
    for (std::size_t i = 0; i < SureWords; ++i) compare(i);
    for (std::size_t i = SureWords; 8 * i < size_; ++i) compare(i);
    return misfit == 0;
  }

 private:
  struct Word {
    std::uint64_t mask, bits;
  };

  std::array<Word, MostBytes / 8> words_{};
  std::size_t size_ = 0;
};

/// What follows the time in a row, line end included: fixed text with a 0 or 1 at fixed places.
class LevelsPattern {
 public:
  void learn(std::string_view text, std::size_t channels) {
    const auto is_level = [text](std::size_t i) { return text[i] == '0' || text[i] == '1'; };
    const bool regular =
        text.find_first_not_of("01,;|\t \"\r\n") == std::string_view::npos &&
        text.ends_with('\n') &&
        static_cast<std::size_t>(std::count_if(text.begin(), text.end(), is_digit)) == channels;
    text_.assign(regular ? text : "", [&](std::size_t i) { return is_level(i) ? 0xFEU : 0xFFU; });
    std::size_t channel = 0;
    for (std::size_t i = 0; i < size(); ++i) {
      Gather& gather = gathers_[i / 8];
      if (i % 8 == 0) gather = {0, 0, channel % limits::channels};
      if (!is_level(i)) continue;
      gather.mask |= std::uint64_t{1} << i % 8 * 8;
      gather.factor |= std::uint64_t{1} << (56 - i % 8 * 8 + channel++ - gather.first_channel);
    }
  }

  /// Zero if there is no pattern.
  [[nodiscard]] std::size_t size() const { return text_.size(); }
  [[nodiscard]] bool fits(const char* at) const { return text_.fits<1>(at); }

  [[nodiscard]] Levels levels(const char* at) const {
    const auto gathered = [&](std::size_t i) {
      return (load_word(at + 8 * i) & gathers_[i].mask) * gathers_[i].factor >> 56;
    };
    ChannelMask high = gathered(0);
    for (std::size_t i = 1; 8 * i < size(); ++i) high |= gathered(i) << gathers_[i].first_channel;
    return Levels{high, 0};
  }

 private:
  static constexpr std::size_t most_bytes = 4 * limits::channels + 8;

  /// One multiplication moves the levels in eight bytes of text side by side into the top byte.
  struct Gather {
    std::uint64_t mask, factor;
    std::size_t first_channel;
  };

  MaskedText<most_bytes> text_;
  std::array<Gather, most_bytes / 8> gathers_{};
};

/// A time that differs from an earlier one only in its last eight digits.
class TimePattern {
 public:
  void learn(std::string_view text, Time time, CsvTimes::LastDigits last) {
    last_ = last;
    text_.assign(text, [last](std::size_t i) { return i - last.place < 8 ? 0xF0U : 0xFFU; });
    base_ = time - offset(load_word(text.data() + last.place));
  }

  [[nodiscard]] std::size_t size() const { return text_.size(); }

  /// Time::min() if the text at `at` does not fit.
  [[nodiscard]] Time read(const char* at) const {
    const std::uint64_t digits = load_word(at + last_.place);
    // The mask lets ":" to "?" through, and adding 6 tells them from digits.
    const bool fits = size() != 0 && text_.fits<2>(at) &&
                      ((digits + 0x0606060606060606U) & 0x4040404040404040U) == 0;
    return fits ? base_ + offset(digits) : Time::min();
  }

 private:
  [[nodiscard]] Time offset(std::uint64_t digits) const {
    return last_.unit * static_cast<std::int64_t>(value_of_digits(digits));
  }

  MaskedText<CsvTimes::longest_scan> text_;
  CsvTimes::LastDigits last_{};
  Time base_{0};
};

}  // namespace vfdproto
