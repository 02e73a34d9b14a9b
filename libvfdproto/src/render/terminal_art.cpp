#include <array>
#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "io/terminal_colours.hpp"
#include "render/scene.hpp"

namespace vfdproto {
namespace {

constexpr std::size_t segment_rows = 5;

/// A digit's drawing: at each place, the segment it belongs to ("-" for none) and its character.
struct Stencil {
  std::string_view segments;
  std::string_view marks;
};
constexpr Stencil seven{"- a a a -  f - - - b  - g g g -  e - - - c  - d d d -",
                        " ━━━ ┃   ┃ ━━━ ┃   ┃ ━━━ "};
constexpr Stencil fourteen{
    "- a a a a a -  f - h i j - b  - g1 g1 - g2 g2 -  e - k l m - c  - d d d d d -",
    " ━━━━━ ┃ ╲┃╱ ┃ ━━ ━━ ┃ ╱┃╲ ┃ ━━━━━ "};
constexpr Stencil sixteen{
    "- a1 a1 - a2 a2 -  f - h i j - b  - g1 g1 - g2 g2 -  e - k l m - c  - d1 d1 - d2 d2 -",
    fourteen.marks};

class TerminalDrawing {
 public:
  TerminalDrawing(const BoardModel& board, const Scene& scene, ArtStyle style)
      : board_(board),
        scene_(scene),
        style_{style.colour, std::max<std::size_t>(style.width, 1)},
        colours_{style.colour} {}

  Names draw() {
    draw_caption();
    draw_digits();
    draw_field();
    draw_icons();
    draw_matrix();
    for (std::string& line : lines_) line.erase(line.find_last_not_of(' ') + 1);
    return std::move(lines_);
  }

 private:
  struct Block {
    Names rows;
    std::size_t width;
  };

  /// From the usual shade to the dimmest. An LCD gives no light, so it is in the terminal's own
  /// ink.
  [[nodiscard]] std::array<std::string_view, 4> tints() const {
    if (board_.lights == Lights::led) return {"1;91", "38;5;160", "38;5;124", "38;5;52"};
    if (board_.lights == Lights::lcd) return {"1", "38;5;248", "38;5;244", "38;5;240"};
    return {"1;96", "38;5;37", "38;5;30", "38;5;23"};
  }

  [[nodiscard]] std::string lit(std::string_view text, Shade shade = Shade::usual) const {
    if (shade == Shade::steady) return colours_.paint(tints()[0], text);
    if (!scene_.frame.on.value_or(true)) return std::string(text);
    if (shade == Shade::usual || style_.colour)
      return colours_.paint(tints().at(static_cast<std::size_t>(shade)), text);
    return replaced(replaced(replaced(std::string(text), "━", "─"), "┃", "│"), "█", "▒");
  }

  [[nodiscard]] std::string mark(const Digit& digit, std::size_t segment,
                                 std::string_view shape) const {
    if (!digit.has(segment)) return " ";
    const Cell lamp = scene_.lamps[digit.lamps[segment]];
    if (lamp == Cell::high) return lit(shape, scene_.shades[digit.lamps[segment]]);
    if (lamp == Cell::unseen && segment < digit.type().strokes()) return colours_.faint("·");
    return style_.colour ? colours_.paint("38;5;236", shape) : " ";
  }

  [[nodiscard]] Block draw_segments(const Digit& digit) const {
    const Stencil& stencil =
        digit.type().name == "7seg" ? seven : (digit.type().name == "14seg" ? fourteen : sixteen);
    const Names places = words(stencil.segments);
    const std::u32string marks = characters_of(stencil.marks);
    Block block{Names(segment_rows), places.size() / segment_rows};
    for (std::size_t i = 0; i < places.size(); ++i) {
      std::string shape;
      append_utf8(shape, marks[i]);
      const auto segment = find_name(digit.type().segments, places[i]);
      block.rows[i / block.width] += segment ? mark(digit, *segment, shape) : " ";
    }
    return block;
  }

  [[nodiscard]] Block draw_dots(const Digit& digit) const {
    const DigitType& type = digit.type();
    Block block{Names(type.rows), type.columns};
    for (std::size_t dot = 0; dot < type.strokes(); ++dot) {
      const bool plain_gap =
          !style_.colour && digit.has(dot) && scene_.lamps[digit.lamps[dot]] == Cell::low;
      block.rows[dot / type.columns] += plain_gap ? "·" : mark(digit, dot, "█");
    }
    return block;
  }

  [[nodiscard]] Block draw_digit(const Digit& digit) const {
    Block block = digit.type().columns == 0 ? draw_segments(digit) : draw_dots(digit);
    const std::size_t height = block.rows.size();
    for (std::size_t row = 0; row < height; ++row) {
      const bool colon_row = height >= 4 && (row == height / 2 - 1 || row == height / 2 + 1);
      block.rows[row] += row + 1 == height
                             ? mark(digit, digit.type().point(), "●")
                             : (colon_row ? mark(digit, digit.type().colon(), "●") : " ");
      if (digit.type().columns == 0) block.rows[row] += ' ';
    }
    block.width += digit.type().columns == 0 ? 2 : 1;
    return block;
  }

