#include "board/panel_parser.hpp"

#include <set>

#include "base/strings.hpp"
#include "board/dot_field_parser.hpp"
#include "board/lamp_wiring.hpp"

namespace vfdproto {
namespace {

bool has_characters(const BoardChip& part) { return part.chip.characters.size > 0; }

class PanelReader {
 public:
  PanelReader(const Json& section, const BoardModel& board) : section_(section), board_(board) {}

  Panel read() {
    section_.allow_keys({"type", "segments", "segment_sets", "digits", "icons", "keys", "font",
                         "scan", "characters", "codes", "dots", "lights"});
    if (section_.find("type") != nullptr) font_for(section_);
    if (const Json* dots = section_.find("dots")) read_field(*dots);
    if (const Json* rows = section_.find("characters")) read_characters(*rows);
    if (const Json* codes = section_.find("codes"); codes != nullptr && !panel_.characters)
      codes->fail_here("codes go with \"characters\"; for shapes, use \"font\"");
    if (const Json* digits = section_.find("digits")) {
      if (panel_.characters)
        digits->fail_here("a panel has \"characters\" or \"digits\"; remove one");
      if (digits->list().size() > limits::digits)
        digits->fail_here("more digits than the limit of {}", limits::digits);
      for (const Json& digit : digits->items) read_digit(digit);
    }
    for (const Json& icon : section_.optional("icons").members()) read_icon(icon);
    for (const Json& key : section_.optional("keys").members()) {
      const FoundName position =
          located(key, [&] { return find_named(board_, key.string(), keys_of, "key"); });
      panel_.key_names.push_back(checked_name(key));
      panel_.key_positions.push_back(board_.chips[position.chip].prefix + position.name);
    }
    if (const Json* scan = section_.find("scan"))
      panel_.scan_axis = static_cast<ScanAxis>(scan->choice({"digits", "segments"}));
    if (panel_.lamps.empty() && panel_.key_names.empty())
      section_.fail_here(
          "a panel needs \"digits\", \"characters\", \"dots\", \"icons\" or \"keys\"");
    return std::move(panel_);
  }

 private:
  static const std::string& checked_name(const Json& entry) {
    if (entry.key.empty() || contains(entry.key, '|'))
      entry.fail_here("a name cannot be empty or hold '|', which separates names in CSV");
    return entry.key;
  }

  std::shared_ptr<const Font> font_for(const Json& owner) {
    const std::string panel_type = lower(trim(section_.string_or("type", usual_type_)));
    const auto type = DigitType::named(owner.string_or("type", panel_type));
    if (!type)
      owner["type"].fail_here("unknown type {}; choices: {}", quote(owner["type"].text),
                              DigitType::choices);
    std::shared_ptr<Font>& font = fonts_[type->name];
    if (font) return font;
    font = std::make_shared<Font>(*type);
    Json characters = Json::object();
    for (const Json& entry : section_.optional("font").members()) {
      const auto keyed_type = DigitType::named(entry.key);
      if (keyed_type && keyed_type->name == type->name) font->add(entry);
      if (!keyed_type && type->name == panel_type) characters.items.push_back(entry);
    }
    font->add(characters);
    return font;
  }

  void read_field(const Json& dots) {
    if (section_.find("digits") != nullptr || section_.find("characters") != nullptr)
      dots.fail_here(
          "a panel has one of \"dots\", \"digits\" and \"characters\"; remove the others");
    DotField& field = panel_.field = read_dot_field(dots, wiring_);
    const auto type_of = [&](std::size_t columns, std::size_t rows) {
      return formatted("{}x{}", columns, std::min(rows, field.rows));
    };
    usual_type_ = field.rows < 7 ? type_of(3, 6) : type_of(5, 8);
    field.font = font_for(section_);
    if (field.font->type().columns == 0 || field.font->type().rows > field.rows)
      section_["type"].fail_here(
          "on dots, the type is the size of the font, such as {}, with no more rows than the panel",
          usual_type_);
    field.large_font = font_for(
        Json::object().set("type", Json::of(field.rows < 16 ? type_of(8, 16) : type_of(12, 16))));
    for (const Lamp& lamp : panel_.lamps) note_scanned(lamp);
  }

