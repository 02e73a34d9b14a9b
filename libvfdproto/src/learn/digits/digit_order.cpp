#include "learn/digits/digit_order.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/strings.hpp"
#include "learn/language.hpp"

namespace vfdproto {
namespace {

using Order = std::vector<std::size_t>;

constexpr double clear_order_lead = 3;
constexpr std::size_t most_in_any_order = 12;

struct RankedOrder {
  Order digits;
  double odds = 0;
  bool is_plain = true;
};

Names texts_in(const Names& texts, const Order& order) {
  Names ordered(texts.size());
  for (std::size_t i = 0; i < texts.size(); ++i) {
    for (const std::size_t digit : order) ordered[i] += texts[i][digit];
  }
  return ordered;
}

Order only(Order order, const Order& wanted) {
  std::erase_if(order, [&](std::size_t digit) { return !contains(wanted, digit); });
  return order;
}

/// The orders that boards commonly have, each both ways round.
std::vector<RankedOrder> plain_orders(const WiredPanel& panel) {
  const Sightings& sightings = *panel.sightings;
  std::vector<RankedOrder> all;
  const auto add = [&](Order order, double odds) {
    for (const bool backwards : {false, true}) {
      all.push_back({order, odds - (backwards != sightings.starts_on_the_right ? 0.7 : 0)});
      std::reverse(order.begin(), order.end());
    }
  };
  Order by_site(panel.digits.size());
  std::iota(by_site.begin(), by_site.end(), 0);
  add(by_site, 0);
  // Modules of two to four digits are often fitted the other way round from their neighbours.
  for (std::size_t size = 2; size <= 4; ++size) {
    Order order = by_site;
    for (std::size_t first = 0; first + size <= order.size(); first += size)
      std::reverse(order.data() + first, order.data() + first + size);
    if (order.size() % size == 0 && order.size() > size) add(order, -4);
  }
  Order scanned;
  for (const std::size_t row : sightings.scan_order) {
    const auto is_on_row = [&](std::size_t digit) {
      const auto& sites = panel.digits[digit].row;
      return std::all_of(sites.begin(), sites.end(), [&](std::size_t site) {
        return site == no_site || site / sightings.columns == row;
      });
    };
    std::copy_if(by_site.begin(), by_site.end(), std::back_inserter(scanned), is_on_row);
  }
  if (scanned.size() != by_site.size()) return all;
  Order from_first = scanned;
  std::rotate(from_first.begin(), std::find(from_first.begin(), from_first.end(), 0),
              from_first.end());
  if (from_first == by_site ||
      std::equal(from_first.rbegin(), from_first.rend() - 1, by_site.begin() + 1))
    return all;
  // A host that scans its grids out of order does so to go along the panel.
  for (RankedOrder& each : all) each.odds -= 3;
  for (std::size_t start = 0; start < scanned.size(); ++start) {
    add(scanned, start == 0 ? -0.5 : -1.5);
    std::rotate(scanned.begin(), scanned.begin() + 1, scanned.end());
  }
  return all;
}

/// The path through `digits` whose neighbours go best together.
Order likeliest_path(const Names& texts, const Order& digits) {
  const std::size_t count = digits.size();
  std::vector<double> pairs(count * count);
  for (const std::string& text : std::set(texts.begin(), texts.end())) {
    for (std::size_t i = 0; i < pairs.size(); ++i)
      pairs[i] += pair_odds(text[digits[i / count]], text[digits[i % count]]);
  }
  // For each set of digits and the last of them: the best odds, and the digit before that.
  std::vector<std::pair<double, std::size_t>> best(count << count, {-1e9, 0});
  for (std::size_t last = 0; last < count; ++last) best[(count << last) + last].first = 0;
  for (std::size_t state = 0; state < best.size(); ++state) {
    const std::size_t set = state / count;
    for (std::size_t next = 0; next < count && best[state].first > -1e9; ++next) {
      auto& longer = best[(set | std::size_t{1} << next) * count + next];
      if ((set >> next & 1) == 0)
        longer = std::max(longer,
                          {best[state].first + pairs[state % count * count + next], state % count});
    }
  }
  Order path;
  auto state = static_cast<std::size_t>(
      std::max_element(best.end() - static_cast<std::ptrdiff_t>(count), best.end()) - best.begin());
  while (path.size() < count) {
    path.insert(path.begin(), digits[state % count]);
    state = (state / count ^ std::size_t{1} << state % count) * count + best[state].second;
  }
  return path;
}

/// A counter or a clock: a digit changes only when all to its right do.
class Odometer {
 public:
  Odometer(const Names& texts, const Order& changing)
      : steps_(texts.front().size()),
        wraps_after_(steps_.size()),
        changing_(changing),
        last_text_(texts.back()) {
    std::size_t orderly = 0;
    std::vector<std::vector<bool>> moves;
    for (std::size_t i = 1; i < texts.size(); ++i) {
      if (texts[i] == texts[i - 1] || by_shape(texts[i - 1]).empty() || by_shape(texts[i]).empty())
        continue;
      std::vector<bool>& moved = moves.emplace_back(steps_.size());
      bool by_one = true;
      for (const std::size_t digit : changing) {
        const int from = value_of(texts[i - 1][digit]);
        const int to = value_of(texts[i][digit]);
        moved[digit] = texts[i - 1][digit] != texts[i][digit];
        if (!moved[digit]) continue;
        ++steps_[digit];
        const bool wraps =
            std::min(from, to) == 0 && (std::max(from, to) == 9 || std::max(from, to) == 5);
        if (wraps) wraps_after_[digit] = std::max(from, to);
        by_one &= std::min(from, to) >= 0 && (wraps || std::abs(from - to) <= 1);
      }
      orderly += by_one ? 1 : 0;
    }
    std::erase_if(changing_, [&](std::size_t digit) { return steps_[digit] == 0; });
    const auto carries = [&](const std::vector<bool>& moved) {
      return std::all_of(changing.begin(), changing.end(), [&](std::size_t slow) {
        return !moved[slow] || std::all_of(changing.begin(), changing.end(), [&](std::size_t fast) {
          return steps_[fast] <= steps_[slow] || moved[fast];
        });
      });
    };
    const std::size_t least = (moves.size() * 4 + 4) / 5;
    runs_ = moves.size() >= 3 && orderly >= least &&
            static_cast<std::size_t>(std::count_if(moves.begin(), moves.end(), carries)) >= least;
  }

