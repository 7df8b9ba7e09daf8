#pragma once

#include <optional>
#include <string>
#include <vector>

namespace folia::app {

struct WaveformArguments {
  std::string folder, format;
  std::optional<double> cutoff, adm_mass;  // the cut-off is in hertz
  std::optional<int> order;
  std::vector<double> radii, masses;
};

int waveform_command(const WaveformArguments& arguments);

}  // namespace folia::app