  void note_scanned(const Lamp& lamp) {
    if (lamp.select.empty()) return;
    for (const ActiveOutput& term : lamp.select) select_cells_.insert(term.cell);
    for (const ActiveOutput& term : lamp.lines) line_cells_.insert(term.cell);
  }

  [[nodiscard]] const Json* segments_of(const Json& digit) const {
    const Json* own = digit.find("segments");
    if (own == nullptr || own->kind != Json::Kind::string)
      return own != nullptr ? own : section_.find("segments");
    const std::vector<Json>& sets = section_.optional("segment_sets").members();
    Names names;
    for (const Json& set : sets) names.push_back(set.key);
    return &sets[own->choice(names)];
  }

  void read_digit(const Json& entry) {
    entry.allow_keys({"select", "segments", "type"});
    Digit digit{font_for(entry)};
    const Names& names = digit.type().segments;
    digit.lamps.assign(names.size(), Digit::unwired);
    const Json* segments = segments_of(entry);
    if (segments == nullptr || segments->members().empty())
      entry.fail_here("this digit has no segments; give \"segments\" here or for the whole panel");
    segments->allow_keys(names);
    const NamedOutputs select =
        entry.find("select") != nullptr ? wiring_.read_wires(entry["select"]) : NamedOutputs();
    for (std::size_t i = 0; i < names.size(); ++i) {
      const Json* segment = segments->find(names[i]);
      if (segment == nullptr) continue;
      if (segment->kind == Json::Kind::object) {
        segment->allow_keys({"select", "outputs"});
        digit.lamps[i] = wiring_.add_lamp(*segment, wiring_.read_wires((*segment)["outputs"]),
                                          wiring_.read_wires((*segment)["select"]));
      } else {
        digit.lamps[i] = wiring_.add_lamp(*segment, wiring_.read_wires(*segment), select);
      }
      note_scanned(panel_.lamps.back());
    }
    panel_.digits.push_back(std::move(digit));
  }

  /// Takes a chip's name off the front of `row`, as in "u2: 00..27".
  const BoardChip& character_chip(Json& row) const {
    const std::size_t colon = row.string().find(':');
    const std::string name(trim(row.text.substr(0, colon)));
    const auto is_meant = [&](const BoardChip& part) {
      return has_characters(part) && (colon == std::string::npos || same_name(part.name, name));
    };
    const auto count = std::count_if(board_.chips.begin(), board_.chips.end(), is_meant);
    if (count > 1)
      row.fail_here("this board has {} character chips; put one's name first, as in \"u1: 00..27\"",
                    count);
    if (count == 0)
      row.fail_here("this board has no character chip{}",
                    colon == std::string::npos ? "" : " called " + quote(name));
    row.text.erase(0, colon + 1);
    return *std::find_if(board_.chips.begin(), board_.chips.end(), is_meant);
  }

  void read_characters(const Json& rows) {
    if (rows.list().empty()) rows.fail_here("list the addresses of each row, such as \"00..0F\"");
    const CharacterMemory* first = nullptr;
    for (Json row : rows.items) {
      const BoardChip& part = character_chip(row);
      const CharacterMemory& memory = part.chip.characters;
      const auto font = font_for(section_.find("type") != nullptr ? section_ : memory.usual_panel);
      if (first == nullptr) {
        first = &memory;
        panel_.characters =
            std::make_shared<const CharacterSet>(memory, section_.optional("codes"), *font);
      } else if (memory.codes != first->codes || memory.glyphs.size() != first->glyphs.size()) {
        row.fail_here("the chips of one panel need the same character set");
      }
      if (!panel_.digits.empty()) panel_.row_starts.push_back(panel_.digits.size());
      for (const std::uint8_t address : row.hex_runs()) {
        if (!memory.layouts[memory.usual_layout].has(address))
          row.fail_here("the {} has no character at address {:02X}", part.chip.name, address);
        if (panel_.digits.size() == limits::digits)
          row.fail_here("more characters than the limit of {}", limits::digits);
        add_character(font, part.first_cell + part.chip.first_character_cell() + 8U * address);
        panel_.digits.back().first_glyph_cell =
            part.first_cell + part.chip.first_character_cell() + 8 * memory.size;
        if (memory.has_marks) add_marks(part.first_cell + part.chip.matrix.cell(address, 0));
      }
    }
  }

