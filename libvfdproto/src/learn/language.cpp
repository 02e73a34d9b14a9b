#include "learn/language.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "base/embedded.hpp"
#include "base/strings.hpp"

namespace vfdproto {
namespace {

constexpr std::size_t word_edge = 26;

/// Figures that segments draw as they do letters.
char as_letter(char c) {
  constexpr std::string_view figures = "0125689";
  return contains(figures, c) ? "oizsbbg"[figures.find(c)] : lower(c);
}

char as_figure(char c) { return c == 'I' || c == '|' ? '1' : c; }

class Words {
 public:
  Words() {
    std::array<std::array<double, word_edge + 1>, word_edge + 1> pairs{};
    std::array<double, word_edge + 1> singles{};
    double total = 0;
    for (std::string& word : words(embedded_text("words.txt").value_or(""))) {
      for (std::size_t i = 0; i <= word.size(); ++i, ++total) {
        const std::size_t second = place_of(i < word.size() ? word[i] : ' ');
        ++pairs.at(place_of(i > 0 ? word[i - 1] : ' ')).at(second);
        ++singles.at(second);
      }
      all_.insert(std::move(word));
    }
    for (std::size_t a = 0; a <= word_edge; ++a) {
      for (std::size_t b = 0; b <= word_edge; ++b) {
        const double by_chance = singles.at(a) * singles.at(b) / total;
        odds_.at(a).at(b) =
            std::clamp(std::log((pairs.at(a).at(b) + 0.5) / (by_chance + 0.5)), -2.0, 2.0);
      }
    }
  }

  /// Anything but a small letter is the edge of a word.
  [[nodiscard]] double pair(char first, char second) const {
    return odds_.at(place_of(first)).at(place_of(second));
  }

  [[nodiscard]] double word(std::string_view written) const {
    std::string letters(written);
    std::transform(letters.begin(), letters.end(), letters.begin(), as_letter);
    double odds = pair(' ', letters.front()) + pair(letters.back(), ' ');
    for (std::size_t i = 1; i < letters.size(); ++i) odds += pair(letters[i - 1], letters[i]);
    const bool is_known = all_.contains(letters) || all_.contains(replaced(letters, "u", "v")) ||
                          all_.contains(replaced(letters, "v", "u"));
    return std::max(odds / 2, -2.0) +
           (is_known ? std::min(0.8 * static_cast<double>(letters.size()) - 1, 3.5) : 0);
  }

 private:
  static std::size_t place_of(char c) {
    return c >= 'a' && c <= 'z' ? static_cast<std::size_t>(c - 'a') : word_edge;
  }

  std::set<std::string> all_;
  std::array<std::array<double, word_edge + 1>, word_edge + 1> odds_{};
};

const Words& known_words() {
  static const Words all;
  return all;
}

bool is_word(std::string_view token) {
  const auto letters =
      std::count_if(token.begin(), token.end(), [](char c) { return is_letter(as_figure(c)); });
  const auto passes = [](char c) { return is_letter(as_letter(c)); };
  return token.size() > 1 && std::all_of(token.begin(), token.end(), passes) &&
         (letters > 1 || (letters == 1 && token.find_first_of("2689") == std::string_view::npos));
}

bool counts_up(char first, char second) { return (first - '0' + 1) % 10 == second - '0'; }

/// How much likelier the text is as a time of day than as any figures. It is 1 if it is no figures.
double time_odds(std::string_view text) {
  if ((text.size() != 4 && text.size() != 6) || !std::all_of(text.begin(), text.end(), is_digit))
    return 1;
  const bool is_time = text.substr(0, 2) < "24" && text[2] < '6' && text[text.size() - 2] < '6';
  return !is_time ? 0 : 1 / (0.24 * (text.size() == 4 ? 0.6 : 0.36));
}

/// People try a display out with runs such as 0123, and few run down. Many show the time.
double run_odds(std::string_view text) {
  double up = 1;
  double down = 1;
  for (std::size_t i = 1; i < text.size(); ++i) {
    const char first = as_figure(text[i - 1]);
    const char second = as_figure(text[i]);
    if (!is_digit(first) || !is_digit(second)) continue;
    up *= counts_up(first, second) ? 8 : 0.22;
    down *= counts_up(second, first) ? 8 : 0.22;
  }
  return std::log(0.5 + 0.34 * up + 0.01 * down + 0.15 * time_odds(trim(text)));
}

/// Numbers stand to the right, after their sign, and words to the left.
double placing_odds(std::string_view text) {
  const std::string_view shown = trim(text);
  if (shown.empty()) return 0;
  const bool is_number = std::all_of(shown.begin(), shown.end(),
                                     [](char c) { return is_digit(as_figure(c)) || c == '-'; });
  const int lean = (text.front() == ' ' ? 1 : 0) - (text.back() == ' ' ? 1 : 0);
  if (!is_number) return -0.2 * lean;
  return 0.8 * lean + (shown.size() > 1 && shown.front() == '-' && shown.back() != '-' ? 1.5 : 0);
}

}  // namespace

double pair_odds(char first, char second) {
  if (first == ' ' && second == ' ') return 0.7;
  if (is_digit(as_figure(first)) && is_digit(as_figure(second)))
    return counts_up(as_figure(first), as_figure(second)) ? 1.8 : -0.3;
  if (first == '-' && is_digit(second)) return 1;
  if (!is_letter(first) && !is_letter(second)) return 0;
  const auto is_plain_figure = [](char c) { return is_digit(as_letter(c)); };
  return is_plain_figure(first) || is_plain_figure(second)
             ? -1.5
             : known_words().pair(as_letter(first), as_letter(second)) / 2;
}

double text_odds(const Names& texts) {
  std::set<std::string> tokens;
  double runs = 0;
  double placing = 0;
  for (const std::string& text : std::set(texts.begin(), texts.end())) {
    for (std::string& token : words(text, "-_.,:;!?'\"/=()")) tokens.insert(std::move(token));
    runs += run_odds(text);
    placing += placing_odds(text);
  }
  double spelling = 0;
  for (const std::string& token : tokens)
    spelling += is_word(token) ? known_words().word(token) : 0;
  // A display may well show no words and no runs, and chance must not then tell the orders apart.
  return std::max(spelling, 0.0) + std::max(runs, 0.0) + std::clamp(placing, -3.0, 3.0);
}

std::string by_shape(std::string_view text) {
  std::string kept;
  for (const char c : text) {
    if (is_letter(c) || is_digit(c)) kept += as_letter(c);
  }
  return kept;
}

std::size_t distinct_letters_and_figures(const Names& texts) {
  std::set<char> seen;
  for (const std::string& text : texts)
    std::copy_if(text.begin(), text.end(), std::inserter(seen, seen.end()),
                 [](char c) { return is_letter(c) || is_digit(c); });
  return seen.size();
}

}  // namespace vfdproto
