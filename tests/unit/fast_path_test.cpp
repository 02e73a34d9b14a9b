// The fast paths give what the plain ones do: on every instruction set this processor has, and
// wherever the input happens to be cut into pieces.
#include <doctest/doctest.h>

#include <random>

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "capture/open.hpp"
#include "capture/writers.hpp"
#include "io/digits.hpp"
#include "io/repeats.hpp"

using namespace vfdproto;

namespace {

using Random = std::mt19937;
using Changes = std::vector<std::pair<std::int64_t, ChannelMask>>;

class Trickle final : public ByteSource {
 public:
  Trickle(std::string_view text, Random& random, std::size_t most)
      : text_(text), random_(random), most_(most) {}
  std::size_t read(std::span<char> into) override {
    const std::size_t count = text_.copy(into.data(), std::min(into.size(), 1 + random_() % most_));
    text_.remove_prefix(count);
    return count;
  }

 private:
  std::string_view text_;
  Random& random_;
  std::size_t most_;
};

Changes read_changes(const std::string& text, Random& random) {
  Diagnostics diagnostics([](const Warning& warning) { FAIL_CHECK(warning.message); });
  const auto source = open_capture(
      Input("test", std::make_unique<Trickle>(text, random, std::size_t{1} << random() % 16)),
      {&diagnostics});
  Changes changes;
  for (Edges batch; source->read(batch);) {
    for (const Edge& edge : batch) {
      if (changes.empty() || changes.back().second != edge.levels.high)
        changes.emplace_back(edge.time.count(), edge.levels.high);
    }
  }
  return changes;
}

/// Changes on a grid of microseconds, with runs both shorter and longer than a vector.
Changes random_changes(std::size_t channels, Random& random) {
  Changes changes{{0, random() & first_channels(channels)}};
  while (changes.size() < 60) {
    const auto run = static_cast<std::int64_t>(1 + random() % (random() % 4 == 0 ? 300 : 5));
    changes.emplace_back(changes.back().first + run * 1000,
                         changes.back().second ^ channel_bit(random() % channels));
  }
  return changes;
}

std::string written(const Changes& changes, std::size_t channels, CaptureFormat format) {
  CaptureInfo info{.sample_rate = Frequency{1e6}};
  for (std::size_t i = 0; i < channels; ++i) info.add_channel(formatted("D{}", i));
  return written_by([&](Output& out) {
    Diagnostics diagnostics;
    const auto writer = make_edge_writer(format, info, out, diagnostics);
    for (const auto& [time, high] : changes) writer->write(std::array{Edge{Time(time), {high, 0}}});
    writer->finish();
  });
}

/// "1.0" is a level to the general path and fits no pattern, so `plain` rows all take that path.
std::string csv_row(ChannelMask high, std::size_t channels, bool plain, std::string_view end) {
  std::string row;
  for (std::size_t i = 0; i < channels; ++i)
    row += formatted("{}{}{}", i > 0 ? "," : "", high >> i & 1, plain && i == 0 ? ".0" : "");
  return row.append(end);
}

std::string sample_rows(const Changes& changes, std::size_t channels, bool plain,
                        std::string_view end) {
  std::string text = "; Samplerate: 1 MHz\nlogic";
  for (std::size_t i = 1; i < channels; ++i) text += ",logic";
  text += end;
  for (std::size_t i = 0; i < changes.size(); ++i) {
    const std::string row = csv_row(changes[i].second, channels, plain, end);
    for (std::int64_t time = changes[i].first;
         time < (i + 1 < changes.size() ? changes[i + 1].first : changes[i].first + 1);
         time += 1000)
      text += row;
  }
  return text;
}

std::string timed_rows(const Changes& changes, std::size_t channels, bool plain,
                       std::string_view end) {
  std::string text = "Time [s]";
  for (std::size_t i = 0; i < channels; ++i) text += formatted(",D{}", i);
  text += end;
  for (const auto& [time, high] : changes)
    text += format_seconds(Time(time)) + (time % 3 == 0 ? "000499," : ",") +
            csv_row(high, channels, plain, end);
  return text;
}

}  // namespace

