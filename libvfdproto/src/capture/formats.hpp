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
/// One file of a Logic 2 binary export.
EdgeSourcePtr read_saleae_binary(Input input, const ReadOptions& options);
/// The folder of such an export.
EdgeSourcePtr read_saleae_folder(const std::string& folder, const ReadOptions& options);

}  // namespace vfdproto