  [[nodiscard]] bool runs() const { return runs_; }

  [[nodiscard]] double odds_of(const Order& order) const {
    const Order own = only(order, changing_);
    const auto is_out_of_place = [&](std::size_t left, std::size_t right) {
      return rank_of(left) > rank_of(right);
    };
    if (std::adjacent_find(own.begin(), own.end(), is_out_of_place) != own.end()) return -6;
    // Only a separator stands among the digits, and only the tens of a clock wrap after 5.
    const auto first = std::find(order.begin(), order.end(), own.front());
    const auto last = std::find(order.begin(), order.end(), own.back());
    if (std::any_of(first, last, [&](std::size_t digit) {
          return steps_[digit] == 0 && is_digit(last_text_[digit]);
        }))
      return -6;
    for (std::size_t place = 1; place < own.size(); place += 2) {
      if (place > 1 && wraps_after_[own[own.size() - place]] == 5) return -6;
    }
    const bool figure_follows = last + 1 != order.end() && is_digit(last_text_[last[1]]);
    return (own.size() > 1 ? 2 : 0) + (last + 1 == order.end() ? 2 : 0) -
           (figure_follows ? (last_text_[last[1]] == '0' ? 3.5 : 5.5) : 0);
  }

  /// Digits that carry at the same moments are told apart by where they wrap, as in 9:59.
  [[nodiscard]] Order sorted() const {
    Order order = changing_;
    std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
      return std::pair(rank_of(a), wraps_after_[a] == 5) <
             std::pair(rank_of(b), wraps_after_[b] == 5);
    });
    return order;
  }

