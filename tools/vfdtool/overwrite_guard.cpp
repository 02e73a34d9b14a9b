#include "overwrite_guard.hpp"

#include <filesystem>
#include <vfdproto/board.hpp>

#include "os/file_identity.hpp"

namespace vfdtool {
namespace {

struct OutputPath {
  std::string label;
  std::string path;
};

std::vector<OutputPath> outputs_of(const Arguments& arguments) {
  std::vector<OutputPath> outputs;
  if (!arguments.has("output")) outputs.push_back({"standard output", "-"});
  for (const std::string flag : {"output", "junit", "golden"}) {
    const auto path = arguments.text(flag);
    if (path && (flag != "golden" || arguments.has("update")))
      outputs.push_back({"--" + flag + ' ' + quote(*path), *path});
  }
  return outputs;
}

/// The files of a Saleae export, if `folder` is one.
Names channel_files_in(const std::string& folder) {
  Names files;
  std::error_code not_a_folder;
  for (const auto& entry :
       std::filesystem::directory_iterator(path_from_utf8(folder), not_a_folder)) {
    const std::string name = path_to_utf8(entry.path().filename());
    if (name.starts_with("digital") || name.starts_with("analog"))
      files.push_back(path_to_utf8(entry.path()));
  }
  return files;
}

Names inputs_of(const Arguments& arguments) {
  Names inputs;
  const auto add = [&inputs](const Names& paths) {
    inputs.insert(inputs.end(), paths.begin(), paths.end());
  };
  add(arguments.operands());
  for (const std::string& operand : arguments.operands()) add(channel_files_in(operand));
  add(arguments.all("saw"));
  add(arguments.all("text-from"));
  if (!arguments.has("update")) add(arguments.all("golden"));
  if (const auto board = arguments.text("board"); board && !place_among(board_names(), *board))
    inputs.push_back(*board);
  return inputs;
}

bool lead_to_one_file(const std::string& first, const std::string& second) {
  if (first == "-" || second == "-") return false;
  std::error_code error;
  if (std::filesystem::exists(path_from_utf8(first), error))
    return identity_of_output(first) && identity_of_output(first) == identity_of_output(second);
  const auto whole = [&error](const std::string& path) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path_from_utf8(path), error),
                                             error);
  };
  return whole(first) == whole(second) && !error;
}

}  // namespace

void refuse_overwriting(const Names& inputs, const Arguments& arguments) {
  for (const OutputPath& output : outputs_of(arguments)) {
    const auto identity = identity_of_output(output.path);
    for (const std::string& input : identity ? inputs : Names()) {
      if (identity_of_input(input) != identity) continue;
      fail("{} is the same file as {}, which would be lost; write to another file", output.label,
           input == "-" ? "standard input" : "the input " + quote(input));
    }
  }
}

void refuse_clashing_files(const Arguments& arguments) {
  refuse_overwriting(inputs_of(arguments), arguments);
  const std::vector<OutputPath> outputs = outputs_of(arguments);
  for (std::size_t i = 1; i < outputs.size(); ++i) {
    if (lead_to_one_file(outputs[i - 1].path, outputs[i].path))
      fail("{} and {} are the same file; give each its own", outputs[i - 1].label,
           outputs[i].label);
  }
}

}  // namespace vfdtool
