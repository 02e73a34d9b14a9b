// The directory at the end of a ZIP file, after PKWARE's APPNOTE 4.3 and 4.5.3.
//
// It is read here and not by a library. Windows and the browser have no libzip, on Linux it loads
// OpenSSL at every start, and each platform's inflater is chosen apart from it anyway. What is
// left is three fixed records, which need only reads at an offset.
#pragma once

#include <map>

#include "os/file.hpp"

namespace vfdproto {

namespace zip {

inline constexpr std::string_view member_mark = "PK\3\4";
inline constexpr std::string_view entry_mark = "PK\1\2";
inline constexpr std::string_view end_mark = "PK\5\6";
inline constexpr std::string_view end64_mark = "PK\6\6";
inline constexpr std::string_view locator64_mark = "PK\6\7";
inline constexpr std::uint16_t stored = 0;
inline constexpr std::uint16_t deflated = 8;
/// In a 32-bit field: the value is in the ZIP64 record.
inline constexpr std::uint32_t see_zip64 = 0xFFFFFFFF;
inline constexpr std::uint16_t zip64_tag = 1;

}  // namespace zip

struct ZipMember {
  std::uint64_t header_offset = 0;
  std::uint64_t stored_size = 0;
  std::uint64_t size = 0;
  std::uint32_t crc = 0;
  std::uint16_t method = zip::stored;
  bool encrypted = false;
};

using ZipDirectory = std::map<std::string, ZipMember>;

/// Throws if the directory is missing or damaged. `name` is for messages.
ZipDirectory read_zip_directory(const File& file, const std::string& name);

/// Where the member's stored bytes start.
std::uint64_t find_zip_data(const File& file, const ZipMember& member, const std::string& name);

}  // namespace vfdproto