  [[nodiscard]] bool has_ties() const {
    const Order order = sorted();
    return std::adjacent_find(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
             return rank_of(a) == rank_of(b);
           }) != order.end();
  }

 private:
  static int value_of(char c) {
    return c == ' ' ? 0 : (c == 'I' ? 1 : (is_digit(c) ? c - '0' : -1));
  }
  [[nodiscard]] std::pair<std::size_t, bool> rank_of(std::size_t digit) const {
    return {steps_[digit], wraps_after_[digit] != 0};
  }

  std::vector<std::size_t> steps_;
  std::vector<int> wraps_after_;
  Order changing_;
  std::string last_text_;
  bool runs_ = false;
};

/// Digits that show more than one character, leaving aside a blank panel.
Order changing_digits(const Names& texts) {
  Order changing;
  for (std::size_t digit = 0; digit < texts.front().size(); ++digit) {
    std::set<char> shown;
    for (const std::string& text : texts) {
      if (!trim(text).empty()) shown.insert(text[digit]);
    }
    if (shown.size() > 1) changing.push_back(digit);
  }
  return changing;
}

/// With the digits that never change ahead of `path`, in the direction that it mostly runs.
Order with_still_digits(const Order& path, const std::string& last_text) {
  Order order;
  for (std::size_t digit = 0; digit < last_text.size(); ++digit) {
    if (!contains(path, digit) && last_text[digit] != ' ') order.push_back(digit);
  }
  if (path.front() > path.back()) std::reverse(order.begin(), order.end());
  order.insert(order.end(), path.begin(), path.end());
  return order;
}

/// Best first.
std::vector<RankedOrder> ranked_orders(const WiredPanel& panel, const Names& texts,
                                       const Order& changing, const Odometer& odometer) {
  std::vector<RankedOrder> orders = plain_orders(panel);
  const auto odds_of = [&](const Order& order) {
    return odometer.runs() ? odometer.odds_of(order) : text_odds(texts_in(texts, order));
  };
  // The still digits have no known place in any other order, so it is judged without them.
  double best_plain = -1e9;
  double best_whole = -1e9;
  for (RankedOrder& order : orders) {
    best_plain = std::max(
        best_plain,
        order.odds + odds_of(odometer.runs() ? order.digits : only(order.digits, changing)));
    order.odds +=
        odds_of(order.digits) +
        (odometer.runs() ? std::min(text_odds(texts_in({texts.back()}, order.digits)), 4.0) : 0);
    best_whole = std::max(best_whole, order.odds);
  }
  const auto add_path = [&](const Order& path, double rarity) {
    orders.push_back({with_still_digits(path, texts.back()),
                      best_whole - best_plain + odds_of(path) - rarity, false});
  };
  if (odometer.runs()) {
    add_path(odometer.sorted(), 5.5);
  } else if (changing.size() > 2 && changing.size() <= most_in_any_order) {
    const Order path = likeliest_path(texts, changing);
    const double rarity = 2 + 0.6 * std::lgamma(static_cast<double>(path.size() + 1));
    // Its near neighbours show how well it is settled. Runs of figures can start anywhere.
    for (std::size_t cut = 0; cut < path.size(); ++cut) {
      Order other = path;
      std::rotate(other.begin(), other.begin() + static_cast<std::ptrdiff_t>(cut), other.end());
      add_path(other, rarity);
      add_path({other.rbegin(), other.rend()}, rarity);
      other = path;
      std::swap(other[cut], other[(cut + 1) % other.size()]);
      add_path(other, rarity);
    }
  }
  std::stable_sort(orders.begin(), orders.end(),
                   [](const RankedOrder& a, const RankedOrder& b) { return a.odds > b.odds; });
  return orders;
}

