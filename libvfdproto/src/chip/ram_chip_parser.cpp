// The sections of chips that keep and scan their own display RAM.
#include "base/strings.hpp"
#include "chip/chip_fields.hpp"

namespace vfdproto {
namespace {

BitPattern read_pattern(const Json& value, std::string_view required, std::string_view optional) {
  const std::string& text = value.string();
  const std::string letters = formatted("01x{}{}", required, optional);
  if (text.size() != 8 || text.find_first_not_of(letters) != std::string::npos) {
    value.fail_here("expected eight of the characters \"{}\", high bit first; found {}", letters,
                    quote(text));
  }
  for (const char field : letters.substr(3)) {
    const std::size_t first = text.find(field);
    if (first == std::string::npos && contains(required, field))
      value.fail_here("the field '{}' is missing", field);
    if (text.find(field, text.find_first_not_of(field, first)) != std::string::npos)
      value.fail_here("the bits of '{}' must be side by side", field);
  }
  return BitPattern(text);
}

void read_command_table(const Json& section, const MatrixSpec& matrix, CommandSpec& spec) {
  section.allow_keys({"mode", "data", "control", "address", "operations"});
  if (const Json* mode = section.find("mode")) spec.mode = read_pattern(*mode, "m", "");
  spec.data = read_pattern(section["data"], "", "tfo");
  spec.control = read_pattern(section["control"], "dp", "");
  spec.address = read_pattern(section["address"], "a", "");
  for (unsigned value = 0; value < 256; ++value) {
    const auto byte = static_cast<std::uint8_t>(value);
    const std::array fits{spec.mode && spec.mode->matches(byte), spec.data.matches(byte),
                          spec.control.matches(byte), spec.address.matches(byte)};
    if (std::count(fits.begin(), fits.end(), true) > 1)
      section.fail_here("the byte {:02X} fits two commands", value);
  }
  if (spec.address.values('a') < matrix.ram_size())
    section["address"].fail_here("too few address bits for {} bytes of RAM", matrix.ram_size());
  if (spec.control.values('p') != matrix.duties.size())
    section["control"].fail_here("the 'p' bits must count the {} brightness steps",
                                 matrix.duties.size());

  const Json& operations = section["operations"];
  const Names names{"write_ram", "write_leds", "read_keys", "read_switches"};
  operations.allow_keys(names);
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (i > 0 && operations.find(names[i]) == nullptr) continue;
    spec.operations.values.at(i) =
        static_cast<unsigned>(operations[names[i]].count(0, spec.data.values('o') - 1));
  }
}

void read_modes(const Json& description, const MatrixSpec& matrix, CommandSpec& spec) {
  if (!spec.mode) {
    spec.power_on_grids = static_cast<int>(matrix.grids.size());
    spec.modes.push_back({{}, spec.power_on_grids, matrix.segments.size()});
    return;
  }
  for (const Json& entry : description["modes"].list()) {
    entry.allow_keys({"codes", "grids", "last_segment", "documented"});
    CommandSpec::Mode mode{.grids = static_cast<int>(entry["grids"].count(1, matrix.grids.size())),
                           .last_segment = entry["last_segment"].choice(matrix.segments) + 1,
                           .documented = entry.flag_or("documented", true)};
    for (const Json& code : entry["codes"].list())
      mode.codes.push_back(static_cast<unsigned>(code.count(0, spec.mode->values('m') - 1)));
    if (mode.codes.empty() || spec.mode_with_grids(mode.grids) != nullptr)
      entry.fail_here("each mode needs a code, and a grid count of its own");
    spec.modes.push_back(mode);
  }
  const Json& power_on = description["power_on_grids"];
  spec.power_on_grids = static_cast<int>(power_on.count(1, matrix.grids.size()));
  if (spec.mode_with_grids(spec.power_on_grids) == nullptr)
    power_on.fail_here("no mode has this many grids");
}

void read_keys(const Json& section, CommandSpec& spec) {
  section.allow_keys({"strobes", "bits", "codes", "no_key"});
  const auto add = [&spec](std::size_t strobe, std::size_t line, std::size_t place) {
    spec.keys.push_back(
        {formatted("KS{}/K{}", strobe + 1, line + 1), static_cast<unsigned>(place)});
    spec.key_bytes = std::max(spec.key_bytes, spec.no_key_code ? 1 : place / 8 + 1);
  };
  if (const Json* codes = section.find("codes")) {
    spec.no_key_code = read_byte(section["no_key"]);
    for (std::size_t strobe = 0; strobe < codes->list().size(); ++strobe) {
      const Bytes row = read_known_bytes(codes->items[strobe]);
      for (std::size_t line = 0; line < row.size(); ++line)
        add(strobe, line, row[line].value_or(0));
    }
  } else {
    const std::vector<Json>& rows = section["bits"].list();
    for (std::size_t strobe = 0; strobe < section["strobes"].count(1, 64) && !rows.empty();
         ++strobe) {
      const std::vector<Json>& row = rows[strobe % rows.size()].list();
      for (std::size_t line = 0; line < row.size(); ++line)
        add(strobe, line, strobe / rows.size() * 8 + row[line].count(0, 7));
    }
  }
  if (spec.keys.empty()) section.fail_here("list at least one key");
}

Names numbered_names(std::string_view stem, std::size_t count) {
  Names names;
  while (names.size() < count) names.push_back(formatted("{}{}", stem, names.size() + 1));
  return names;
}

}  // namespace

