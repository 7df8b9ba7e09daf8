// Hot tables in HDF5: those of stellarcollapse.org, of CompOSE's program and of SpECTRE.
#pragma once

#include "raw_table.hpp"

namespace folia::eos {

RawTable read_hdf5_table(const std::string& path);

}  // namespace folia::eos
