// Rows of a CSV capture are nearly alike, so one parsed in full shows how to read the next.
#pragma once

#include <algorithm>

#include "capture/csv/times.hpp"
#include "capture/edge.hpp"

namespace vfdproto {

/// Text in which some bits are free. It is compared eight bytes at a time.
class MaskedText {
 public:
  /// `fixed` gives the bits that count of the byte at each place.
  template <class Fixed>
  void assign(std::string_view text, Fixed fixed) {
    words_.assign((text.size() + 7) / 8, {});
    for (std::size_t i = 0; i < text.size(); ++i) {
      const std::uint64_t mask = fixed(i);
      words_[i / 8].mask |= mask << i % 8 * 8;
      words_[i / 8].bits |= (static_cast<std::uint8_t>(text[i]) & mask) << i % 8 * 8;
    }
  }

  [[nodiscard]] bool fits(const char* at) const {
    for (const Word& word : words_) {
      if ((load_word(at) & word.mask) != word.bits) return false;
      at += 8;
    }
    return true;
  }

 private:
  struct Word {
    std::uint64_t mask, bits;
  };
  std::vector<Word> words_;
};

/// What follows the time in a row, line end included: fixed text with a 0 or 1 at fixed places.
class LevelsPattern {
 public:
  void learn(std::string_view text, std::size_t channels) {
    const auto is_level = [text](std::size_t i) { return text[i] == '0' || text[i] == '1'; };
    places_.clear();
    for (std::size_t i = text.size(); i-- > 0;) {
      if (is_level(i)) places_.push_back(i);
    }
    const bool regular =
        text.find_first_not_of("01,;|\t \"\r\n") == std::string_view::npos && text.ends_with('\n');
    size_ = regular && places_.size() == channels ? text.size() : 0;
    text_.assign(text.substr(0, size_), [&](std::size_t i) { return is_level(i) ? 0xFEU : 0xFFU; });
  }

  /// Zero if there is no pattern.
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool fits(const char* at) const { return text_.fits(at); }

  [[nodiscard]] Levels levels(const char* at) const {
    ChannelMask high = 0;
    for (const std::size_t place : places_) high = high * 2 + (at[place] & 1U);
    return Levels{high, 0};
  }

 private:
  MaskedText text_;
  std::vector<std::size_t> places_;  ///< The last channel's first.
  std::size_t size_ = 0;
};

/// A time that differs from an earlier one only in its last eight digits.
class TimePattern {
 public:
  void learn(std::string_view text, Time time, CsvTimes::LastDigits last) {
    last_ = last;
    size_ = text.size();
    text_.assign(text, [last](std::size_t i) { return i - last.place < 8 ? 0U : 0xFFU; });
    base_ = time - offset(read_eight_digits(text.data() + last.place));
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  /// Time::min() if the text at `at` does not fit.
  [[nodiscard]] Time read(const char* at) const {
    if (size_ == 0 || !text_.fits(at)) return Time::min();
    const Digits digits = read_eight_digits(at + last_.place);
    return digits.count == 8 ? base_ + offset(digits) : Time::min();
  }

 private:
  [[nodiscard]] Time offset(Digits digits) const {
    return last_.unit * static_cast<std::int64_t>(digits.value);
  }

  MaskedText text_;
  CsvTimes::LastDigits last_{};
  Time base_{0};
  std::size_t size_ = 0;
};

}  // namespace vfdproto