MatrixSpec read_matrix(const Json& section) {
  section.allow_keys({"grids", "segments", "bytes_per_grid", "pulse_widths", "pulse_period",
                      "usual_segments", "usual_order"});
  MatrixSpec matrix{read_name_runs(section["grids"]), read_name_runs(section["segments"])};
  if (matrix.grids.empty() || matrix.grids.size() > 64)
    section["grids"].fail_here("name 1 to 64 grids");
  matrix.bytes_per_grid = section["bytes_per_grid"].count(
      std::max<std::size_t>((matrix.segments.size() + 7) / 8, 1), 8);
  const double period = section["pulse_period"].real(1, 65536);
  for (const Json& width : section["pulse_widths"].list())
    matrix.duties.push_back(width.real(0, period) / period);
  const Json& usual = section["usual_segments"];
  matrix.usual_segments = read_name_runs(usual);
  const auto exists = [&](const std::string& name) { return contains(matrix.segments, name); };
  if (matrix.usual_segments.size() < 7 || matrix.usual_segments.size() > 8 ||
      !std::all_of(matrix.usual_segments.begin(), matrix.usual_segments.end(), exists)) {
    usual.fail_here("name the segments for a to g, and for dp if there is one; choices: {}",
                    summarize(matrix.segments));
  }
  if (const Json* order = section.find("usual_order"))
    matrix.usual_order_reversed = order->choice({"ascending", "descending"}) == 1;
  return matrix;
}

CommandSpec read_commands(const Json& description, const MatrixSpec& matrix) {
  CommandSpec spec;
  read_command_table(description["commands"], matrix, spec);
  read_modes(description, matrix, spec);
  if (spec.operations[Operation::read_keys]) read_keys(description["keys"], spec);
  if (spec.operations[Operation::write_leds]) {
    const Json& leds = description["leds"];
    leds.allow_keys({"count", "power_on"});
    spec.leds = numbered_names("LED", leds["count"].count(1, 8));
    if (const Json* power_on = leds.find("power_on")) spec.power_on_leds = read_byte(*power_on);
  }
  if (spec.operations[Operation::read_switches])
    spec.switches = numbered_names("SW", description["switches"].count(1, 8));
  return spec;
}

RegisterFileSpec read_registers(const Json& section, const MatrixSpec& matrix) {
  section.allow_keys({"no_op", "first_digit", "decode_mode", "intensity", "scan_limit", "shutdown",
                      "test", "font", "presumed_decode_mask"});
  if (matrix.grids.size() != 8 || matrix.bytes_per_grid != 1 || matrix.duties.size() != 16) {
    section.fail_here("a register file needs a matrix of 8 grids of one byte, and 16 pulse widths");
  }
  const auto address = [&](std::string_view key) {
    return static_cast<unsigned>(section[key].count(0, 15));
  };
  RegisterFileSpec spec{
      address("no_op"),       static_cast<unsigned>(section["first_digit"].count(0, 8)),
      address("decode_mode"), address("intensity"),
      address("scan_limit"),  address("shutdown"),
      address("test"),        read_known_bytes(section["font"])};
  if (spec.font.size() != 16)
    section["font"].fail_here("give 16 bytes, one for each value of the low nibble");
  if (const Json* mask = section.find("presumed_decode_mask"))
    spec.presumed_decode_mask = static_cast<int>(mask->integer(0, 255));
  return spec;
}

}  // namespace vfdproto
