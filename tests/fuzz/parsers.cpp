#include "parsers.hpp"

#include "base/strings.hpp"
#include "capture/formats.hpp"
#include "capture/open.hpp"
#include "decode/decode_job.hpp"
#include "io/change_inflater.hpp"
#include "io/inflate.hpp"
#include "io/json_reader.hpp"
#include "io/text_input.hpp"
#include "io/zip_writer.hpp"
#include "learn/readings.hpp"
#include "records/encoded_output.hpp"
#include "records/record_reader.hpp"

using namespace vfdproto;

namespace {

std::string packed(std::string_view data) {
  ZipWriter zip;
  for (int count = 0; count < 20 && !data.empty(); ++count) {
    const std::string_view member = data.substr(0, data.find("\n--\n"));
    const std::size_t name_size = std::min(member.find('\n'), member.size());
    zip.add(std::string(member.substr(0, std::min<std::size_t>(name_size, 60))),
            member.substr(std::min(name_size + 1, member.size())));
    data.remove_prefix(std::min(member.size() + 4, data.size()));
  }
  return written_by([&](Output& out) { zip.finish(out); });
}

/// Decodes the first channels as a chip that the input's length picks.
void decode_capture(std::string_view parser, std::string_view data, Diagnostics& diagnostics) {
  static const std::array boards{board_of_chips({"dl8837"}),  board_of_chips({"tm1637"}),
                                 board_of_chips({"mm58348"}), board_of_chips({"max7219"}),
                                 board_of_chips({"cs1087"}),  load_board("iv18", {}, diagnostics),
                                 board_of_chips({"hd44780"}), board_of_chips({"hd44780-i2c"}),
                                 board_of_chips({"ht16k33"}), board_of_chips({"msc1937"}),
                                 board_of_chips({"m66004"}),  board_of_chips({"ht1621"}),
                                 board_of_chips({"lc75853"}), board_of_chips({"pcf8576"}),
                                 board_of_chips({"74hc164"})};
  const BoardPtr& board = boards.at(data.size() % boards.size());
  const bool archive = parser == "sigrok" || parser == "dsview" || parser == "saleae_archive";
  const std::string bytes = archive ? packed(data) : std::string(data);
  const DecodeOptions options{.glitch = Time(data.size() % 5 == 0 ? 100 : 0),
                              .sample_delay = Time(data.size() % 7 == 0 ? 50 : 0)};
  const ReadOptions reading = read_options_for(board.get(), options, diagnostics);
  Input input = Input::from_text(bytes, "fuzz");
  auto capture = filtered(parser == "vcd" ? read_vcd(as_text(std::move(input)), reading)
                                          : open_capture(std::move(input), reading),
                          options);

  ProbedBoard probed{board, {{}}};
  const Bus& bus = board->buses[0];
  std::size_t channel = 0;
  for (const Role role : all_roles) {
    if (bus.link->traits().draws(role) || role == Role::blank)
      probed.pins[0][role] = Pin{channel++};
  }
  DecodeJob job{std::move(capture), probed, options, &diagnostics};
  run_decode(job, {[](const Frame&, const Snapshot&) {}, [](const Transfer&) {}});
}

/// The changes that are taken straight from a deflate stream must be those of its unpacked bytes.
void compare_inflaters(std::string_view data) {
  constexpr std::size_t most_bytes = 1U << 20;
  const std::size_t sample_bytes = std::size_t{1} << data.size() % 4;
  std::string bytes(most_bytes, 0);
  std::size_t size = 0;
  bool is_sound = true;
  try {
    const auto source = inflate(Input::from_text(data, "fuzz"), Wrapper::none);
    while (const std::size_t count =
               size < most_bytes ? source->read(std::span(bytes).subspan(size)) : 0)
      size += count;
  } catch (const Error&) {
    is_sound = false;
  }
  is_sound = is_sound && size < most_bytes;
  bytes.resize(is_sound ? size : most_bytes);

  std::vector<std::uint64_t> offsets, expected;
  try {
    ChangeInflater inflater(Input::from_text(data, "fuzz"), sample_bytes, bytes.size(),
                            crc32_after(0, bytes));
    for (auto changes = inflater.read(); !changes.empty(); changes = inflater.read()) {
      for (const ChangeInflater::Change& change : changes) offsets.push_back(change.offset);
    }
  } catch (const Error& error) {
    // ISA-L lets some malformed codes pass, but what both can read must have the same checksum.
    if (is_sound && std::string_view(error.what()).find("checksum") != std::string_view::npos)
      throw std::logic_error(error.what());
    throw;
  }
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if (bytes[i] != (i < sample_bytes ? 0 : bytes[i - sample_bytes])) expected.push_back(i);
  }
  if (offsets != expected) throw std::logic_error("the inflaters disagree");
}

void encode_something(const BoardPtr& board, EncodeFormat format,
                      const std::function<void(Encoder&)>& feed, Diagnostics& diagnostics) {
  Output nowhere([](std::string_view) {});
  EncodedOutput output(board, {}, format, nowhere, diagnostics);
  feed(output.encoder());
  output.finish();
}

/// The fuzzer must not wander into the machine's files by a chip's path.
void refuse_paths(const Json& value) {
  if ((same_name(value.key, "chip") || same_name(value.key, "extends")) &&
      value.text.find_first_of("./") != std::string::npos)
    fail("a path");
  for (const Json& item : value.items) refuse_paths(item);
}

void use_board(const Json& source, Diagnostics& diagnostics) {
  refuse_paths(source);
  const BoardPtr board = build_board(source);
  const auto feed = [&](Encoder& encoder) {
    Frame frame;
    encoder.add(frame);
    if (!board->panel.digits.empty()) frame.text = "1";
    encoder.add(frame);
  };
  for (const EncodeFormat format : {EncodeFormat::json, EncodeFormat::vcd})
    encode_something(board, format, feed, diagnostics);
}

}  // namespace

bool run_parser(std::string_view parser, std::string_view data) {
  Diagnostics diagnostics;
  try {
    if (parser == "frames") {
      static const std::array boards{load_board("dl8837-keys", {}, diagnostics),
                                     load_board("ds8187-cascade", {}, diagnostics),
                                     load_board("iv18", {}, diagnostics),
                                     board_of_chips({"max7219", "max7219"}),
                                     board_of_chips({"hd44780"}),
                                     board_of_chips({"hd44780-i2c"}),
                                     board_of_chips({"ht16k33"})};
      encode_something(
          boards.at(data.size() % boards.size()), EncodeFormat::json,
          [&](Encoder& encoder) {
            const auto add = [&](const auto& record) { encoder.add(record); };
            read_records(as_text(Input::from_text(data, "fuzz")), {{}, add, add}, diagnostics);
          },
          diagnostics);
    } else if (parser == "board") {
      use_board(parse_json(data, "fuzz"), diagnostics);
    } else if (parser == "chip") {
      Json chips = Json::array();
      chips.items.push_back(Json::object().set("chip", parse_json(data, "fuzz")));
      use_board(Json::object().set("chips", chips), diagnostics);
    } else if (parser == "deflate") {
      compare_inflaters(data);
    } else if (parser == "readings") {
      read_readings(as_text(Input::from_text(data, "fuzz")));
    } else {
      decode_capture(parser, data, diagnostics);
    }
  } catch (const Error&) {
    return false;
  }
  return true;
}
