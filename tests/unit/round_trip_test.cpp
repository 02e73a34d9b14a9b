// Seeded properties over the whole catalog: what is encoded decodes to the same frames, and those
// encode again without change.
#include <doctest/doctest.h>

#include <random>
#include <sstream>
#include <vfdproto/vfdproto.hpp>

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "board/board_names.hpp"
#include "chip/catalog.hpp"
#include "chip/chip_logic.hpp"
#include "records/fields.hpp"

using namespace vfdproto;

namespace {

using Random = std::mt19937;

Names some_of(const Names& names, const std::string& prefix, Random& random,
              std::size_t most = SIZE_MAX) {
  Names chosen;
  for (const std::string& name : names) {
    if (random() % 3 == 0 && chosen.size() < most) chosen.push_back(prefix + name);
  }
  return chosen;
}

void add_characters(const Chip& chip, Frame& frame, Random& random) {
  const CharacterMemory& memory = chip.characters;
  const CommandTable& table = table_of(chip);
  const LineLayout& layout = memory.layouts[random() % memory.layouts.size()];
  const auto random_byte = [&random] { return static_cast<std::uint8_t>(random()); };
  Bytes ram(memory.size);
  const auto is_command = [&](std::uint8_t code) {
    const CommandRow* row = table.row_for(code);
    return table.is_stream &&
           (row == nullptr || row->action != Action::write || row->memory != Memory::characters);
  };
  for (const std::uint8_t address : layout.addresses()) {
    do {
      ram[address] = random_byte();
    } while (is_command(*ram[address]));
  }
  for (std::size_t i = 0; i < chip.matrix.ram_size(); ++i)
    ram.emplace_back(table.is_stream ? random_byte() % 2 : random_byte());
  Bytes glyphs(memory.glyphs.size());
  std::generate(glyphs.begin(), glyphs.end(), random_byte);
  frame.ram = ram;
  if (!glyphs.empty()) frame.glyphs = glyphs;
  if (!table.shifts()) return;
  if (table.has(Setting::line_mode)) frame.lines = layout.line_count();
  frame.shift = static_cast<int>(random() % layout.line_length());
  frame.cursor = true;
  frame.cursor_at = layout.addresses()[random() % layout.addresses().size()];
}

Frame random_state(const BoardModel& board, Random& random) {
  Frame frame;
  Names outputs;
  Bytes ram;
  for (const BoardChip& part : board.chips) {
    for (const std::string& name : some_of(
             part.chip.has_settings() ? Names() : part.chip.output_names(), part.prefix, random))
      outputs.push_back(name);
    const MatrixSpec& matrix = part.chip.matrix;
    const bool holds_nibbles = !matrix.counts_grids && matrix.segments.size() == 4;
    for (std::size_t i = 0; i < matrix.ram_size(); ++i)
      ram.emplace_back(static_cast<std::uint8_t>(random() % (holds_nibbles ? 16 : 256)));
    if (const std::size_t used = matrix.bits.size() % 8; used != 0)
      ram.back() = *ram.back() & 0xFF00 >> used;
  }
  const Chip& chip = board.chips[0].chip;

  if (!chip.has_settings()) {
    frame.outputs = outputs;
    if (chip.blank && chip.blank->analog && chip.blank->analog->active) {
      frame.brightness = static_cast<int>(1 + random() % 49);
    } else if (chip.blank) {
      frame.duty = static_cast<double>(random() % 5) / 4;
    }
    return frame;
  }
  const CommandTable& commands = table_of(chip);
  frame.ram = ram;
  frame.on = random() % 4 != 0;
  if (!commands.duties.empty())
    frame.brightness = static_cast<int>(random() % commands.duties.size());
  if (commands.is_dark_by_dimming()) frame.on = *frame.brightness > 0;
  if (commands.has(Setting::blink))
    frame.blink = static_cast<int>(random() % (commands.most(Setting::blink) + 1));
  if (chip.characters.size > 0) add_characters(chip, frame, random);
  if (commands.has(Setting::last_grid)) frame.grids = static_cast<int>(1 + random() % 8);
  if (!commands.modes.empty()) frame.grids = commands.modes[random() % commands.modes.size()].grids;
  if (chip.matrix.interleaved) {
    // Only the scanned grids can be written, and those of an earlier frame would linger.
    frame.grids = static_cast<int>(1 + chip.matrix.bytes_per_grid % 4);
    std::fill(ram.begin() + *frame.grids * static_cast<int>(chip.matrix.bytes_per_grid), ram.end(),
              std::nullopt);
    frame.ram = ram;
  }
  if (commands.has(Setting::decode_mask)) frame.decode_mask = static_cast<int>(random() % 256);
  if (!chip.ports[Port::keys].empty())
    frame.keys = some_of(keys_of(chip), "", random, commands.keys.no_key_code ? 1 : SIZE_MAX);
  if (!chip.ports[Port::leds].empty()) frame.leds = some_of(chip.ports[Port::leds], "", random);
  if (!chip.ports[Port::switches].empty())
    frame.switches = some_of(chip.ports[Port::switches], "", random);
  return frame;
}

std::string random_string(std::size_t length, std::string_view choices, Random& random) {
  std::string text;
  while (text.size() < length) text += choices[random() % choices.size()];
  return text;
}

Frame random_picture(const BoardModel& board, Random& random) {
  Frame frame;
  if (board.panel.characters) {
    Names rows;
    for (const auto& row : board.panel.rows())
      rows.push_back(random_string(row.size(), "ABab12 ", random));
    frame.text = join(rows, "\n");
    return frame;
  }
  if (board.panel.has_field()) {
    Names rows(board.panel.field.rows);
    for (std::string& row : rows) row = random_string(board.panel.field.columns, "#.", random);
    frame.dots = rows;
    return frame;
  }
  Names segments;
  for (const Digit& digit : board.panel.digits) {
    Names wired;
    for (std::size_t i = 0; i < digit.lamps.size(); ++i) {
      if (digit.has(i)) wired.push_back(digit.type().segments[i]);
    }
    segments.push_back(join(some_of(wired, "", random), " "));
  }
  frame.segments = segments;
  if (!board.panel.icons.empty()) frame.icons = some_of(board.panel.icons, "", random);
  if (board.blanking_of(board.buses.back()) != nullptr)
    frame.duty = static_cast<double>(1 + random() % 3) / 4;
  return frame;
}

std::vector<Frame> through_waveform(const Board& board, const std::vector<Frame>& frames,
                                    EncodeFormat format, const EncodeOptions& options) {
  std::stringstream waveform;
  encode(board, frames, format, waveform, options);
  std::vector<Frame> decoded;
  const auto on_warning = [](const Warning& warning) {
    CHECK_MESSAGE(warning.code == "undocumented-mode", warning.message);
  };
  // A character chip takes longer to fill than a burst of commands may last.
  const bool slow = model_of(board)->panel.characters != nullptr;
  decode(waveform, board, {[&](const Frame& frame) { decoded.push_back(frame); }, {}, on_warning},
         {.settle = slow ? 500ms : 1ms});
  return decoded;
}

std::string json_of(const Frame& frame) {
  return written_by([&](Output& out) { write_json_record(out, frame); });
}

void check_round_trip(const Board& board, Frame (*make)(const BoardModel&, Random&),
                      Random& random) {
  const bool scanned = model_of(board)->panel.is_multiplexed();
  const Time spacing = model_of(board)->panel.characters ? 2s : 30ms;
  std::vector<Frame> frames;
  for (int i = 1; i <= 4; ++i) {
    frames.push_back(make(*model_of(board), random));
    frames.back().time = scanned ? i * 20ms : i * spacing + Time(random() % 1000) * 1000;
  }
  const EncodeFormat format = random() % 2 == 0 ? EncodeFormat::csv : EncodeFormat::vcd;
  const EncodeOptions options{.minimal = random() % 2 == 0};
  const std::vector<Frame> decoded = through_waveform(board, frames, format, options);
  REQUIRE(decoded.size() == frames.size());
  const std::vector<Frame> again = through_waveform(board, decoded, format, options);
  REQUIRE(again.size() == frames.size());
  for (std::size_t i = 0; i < frames.size(); ++i) {
    Frame expected = decoded[i];
    CHECK(std::chrono::abs(*decoded[i].time - *frames[i].time) <= (scanned ? 2us : 0us));
    for_each_field(
        [](const char* /*name*/, auto& field, const auto& sent) {
          if (sent.present()) field = sent;
        },
        expected, frames[i]);
    CHECK(json_of(decoded[i]) == json_of(expected));
    CHECK(json_of(again[i]) == json_of(decoded[i]));
  }
}

}  // namespace

