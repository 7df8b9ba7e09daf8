// CompOSE's three-dimensional tables as they are downloaded: eos.thermo, eos.nb, eos.t and eos.yq.
#pragma once

#include <optional>

#include "raw_table.hpp"

namespace folia::eos {

// From one of those files, their folder or a zip archive. Nothing if the path is none of these.
std::optional<RawTable> read_compose_text(const std::string& path);

}  // namespace folia::eos
