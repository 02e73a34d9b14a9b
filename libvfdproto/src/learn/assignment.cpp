// Rows are placed one at a time, each along the cheapest chain of rows that make way for it.
#include "learn/assignment.hpp"

#include <algorithm>
#include <cstdint>

namespace vfdproto {
namespace {

constexpr std::size_t none = SIZE_MAX;

class Assignment {
 public:
  explicit Assignment(const Costs& costs)
      : costs_(costs), owner_(costs.front().size(), none), price_(owner_.size()) {}

  void place(std::size_t row) {
    std::vector<double> distance(owner_.size());
    std::vector<std::size_t> reached_from(owner_.size(), none);
    std::vector<bool> is_settled(owner_.size());
    for (std::size_t column = 0; column < owner_.size(); ++column)
      distance[column] = cost(row, column);
    std::size_t last = nearest(distance, is_settled);
    for (; owner_[last] != none; last = nearest(distance, is_settled)) {
      is_settled[last] = true;
      for (std::size_t column = 0; column < owner_.size(); ++column) {
        const double through =
            distance[last] + cost(owner_[last], column) - cost(owner_[last], last);
        if (is_settled[column] || through >= distance[column]) continue;
        distance[column] = through;
        reached_from[column] = last;
      }
    }
    for (std::size_t column = 0; column < owner_.size(); ++column)
      price_[column] += is_settled[column] ? distance[last] - distance[column] : 0;
    for (; reached_from[last] != none; last = reached_from[last])
      owner_[last] = owner_[reached_from[last]];
    owner_[last] = row;
  }

  [[nodiscard]] std::size_t column_of(std::size_t row) const {
    return static_cast<std::size_t>(std::find(owner_.begin(), owner_.end(), row) - owner_.begin());
  }

 private:
  /// The prices keep each placed row on a column that is its cheapest.
  [[nodiscard]] double cost(std::size_t row, std::size_t column) const {
    return costs_[row][column] + price_[column];
  }

  static std::size_t nearest(const std::vector<double>& distance,
                             const std::vector<bool>& is_settled) {
    std::size_t best = none;
    for (std::size_t column = 0; column < distance.size(); ++column) {
      if (!is_settled[column] && (best == none || distance[column] < distance[best])) best = column;
    }
    return best;
  }

  const Costs& costs_;
  std::vector<std::size_t> owner_;
  std::vector<double> price_;
};

}  // namespace

std::vector<std::size_t> cheapest_assignment(const Costs& costs) {
  if (costs.empty()) return {};
  Assignment assignment(costs);
  for (std::size_t row = 0; row < costs.size(); ++row) assignment.place(row);
  std::vector<std::size_t> columns(costs.size());
  for (std::size_t row = 0; row < costs.size(); ++row) columns[row] = assignment.column_of(row);
  return columns;
}

}  // namespace vfdproto
