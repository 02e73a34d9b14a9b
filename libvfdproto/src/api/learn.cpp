#include "vfdproto/learn.hpp"
#include "api/command_run.hpp"
#include "io/text_input.hpp"
#include "learn/learn.hpp"
#include "learn/readings.hpp"

namespace vfdproto {

std::vector<Reading> read_readings(const Source& source) {
  return read_readings(as_text(open_input(source)));
}

LearnedBoard learn(const Source& capture, const DecodeSetup& setup,
                   const std::vector<Reading>& readings) {
  CommandRun run(setup);
  return run.perform([&] {
    DecodeJob job = run.set_up(run.open_edges(capture), Needs::wiring);
    return learn(job, readings);
  });
}

}  // namespace vfdproto
