// One entry point for each capture format. open.cpp chooses among them.
#pragma once

#include "capture/edge.hpp"

namespace vfdproto {

class ZipReader;

EdgeSourcePtr read_csv(Input input, const ReadOptions& options);
EdgeSourcePtr read_vcd(Input input, const ReadOptions& options);
EdgeSourcePtr read_sigrok_archive(const std::shared_ptr<ZipReader>& archive,
                                  const ReadOptions& options);
EdgeSourcePtr read_dsview_archive(const std::shared_ptr<ZipReader>& archive,
                                  const ReadOptions& options);
EdgeSourcePtr read_saleae_archive(const std::shared_ptr<ZipReader>& archive,
                                  const ReadOptions& options);
/// Logic 1.x's own format. `path` is given if the file can be opened a second time.
EdgeSourcePtr read_logicdata(Input input, const ReadOptions& options,
                             const std::optional<std::string>& path);
/// One file of a Logic 2 binary export.
EdgeSourcePtr read_saleae_binary(Input input, const ReadOptions& options);
/// The folder of such an export.
EdgeSourcePtr read_saleae_folder(const std::string& folder, const ReadOptions& options);

}  // namespace vfdproto
