#include "learn/learn.hpp"

#include <set>

#include "base/numbers.hpp"
#include "base/strings.hpp"
#include "identify/identify.hpp"

namespace vfdproto {
namespace {

const Names& segment_names() { return seven_segment_font().type().segments; }

/// Of several wirings that fit the readings, the likeliest makes most of the rest legible.
void put_likeliest_first(std::vector<Wiring>& wirings, const Sightings& sightings) {
  const auto legible = [&](const Wiring& wiring) {
    std::size_t count = 0;
    for (std::size_t i = 0; i < std::min<std::size_t>(sightings.changes.size(), 200); ++i) {
      for (std::size_t digit = 0; digit < wiring.digits.size(); ++digit) {
        const std::u32string_view readings =
            seven_segment_font().readings_of(wiring.shape(digit, sightings.changes[i]));
        count += readings.empty() ? 0 : (readings[0] <= U'9' ? 3 : 1);
      }
    }
    return count;
  };
  std::vector<std::size_t> scores;
  std::transform(wirings.begin(), wirings.end(), std::back_inserter(scores), legible);
  std::swap(wirings.front(), wirings[static_cast<std::size_t>(
                                 std::max_element(scores.begin(), scores.end()) - scores.begin())]);
}

/// The figure on `digit` that the wirings disagree about most.
char telling_figure(const std::vector<Wiring>& wirings, std::size_t digit,
                    const std::string& taken) {
  std::pair<std::size_t, bool> best_worth;
  char best = '0';
  for (char figure = '0'; figure <= '9'; ++figure) {
    const Shape shape = seven_segment_font().shapes_of(static_cast<char32_t>(figure))[0];
    std::set<std::set<std::size_t>> outcomes;
    for (const Wiring& wiring : wirings) {
      std::set<std::size_t> high;
      for (std::size_t i = 0; i < Wiring::strokes; ++i) {
        if (shape[i] != wiring.active_low) high.insert(wiring.digits[digit].at(i));
      }
      outcomes.insert(high);
    }
    if (const std::pair worth(outcomes.size(), !contains(taken, figure)); worth > best_worth) {
      best_worth = worth;
      best = figure;
    }
  }
  return best;
}

std::string describe_what_is_open(const std::vector<Wiring>& wirings) {
  const Wiring& first = wirings.front();
  Names open;
  std::string reading;
  for (std::size_t digit = 0; digit < first.digits.size(); ++digit) {
    Names strokes;
    for (std::size_t i = 0; i < Wiring::strokes; ++i) {
      const auto differs = [&](const Wiring& other) {
        return other.digits[digit].at(i) != first.digits[digit].at(i);
      };
      if (std::any_of(wirings.begin(), wirings.end(), differs))
        strokes.push_back(segment_names()[i]);
    }
    if (!strokes.empty())
      open.push_back(formatted("{} of digit {}", join(strokes, " "), digit + 1));
    reading += telling_figure(wirings, digit, reading);
  }
  if (std::any_of(wirings.begin(), wirings.end(),
                  [&](const Wiring& other) { return other.active_low != first.active_low; }))
    open.emplace_back("the polarity");
  return formatted(
      "ambiguous: several wirings fit, and this one is a guess. Open: {}. A reading of {} would "
      "settle most of it",
      join(open, "; "), reading);
}

class PanelWriter {
 public:
  PanelWriter(const Sightings& sightings, const Wiring& wiring)
      : sightings_(sightings), wiring_(wiring) {}

  Json write() {
    Json digits = Json::array();
    for (const Wiring::DigitSpots& spots : wiring_.digits) digits.items.push_back(digit_of(spots));
    Json panel = Json::object().set("type", Json::of("7seg"));
    if (by_lines_ && sightings_.host_scans) panel.set("scan", Json::of("segments"));
    const auto text_of = [](const Json& digit) {
      return written_by([&](Output& out) { write_json(out, digit["segments"]); });
    };
    if (digits.items.size() > 1 &&
        std::all_of(digits.items.begin(), digits.items.end(), [&](const Json& digit) {
          return text_of(digit) == text_of(digits.items[0]);
        })) {
      panel.set("segments", digits.items[0]["segments"]);
      for (Json& digit : digits.items) digit.erase("segments");
    }
    panel.set("digits", digits);
    if (const Json found = icons(); !found.items.empty()) panel.set("icons", found);
    return panel;
  }

