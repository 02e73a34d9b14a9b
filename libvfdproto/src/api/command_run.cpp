#include "api/command_run.hpp"

#include <ostream>

#include "capture/open.hpp"
#include "io/text_input.hpp"
#include "records/option_values.hpp"

namespace vfdproto {

Output output_to(std::ostream& stream) {
  return Output([&stream](std::string_view text) {
    if (!stream.write(text.data(), std::ssize(text)).flush())
      throw OutputError("cannot write to the output stream");
  });
}

void write_to(std::ostream& stream, const std::function<void(Output&)>& write) {
  Output out = output_to(stream);
  write(out);
  out.flush();
}

bool wants_json(ReportFormat format) {
  if (format == ReportFormat::junit) fail("this report has no JUnit form; ask for text or JSON");
  return format == ReportFormat::json;
}

Input open_input(const Source& source, const InputHooks& hooks) {
  if (source.stream != nullptr) return Input::from_stream(*source.stream, source.name, hooks);
  return source.bytes ? Input::from_text(*source.bytes, source.name)
                      : Input::open(source.name, hooks);
}

CommandRun::CommandRun(DecodeSetup setup, std::ostream* stream)
    : setup_(std::move(setup)),
      board_(setup_.board ? model_of(*setup_.board) : nullptr),
      out_(stream != nullptr ? output_to(*stream) : Output([](std::string_view /*text*/) {})),
      diagnostics_([this](const Warning& warning) {
        warnings_.push_back(warning);
        out_.flush();  // On a terminal, the warning then stands after what came before it.
        if (setup_.on_warning) setup_.on_warning(warning);
      }) {
  if (board_ && board_->encoding_warning)
    diagnostics_.report_once(Fault::text_encoding, "{}", *board_->encoding_warning);
}

void CommandRun::adopt_board(const Json& board, const Source& file) {
  if (!board_)
    board_ = build_board(board, setup_.chip_options, path_from_utf8(file.name).parent_path());
}

void CommandRun::adopt_options(const Json& flags) {
  Names keys = decode_option_keys();
  keys.emplace_back("hold");
  flags.allow_keys(keys);
  setup_.options = overridden(flags, setup_.options, setup_.stated_options);
}

InputHooks CommandRun::hooks_for(const Source& source) {
  std::error_code ignored;
  const auto status = std::filesystem::status(path_from_utf8(source.name), ignored);
  is_live_ = source.stream != nullptr ||
             (!source.bytes && !is_regular_file(status) && !is_directory(status));
  return {source.on_progress, [this] { out_.flush(); }};
}

Input CommandRun::open_text(const Source& source) {
  if (!source.more_files.empty())
    fail("{}: only a capture can be in several files; give one", source.name);
  return as_text(open_input(source, hooks_for(source)));
}

ReadOptions CommandRun::read_options(const Source& source) {
  ReadOptions options = read_options_for(board_.get(), setup_.options, diagnostics_);
  options.hooks = hooks_for(source);
  return options;
}

EdgeSourcePtr CommandRun::open_edges(const Source& source, const ReadOptions& options) {
  std::vector<EdgeSourcePtr> files;
  files.push_back(source.stream == nullptr && !source.bytes
                      ? open_capture(source.name, options)
                      : open_capture(open_input(source, options.hooks), options));
  if (source.more_files.empty()) return std::move(files.front());
  ReadOptions unwatched = options;
  unwatched.hooks.progress = {};
  for (const std::filesystem::path& path : source.more_files)
    files.push_back(open_capture(path_to_utf8(path), unwatched));
  return joined_files(std::move(files), *options.diagnostics);
}

DecodeJob CommandRun::set_up(EdgeSourcePtr edges, Needs needs) {
  auto capture = filtered(std::move(edges), setup_.options);
  return set_up(capture, needs);
}

DecodeJob CommandRun::set_up(std::unique_ptr<Lookahead>& capture, Needs needs) {
  const auto on_choice = [this](const std::string& choice) { note(choice); };
  DecodeJob job = set_up_decode(
      capture, {board_, setup_.chip_options, setup_.options, needs, is_live_, on_choice},
      diagnostics_);
  if (!job.guess || needs == Needs::wiring) return job;
  if (job.guess->sure && needs == Needs::text) note("sure of this guess");
  for (const std::string& doubt : job.guess->doubts) note("not sure: " + doubt);
  if (setup_.on_guess) setup_.on_guess(*job.guess);
  return job;
}

void CommandRun::note(const std::string& text) const {
  if (setup_.on_note) setup_.on_note(text);
}

void CommandRun::note_assumed_panel(const DecodeJob& job) const {
  if (board_ || !job.guess || !job.guess->sure) note_assumed_panel(job.probed.board);
}

void CommandRun::note_assumed_panel(const BoardPtr& board) const {
  if (const auto words = board_from(board).assumed_panel()) note(*words);
}

const std::vector<Warning>& CommandRun::close_warnings() {
  if (!std::exchange(warnings_closed_, true)) diagnostics_.finish();
  return warnings_;
}

void CommandRun::close() {
  close_warnings();
  out_.flush();
}

void fail_nothing_decoded(const DecodeJob& job) {
  if (job.board().chips.empty())
    throw NoResult(formatted(
        "{}: nothing could be decoded; this board has no bus, and only the levels of its channels",
        job.info().file));
  const bool window = job.options.from || job.options.to;
  throw NoResult(
      formatted("{}: nothing could be decoded as {}; check --chip{}, or run 'vfdtool identify'",
                job.info().file, job.board().main_part(),
                window ? ", --pins, --from and --to" : " and --pins"));
}

}  // namespace vfdproto
