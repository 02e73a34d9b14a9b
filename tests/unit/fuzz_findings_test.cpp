#include <doctest/doctest.h>

#include <filesystem>
#include <fstream>
#include <iterator>

#include "../fuzz/parsers.hpp"

TEST_CASE("inputs that once broke a parser are now read or refused") {
  for (const auto& entry : std::filesystem::recursive_directory_iterator(TESTDATA "/fuzz")) {
    if (!entry.is_regular_file()) continue;
    std::ifstream file(entry.path(), std::ios::binary);
    const std::string data{std::istreambuf_iterator<char>(file), {}};
    INFO(entry.path().string());
    CHECK_NOTHROW(run_parser(entry.path().parent_path().filename().string(), data));
  }
}