/// True if two digits could change places, and the texts would be other texts and no less likely.
bool could_be_swapped(const Order& order, const Names& texts, const Odometer& odometer) {
  const auto odds_of = [&](const Order& each) {
    return odometer.runs() ? odometer.odds_of(each) : text_odds(texts_in(texts, each));
  };
  const double own_odds = odds_of(order);
  const std::string own_letters = by_shape(join(texts_in(texts, order), ""));
  for (std::size_t i = 1; i < order.size(); ++i) {
    Order other = order;
    std::swap(other[i - 1], other[i]);
    if (odds_of(other) > own_odds - 1 && by_shape(join(texts_in(texts, other), "")) != own_letters)
      return true;
  }
  return false;
}

/// Some drivers fill the grids that a board lacks with one figure.
Order unused_grids(const RankedOrder& order, const Order& changing, const Names& texts,
                   bool counts) {
  if (changing.size() < 2 || texts.size() < 3 || counts) return {};
  Order still(order.digits.begin(), order.digits.end());
  std::erase_if(still, [&](std::size_t digit) {
    return contains(changing, digit) || texts.back()[digit] == ' ';
  });
  const auto is_same = [&](std::size_t digit) {
    return texts.back()[digit] == texts.back()[still.front()] && is_digit(texts.back()[digit]);
  };
  const bool are_leading = order.is_plain && order.digits.size() > still.size() &&
                           std::equal(still.begin(), still.end(), order.digits.begin());
  return still.size() >= 2 && !are_leading && std::all_of(still.begin(), still.end(), is_same)
             ? still
             : Order();
}

/// With active-low lines, outputs that are never used read as a steady 8.
void drop_unused_eights(WiredPanel& panel) {
  const Names texts = panel.texts();
  if (!panel.sightings->active_low || panel.sightings->host_scans() ||
      changing_digits(texts).empty())
    return;
  const std::size_t count = panel.digits.size();
  for (std::size_t digit = count; digit-- > 0;) {
    if (std::all_of(texts.begin(), texts.end(),
                    [digit](const std::string& text) { return text[digit] == '8'; }))
      panel.digits.erase(panel.digits.begin() + static_cast<std::ptrdiff_t>(digit));
  }
  if (panel.digits.size() < count)
    panel.doubts.emplace_back("outputs that always show an 8 are taken to have no digit");
}

}  // namespace

void order_digits(WiredPanel& panel) {
  drop_unused_eights(panel);
  if (panel.digits.size() < 2) return;
  const Names texts = panel.texts();
  const Order changing = changing_digits(texts);
  const Odometer odometer(texts, changing);
  const std::vector<RankedOrder> orders = ranked_orders(panel, texts, changing, odometer);
  RankedOrder best = orders.front();
  const auto letters_in = [&](const Order& order) {
    return by_shape(join(texts_in(texts, order), ""));
  };
  const auto rival = std::find_if(orders.begin(), orders.end(), [&](const RankedOrder& other) {
    return letters_in(other.digits) != letters_in(best.digits);
  });
  const bool is_open = could_be_swapped(best.digits, texts, odometer) ||
                       (!best.is_plain && (best.digits.size() > changing.size() ||
                                           (odometer.runs() && odometer.has_ties())));
  if (is_open || (rival != orders.end() && best.odds - rival->odds < clear_order_lead))
    panel.doubts.emplace_back(
        "the order of the digits is a guess; a reading of different figures, given to learn with "
        "--saw, would settle it");
  if (const Order unused = unused_grids(best, changing, texts, odometer.runs());
      !unused.empty() && !panel.sightings->host_scans()) {
    panel.doubts.push_back(formatted("{} grids always hold a {}, and are taken to have no digit",
                                     unused.size(), texts.back()[unused.front()]));
    std::erase_if(best.digits, [&](std::size_t digit) { return contains(unused, digit); });
  }
  std::vector<WiredDigit> ordered;
  for (const std::size_t digit : best.digits) ordered.push_back(panel.digits[digit]);
  panel.digits = std::move(ordered);
}

}  // namespace vfdproto