TEST_CASE("each kernel finds the first difference") {
  Random random(3);
  for (const RepeatKernel& kernel : repeat_kernels()) {
    for (int round = 0; round < 400; ++round) {
      const std::size_t period = 1 + random() % 70;
      const std::size_t size = random() % 700;
      const std::size_t difference = random() % (size + 20);
      std::vector<char> data(period + size);
      for (std::size_t i = 0; i < data.size(); ++i)
        data[i] = i < period ? static_cast<char>(random()) : data[i - period];
      if (difference < size) data[period + difference] ^= 1;
      REQUIRE_MESSAGE(kernel.run(data.data() + period, size, period) == std::min(difference, size),
                      std::string(kernel.name));
    }
  }
}

TEST_CASE("digits read eight at a time match the library's") {
  Random random(4);
  for (int round = 0; round < 2000; ++round) {
    std::string text;
    for (std::size_t count = random() % 17; text.size() < count;)
      text += static_cast<char>('0' + random() % 10);
    const std::string padded =
        text + std::string_view("/:,\n\xB0\xFF")[random() % 6] + std::string(16, '7');
    const Digits digits = read_digits(padded.data());
    REQUIRE(digits.count == text.size());
    REQUIRE(digits.value == parse_unsigned(text).value_or(0));
  }
}

TEST_CASE("times that fit the pattern of an earlier row are exact, however they are spelt") {
  using Spelling = std::pair<std::string, std::string (*)(std::int64_t)>;
  const std::array<Spelling, 6> spellings{{
      {"Time [s]", [](std::int64_t ns) { return format_seconds(Time(ns)); }},
      {"Time [s]",
       [](std::int64_t ns) { return format_seconds(Time(ns)).erase(ns < 0 ? 11 : 10); }},
      {"Time [s]", [](std::int64_t ns) { return format_real(static_cast<double>(ns) / 1e9, 9); }},
      {"Time [us]",
       [](std::int64_t ns) { return formatted("{:.3f}", static_cast<double>(ns) / 1e3); }},
      {"Time [ns]", [](std::int64_t ns) { return std::to_string(ns); }},
      {"Time [s]",
       [](std::int64_t ns) {
         return "2024-02-29T23:59:1" + format_seconds(Time(ns) + 2s) + "+01:00";
       }},
  }};
  Random random(6);
  for (const auto& [heading, spell] : spellings) {
    std::string text = heading + ",A,B\n";
    Changes truth;
    const std::int64_t first = -1'100'000'000;
    const std::int64_t origin = contains(spell(0), 'T') ? first : 0;
    for (std::int64_t ns = first; ns < -first; ns += 10 * (1 + random() % 200'000)) {
      truth.emplace_back(ns - origin, truth.size() % 4);
      text += spell(ns) + ',' + csv_row(truth.back().second, 2, false, "\n");
    }
    INFO(text.substr(0, 60));
    for (int round = 0; round < 6; ++round) CHECK(read_changes(text, random) == truth);
  }
}

TEST_CASE("a written VCD has the true times, from a nanosecond to days") {
  Random random(7);
  Changes changes{{0, 0}};
  std::string expected = "$end\n#0\n0!\n";
  for (std::int64_t time = 1; time < 1'000'000'000'000'000; time += 1 + time / (1 + random() % 9)) {
    changes.emplace_back(time, changes.size() % 2);
    expected += formatted("#{}\n{}!\n", time, changes.back().second);
  }
  CHECK(written(changes, 1, CaptureFormat::vcd).ends_with(expected));
}

TEST_CASE("every reader gives the true changes, with any kernel and any piece size") {
  Random random(5);
  for (const RepeatKernel& kernel : repeat_kernels()) {
    use_repeat_kernel(kernel);
    for (const std::size_t channels : {1U, 3U, 9U, 30U}) {
      INFO(std::string(kernel.name), " with ", channels);
      const Changes truth = random_changes(channels, random);
      const std::string_view end = random() % 2 == 0 ? "\n" : "\r\n";
      for (const bool plain : {false, true}) {
        if (channels > 1 || !plain)
          CHECK(read_changes(sample_rows(truth, channels, plain, end), random) == truth);
        CHECK(read_changes(timed_rows(truth, channels, plain, end), random) == truth);
      }
      for (const CaptureFormat format :
           {CaptureFormat::csv, CaptureFormat::vcd, CaptureFormat::sr}) {
        CHECK(read_changes(written(truth, channels, format), random) == truth);
      }
    }
  }
  use_repeat_kernel(repeat_kernels().front());
}
