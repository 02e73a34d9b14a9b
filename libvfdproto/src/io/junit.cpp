#include "io/junit.hpp"

#include <algorithm>

#include "io/markup.hpp"

namespace vfdproto {

void write_junit(Output& out, std::string_view suite, const std::vector<TestCase>& cases) {
  const auto failures = std::count_if(cases.begin(), cases.end(),
                                      [](const TestCase& each) { return !each.failure.empty(); });
  out << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
  out.print(
      "<testsuites tests=\"{1}\" failures=\"{2}\">\n <testsuite name=\"{0}\" tests=\"{1}\" "
      "failures=\"{2}\" errors=\"0\">\n",
      escape_markup(suite), cases.size(), failures);
  for (const TestCase& each : cases) {
    out.print("  <testcase classname=\"{}\" name=\"{}\">", escape_markup(suite),
              escape_markup(each.name));
    if (!each.failure.empty()) {
      out.print("<failure message=\"{}\">{}</failure>", escape_markup(each.failure),
                escape_markup(each.detail));
    } else if (!each.detail.empty()) {
      out.print("<system-out>{}</system-out>", escape_markup(each.detail));
    }
    out << "</testcase>\n";
  }
  out << " </testsuite>\n</testsuites>\n";
}

}  // namespace vfdproto
