#include "light/turn.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace vfdproto {
namespace {

constexpr std::size_t most_pieces = 16;

/// What `cells` would light if the group were selected.
void pattern_of(const Panel& panel, const ScanGroup& group, std::span<const Cell> cells,
                Picture& pattern) {
  const bool by_lines = group.select != panel.lamps[group.lamps.front()].select;
  pattern.resize(group.lamps.size());
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    const Lamp& lamp = panel.lamps[group.lamps[i]];
    pattern[i] = all_active(by_lines ? lamp.select : lamp.lines, cells);
  }
}

}  // namespace

void accumulate(OutputSpan& total, const OutputSpan& span, bool first) {
  if (first) {
    total.start = span.start;
    total.lit_before = span.lit_before;
    total.first_mark.reset();
    total.pin_changes = 0;
  }
  total.end = span.end;
  total.pin_changes += span.pin_changes;
  total.pin_runs_free = span.pin_runs_free;
  total.lit = span.lit_before + span.lit - total.lit_before;
  if (!total.first_mark) total.first_mark = span.first_mark;
  total.last_mark = span.last_mark;
  total.previous_mark = span.previous_mark;
}

bool adds_light(const Picture& ghost, const Picture& picture) {
  for (std::size_t i = 0; i < ghost.size(); ++i) {
    if (ghost[i] == Cell::high && picture[i] == Cell::low) return true;
  }
  return false;
}

void Turn::open(const GroupSet& selected_groups, const OutputSpan& span) {
  groups = selected_groups;
  count_ = 0;
  selected = lit = 0ns;
  extend(span);
}

void Turn::extend(const OutputSpan& span) {
  accumulate(whole, span, count_ == 0);
  lit_only_while_shifting = lit == 0ns && span.lit > 0ns && span.last_lit == span.end &&
                            span.is_near_end(span.first_lit) && !span.pin_runs_free;
  selected += span.length();
  lit += span.lit;

  if (count_ == 0 || pieces_[count_ - 1].cells != span.cells) {
    if (count_ == most_pieces) {
      const auto dimmest =
          std::min_element(pieces_.begin() + 1, pieces_.end(),
                           [](const Piece& a, const Piece& b) { return a.lit < b.lit; });
      std::rotate(dimmest, dimmest + 1, pieces_.end());
      --count_;
    }
    if (++count_ > pieces_.size()) pieces_.emplace_back();
    Piece& piece = pieces_[count_ - 1];
    piece.cells = span.cells;
    piece.length = piece.lit = 0ns;
  }
  pieces_[count_ - 1].length += span.length();
  pieces_[count_ - 1].lit += span.lit;
}

/// A host that dims in software shows its pattern for a moment, and then nothing. So any pattern
/// that was lit outranks a blank one.
const Turn::Piece& Turn::meant(std::size_t first, std::size_t end) const {
  const auto rank = [this](const Piece& piece) {
    const bool shows = contains(piece.pattern, Cell::high) && (piece.lit > 0ns || lit == 0ns);
    return std::tuple(shows, piece.lit, piece.length);
  };
  return *std::max_element(&pieces_[first], pieces_.data() + end,
                           [&](const Piece& a, const Piece& b) { return rank(a) < rank(b); });
}

void Turn::measure(const Panel& panel, const ScanGroup& group, std::span<const Cell> before,
                   std::span<const Cell> after, TurnLight& light) {
  light.shown = light.lit = light.held_over = light.early = 0ns;
  if (count_ == 1) {
    pattern_of(panel, group, pieces_[0].cells, light.pattern);
    light.shown = selected;
    light.lit = lit;
    return;
  }
  const auto pieces = std::span(pieces_).first(count_);
  for (Piece& piece : pieces) pattern_of(panel, group, piece.cells, piece.pattern);
  const auto is_ghost = [&](const Piece& piece, std::span<const Cell> neighbour) {
    if (neighbour.empty() || (lit > 0ns ? 2 * piece.lit >= lit : 2 * piece.length >= selected))
      return false;
    pattern_of(panel, group, neighbour, scratch_);
    return scratch_ == piece.pattern;
  };
  const std::size_t first = is_ghost(pieces.front(), before) ? 1 : 0;
  const std::size_t end = count_ - (count_ > first + 1 && is_ghost(pieces.back(), after) ? 1 : 0);

  light.pattern = meant(first, end).pattern;
  for (const Piece& piece : pieces) {
    if (piece.pattern != light.pattern) continue;
    light.shown += piece.length;
    light.lit += piece.lit;
  }
  if (first > 0 && adds_light(pieces.front().pattern, light.pattern))
    light.held_over = pieces.front().lit;
  if (end < count_ && adds_light(pieces.back().pattern, light.pattern))
    light.early = pieces.back().lit;
}

}  // namespace vfdproto