TEST_CASE("every chip, with each of its options, alone and cascaded") {
  Random random(1);
  for (const std::string& name : chip_names()) {
    const Chip chip = model_of(Board::from_chips({name}))->chips[0].chip;
    std::vector<ChipOptions> choices{{}};
    for (const Json& option : chip.description.optional("options").members()) {
      for (const Json& value : option.optional("values").members())
        choices.push_back({{option.key, value.key}});
    }
    for (const ChipOptions& options : choices) {
      INFO(name, " ", (options.empty() ? std::string() : options.begin()->second));
      check_round_trip(Board::from_chips({name}, options), random_state, random);
      if (chip.cascades && chip.has_pin(Role::dout))
        check_round_trip(Board::from_chips({name, name, name}, options), random_state, random);
    }
  }
  check_round_trip(Board::from_chips({"mm58342", "mm58241", "mm58242"}), random_state, random);
}

TEST_CASE("every built-in board") {
  Random random(2);
  for (const std::string& name : board_names()) {
    INFO(name);
    check_round_trip(Board::load(name), random_picture, random);
    CHECK(Board::parse(Board::load(name).to_json()).to_json() == Board::load(name).to_json());
  }
}

TEST_CASE("every alias names a chip") {
  for (const std::string& name : chip_names_and_aliases())
    CHECK(contains(chip_names(), model_of(Board::from_chips({upper(name)}))->chips[0].chip.name));
}
