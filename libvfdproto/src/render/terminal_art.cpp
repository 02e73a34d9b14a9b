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
    lines_.push_back(colours_.faint(printable(scene_.caption())));
    if (scene_.frame.text.known())
      lines_.back() += "  [" + printable(replaced(*scene_.frame.text, "\n", "] [")) + "]";
    draw_digits();
    draw_field();
    Names icons;
    for (std::size_t i = 0; i < board_.panel.icons.size(); ++i) {
      const std::string name = printable(board_.panel.icons[i]);
      icons.push_back(scene_.lamps[board_.panel.icon_lamps[i]] == Cell::high
                          ? lit("● " + name, scene_.shades[board_.panel.icon_lamps[i]])
                          : colours_.faint("○ " + name));
    }
    if (!icons.empty()) lines_.push_back(join(icons, "  "));
    draw_matrix();
    for (std::string& line : lines_) line.erase(line.find_last_not_of(' ') + 1);
    return std::move(lines_);
  }

 private:
  struct Block {
    Names rows;
    std::size_t width;
  };

  [[nodiscard]] std::string lit(std::string_view text, Shade shade = Shade::usual) const {
    if (shade == Shade::steady) return colours_.glowing(text);
    if (!scene_.frame.on.value_or(true)) return std::string(text);
    if (shade == Shade::usual) return colours_.glowing(text);
    if (style_.colour)
      return colours_.paint(
          std::array{"38;5;37", "38;5;30", "38;5;23"}.at(static_cast<std::size_t>(shade) - 1),
          text);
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
    const BitMatrix matrix = BitMatrix::of(board_);
    const Names* columns = nullptr;
    for (const BitMatrix::Row& row : matrix.rows) {
      std::size_t width = 0;
      for (const std::string& name : row.columns) width = std::max(width, name.size() + 1);
      if (columns == nullptr || *columns != row.columns) {
        std::string heading(8, ' ');
        for (const std::string& name : row.columns)
          heading += formatted("{:<{}}", printable(name), width);
        lines_.push_back(colours_.faint(heading));
      }
      columns = &row.columns;
      std::string line = formatted("{:<8}", printable(row.label));
      for (std::size_t i = row.first; i < row.first + row.columns.size(); ++i) {
        const Cell bit = scene_.bits[i];
        const std::string shape = bit == Cell::high ? "●" : (bit == Cell::low ? "·" : "?");
        line += scene_.changed[i]
                    ? colours_.changed("[" + shape + "]")
                    : " " + (bit == Cell::high ? lit(shape) : colours_.faint(shape)) + " ";
        line.append(std::max<std::size_t>(width, 3) - 3, ' ');
      }
      lines_.push_back(line);
    }
  }

  const BoardModel& board_;
  const Scene& scene_;
  ArtStyle style_;
  TerminalColours colours_;
  Names lines_;
};

}  // namespace

Names draw_art(const BoardModel& board, const Scene& scene, ArtStyle style) {
  return TerminalDrawing(board, scene, style).draw();
}

}  // namespace vfdproto
