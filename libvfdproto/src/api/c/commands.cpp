#include "api/c/commands.hpp"

#include <ostream>

#include "api/command_run.hpp"
#include "base/strings.hpp"
#include "records/option_values.hpp"

namespace vfdproto {
namespace {

/// The place of the key's value among `names`, or else that of `usual`.
template <class Enum>
Enum choice_at(const Json& request, std::string_view key, const Names& names, Enum usual) {
  const Json* value = request.find(key);
  return value != nullptr ? static_cast<Enum>(value->choice(names)) : usual;
}

ReportFormat report_format(const Call& call) {
  return choice_at(call.request, "format", {"text", "json", "junit"}, ReportFormat::json);
}

RecordStyle record_style(const Call& call) {
  return {choice_at(call.request, "format", {"text", "json", "jsonl", "csv"}, RecordFormat::json),
          choice_at(call.request, "show", {"frames", "bus"}, RecordKind::frames)};
}

Names names_at(const Json& request, std::string_view key) {
  return request.find(key) != nullptr ? request[key].strings() : Names();
}

Source source_of(const Call& call) {
  const Json* file = call.request.find("file");
  if (file == nullptr)
    return Source::from_memory(call.input, call.request.string_or("name", "input"));
  std::vector<std::filesystem::path> paths;
  for (const std::string& name : file->strings()) paths.push_back(path_from_utf8(name));
  return Source::files(paths);
}

/// Also refuses any key but the usual ones and `own`.
DecodeSetup setup_of(const Call& call, Names own) {
  own.insert(own.end(), {"command", "file", "name", "format"});
  allow_decode_keys(call.request, std::move(own));
  Names stated;
  for (const Json& value : call.request.items) {
    if (contains(decode_option_keys(), value.key)) stated.push_back(value.key);
  }
  return {board_in(call.request),
          pairs_at(call.request, "options"),
          read_decode_options(call.request),
          call.on_warning,
          call.on_note,
          stated};
}

bool run_decode(const Call& call) {
  decode(source_of(call), setup_of(call, {"show"}), record_style(call), call.out);
  return true;
}

bool run_encode(const Call& call) {
  const Json& request = call.request;
  allow_board_keys(
      request, {"command", "file", "name", "format", "frames", "align", "minimal", "flush", "clock",
                "force", "interval", "duration", "refresh", "blanking", "samplerate"});
  EncodeOptions options;
  options.align = choice_at(request, "align", {"left", "center", "right"}, Alignment::left);
  options.minimal = request.flag_or("minimal", false);
  options.clock = frequency_at(request, "clock");
  options.flush = request.flag_or("flush", false);
  options.force = request.flag_or("force", false);
  options.interval = time_at(request, "interval").value_or(options.interval);
  options.duration = time_at(request, "duration");
  options.refresh = frequency_at(request, "refresh");
  options.blanking = time_at(request, "blanking");
  options.sample_rate = frequency_at(request, "samplerate");
  options.on_warning = call.on_warning;
  const std::string frames = request.find("frames") != nullptr ? one_line(request["frames"]) : "";
  const Source source = frames.empty() ? source_of(call) : Source::from_memory(frames, "frames");
  const auto format =
      choice_at(request, "format", {"bits", "hex", "json", "c", "csv", "vcd", "sr", "bin"},
                EncodeFormat::json);
  encode_records({source, board_in(request), pairs_at(request, "options")}, format, call.out,
                 options);
  return true;
}

bool run_check(const Call& call) {
  const DecodeSetup setup = setup_of(call, {"golden", "tolerance", "hold"});
  const Json& golden = call.request["golden"];
  const std::string in_place = one_line(golden);
  const Source expected = golden.kind == Json::Kind::string
                              ? Source::file(path_from_utf8(golden.text))
                              : Source::from_memory(in_place, "golden");
  const CheckResult result =
      check(source_of(call), expected, setup,
            {time_at(call.request, "tolerance"), time_at(call.request, "hold")});
  write_report(call.out, result, report_format(call));
  return result.passed;
}

bool run_golden(const Call& call) {
  const DecodeSetup setup = setup_of(call, {"show", "fields", "hold"});
  const RecordStyle style = record_style(call);
  write_golden(source_of(call), setup, call.out,
               {std::nullopt, style.format, style.kind, names_at(call.request, "fields"),
                time_at(call.request, "hold")});
  return true;
}

bool run_lint(const Call& call) {
  const LintReport report =
      lint(source_of(call), setup_of(call, {"ignore"}), {names_at(call.request, "ignore")});
  write_report(call.out, report, report_format(call));
  return report.findings.empty();
}

bool run_render(const Call& call) {
  const auto format =
      choice_at(call.request, "format", {"text", "svg", "html"}, PictureFormat::svg);
  render(source_of(call), setup_of(call, {"at"}), call.out, {format, time_at(call.request, "at")});
  return true;
}

bool run_identify(const Call& call) {
  const Identification result = identify(source_of(call), setup_of(call, {}));
  write_report(call.out, result, report_format(call));
  return !result.candidates.empty();
}

bool run_learn(const Call& call) {
  std::vector<Reading> readings;
  for (const std::string& text : names_at(call.request, "saw"))
    readings.push_back(parse_reading(text));
  call.out << learn(source_of(call), setup_of(call, {"saw"}), readings).json;
  return true;
}

bool run_convert(const Call& call) {
  std::vector<ChannelChoice> channels;
  for (const std::string& text : names_at(call.request, "channels"))
    channels.push_back(parse_channel_choice(text));
  const auto format = choice_at(call.request, "format", {"csv", "vcd", "sr"}, CaptureFormat::csv);
  convert(source_of(call), setup_of(call, {"channels"}), format, call.out, channels);
  return true;
}

bool run_channels(const Call& call) {
  CommandRun run(setup_of(call, {}));
  const EdgeSourcePtr capture = run.open_edges(source_of(call));
  Json channels = Json::array();
  for (std::size_t i = 0; i < capture->info().channels.size(); ++i) {
    channels.items.push_back(
        Json::object()
            .set("name", Json::of(capture->info().channels[i].name))
            .set("as_pin", Json::of(channel_reference(capture->info(), Pin{i}))));
  }
  call.out << one_line(Json::object().set("channels", channels)) << '\n';
  return true;
}

bool run_chips(const Call& call) {
  call.request.allow_keys({"command", "chip", "options", "format"});
  const Json* chip = call.request.find("chip");
  chip == nullptr ? write_chip_list(call.out, report_format(call))
                  : write_chip(call.out, chip->string(), pairs_at(call.request, "options"),
                               report_format(call));
  return true;
}

bool run_boards(const Call& call) {
  call.request.allow_keys({"command", "board", "format"});
  const Json* board = call.request.find("board");
  board == nullptr ? write_board_list(call.out, report_format(call))
                   : write_board(call.out, board->string(), call.on_warning);
  return true;
}

bool run_plan(const Call& call) {
  const Json& request = call.request;
  request.allow_keys({"command", "chip", "options", "format", "digits", "clock", "refresh",
                      "blanking", "min_duty", "grid_chip", "vd", "step", "duty"});
  const Board driver = Board::from_chips({request["chip"].string()}, pairs_at(request, "options"));
  DimmingQuestion question{voltage_at(request, "vd")};
  if (const Json* step = request.find("step"))
    question.step = static_cast<int>(step->integer(0, 1'000'000));
  if (const Json* duty = request.find("duty")) question.duty = duty->real(0, 1);
  ScanDesign design{0, frequency_at(request, "clock"), frequency_at(request, "refresh"),
                    time_at(request, "blanking")};
  if (const Json* digits = request.find("digits"))
    design.digits = static_cast<int>(digits->integer(1, 1'000'000));
  if (const Json* duty = request.find("min_duty")) design.least_duty = duty->real(0, 1);
  if (const Json* chip = request.find("grid_chip"))
    design.grid_driver = Board::from_chips({chip->string()});
  write_report(call.out,
               design.digits > 0 ? plan_scan(driver, design) : plan_dimming(driver, question),
               report_format(call));
  return true;
}

}  // namespace

bool run_command(const Call& call) {
  static const std::vector<std::pair<std::string, bool (*)(const Call&)>> commands{
      {"decode", run_decode},     {"encode", run_encode}, {"check", run_check},
      {"golden", run_golden},     {"lint", run_lint},     {"render", run_render},
      {"identify", run_identify}, {"learn", run_learn},   {"convert", run_convert},
      {"chips", run_chips},       {"boards", run_boards}, {"plan", run_plan},
      {"channels", run_channels}};
  Names names;
  for (const auto& [name, run] : commands) names.push_back(name);
  return commands[call.request["command"].choice(names)].second(call);
}

}  // namespace vfdproto