  void add_character(const std::shared_ptr<const Font>& font, std::size_t first_cell) {
    Digit digit{font, {}, panel_.lamps.size()};
    for (std::size_t bit = 0; bit < 8; ++bit)
      panel_.lamps.push_back({{{first_cell + bit, Cell::high}}});
    digit.lamps.assign(digit.type().segments.size(), Digit::unwired);
    for (std::size_t dot = 0; dot < digit.type().strokes(); ++dot) {
      digit.lamps[dot] = panel_.lamps.size();
      panel_.lamps.emplace_back();
    }
    panel_.digits.push_back(std::move(digit));
  }

  void add_marks(std::size_t point_cell) {
    Digit& digit = panel_.digits.back();
    digit.lamps[digit.type().point()] = panel_.lamps.size();
    digit.comma_lamp = panel_.lamps.size() + 1;
    for (const std::size_t cell : {point_cell, point_cell + 1})
      panel_.lamps.push_back({{{cell, Cell::high}}});
  }

  /// An icon lists its outputs without saying which the host scans; the digits show that.
  void read_icon(const Json& entry) {
    const NamedOutputs wires = wiring_.read_wires(entry);
    const auto among = [this](const NamedOutput& wire, const std::set<std::size_t>& cells) {
      return wire.kind == NamedOutput::Kind::latched && cells.contains(wiring_.cell_of(wire));
    };
    const bool on_digit_grid =
        std::any_of(wires.begin(), wires.end(),
                    [&](const NamedOutput& wire) { return among(wire, select_cells_); });
    const bool on_digit_line =
        std::any_of(wires.begin(), wires.end(),
                    [&](const NamedOutput& wire) { return among(wire, line_cells_); });
    NamedOutputs lines;
    NamedOutputs select;
    for (const NamedOutput& wire : wires) {
      const bool scanned = on_digit_grid ? among(wire, select_cells_)
                           : on_digit_line
                               ? !among(wire, line_cells_)
                               : &wire == wires.data() && wires.size() > 1 &&
                                     (!select_cells_.empty() || section_.find("scan") != nullptr);
      (scanned ? select : lines).push_back(wire);
    }
    panel_.icons.push_back(checked_name(entry));
    panel_.icon_lamps.push_back(wiring_.add_lamp(entry, lines, select));
  }

  const Json& section_;
  const BoardModel& board_;
  Panel panel_;
  LampWiring wiring_{board_, panel_};
  std::map<std::string, std::shared_ptr<Font>> fonts_;
  std::string usual_type_ = "7seg";
  std::set<std::size_t> select_cells_;
  std::set<std::size_t> line_cells_;
};

}  // namespace

Panel read_panel(const Json& section, const BoardModel& board) {
  return PanelReader(section, board).read();
}

std::optional<Json> usual_panel(const BoardModel& board) {
  if (board.chips.size() == 1 && has_characters(board.chips[0]))
    return board.chips[0].chip.characters.usual_panel;
  const Names names = words("a b c d e f g dp");
  Json digits = Json::array();
  for (const BoardChip& part : board.chips) {
    const MatrixSpec& matrix = part.chip.matrix;
    if (matrix.usual_segments.empty()) continue;
    Json segments = Json::object();
    for (std::size_t i = 0; i < matrix.usual_segments.size(); ++i)
      segments.set(names[i], Json::of(part.prefix + matrix.usual_segments[i]));
    for (const std::string& grid : matrix.grids) {
      if (digits.items.size() == limits::digits) return std::nullopt;
      digits.items.insert(
          matrix.usual_order_reversed ? digits.items.begin() : digits.items.end(),
          Json::object().set("select", Json::of(part.prefix + grid)).set("segments", segments));
    }
  }
  return digits.items.empty() ? std::nullopt : std::optional(Json::object().set("digits", digits));
}

}  // namespace vfdproto
