#pragma once

#include "capture/edge.hpp"

namespace vfdproto {

/// Opens a file, a folder or "-", and tells its format by its content.
EdgeSourcePtr open_capture(const std::string& path, const ReadOptions& options);
/// `path` is given when the input is a file that can be opened a second time.
EdgeSourcePtr open_capture(Input input, const ReadOptions& options,
                           const std::optional<std::string>& path = {});

/// The channels of all `files`, side by side on one time axis.
EdgeSourcePtr joined_files(std::vector<EdgeSourcePtr> files, Diagnostics& diagnostics);

}  // namespace vfdproto