 private:
  [[nodiscard]] std::string line_of(std::size_t spot) const {
    return (wiring_.active_low ? "!" : "") + sightings_.spots[spot].line;
  }

  [[nodiscard]] Json outputs_of(std::size_t spot) const {
    const std::string& grid = sightings_.spots[spot].grid;
    return grid.empty() ? Json::of(line_of(spot)) : Json::of(Names{grid, line_of(spot)});
  }

  Json digit_of(const Wiring::DigitSpots& spots) {
    const auto all_share = [&](std::string LampSite::*name) {
      const std::string& first = sightings_.spots[spots[0]].*name;
      return !first.empty() && std::all_of(spots.begin(), spots.end(), [&](std::size_t spot) {
        return spot == no_spot || sightings_.spots[spot].*name == first;
      });
    };
    const bool on_grid = all_share(&LampSite::grid);
    const bool on_line = all_share(&LampSite::line);
    by_lines_ |= on_line;
    Json segments = Json::object();
    for (std::size_t i = 0; i < spots.size(); ++i) {
      const std::size_t spot = spots.at(i);
      if (spot != no_spot)
        segments.set(segment_names()[i], on_grid ? Json::of(line_of(spot))
                                                 : (on_line ? Json::of(sightings_.spots[spot].grid)
                                                            : outputs_of(spot)));
    }
    Json digit = Json::object();
    if (on_grid || on_line)
      digit.set("select", Json::of(on_grid ? sightings_.spots[spots[0]].grid : line_of(spots[0])));
    return digit.set("segments", segments);
  }

  [[nodiscard]] Json icons() const {
    const std::vector<Sighting>& changes = sightings_.changes;
    Json found = Json::object();
    for (std::size_t spot = 0; spot < sightings_.spots.size(); ++spot) {
      const auto differs = [&](const Sighting& sighting) {
        return sighting.high[spot] != changes[0].high[spot];
      };
      if (sightings_.spots[spot].line.empty() || wiring_.uses(spot) ||
          std::none_of(changes.begin(), changes.end(), differs))
        continue;
      found.set(formatted("icon{}", found.items.size() + 1), outputs_of(spot));
    }
    return found;
  }

  const Sightings& sightings_;
  const Wiring& wiring_;
  bool by_lines_ = false;
};

/// The job's chips, with the channels they were found on.
Json chips_with_pins(const DecodeJob& job) {
  const BoardModel& board = job.board();
  Json chips = board.source["chips"];
  for (std::size_t bus = 0; bus < board.buses.size(); ++bus) {
    Json pins = Json::object();
    for (const Role role : all_roles) {
      const auto& pin = job.probed.pins[bus][role];
      // On the first chip of a cascade, "dout" would mean that chip's own.
      if (pin && (role != Role::dout || board.buses[bus].chips.size() == 1))
        pins.set(name_of(role), Json::of(channel_reference(job.info(), *pin)));
    }
    chips.items[board.buses[bus].chips.front()].set("pins", pins);
  }
  return chips;
}

}  // namespace

LearnedBoard learn(DecodeJob& job, const std::vector<Reading>& readings) {
  std::vector<Time> times;
  std::transform(readings.begin(), readings.end(), std::back_inserter(times),
                 [](const Reading& reading) { return reading.time; });
  const Sightings sightings = collect_sightings(job, times);
  Solutions solutions =
      readings.empty() ? solve_from_shapes(sightings) : solve_from_readings(sightings, readings);
  put_likeliest_first(solutions.wirings, sightings);

  LearnedBoard learned{.doubts = sightings.doubts};
  if (solutions.wirings.size() > 1)
    learned.doubts.push_back(describe_what_is_open(solutions.wirings));
  learned.doubts.insert(learned.doubts.end(), solutions.doubts.begin(), solutions.doubts.end());
  Json board = Json::object().set("version", Json::number(1));
  if (!learned.doubts.empty()) board.set("notes", Json::of(learned.doubts));
  board.set("chips", chips_with_pins(job))
      .set("panel", PanelWriter(sightings, solutions.wirings.front()).write());
  learned.json = written_by([&](Output& out) { write_pretty_json(out, board); });
  return learned;
}

}  // namespace vfdproto
