// The file is a Boost portable archive: integers with a length byte, in a fixed order, with no
// offsets.
#include "capture/saleae/logicdata_index.hpp"

#include <algorithm>

#include "base/limits.hpp"
#include "base/strings.hpp"
#include "io/binary_input.hpp"
#include "io/file_slice.hpp"

namespace vfdproto {
namespace {

class IndexReader {
 public:
  IndexReader(const File& file, const std::string& name)
      : file_(file), name_(name), input_(input_at(0)) {}

  LogicdataIndex read() {
    read_version();
    read_channel_list();
    read_names();
    read_times();
    for (LogicdataChannel& channel : index_.channels) read_channel(channel);
    return std::move(index_);
  }

 private:
  [[nodiscard]] BinaryInput input_at(std::uint64_t offset) const {
    return {Input(name_, slice_of(file_, offset, file_.size() - offset), 1U << 12),
            logicdata_remedy, offset};
  }

  std::uint64_t number() {
    const std::uint64_t length = input_.u8();
    if (length > 8) input_.reject("a number is out of range");
    return input_.unsigned_of(static_cast<std::size_t>(length));
  }

  /// Passes over numbers that are not understood. A length from F8 up marks a negative one.
  void skip(int count) {
    for (; count > 0; --count) {
      const std::uint64_t length = input_.u8();
      if (length > 8 && length < 0xF8) input_.reject("a number is out of range");
      input_.unsigned_of(static_cast<std::size_t>(length > 8 ? 256 - length : length));
    }
  }

  void expect(std::initializer_list<std::uint64_t> values) {
    for (const std::uint64_t value : values) {
      if (const std::uint64_t found = number(); found != value)
        input_.reject(formatted("{} stands where {} should", found, value));
    }
  }

  /// Comes before the first object of each kind.
  void mark(bool is_first = true) {
    if (is_first) expect({0, version_});
  }

  std::string text() {
    constexpr std::uint64_t longest = 4096;
    std::uint64_t size = number();
    if (size > longest)
      input_.reject(formatted("a name is longer than the limit of {} bytes", longest));
    std::string result;
    for (; size > 0; --size) result += static_cast<char>(input_.u8());
    return result;
  }

  [[nodiscard]] bool is_old() const { return version_ <= 10; }

  void read_version() {
    input_.u8();
    skip(1);
    const std::string title = text();
    if (title == "Data save2") {
      version_ = number();
      skip(1);
    } else if (title != "Data save") {
      input_.reject("the title is not that of a capture");
    }
    if (!contains(std::array<std::uint64_t, 5>{8, 10, 18, 21, 24}, version_)) {
      fail("{}: .logicdata version {} is not known; export CSV or VCD from Logic 1.x", name_,
           version_);
    }
    index_.sample_rate = number();
    static_cast<void>(input_.checked_rate(static_cast<double>(index_.sample_rate)));
    skip(is_old() ? 2 : 3);
  }

  void read_channel_list() {
    if (!is_old()) expect({0, 0});
    const std::uint64_t count = number();
    if (count == 0)
      fail("{}: no digital channel was recorded; export the analog ones as CSV from Logic 1.x",
           name_);
    if (count > limits::channels)
      input_.reject(formatted("there are more channels than the limit of {}", limits::channels));
    index_.channels.resize(static_cast<std::size_t>(count));
    is_old() ? expect({0}) : expect({version_, 0, version_});
    for (LogicdataChannel& channel : index_.channels) {
      if (!is_old()) skip(1);
      channel.number = number();
      if (!is_old()) expect({1});
    }
    if (!is_old()) {
      if (number() != 0)
        fail("{}: it has analog channels, whose layout is not known; export CSV from Logic 1.x",
             name_);
      expect({version_});
    }
    skip(is_old() ? 3 : 4);
  }

  /// The rows are in the order that they have on screen.
  void read_names() {
    std::vector<LogicdataChannel>& channels = index_.channels;
    mark();
    skip(4);
    expect({0, 0, channels.size(), 0, 0, 0});
    std::vector<std::uint64_t> named;
    while (named.size() < channels.size()) {
      mark(is_old() && named.empty());
      skip(1);
      const std::uint64_t row = number();
      const auto channel =
          std::find_if(channels.begin(), channels.end(),
                       [row](const LogicdataChannel& each) { return each.number == row; });
      if (channel == channels.end() || contains(named, row))
        input_.reject("a name is for no channel");
      if (!is_old()) expect({1});
      mark(named.empty());
      skip(5);
      channel->name = text();
      skip(is_old() ? 2 : (version_ == 18 ? 4 : 7));
      named.push_back(row);
    }
  }

  void skip_old_trigger() {
    skip(6);
    text();
    skip(11);
    text();
    skip(18);
    mark();
    mark();
  }

  void read_times() {
    mark();
    skip(11);
    if (is_old()) skip_old_trigger();
    mark();
    index_.start = number();
    index_.trigger = number();
    // The first of these is where the capture was meant to stop, but changes do follow it.
    skip(8);
    expect({0, 0, 1, 0, 0, 0});
    skip(is_old() ? 1 : 2);

    mark();
    index_.samples = number();
    expect({index_.samples});
    if (index_.samples > INT64_MAX || std::max(index_.start, index_.trigger) > index_.samples)
      input_.reject("the start or the trigger is past the end");
    skip(version_ == 18 ? 4 : 3);
    mark(version_ > 18);
    mark();
    skip(4);
    mark();
    expect({index_.sample_rate});
    if (!is_old()) skip(1);
    expect({0, 0, 1, 0, 0, 0});
    skip(1);
    expect({0, 0, 0, 1, 1, 0, 1});
    skip(4);
    expect({index_.samples, 0, 0, index_.channels.size(), 1, 0, 1});
  }

  void read_channel(LogicdataChannel& channel) {
    const bool first = &channel == index_.channels.data();
    expect({is_old() ? 28U : 22U});
    if (first) {
      skip(1);
      expect({version_});
    }
    skip(1);
    expect({index_.start, index_.samples, 1});
    channel.last_change = number();
    if (channel.last_change > index_.samples) input_.reject("a change is past the end");
    expect({index_.samples - channel.last_change});
    const std::uint64_t level = number();
    if (level > 1) input_.reject("a level is neither 0 nor 1");
    channel.ends_high = level == 1;
    skip(1);

    mark(first);
    if (array(1).count != 0) input_.reject("samples are stored in a way that is not known");
    for (std::size_t kind = 0; kind < channel.runs.size(); ++kind) {
      mark(first && kind > 0);
      channel.runs.at(kind) = array(std::size_t{1} << kind);
    }
    mark(first);
    channel.index = array(LogicdataChannel::index_item_bytes);
  }

  StoredArray array(std::size_t item_bytes) {
    constexpr std::uint64_t block = 32768;
    const std::uint64_t count = number();
    expect({0, count, count / block, count % block});
    const std::uint64_t offset = input_.offset();
    if (count > (file_.size() - offset) / item_bytes) input_.reject("it is cut short");
    if (count > 0) input_ = input_at(offset + count * item_bytes);
    return {offset, count};
  }

  const File& file_;
  const std::string& name_;
  BinaryInput input_;
  std::uint64_t version_ = 8;
  LogicdataIndex index_;
};

}  // namespace

LogicdataIndex read_logicdata_index(const File& file, const std::string& name) {
  return IndexReader(file, name).read();
}

}  // namespace vfdproto
