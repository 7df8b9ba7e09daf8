// XDMF 2, which tells ParaView and VisIt what the field files hold.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "grid/box.hpp"
#include "grid/grid_spec.hpp"
#include "io/files.hpp"
#include "plugins/physics.hpp"

namespace folia::core {

inline constexpr const char* covered_dataset = "covered";

struct WrittenBox {
  std::string group;
  Box cells;
  double spacing = 0;
  std::optional<int> normal{};  // of a slice
  Position origin{};            // the first cell's centre

  std::string dataset(const std::string& name) const { return group + '/' + name; }
};

std::string xdmf_for_one_time(const std::string& data_file, double time,
                              const std::vector<WrittenBox>& boxes,
                              const std::vector<Component>& components);

// For each shape, replaces the file that joins all its times if that is out of date.
void refresh_field_indices(const Path& output);

}  // namespace folia::core
