#pragma once

#include "board/board_model.hpp"
#include "panel/text.hpp"

namespace vfdproto {

/// Compares the fields that an expected frame has with those of a decoded one.
class FrameComparer {
 public:
  /// `recorded` says that --update wrote the golden, and so stored each shape that its text omits.
  FrameComparer(const BoardModel& board, bool recorded) : board_(board), recorded_(recorded) {}

  [[nodiscard]] Names differing_fields(const Frame& expected, const Frame& actual,
                                       const Picture& lamps) const;
  /// How `expected` stands to the picture, where only its text speaks of the shapes; else exact.
  [[nodiscard]] TextFit fit_by_text_alone(const Frame& expected, const Picture& lamps) const;

 private:
  template <class T>
  [[nodiscard]] bool agree(std::string_view key, const Field<T>& want, const Field<T>& got) const;
  [[nodiscard]] bool text_agrees(const Frame& expected, const Frame& actual,
                                 const Picture& lamps) const;
  [[nodiscard]] Names name_set(Names names) const;
  [[nodiscard]] std::vector<Names> segment_sets(const Names& digits) const;

  const BoardModel& board_;
  bool recorded_;
};

/// True if the frame has yet to learn everything that a golden with these fields looks at.
bool knows_nothing_of(const Frame& frame, const Names& fields);
/// Clears the others.
void keep_fields(Frame& frame, const Names& fields);

}  // namespace vfdproto
