// Trilinear interpolation in log rho, log T and Y_e, and its exact inverse in the temperature.
#pragma once

#include "nodes.hpp"

namespace folia::eos {

// As FoliaHotEos::evaluate_hot. A density or Y_e outside the table counts as the nearest within it,
// and a NaN among a cell's inputs makes all its results NaN.
void interpolate(const Nodes& nodes, const FoliaHotEosRow& row);

struct HotState {
  Pack eps, press, sound_speed_squared;
};

// For one Pack, with eps moved into its range.
HotState state_at(const Nodes& nodes, Pack rho, Pack Y_e, Pack eps);

}  // namespace folia::eos
