#include <algorithm>

#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "io/output.hpp"
#include "learn/digits/wired_panel.hpp"

namespace vfdproto {
namespace {

using Sites = std::vector<std::size_t>;

Json one_or_all(const Names& names) {
  return names.size() == 1 ? Json::of(names[0]) : Json::of(names);
}

class SectionWriter {
 public:
  explicit SectionWriter(const WiredPanel& panel) : panel_(panel), sightings_(*panel.sightings) {}

  Json write() {
    Json digits = Json::array();
    for (const WiredDigit& digit : panel_.digits) digits.items.push_back(digit_of(digit));
    Json section = Json::object().set("type", Json::of(panel_.type().name));
    if (by_lines_ && sightings_.host_scans()) section.set("scan", Json::of("segments"));
    share_segments(digits, section);
    section.set("digits", digits);
    if (const Json found = icons(); !found.items.empty()) section.set("icons", found);
    if (!panel_.own_shapes.empty()) section.set("font", font());
    return section;
  }

 private:
  /// The wiring that most digits have is written once.
  static void share_segments(Json& digits, Json& section) {
    Names texts;
    for (const Json& digit : digits.items)
      texts.push_back(written_by([&](Output& out) { write_json(out, digit["segments"]); }));
    const auto count = [&](const std::string& text) {
      return std::count(texts.begin(), texts.end(), text);
    };
    const auto usual =
        std::max_element(texts.begin(), texts.end(),
                         [&](const auto& a, const auto& b) { return count(a) < count(b); });
    if (count(*usual) < 2) return;
    section.set("segments",
                digits.items[static_cast<std::size_t>(usual - texts.begin())]["segments"]);
    for (std::size_t i = 0; i < texts.size(); ++i) {
      if (texts[i] == *usual) digits.items[i].erase("segments");
    }
  }

  [[nodiscard]] std::string line_of(std::size_t site) const {
    return (sightings_.active_low ? "!" : "") + sightings_.sites[site].line;
  }

  [[nodiscard]] Names outputs_of(const Sites& sites, bool with_grid, bool with_lines) const {
    Names names;
    if (with_grid && !sightings_.sites[sites[0]].grid.empty())
      names.push_back(sightings_.sites[sites[0]].grid);
    for (const std::size_t site : with_lines ? sites : Sites()) names.push_back(line_of(site));
    return names;
  }

  Json digit_of(const WiredDigit& digit) {
    const auto strokes = std::span(digit.segments).first(panel_.type().strokes());
    const std::size_t first = std::find_if(strokes.begin(), strokes.end(), [](const Sites& sites) {
                                return !sites.empty();
                              })->front();
    const auto shares = [&](const Sites& sites, std::string LampSite::*name) {
      return sites.empty() || sightings_.sites[sites[0]].*name == sightings_.sites[first].*name;
    };
    const auto all_share = [&](std::string LampSite::*name) {
      return !(sightings_.sites[first].*name).empty() &&
             std::all_of(strokes.begin(), strokes.end(),
                         [&](const Sites& sites) { return shares(sites, name); });
    };
    const bool on_grid = all_share(&LampSite::grid);
    const bool on_line = !on_grid && all_share(&LampSite::line);
    by_lines_ |= on_line;
    const auto select_of = [&](const Sites& sites) {
      return one_or_all(outputs_of(sites, on_grid, on_line));
    };
    Json segments = Json::object();
    for (std::size_t i = 0; i < digit.segments.size(); ++i) {
      const Sites& sites = digit.segments[i];
      if (sites.empty()) continue;
      const Json outputs = one_or_all(outputs_of(sites, !on_grid, !on_line));
      const bool is_elsewhere = (on_grid && !shares(sites, &LampSite::grid)) ||
                                (on_line && !shares(sites, &LampSite::line));
      segments.set(panel_.type().segments[i],
                   is_elsewhere
                       ? Json::object().set("select", select_of(sites)).set("outputs", outputs)
                       : outputs);
    }
    Json entry = Json::object();
    if (on_grid || on_line) entry.set("select", select_of({first}));
    return entry.set("segments", segments);
  }

  [[nodiscard]] Json icons() const {
    Json found = Json::object();
    for (std::size_t site = 0; site < sightings_.sites.size(); ++site) {
      if (sightings_.changes(site) && !panel_.uses(site))
        found.set(formatted("icon{}", found.items.size() + 1),
                  one_or_all(outputs_of({site}, true, true)));
    }
    return found;
  }

  [[nodiscard]] Json font() const {
    const DigitType& type = panel_.type();
    Json characters = Json::object();
    for (const auto& [character, shape] : panel_.own_shapes) {
      std::string key;
      append_utf8(key, character);
      Names parts(type.rows);
      for (std::size_t stroke = 0; stroke < type.strokes(); ++stroke) {
        if (type.columns > 0) parts[stroke / type.columns] += shape[stroke] ? '#' : '.';
        if (type.columns == 0 && shape[stroke]) parts.push_back(type.segments[stroke]);
      }
      // Keys are matched in any letter case elsewhere, but a font has both.
      const auto same = std::find_if(characters.items.begin(), characters.items.end(),
                                     [&](const Json& entry) { return entry.key == key; });
      Json& entry =
          same != characters.items.end() ? *same : characters.items.emplace_back(Json::array());
      entry.key = key;
      entry.items.push_back(Json::of(join(parts, " ")));
    }
    return characters;
  }

  const WiredPanel& panel_;
  const Sightings& sightings_;
  bool by_lines_ = false;
};

}  // namespace

Json panel_section(const WiredPanel& panel) { return SectionWriter(panel).write(); }

}  // namespace vfdproto
