// Lays a panel's lamps out as SVG.
#include <array>
#include <cmath>

#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "io/markup.hpp"
#include "render/digit_outline.hpp"
#include "render/looks.hpp"
#include "render/scene.hpp"

namespace vfdproto {
namespace {

constexpr double margin = 44;
constexpr double row_height = DigitOutline::height + 30;
constexpr double bit_pitch = 44;

std::string_view class_of(Cell cell) {
  return cell == Cell::high ? "on" : (cell == Cell::unseen ? "unseen" : "");
}

std::string class_of_lamp(const Scene& scene, std::size_t lamp) {
  constexpr std::array shades{"", " dim", " dimmer", " dimmest", " steady"};
  const Cell cell = scene.lamps[lamp];
  return std::string(class_of(cell)) +
         (cell == Cell::high ? shades.at(static_cast<std::size_t>(scene.shades[lamp])) : "");
}

class Layout {
 public:
  Layout(const BoardModel& board, const Scene& scene) : scene_(scene) {
    place_digits(board.panel);
    place_field(board.panel.field);
    place_icons(board.panel);
    place_matrix(BitMatrix::of(board));
  }

  std::string lamps;
  std::string labels;
  std::vector<double> filaments;
  double right = 200;
  double bottom = margin;

 private:
  void place_digits(const Panel& panel) {
    const std::size_t count = panel.digits.size();
    const std::size_t rows = (count + 39) / 40;
    std::map<std::pair<const Font*, bool>, DigitOutline> outlines;
    double x = margin;
    for (std::size_t number = 0; number < count; ++number) {
      const Digit& digit = panel.digits[number];
      const bool wraps = panel.row_starts.empty() && number % ((count + rows - 1) / rows) == 0;
      if (number == 0 || wraps || contains(panel.row_starts, number)) {
        for (const double share : {0.24, 0.76})
          filaments.push_back(bottom + share * DigitOutline::height);
        bottom += row_height;
        x = margin;
      }
      const bool marks = digit.has(digit.type().point()) || digit.has(digit.type().colon());
      DigitOutline& outline = outlines[{digit.font.get(), marks}];
      if (outline.paths.empty()) outline = outline_of(digit.type(), marks);
      for (std::size_t i = 0; i < digit.lamps.size(); ++i) {
        if (!digit.has(i)) continue;
        lamps += formatted(
            "<path id=\"L{}\" class=\"{}\" transform=\"translate({:.0f} {:.0f})\" d=\"{}\"/>\n",
            digit.lamps[i], class_of_lamp(scene_, digit.lamps[i]), x, bottom - row_height,
            outline.paths[i]);
      }
      x += outline.width + (digit.has(digit.type().colon()) ? 8 : 0);
      right = std::max(right, x - 10);
    }
  }

  void place_field(const DotField& field) {
    constexpr std::size_t pitch = 18;
    for (std::size_t dot = 0; dot < field.size(); ++dot) {
      const std::size_t row = dot / field.columns;
      lamps += formatted("<circle id=\"L{}\" class=\"{}\" cx=\"{:.0f}\" cy=\"{:.0f}\" r=\"7\"/>\n",
                         dot, class_of_lamp(scene_, dot),
                         margin + static_cast<double>(dot % field.columns * pitch),
                         bottom + static_cast<double>(row * pitch));
    }
    if (field.size() == 0) return;
    right = std::max(right, margin + static_cast<double>((field.columns - 1) * pitch));
    bottom += static_cast<double>(field.rows * pitch) + 12;
  }

  void place_icons(const Panel& panel) {
    double x = margin;
    for (std::size_t i = 0; i < panel.icons.size(); ++i) {
      const double width =
          11.5 * static_cast<double>(characters_of(printable(panel.icons[i])).size());
      if (i == 0 || x + width > std::max(right, 480.0)) {
        bottom += 32;
        x = margin;
      }
      lamps += formatted("<text id=\"L{}\" class=\"{}\" x=\"{:.0f}\" y=\"{:.0f}\">{}</text>\n",
                         panel.icon_lamps[i], class_of_lamp(scene_, panel.icon_lamps[i]), x,
                         bottom - 22, escape_markup(panel.icons[i]));
      right = std::max(right, x + width);
      x += width + 20;
    }
  }

  void place_matrix(const BitMatrix& matrix) {
    const Names* columns = nullptr;
    const auto label = [this](double x, std::string_view anchor, const std::string& text) {
      labels += formatted(
          "<text class=\"label\" x=\"{:.0f}\" y=\"{:.0f}\" text-anchor=\"{}\">{}</text>\n", x,
          bottom + 4, anchor, escape_markup(text));
    };
    const auto column_x = [](std::size_t i) {
      return margin + 76 + static_cast<double>(i) * bit_pitch;
    };
    for (const BitMatrix::Row& row : matrix.rows) {
      if (columns == nullptr || *columns != row.columns) {
        for (std::size_t i = 0; i < row.columns.size(); ++i)
          label(column_x(i), "middle", row.columns[i]);
        bottom += 22;
      }
      columns = &row.columns;
      label(margin, "start", row.label);
      for (std::size_t i = 0; i < row.columns.size(); ++i) {
        const std::size_t bit = row.first + i;
        lamps += formatted(
            "<circle id=\"B{}\" class=\"{}{}\" cx=\"{:.0f}\" cy=\"{:.0f}\" r=\"8\"/>\n", bit,
            class_of(scene_.bits[bit]), scene_.changed[bit] ? " changed" : "", column_x(i), bottom);
        right = std::max(right, column_x(i) + 12);
      }
      bottom += 26;
    }
  }

  const Scene& scene_;
};

}  // namespace

double glow_of(const Frame& frame) {
  return frame.on.value_or(true) ? 0.4 + 0.6 * std::sqrt(frame.duty.value_or(1)) : 0.16;
}

void write_svg(Output& out, const BoardModel& board, const Scene& scene) {
  const Layout layout(board, scene);
  const double width = layout.right + margin;
  const double height = layout.bottom + 14;
  const double scale = std::min(1.0, 1600 / width);
  out.print(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {:.0f} {:.0f}\" width=\"{:.0f}\" "
      "height=\"{:.0f}\" role=\"img\" style=\"--glow:{:.2f}\">\n<title>{}</title>\n",
      width, height, width * scale, height * scale, glow_of(scene.frame),
      escape_markup(scene.frame.text.value_or("") + "  " + scene.caption()));
  write_in_look(out, board.lights, {width, height, layout.lamps, layout.labels, layout.filaments});
  out << "</svg>\n";
}

}  // namespace vfdproto
