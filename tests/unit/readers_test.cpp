// Each file reader on a few literal bytes.
#include <bit>
#include "capture/open.hpp"
#include "diagram.hpp"
#include "io/text_input.hpp"
#include "io/zip_reader.hpp"
#include "vfdproto/records.hpp"

using namespace vfdproto;

namespace {

using namespace std::string_literals;

/// The channels, then each change as "nanoseconds:levels".
Names changes_in(const std::string& bytes) {
  Diagnostics diagnostics;
  const auto source = open_capture(Input::from_text(bytes, "file"), {&diagnostics});
  Names result{join(source->info().channel_names(), ",")};
  std::optional<Levels> last;
  for (Edges batch; source->read(batch);) {
    for (const Edge& edge : batch) {
      if (std::exchange(last, edge.levels) == edge.levels) continue;
      result.push_back(std::to_string(edge.time.count()) + ':');
      for (std::size_t i = 0; i < source->info().channels.size(); ++i)
        result.back() +=
            (edge.levels.unknown >> i & 1) != 0 ? 'x' : "01"[edge.levels.high >> i & 1];
    }
  }
  return result;
}

std::string little(std::uint64_t value, int size) {
  std::string bytes;
  for (; size-- > 0; value >>= 8) bytes += static_cast<char>(value);
  return bytes;
}

/// One stored member "a" that holds "123456789", laid out as in PKWARE's APPNOTE.
std::string archive(bool zip64, std::uint32_t crc = 0xCBF43926) {
  const std::string fields = little(20, 2) + std::string(8, 0) + little(crc, 4);
  const std::string member =
      "PK\3\4" + fields + little(9, 4) + little(9, 4) + little(1, 2) + little(0, 2) + "a123456789";
  const std::string size = little(zip64 ? 0xFFFFFFFF : 9, 4);
  const std::string extra = zip64 ? little(1, 2) + little(16, 2) + little(9, 8) + little(9, 8) : "";
  const std::string entry = "PK\1\2" + little(20, 2) + fields + size + size + little(1, 2) +
                            little(extra.size(), 2) + std::string(14, 0) + "a" + extra;
  const std::string end64 = "PK\6\6" + little(44, 8) + std::string(12, 0) + little(1, 8) +
                            little(1, 8) + little(entry.size(), 8) + little(member.size(), 8) +
                            "PK\6\7" + little(0, 4) + little(member.size() + entry.size(), 8) +
                            little(1, 4);
  const std::string end = "PK\5\6" + little(0, 4) + little(1, 2) + little(1, 2) +
                          little(entry.size(), 4) + little(zip64 ? 0xFFFFFFFF : member.size(), 4) +
                          little(0, 2);
  return member + entry + (zip64 ? end64 : "") + end;
}

std::string member_of(const std::string& bytes) {
  const auto reader = std::make_shared<ZipReader>(Input::from_text(bytes, "file"), std::nullopt);
  return std::string(reader->open("a").peek(100));
}

std::string text_of(const std::string& bytes) {
  return std::string(as_text(Input::from_text(bytes, "file")).peek(100));
}

}  // namespace

TEST_CASE("a CSV of changes, with negative times and a gap") {
  CHECK(changes_in("Time [s],CLK,DIO\n-0.000001,0,1\n0.0000005,1,1\n0.000002,X,0\n") ==
        Names{"CLK,DIO", "-1000:01", "500:11", "2000:x0"});
}

TEST_CASE("a CSV with semicolons and decimal commas, in another unit") {
  CHECK(changes_in("Time [ms];A\r\n0,5;0\r\n1,25;1\r\n") == Names{"A", "500000:0", "1250000:1"});
}

TEST_CASE("a CSV whose time runs backwards is refused at its line") {
  CHECK_THROWS_WITH(changes_in("Time [s],A\n2,0\n1,1\n"), doctest::Contains("file:3"));
}

TEST_CASE("a CSV of volts is cut midway between its levels") {
  CHECK(changes_in("Time [us],A\n0,0.1\n1,0.2\n2,3.2\n3,3.3\n4,0.1\n") ==
        Names{"A", "0:0", "2000:1", "4000:0"});
}

TEST_CASE("a VCD's timescale, vectors and unknown levels") {
  const std::string vcd =
      "$timescale 10 ns $end $var wire 1 ! a $end $var wire 2 # p [1:0] $end $enddefinitions $end\n"
      "#0 x! b10 #\n#3 1!\n#7 b1 #\n";
  CHECK(changes_in(vcd) == Names{"a,p[0],p[1]", "0:x01", "30:101", "70:110"});
}

TEST_CASE("a Saleae binary export is a first level and the times of its changes") {
  const auto seconds = [](double value) { return little(std::bit_cast<std::uint64_t>(value), 8); };
  const std::string file = "<SALEAE>" + little(0, 8) + little(1, 4) + seconds(0) + seconds(1) +
                           little(2, 8) + seconds(0.25) + seconds(0.5);
  const Names changes = changes_in(file);
  CHECK(Names(changes.begin() + 1, changes.end()) == Names{"0:1", "250000000:0", "500000000:1"});
  CHECK_THROWS_AS(changes_in(file.substr(0, file.size() - 3)), Error);
}

TEST_CASE("a ZIP member, with and without ZIP64 records") {
  CHECK(member_of(archive(false)) == "123456789");
  CHECK(member_of(archive(true)) == "123456789");
}

TEST_CASE("a ZIP with a wrong checksum, or cut anywhere, is refused") {
  CHECK_THROWS_AS(member_of(archive(false, 1)), Error);
  const std::string whole = archive(true);
  for (std::size_t size = 1; size < whole.size(); ++size)
    CHECK_THROWS_AS(member_of(whole.substr(0, size)), Error);
}

TEST_CASE("text in UTF-16 of either order, or with a mark, becomes plain UTF-8") {
  CHECK(text_of("\xFF\xFE"
                "A\0\xB0\0\x3D\xD8\x14\xDD"s) == "A°🔔");
  CHECK(text_of("\xFE\xFF\0A\0\xB0"s) == "A°");
  CHECK(text_of("\xEF\xBB\xBF"
                "A°") == "A°");
}

TEST_CASE("frames from CSV and JSON Lines") {
  const auto from_csv =
      read_frames(Source::from_memory("time_ms,text,on\n2,\"A␤ B\",null\n", "file"));
  const auto from_json = read_frames(
      Source::from_memory(R"({"time_ns": 2000000, "text": "A\n B", "on": null})", "file"));
  CHECK(to_json(from_csv.at(0)) == R"({"time_ns": 2000000, "text": "A\n B", "on": null})");
  CHECK(from_json == from_csv);
}
