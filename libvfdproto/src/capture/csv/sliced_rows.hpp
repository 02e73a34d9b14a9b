#pragma once

#include "io/input.hpp"
#include "io/work_ahead.hpp"

namespace vfdproto {

/// Parses the regular rows at the start of an Input's window, a slice at a time. Once the file has
/// proved regular, later slices are parsed ahead on a second thread.
template <class Parsed>
class SlicedRows {
 public:
  struct Slice {
    std::string_view lines;
    std::size_t bytes_parsed = 0;
    Parsed parsed;
  };

  /// Takes whole lines up to the first odd one, and returns their bytes. It may look
  /// Input::padding bytes past them, and runs on either thread.
  using Parse = std::function<std::size_t(std::string_view lines, Parsed& parsed)>;

  SlicedRows(Input& input, Parse parse)
      : input_(input),
        parse_(std::move(parse)),
        work_([this](std::size_t number) { run(slices_[number]); }) {}

  /// The caller then consumes all that was parsed, or calls drop().
  Slice& next() {
    if (!is_ahead()) cut();
    work_.wait_for(taken_);
    Slice& slice = slices_[taken_++];
    regular_bytes_ += slice.bytes_parsed;
    if (slice.bytes_parsed < slice.lines.size()) drop();
    return slice;
  }

  void drop() {
    work_.cancel();
    count_ = taken_;
    regular_bytes_ = 0;
  }

  /// While this holds, the input must not be filled, and what `parse` reads must not change.
  [[nodiscard]] bool is_ahead() const { return taken_ < count_; }

 private:
  static constexpr std::size_t slice_bytes = 1U << 15;
  static constexpr std::size_t window_bytes = 1U << 20;

  void cut() {
    const bool proven = regular_bytes_ >= 4 * slice_bytes;
    if (proven) input_.widen(window_bytes);
    std::string_view rest = input_.window();
    taken_ = count_ = 0;
    do {
      if (count_ == slices_.size()) slices_.emplace_back();
      const std::string_view lines = rest.substr(0, rest.substr(0, slice_bytes).rfind('\n') + 1);
      if (lines.empty() && count_ > 0) break;
      slices_[count_++].lines = lines;
      rest.remove_prefix(lines.size());
    } while (proven && !slices_[count_ - 1].lines.empty());
    work_.start(count_);
  }

  void run(Slice& slice) const {
    try {
      slice.bytes_parsed = parse_(slice.lines, slice.parsed);
    } catch (const std::exception&) {
      slice.bytes_parsed = 0;  // The general path will meet the same fault, and knows its line.
    }
  }

  Input& input_;
  Parse parse_;
  std::vector<Slice> slices_;
  std::size_t count_ = 0;
  std::size_t taken_ = 0;
  std::size_t regular_bytes_ = 0;
  WorkAhead work_;
};

}  // namespace vfdproto
