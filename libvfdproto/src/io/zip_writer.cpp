#include "io/zip_writer.hpp"

#include <algorithm>

#include "io/zip_directory.hpp"

namespace vfdproto {
namespace {

constexpr unsigned plain_version = 20;
constexpr unsigned zip64_version = 45;
constexpr unsigned noon = 12U << 11;
constexpr unsigned first_of_january_2000 = 20U << 9 | 1U << 5 | 1U;

/// A little-endian number. One too large becomes all ones, which says "see the ZIP64 record".
std::string field(std::size_t size, std::uint64_t value) {
  if (size < 8) value = std::min(value, (std::uint64_t{1} << 8 * size) - 1);
  std::string bytes;
  for (; bytes.size() < size; value >>= 8) bytes += static_cast<char>(value);
  return bytes;
}

}  // namespace

void ZipWriter::add(std::string_view name, std::string_view content) {
  const std::string_view packed = deflater_->deflate(content);
  const bool far = body_.size() >= zip::see_zip64;
  const std::string version = field(2, far ? zip64_version : plain_version);
  const std::string flags = field(2, 0);
  const std::string facts = version + flags + field(2, zip::deflated) + field(2, noon) +
                            field(2, first_of_january_2000) + field(4, crc32_after(0, content)) +
                            field(4, packed.size()) + field(4, content.size()) +
                            field(2, name.size());

  const std::string extra =
      far ? field(2, zip::zip64_tag) + field(2, 8) + field(8, body_.size()) : "";
  const std::string no_comment_or_attributes(10, '\0');
  directory_.append(zip::entry_mark)
      .append(version + facts + field(2, extra.size()) + no_comment_or_attributes +
              field(4, body_.size()))
      .append(name)
      .append(extra);

  body_.append(std::string(zip::member_mark).append(facts + field(2, 0)).append(name));
  body_.append(packed);
  ++members_;
}

void ZipWriter::finish(Output& out) {
  for (std::uint64_t offset = 0; offset < body_.size(); offset += Output::largest_piece) {
    char* at = out.reserve(Output::largest_piece);
    out.commit(at + body_.read_at(offset, {at, Output::largest_piece}));
  }
  out << directory_;
  const std::uint64_t end = body_.size() + directory_.size();
  if (members_ >= 0xFFFF || end >= zip::see_zip64) {
    constexpr unsigned rest_of_record = 44;
    out << zip::end64_mark << field(8, rest_of_record) << field(2, zip64_version)
        << field(2, zip64_version) << field(8, 0) << field(8, members_) << field(8, members_)
        << field(8, directory_.size()) << field(8, body_.size());
    out << zip::locator64_mark << field(4, 0) << field(8, end) << field(4, 1);
  }
  out << zip::end_mark << field(4, 0) << field(2, members_) << field(2, members_)
      << field(4, directory_.size()) << field(4, body_.size()) << field(2, 0);
}

}  // namespace vfdproto
