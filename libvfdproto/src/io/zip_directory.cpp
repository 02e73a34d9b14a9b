#include "io/zip_directory.hpp"

#include <algorithm>

#include "base/fail.hpp"
#include "base/limits.hpp"

namespace vfdproto {
namespace {

constexpr std::size_t end_bytes = 22;
constexpr std::size_t end64_bytes = 56;
constexpr std::size_t locator64_bytes = 20;
constexpr std::size_t entry_bytes = 46;
constexpr std::size_t member_header_bytes = 30;
constexpr std::size_t longest_comment = 0xFFFF;

/// The little-endian number of `Size` bytes at `offset`.
template <std::size_t Size>
auto number_at(std::string_view record, std::size_t offset) {
  using Number = std::conditional_t<Size == 2, std::uint16_t,
                                    std::conditional_t<Size == 4, std::uint32_t, std::uint64_t>>;
  std::uint64_t value = 0;
  for (std::size_t i = Size; i-- > 0;)
    value = value << 8 | static_cast<std::uint8_t>(record[offset + i]);
  return static_cast<Number>(value);
}

class RecordReader {
 public:
  RecordReader(const File& file, const std::string& name)
      : file_(file), name_(name), size_(file.size()) {}

  /// Throws unless `size` bytes that start with `mark` are at `offset`.
  [[nodiscard]] std::string read(std::uint64_t offset, std::size_t size,
                                 std::string_view mark = "") const {
    std::string record(size, '\0');
    if (offset > size_ || file_.read_at(offset, record) < size || !record.starts_with(mark))
      reject("a record is not where its directory says");
    return record;
  }

  [[noreturn]] void reject(std::string_view cause) const {
    fail("{}: the archive is cut short or damaged ({}); copy or save it again", name_, cause);
  }

  [[nodiscard]] std::uint64_t size() const { return size_; }

 private:
  const File& file_;
  const std::string& name_;
  std::uint64_t size_;
};

struct DirectoryPlace {
  std::uint64_t offset;
  std::uint64_t entries;
  bool entries_may_wrap;  ///< Some writers let the 16-bit count overflow.
  std::uint64_t size;
};

DirectoryPlace find_directory(const RecordReader& records) {
  const auto tail_size = static_cast<std::size_t>(
      std::min<std::uint64_t>(records.size(), locator64_bytes + end_bytes + longest_comment));
  const std::string tail = records.read(records.size() - tail_size, tail_size);
  const std::size_t end =
      tail_size < end_bytes ? std::string::npos : tail.rfind(zip::end_mark, tail_size - end_bytes);
  if (end == std::string::npos) records.reject("its directory is missing");
  if (end < locator64_bytes || tail.compare(end - locator64_bytes, 4, zip::locator64_mark) != 0)
    return {number_at<4>(tail, end + 16), number_at<2>(tail, end + 10), true,
            number_at<4>(tail, end + 12)};
  const std::string end64 =
      records.read(number_at<8>(tail, end - locator64_bytes + 8), end64_bytes, zip::end64_mark);
  return {number_at<8>(end64, 48), number_at<8>(end64, 32), false, number_at<8>(end64, 40)};
}

/// The ZIP64 field holds, in this order, just those values that did not fit.
void widen(ZipMember& member, std::string_view extra, const RecordReader& records) {
  while (extra.size() >= 4) {
    std::string_view values = extra.substr(4, number_at<2>(extra, 2));
    const bool is_zip64 = number_at<2>(extra, 0) == zip::zip64_tag;
    extra.remove_prefix(4 + values.size());
    if (!is_zip64) continue;
    for (std::uint64_t* field : {&member.size, &member.stored_size, &member.header_offset}) {
      if (*field != zip::see_zip64) continue;
      if (values.size() < 8) records.reject("a ZIP64 field is too short");
      *field = number_at<8>(values, 0);
      values.remove_prefix(8);
    }
  }
}

}  // namespace

ZipDirectory read_zip_directory(const File& file, const std::string& name) {
  const RecordReader records(file, name);
  const DirectoryPlace place = find_directory(records);
  ZipDirectory directory;
  for (std::uint64_t offset = place.offset; offset - place.offset < place.size;) {
    if (directory.size() == limits::archive_members)
      fail("{}: more members than the limit of {}", name, limits::archive_members);
    const std::string entry = records.read(offset, entry_bytes, zip::entry_mark);
    const std::size_t name_size = number_at<2>(entry, 28);
    const std::string rest =
        records.read(offset + entry_bytes, name_size + number_at<2>(entry, 30));
    offset += entry_bytes + rest.size() + number_at<2>(entry, 32);

    ZipMember member{.header_offset = number_at<4>(entry, 42),
                     .stored_size = number_at<4>(entry, 20),
                     .size = number_at<4>(entry, 24),
                     .crc = number_at<4>(entry, 16),
                     .method = number_at<2>(entry, 10),
                     .encrypted = (number_at<2>(entry, 8) & 1) != 0};
    widen(member, std::string_view(rest).substr(name_size), records);
    if (!directory.emplace(rest.substr(0, name_size), member).second)
      fail("{}: two members are called {}; save the file again", name, rest.substr(0, name_size));
  }
  if ((place.entries_may_wrap ? directory.size() & 0xFFFF : directory.size()) != place.entries)
    records.reject("its directory lacks some members");
  return directory;
}

std::uint64_t find_zip_data(const File& file, const ZipMember& member, const std::string& name) {
  const std::string header =
      RecordReader(file, name).read(member.header_offset, member_header_bytes, zip::member_mark);
  return member.header_offset + member_header_bytes + number_at<2>(header, 26) +
         number_at<2>(header, 28);
}

}  // namespace vfdproto