  /// Adds to the last line if there is room, or else starts one. `text` is broken only if it must
  /// be.
  template <class Paint>
  void flow(std::string_view gap, std::string_view text, Paint paint) {
    const std::u32string characters = characters_of(text);
    if (flowed_ > 0 && flowed_ + gap.size() + characters.size() <= style_.width) {
      lines_.back().append(gap).append(paint(text));
      flowed_ += gap.size() + characters.size();
      return;
    }
    for (std::size_t first = 0; first < characters.size(); first += style_.width) {
      std::string piece;
      for (const char32_t character : characters.substr(first, style_.width))
        append_utf8(piece, character);
      lines_.push_back(paint(piece));
      flowed_ = std::min(characters.size() - first, style_.width);
    }
  }

  void draw_caption() {
    const auto faint = [this](std::string_view text) { return colours_.faint(text); };
    const std::string caption = printable(scene_.caption());
    if (caption.size() <= style_.width) {
      flow("", caption, faint);
    } else {
      for (const std::string& word : words(caption)) flow(" ", word, faint);
    }
    if (!scene_.frame.text.known()) return;
    std::string_view gap = "  ";
    for (const std::string& row : split(*scene_.frame.text, '\n'))
      flow(std::exchange(gap, " "), "[" + printable(row) + "]",
           [](std::string_view text) { return std::string(text); });
  }

  void draw_icons() {
    flowed_ = 0;
    for (std::size_t i = 0; i < board_.panel.icons.size(); ++i) {
      const std::size_t lamp = board_.panel.icon_lamps[i];
      const bool is_lit = scene_.lamps[lamp] == Cell::high;
      flow("  ", (is_lit ? "● " : "○ ") + printable(board_.panel.icons[i]),
           [&](std::string_view text) {
             return is_lit ? lit(text, scene_.shades[lamp]) : colours_.faint(text);
           });
    }
  }

  void draw_digits() {
    Names band;
    std::size_t used = 0;
    const auto end_band = [&] {
      lines_.insert(lines_.end(), band.begin(), band.end());
      band.clear();
      used = 0;
    };
    for (const Digit& digit : board_.panel.digits) {
      const Block block = draw_digit(digit);
      const bool starts_row = contains(
          board_.panel.row_starts, static_cast<std::size_t>(&digit - board_.panel.digits.data()));
      if (starts_row || (used > 0 && used + block.width > style_.width)) {
        end_band();
        lines_.emplace_back();
      }
      if (band.size() < block.rows.size()) band.resize(block.rows.size(), std::string(used, ' '));
      for (std::size_t row = 0; row < band.size(); ++row)
        band[row] += row < block.rows.size() ? block.rows[row] : std::string(block.width, ' ');
      used += block.width;
    }
    end_band();
  }

  void draw_field() {
    const DotField& field = board_.panel.field;
    const std::string_view gap = 2 * field.columns <= style_.width ? " " : "";
    for (std::size_t first = 0; first < field.columns; first += style_.width) {
      if (first > 0) lines_.emplace_back();
      for (std::size_t row = 0; row < field.rows; ++row) {
        std::string& line = lines_.emplace_back();
        for (std::size_t column = first; column < std::min(first + style_.width, field.columns);
             ++column) {
          const Cell dot = scene_.lamps[row * field.columns + column];
          line.append(dot == Cell::high ? lit("●")
                                        : colours_.faint(dot == Cell::unseen ? "?" : "·"))
              .append(gap);
        }
      }
    }
  }

  void draw_matrix() {
    const std::vector<BitMatrix::Row> rows = BitMatrix::of(board_).rows;
    for (auto first = rows.begin(); first != rows.end();) {
      const auto last = std::find_if(first, rows.end(), [&](const BitMatrix::Row& row) {
        return row.columns != first->columns;
      });
      draw_table({&*first, static_cast<std::size_t>(last - first)});
      first = last;
    }
  }

  /// The rows have the same columns. Those that do not fit go in further tables below.
  void draw_table(std::span<const BitMatrix::Row> rows) {
    const Names& names = rows.front().columns;
    std::size_t indent = 8;
    for (const BitMatrix::Row& row : rows) indent = std::max(indent, row.label.size());
    std::size_t pitch = 3;
    for (const std::string& name : names) pitch = std::max(pitch, name.size() + 1);
    const std::size_t across =
        std::max<std::size_t>((style_.width - std::min(indent, style_.width)) / pitch, 1);
    for (std::size_t first = 0; first < names.size(); first += across) {
      const std::size_t last = std::min(first + across, names.size());
      std::string heading(indent, ' ');
      for (std::size_t i = first; i < last; ++i)
        heading += formatted("{:<{}}", printable(names[i]), pitch);
      lines_.push_back(colours_.faint(heading));
      for (const BitMatrix::Row& row : rows) {
        std::string& line = lines_.emplace_back(formatted("{:<{}}", printable(row.label), indent));
        for (std::size_t i = first; i < last; ++i)
          line.append(draw_bit(row.first + i)).append(pitch - 3, ' ');
      }
    }
  }

  [[nodiscard]] std::string draw_bit(std::size_t number) const {
    const Cell bit = scene_.bits[number];
    const std::string shape = bit == Cell::high ? "●" : (bit == Cell::low ? "·" : "?");
    if (scene_.changed[number]) return colours_.changed("[" + shape + "]");
    return " " + (bit == Cell::high ? lit(shape) : colours_.faint(shape)) + " ";
  }

  const BoardModel& board_;
  const Scene& scene_;
  ArtStyle style_;
  TerminalColours colours_;
  Names lines_;
  std::size_t flowed_ = 0;  ///< The columns of the last line that flow() has filled.
};

}  // namespace

Names draw_art(const BoardModel& board, const Scene& scene, ArtStyle style) {
  return TerminalDrawing(board, scene, style).draw();
}

}  // namespace vfdproto
