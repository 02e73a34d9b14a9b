#include "io/zip_writer.hpp"

#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>

#include <ctime>

#include "base/fail.hpp"
#include "io/libzip.hpp"

namespace vfdproto {
namespace {

/// The archive that libzip writes into.
struct Target {
  ScratchFile file;
  std::uint64_t position = 0;
  std::string failure;
};

std::time_t fixed_date() {
  std::tm date{.tm_hour = 12, .tm_mday = 1, .tm_year = 100, .tm_isdst = -1};
  return std::mktime(&date);  // libzip stores local time.
}

zip_int64_t report_error(void* data, int code) {
  const std::array<int, 2> codes{code, 0};
  std::memcpy(data, codes.data(), sizeof codes);
  return sizeof codes;
}

zip_int64_t serve_member(void* context, void* data, zip_uint64_t size,
                         zip_source_cmd_t command) noexcept try {
  auto& member = *static_cast<ZipWriter::Member*>(context);
  switch (command) {
    case ZIP_SOURCE_READ: {
      const std::size_t count = member.store->read_at(
          member.offset + member.position,
          {static_cast<char*>(data), std::min(size, member.stored_size - member.position)});
      member.position += count;
      return static_cast<zip_int64_t>(count);
    }
    case ZIP_SOURCE_STAT: {
      auto* stat = static_cast<zip_stat_t*>(data);
      libzip().zip_stat_init(stat);
      stat->size = member.size;
      stat->comp_size = member.stored_size;
      stat->crc = member.crc;
      stat->comp_method = ZIP_CM_DEFLATE;
      stat->mtime = fixed_date();
      stat->valid =
          ZIP_STAT_SIZE | ZIP_STAT_COMP_SIZE | ZIP_STAT_CRC | ZIP_STAT_COMP_METHOD | ZIP_STAT_MTIME;
      return sizeof *stat;
    }
    case ZIP_SOURCE_ERROR: return report_error(data, ZIP_ER_READ);
    case ZIP_SOURCE_SUPPORTS: return ZIP_SOURCE_SUPPORTS_READABLE;
    default: return 0;
  }
} catch (const std::exception&) {
  return -1;
}

zip_int64_t serve_target(void* context, void* data, zip_uint64_t size,
                         zip_source_cmd_t command) noexcept {
  auto& target = *static_cast<Target*>(context);
  try {
    switch (command) {
      case ZIP_SOURCE_WRITE:
        target.file.write_at(target.position, {static_cast<const char*>(data), size});
        target.position += size;
        return static_cast<zip_int64_t>(size);
      case ZIP_SOURCE_SEEK_WRITE:
        target.position = static_cast<std::uint64_t>(libzip().zip_source_seek_compute_offset(
            target.position, target.file.size(), data, size, nullptr));
        return 0;
      case ZIP_SOURCE_TELL_WRITE: return static_cast<zip_int64_t>(target.position);
      case ZIP_SOURCE_STAT:
        libzip().zip_stat_init(static_cast<zip_stat_t*>(data));
        return sizeof(zip_stat_t);
      case ZIP_SOURCE_ERROR: return report_error(data, ZIP_ER_WRITE);
      case ZIP_SOURCE_SUPPORTS: return ZIP_SOURCE_SUPPORTS_WRITABLE;
      default: return 0;
    }
  } catch (const std::exception& error) {
    target.failure = error.what();
    return -1;
  }
}

}  // namespace

void ZipWriter::add(std::string name, std::string_view content) {
  auto* bytes = reinterpret_cast<std::uint8_t*>(const_cast<char*>(content.data()));
  work_.resize(ISAL_DEF_LVL1_DEFAULT);
  deflated_.resize(std::max(deflated_.size(), content.size() + content.size() / 8 + 1024));
  const auto stream = std::make_unique<isal_zstream>();
  isal_deflate_stateless_init(stream.get());
  stream->level = 1;
  stream->level_buf = work_.data();
  stream->level_buf_size = static_cast<std::uint32_t>(work_.size());
  stream->next_in = bytes;
  stream->avail_in = static_cast<std::uint32_t>(content.size());
  stream->next_out = reinterpret_cast<std::uint8_t*>(deflated_.data());
  stream->avail_out = static_cast<std::uint32_t>(deflated_.size());
  stream->end_of_stream = 1;
  if (isal_deflate_stateless(stream.get()) != COMP_OK) fail("cannot compress {}", name);
  members_.push_back({std::move(name), &store_, store_.size(), stream->total_out, content.size(),
                      crc32_gzip_refl(0, bytes, content.size())});
  store_.append({deflated_.data(), stream->total_out});
}

void ZipWriter::finish(Output& out) {
  const Libzip& lib = libzip();
  Target target;
  zip_source_t* destination = lib.zip_source_function_create(serve_target, &target, nullptr);
  std::unique_ptr<zip_t, decltype(lib.zip_discard)> archive(
      lib.zip_open_from_source(destination, ZIP_CREATE | ZIP_TRUNCATE, nullptr), lib.zip_discard);
  if (!archive) {
    lib.zip_source_free(destination);
    fail("cannot start an archive");
  }
  for (Member& member : members_) {
    zip_source_t* source = lib.zip_source_function_create(serve_member, &member, nullptr);
    if (lib.zip_file_add(archive.get(), member.name.c_str(), source, 0) < 0) {
      lib.zip_source_free(source);
      fail("cannot add {} to the archive: {}", member.name, lib.zip_strerror(archive.get()));
    }
  }
  if (lib.zip_close(archive.get()) != 0) {
    fail("cannot write the archive: {}",
         target.failure.empty() ? lib.zip_strerror(archive.get()) : target.failure);
  }
  static_cast<void>(archive.release());  // zip_close() freed it.

  for (std::uint64_t offset = 0; offset < target.file.size();) {
    char* at = out.reserve(Output::largest_piece);
    const std::size_t count = target.file.read_at(offset, {at, Output::largest_piece});
    out.commit(at + count);
    offset += count;
  }
}

}  // namespace vfdproto
