#pragma once

#include <iosfwd>

#include "guess/auto_setup.hpp"
#include "io/output.hpp"
#include "vfdproto/records.hpp"

namespace vfdproto {

/// An Output that passes each piece on to `stream` and flushes it.
Output output_to(std::ostream& stream);

/// Writes to `stream` what `write` puts on an Output.
void write_to(std::ostream& stream, const std::function<void(Output&)>& write);

/// True for json and false for text. Throws for a format that the report lacks.
bool wants_json(ReportFormat format);

Input open_input(const Source& source, const InputHooks& hooks = {});

/// What every public command needs around its work: warnings, output, and opening the input.
class CommandRun {
 public:
  /// `stream` may be null for a command that writes nothing.
  explicit CommandRun(DecodeSetup setup, std::ostream* stream = nullptr);
  CommandRun(const CommandRun&) = delete;
  CommandRun& operator=(const CommandRun&) = delete;

  /// Calls `work`, then sums up the warnings and flushes the output, even after an Error.
  template <class Work>
  auto perform(Work work) {
    try {
      if constexpr (std::is_void_v<decltype(work())>) {
        work();
        close();
      } else {
        auto result = work();
        close();
        return result;
      }
    } catch (const OutputError&) {
      throw;
    } catch (const Error&) {
      close();
      throw;
    }
  }

  /// Null if none was given or found yet.
  [[nodiscard]] const BoardPtr& board() const { return board_; }
  /// Takes the board that a frames or golden file carries, unless one was given.
  void adopt_board(const Json& board, const Source& file);

  /// Takes the flags that a golden carries, for the options that were not given.
  void adopt_options(const Json& flags);

  /// Through as_text().
  Input open_text(const Source& source);
  ReadOptions read_options(const Source& source);
  EdgeSourcePtr open_edges(const Source& source) {
    return open_edges(source, read_options(source));
  }
  static EdgeSourcePtr open_edges(const Source& source, const ReadOptions& options);
  /// Finds the pins, and if there is no board the chip and as much more as the command `needs`.
  DecodeJob set_up(EdgeSourcePtr edges, Needs needs);
  /// The same, but it leaves `capture` alone if it throws.
  DecodeJob set_up(std::unique_ptr<Lookahead>& capture, Needs needs);
  /// True if the input that was opened may keep its reader waiting.
  [[nodiscard]] bool is_live() const { return is_live_; }
  void note(const std::string& text) const;

  void note_assumed_panel(const BoardPtr& board) const;
  /// Says nothing of a usual panel that a guess has weighed already.
  void note_assumed_panel(const DecodeJob& job) const;
  Diagnostics& diagnostics() { return diagnostics_; }
  /// Sums up the warnings past the cap, and returns all that were given.
  const std::vector<Warning>& close_warnings();
  Output& out() { return out_; }

 private:
  InputHooks hooks_for(const Source& source);
  void close();

  DecodeSetup setup_;
  BoardPtr board_;
  Output out_;
  std::vector<Warning> warnings_;
  bool warnings_closed_ = false;
  bool is_live_ = false;
  Diagnostics diagnostics_;
};

[[noreturn]] void fail_nothing_decoded(const DecodeJob& job);

}  // namespace vfdproto
