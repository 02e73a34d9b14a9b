#include "render/scene.hpp"

#include "base/strings.hpp"

#include "chip/chip_state.hpp"
#include "records/record_writer.hpp"

namespace vfdproto {
namespace {

constexpr std::size_t outputs_per_row = 20;

bool has_own_panel(const BoardModel& board) {
  return !board.panel.lamps.empty() && !board.panel_assumed;
}

/// Such RAM is drawn on its side, with a row for each segment line.
bool is_tall(const MatrixSpec& matrix) {
  return matrix.segments.size() <= 4 && matrix.grids.size() > 8;
}

std::vector<Cell> bits_of(const BoardModel& board, const Snapshot& shown) {
  std::vector<Cell> bits;
  for (std::size_t i = 0; i < board.chips.size(); ++i) {
    const BoardChip& part = board.chips[i];
    const auto outputs = std::span(shown.cells).subspan(part.first_cell, part.chip.outputs.size());
    bits.insert(bits.end(), outputs.begin(), outputs.end());
    const MatrixSpec& matrix = part.chip.matrix;
    const ByteSpan ram = ByteSpan(shown.chips[i].ram).subspan(part.chip.characters.size);
    const std::size_t grids = matrix.grids.size();
    const std::size_t segments = matrix.segments.size();
    for (std::size_t bit = 0; bit < grids * segments; ++bit) {
      const std::size_t cell = is_tall(matrix) ? matrix.cell(bit % grids, bit / grids)
                                               : matrix.cell(bit / segments, bit % segments);
      bits.push_back(cell_of(ram[cell / 8], cell % 8));
    }
  }
  return bits;
}

/// A digit is dim if it has less than its turn's share of what the blanking pin lets through.
std::vector<Shade> shades_of(const Panel& panel, const Frame& frame, const Snapshot& shown) {
  std::vector<Shade> shades;
  for (const Lamp& lamp : panel.lamps)
    shades.push_back(lamp.ignores_blanking ? Shade::steady : Shade::usual);
  const double duty = frame.duty.value_or(1);
  if (shown.levels.size() != panel.digits.size() || shown.levels.empty() || duty == 0)
    return shades;
  const double turn =
      duty / static_cast<double>(std::max<std::size_t>(scan_groups(panel, shown.axis).size(), 1));
  const double full = std::max(turn, *std::max_element(shown.levels.begin(), shown.levels.end()));
  for (std::size_t i = 0; i < shown.levels.size(); ++i) {
    const double share = shown.levels[i] / full;
    const Shade shade =
        share > 0.7 || share == 0
            ? Shade::usual
            : (share > 0.35 ? Shade::dim : (share > 0.12 ? Shade::dimmer : Shade::dimmest));
    for (const std::size_t lamp : panel.digits[i].lamps) {
      if (lamp != Digit::unwired && shades[lamp] == Shade::usual) shades[lamp] = shade;
    }
  }
  return shades;
}

}  // namespace

BitMatrix BitMatrix::of(const BoardModel& board) {
  BitMatrix matrix;
  if (has_own_panel(board)) return matrix;
  const auto add = [&matrix](std::string label, Names columns) {
    matrix.rows.push_back({std::move(label), matrix.size, std::move(columns)});
    matrix.size += matrix.rows.back().columns.size();
  };
  for (const BoardChip& part : board.chips) {
    const Names& outputs = part.chip.outputs;
    for (std::size_t first = 0; first < outputs.size(); first += outputs_per_row) {
      add(part.name, {outputs.data() + first,
                      outputs.data() + std::min(first + outputs_per_row, outputs.size())});
    }
    const MatrixSpec& ram = part.chip.matrix;
    for (const std::string& row : is_tall(ram) ? ram.segments : ram.grids)
      add(part.prefix + row, is_tall(ram) ? ram.grids : ram.segments);
  }
  return matrix;
}

void Scene::show(const BoardModel& board, const Frame& next, const Snapshot& shown) {
  frame = next;
  lamps = shown.lamps;
  shades = shades_of(board.panel, next, shown);
  if (has_own_panel(board)) return;
  const std::vector<Cell> before = std::exchange(bits, bits_of(board, shown));
  changed.assign(bits.size(), false);
  // A bit that turns out to be low when first seen is no news.
  for (std::size_t i = 0; i < before.size(); ++i)
    changed[i] = (bits[i] == Cell::high) != (before[i] == Cell::high);
}

bool Scene::is_lit(const Panel& panel) const {
  if (!frame.on.value_or(true)) return false;
  if (!panel.characters) return contains(lamps.empty() ? bits : lamps, Cell::high);
  // The bits of a character's code are lamps too, and a space has one high.
  const auto any_high = [this](const auto& numbers) {
    return std::any_of(numbers.begin(), numbers.end(), [this](std::size_t lamp) {
      return lamp != Digit::unwired && lamps[lamp] == Cell::high;
    });
  };
  return frame.text.value_or("").find_first_not_of(" ?\n") != std::string::npos ||
         any_high(panel.icon_lamps) ||
         std::any_of(panel.digits.begin(), panel.digits.end(),
                     [&](const Digit& digit) { return any_high(digit.lamps); });
}

std::string Scene::caption() const {
  Names parts{format_moment(frame.time.value_or(Time(0)))};
  if (const std::string settings = describe_settings(frame); !settings.empty())
    parts.push_back(settings);
  if (frame.keys.known() && !frame.keys->empty()) parts.push_back("keys " + join(*frame.keys, " "));
  return join(parts, "  ");
}

}  // namespace vfdproto
