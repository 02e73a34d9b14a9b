#include "chip/character_memory.hpp"

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "chip/chip_fields.hpp"

namespace vfdproto {
namespace {

std::size_t wrapped(std::size_t place, int by, std::size_t length) {
  const auto signed_length = static_cast<int>(length);
  return (place + static_cast<std::size_t>(by % signed_length + signed_length)) % length;
}

GlyphSpec read_glyphs(const Json& section) {
  section.allow_keys(
      {"count", "rows", "columns", "top_bit", "codes", "first_code", "addressed_whole"});
  const bool by_rows = section.find("columns") == nullptr;
  GlyphSpec glyphs{section["count"].count(1, 16),
                   section[by_rows ? "rows" : "columns"].count(1, 16),
                   section["codes"].count(1, 256)};
  if (const Json* first = section.find("first_code")) glyphs.first_code = read_byte(*first);
  if (!by_rows) {
    const std::size_t top_bit = section["top_bit"].count(0, 7);
    if (top_bit % 7 != 0) section["top_bit"].fail_here("the top dot is bit 0 or bit 7");
    glyphs.order = top_bit == 0 ? GlyphSpec::Order::columns_down : GlyphSpec::Order::columns_up;
  }
  glyphs.addressed_whole = section.flag_or("addressed_whole", false);
  return glyphs;
}

}  // namespace

std::optional<std::size_t> GlyphSpec::bit_at(std::size_t row, std::size_t column,
                                             std::size_t columns) const {
  if (order == Order::rows)
    return row < bytes ? std::optional(row * 8 + columns - 1 - column) : std::nullopt;
  if (column >= bytes || row >= 7) return std::nullopt;
  return column * 8 + (order == Order::columns_down ? row : 7 - row);
}

void read_codes(const Json& codes, CodeTable& table) {
  for (const Json& entry : codes.members()) {
    const auto first = parse_unsigned(entry.key, 16);
    const std::u32string characters = characters_of(entry.string());
    if (!first || *first >= table.size() || characters.empty() ||
        characters.size() > table.size() - *first)
      entry.fail_here(
          "expected a code in hex and the characters from there on, up to FF, as in \"41\": "
          "\"ABC\"");
    if (std::any_of(characters.begin(), characters.end(), [](char32_t c) { return c < U' '; }))
      entry.fail_here("a control character cannot be shown; remove it");
    std::copy(characters.begin(), characters.end(),
              table.begin() + static_cast<std::ptrdiff_t>(*first));
  }
}

LineLayout::LineLayout(const Json& lines) {
  places_.fill(-1);
  for (const Json& line : lines.list()) {
    const std::vector<std::uint8_t> run = line.hex_runs();
    if (line_length_ != 0 && run.size() != line_length_)
      line.fail_here("give each line the same length");
    line_length_ = run.size();
    for (const std::uint8_t address : run) {
      if (has(address)) line.fail_here("address {:02X} appears twice; remove one", address);
      places_.at(address) = static_cast<int>(addresses_.size());
      addresses_.push_back(address);
    }
  }
  if (addresses_.empty()) lines.fail_here("list the addresses of each line, such as \"00..27\"");
}

std::size_t LineLayout::stepped(std::size_t address, int by) const {
  return addresses_[wrapped(place_of(address), by, addresses_.size())];
}

std::size_t LineLayout::shifted(std::size_t address, int by) const {
  return addresses_[line_of(address) * line_length_ + wrapped(place_of(address), by, line_length_)];
}

const LineLayout& CharacterMemory::layout(const Settings& settings) const {
  for (const LineLayout& each : layouts) {
    if (each.line_count() == settings.lines.value_or(0)) return each;
  }
  return layouts[usual_layout];
}

std::optional<std::size_t> CharacterMemory::address_shown(std::size_t place,
                                                          const Settings& settings) const {
  const LineLayout& usual = layouts[usual_layout];
  const LineLayout& now = layout(settings);
  if (!usual.has(place) || !now.has(place) || usual.line_of(place) != now.line_of(place))
    return std::nullopt;
  if (ends_at_grids && settings.grids.known() && static_cast<int>(place) >= *settings.grids)
    return std::nullopt;
  return now.shifted(place, settings.shift.value_or(0));
}

void CharacterMemory::show(const ChipContents& contents, std::span<Cell> cells) const {
  auto cell = cells.begin();
  const auto add = [&cell](std::optional<std::uint8_t> byte) {
    for (std::size_t bit = 0; bit < 8; ++bit) *cell++ = cell_of(byte, bit);
  };
  for (std::size_t place = 0; place < size; ++place) {
    const auto address = address_shown(place, contents.settings);
    add(address ? contents.ram[*address] : blank);
  }
  for (const auto& byte : contents.glyphs) add(byte);
}

Bytes CharacterMemory::ram_showing(std::span<const Cell> cells, const Settings& settings) const {
  Bytes ram(size);
  for (std::size_t place = 0; place < size; ++place) {
    const auto address = address_shown(place, settings);
    if (address && cells[8 * place] != Cell::undriven)
      ram[*address] = byte_of(cells.subspan(8 * place));
  }
  return ram;
}

CharacterMemory read_character_memory(const Json& section) {
  section.allow_keys({"line_modes", "usual_line_mode", "blank", "clear_at_power_on", "codes",
                      "glyphs", "usual_panel", "pulse_widths", "pulse_period", "wraps_at_grids"});
  CharacterMemory memory{.clear_at_power_on = section.flag_or("clear_at_power_on", false),
                         .wraps_at_grids = section.flag_or("wraps_at_grids", false),
                         .usual_panel = section["usual_panel"]};
  for (const Json& lines : section["line_modes"].list()) {
    const LineLayout layout(lines);
    for (const LineLayout& other : memory.layouts) {
      if (other.line_count() == layout.line_count() ||
          other.addresses().size() != layout.addresses().size())
        lines.fail_here(
            "each mode cuts the same number of addresses into a different number of lines");
    }
    for (const std::uint8_t address : layout.addresses())
      memory.size = std::max<std::size_t>(memory.size, address + 1U);
    memory.layouts.push_back(layout);
  }
  if (memory.layouts.empty())
    section["line_modes"].fail_here("list at least one, such as [\"00..0F\"]");
  if (const Json* usual = section.find("usual_line_mode"))
    memory.usual_layout = usual->count(0, memory.layouts.size() - 1);
  if (const Json* blank = section.find("blank")) memory.blank = read_byte(*blank);
  if (const Json* glyphs = section.find("glyphs")) memory.glyphs = read_glyphs(*glyphs);
  read_codes(section["codes"], memory.codes);
  return memory;
}

}  // namespace vfdproto
