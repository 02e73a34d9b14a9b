#include "capture/open.hpp"

#include <array>
#include <filesystem>

#include "base/strings.hpp"
#include "capture/formats.hpp"
#include "io/text_input.hpp"
#include "io/zip_reader.hpp"
#include "vfdproto/source.hpp"

namespace vfdproto {
namespace {

using namespace std::string_view_literals;

struct ArchiveFormat {
  const char* telltale_member;
  EdgeSourcePtr (*read)(const std::shared_ptr<ZipReader>&, const ReadOptions&);
};
constexpr std::array<ArchiveFormat, 3> archive_formats{{{"metadata", read_sigrok_archive},
                                                        {"header", read_dsview_archive},
                                                        {"meta.json", read_saleae_archive}}};

struct Refusal {
  std::string_view mark;
  std::string_view advice;
};
constexpr std::array<Refusal, 3> refused_extensions{
    {{".logicdata",
      "this does not start as Logic 1.x's captures do; export CSV or VCD from Logic 1.x"},
     {".kvdat", "this is KingstVIS's own format; export CSV from KingstVIS"},
     {".dwf3work", "this is a WaveForms workspace; export the acquisition as CSV"}}};
constexpr std::array<Refusal, 6> refused_starts{
    {{"\xFD"
      "7zXZ",
      "this is xz-compressed; unpack it, or use gzip"},
     {"BZh9", "this is bzip2-compressed; unpack it, or use gzip"},
     {"\x28\xB5\x2F\xFD", "this is zstd-compressed; unpack it, or use gzip"},
     {"\xD0\xCF\x11\xE0", "this is a spreadsheet; save it as CSV"},
     {"{", "this is JSON, not a capture; frames go to 'encode' or 'render'"},
     {"[{", "this is JSON, not a capture; frames go to 'encode' or 'render'"}}};

bool is_logicdata(Input& input) {
  return input.peek(1) == "\x7F" && input.peek(16).find("Data save") != std::string_view::npos;
}

EdgeSourcePtr open_archive(Input input, const ReadOptions& options,
                           const std::optional<std::string>& path) {
  const auto archive = std::make_shared<ZipReader>(std::move(input), path);
  for (const ArchiveFormat& format : archive_formats) {
    if (archive->has(format.telltale_member)) return format.read(archive, options);
  }
  if (archive->has("mimetype") || archive->has("xl/workbook.xml")) {
    fail("{}: this is a spreadsheet; save it as CSV", archive->name());
  }
  fail(
      "{}: this ZIP file is no sigrok .sr, Saleae .sal or DSView .dsl; unpack it and give the "
      "capture inside",
      archive->name());
}

EdgeSourcePtr open_text(Input input, const ReadOptions& options) {
  for (const Refusal& refusal : refused_starts) {
    if (input.peek(refusal.mark.size()) == refusal.mark)
      fail("{}: {}", input.name(), refusal.advice);
  }
  constexpr std::string_view never_in_text = "\0\1\2\3\4\5\6\7\16\17\20\21\22\23\24\25\26\27"sv;
  if (input.peek(64).find_first_of(never_in_text) != std::string_view::npos) {
    fail(
        "{}: binary data in no known format. Logic 1.x binary exports and raw samples have no "
        "header to go by; export CSV or VCD instead",
        input.name());
  }
  // sigrok can put "META samplerate:" lines ahead of either format.
  for (const std::string& line : words(input.peek_lines(6))) {
    if (line.starts_with('$')) return read_vcd(std::move(input), options);
    if (line != "META" && line != "samplerate:" && !is_digit(line.front())) break;
  }
  return read_csv(std::move(input), options);
}

}  // namespace

EdgeSourcePtr open_capture(const std::string& path, const ReadOptions& options) {
  std::error_code ignored;
  const std::filesystem::file_status status =
      std::filesystem::status(path_from_utf8(path), ignored);
  if (path != "-" && std::filesystem::is_directory(status))
    return read_saleae_folder(path, options);
  Input input = Input::open(path, options.hooks);
  // These have no mark of their own, so the name is all that can explain a failure.
  for (const Refusal& refusal : refused_extensions) {
    if (lower(path).ends_with(refusal.mark) && input.peek(4) != "Time" && !is_logicdata(input) &&
        input.peek(2) != "\x1F\x8B")
      fail("{}: {}", path, refusal.advice);
  }
  const bool reopenable =
      path != "-" && std::filesystem::is_regular_file(status) && input.peek(2) != "\x1F\x8B";
  return open_capture(std::move(input), options, reopenable ? std::optional(path) : std::nullopt);
}

EdgeSourcePtr open_capture(Input input, const ReadOptions& options,
                           const std::optional<std::string>& path) {
  input = unzipped(std::move(input));
  if (input.peek(4) == "PK\3\4" || input.peek(4) == "PK\5\6")
    return open_archive(std::move(input), options, path);
  if (is_logicdata(input)) return read_logicdata(std::move(input), options, path);
  if (input.peek(8) == "<SALEAE>") return read_saleae_binary(std::move(input), options);
  return open_text(as_text(std::move(input)), options);
}

}  // namespace vfdproto
