#include "decode/legibility_watch.hpp"

#include <numeric>

#include "base/strings.hpp"
#include "board/board_state.hpp"
#include "panel/text.hpp"

namespace vfdproto {
namespace {

/// `run` is how many bits are reversed together, counting back from the word's last; 0 for all.
std::vector<std::size_t> sources_if_reversed(const BoardModel& board, std::size_t run) {
  std::vector<std::size_t> source(board.cell_count);
  std::iota(source.begin(), source.end(), 0);
  for (const Bus& bus : board.buses) {
    if (board.head(bus).chip.has_settings()) continue;
    std::map<std::size_t, std::size_t> cell_at;  // By clocks before the last.
    std::size_t nearer = 0;
    for (const std::size_t index : bus.chips) {
      const BoardChip& part = board.chips[index];
      nearer += part.chip.word_rules().clocks;
      for (std::size_t i = 0; i < part.chip.outputs.size(); ++i)
        cell_at[nearer - 1 - part.chip.place_in_word(i)] = part.first_cell + i;
    }
    const std::size_t length = run != 0 ? run : cell_at.rbegin()->first + 1;
    for (const auto& [place, cell] : cell_at) {
      const auto mirror = cell_at.find(place / length * length + length - 1 - place % length);
      source[cell] = mirror != cell_at.end() ? mirror->second : SIZE_MAX;
    }
  }
  return source;
}

}  // namespace

LegibilityWatch::LegibilityWatch(const BoardModel& board) : board_(board) {
  if (board.panel.digits.empty() || has_settings(board)) return;
  for (const std::size_t run : {1, 8, 0}) orders_.push_back({sources_if_reversed(board, run)});
  words_left_ = 96;
}

void LegibilityWatch::weigh(Time time, std::span<const Cell> cells) {
  --words_left_;
  first_ = first_.value_or(time);
  std::vector<Cell> moved(cells.size());
  Picture picture;
  for (Order& order : orders_) {
    for (std::size_t i = 0; i < moved.size(); ++i)
      moved[i] = order.source[i] < cells.size() ? cells[order.source[i]] : Cell::low;
    board_.panel.light(moved, picture);
    for (const Digit& digit : board_.panel.digits) {
      const auto shape = shape_in(digit, picture);
      if (!shape || shape->none()) continue;
      const std::u32string_view readings = digit.font->readings_of(*shape);
      const bool legible = std::any_of(readings.begin(), readings.end(), [](char32_t c) {
        return c < 0x80 && (is_digit(static_cast<char>(c)) || is_letter(static_cast<char>(c)));
      });
      (legible ? order.legible : order.illegible).insert(shape->to_string());
    }
  }
  if (orders_[0].legible.size() >= 4 && orders_[0].illegible.empty()) words_left_ = 0;
}

void LegibilityWatch::report(Diagnostics& diagnostics) const {
  for (std::size_t i = 1; i < orders_.size(); ++i) {
    const std::size_t found = orders_[i].legible.size();
    const Order& sent = orders_[0];
    if (found < 4 || orders_[i].illegible.size() > found / 8 || 2 * sent.legible.size() >= found)
      continue;
    diagnostics.report(
        Fault::bit_order, first_,
        "the bit order seems wrong: as sent, the panel shows {} that can be read, and with the "
        "bits of each {} reversed, {}. Correct the host, or else the board file",
        counted(sent.legible.size(), "shape"), i == 1 ? "byte" : "word", found);
    return;
  }
}

}  // namespace vfdproto
