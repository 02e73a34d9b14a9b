#include "vfdproto/catalog.hpp"
#include "api/command_run.hpp"
#include "catalog/catalog_report.hpp"

namespace vfdproto {

std::string_view library_version() { return VFDPROTO_VERSION; }

void write_chip_list(std::ostream& out, ReportFormat format) {
  write_to(out, [&](Output& text) { list_chips(text, wants_json(format)); });
}

void write_chip(std::ostream& out, const std::string& name_or_path, const ChipOptions& options,
                ReportFormat format) {
  write_to(out,
           [&](Output& text) { describe_chip(text, name_or_path, options, wants_json(format)); });
}

void write_board_list(std::ostream& out, ReportFormat format) {
  write_to(out, [&](Output& text) { list_boards(text, wants_json(format)); });
}

void write_board(std::ostream& out, const std::string& name_or_path,
                 const WarningHandler& on_warning) {
  Diagnostics diagnostics(on_warning);
  write_to(out, [&](Output& text) { print_board(text, name_or_path, diagnostics); });
}

}  // namespace vfdproto
