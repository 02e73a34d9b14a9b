#include "shared_flags.hpp"

namespace vfdtool {
namespace {

Exit run_learn(const Arguments& arguments, Console& console) {
  std::vector<Reading> readings;
  for (const std::string& text : arguments.all("saw")) {
    std::error_code ignored;
    const bool is_file = text.find('=') == std::string::npos &&
                         (text == "-" || std::filesystem::exists(path_from_utf8(text), ignored));
    for (const Reading& reading : is_file ? read_readings(Source::file(path_from_utf8(text)))
                                          : std::vector{parse_reading(text)})
      readings.push_back(reading);
  }
  const LearnedBoard learned =
      learn(console.source(arguments.operands()), decode_setup(arguments, console), readings);
  for (const std::string& doubt : learned.doubts) console.warn(doubt);
  console.open(arguments.text("output")) << learned.json;
  return Exit::done;
}

}  // namespace

Command learn_command() {
  return {
      "learn",
      "Work out a panel's wiring and print a board file",
      "CAPTURE...",
      "Solves for the wiring of digits of 7, 14 or 16 segments or of dots, or for the addresses "
      "and codes of a character chip, from readings of what the display showed. Three such as "
      "0123, 4567 and 8902 are enough for seven segments, where the digits share their wiring. "
      "With none, it writes the board that decode would guess.\n"
      "If several wirings fit, a warning and the board's notes say what is open and which reading "
      "would settle it. If none does, it names the reading that conflicts and exits with 1.",
      Flags{{"saw",
             "TIME=TEXT|FILE",
             "What the display showed at a time, with a space for each dark digit; or a file of "
             "such lines.",
             {},
             0,
             true}} +
          decode_flags() + Flags{output_flag()},
      {"vfdtool learn capture.csv --chip dl8837 --saw 15ms=0123 --saw 35ms=4567 --saw 55ms=8902"},
      run_learn};
}

}  // namespace vfdtool
