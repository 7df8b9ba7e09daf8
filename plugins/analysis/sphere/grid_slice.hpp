// The slice that the grid holds at one moment.
#pragma once

#include "folia/host.hpp"
#include "folia/moment.hpp"
#include "sphere/geometry.hpp"

namespace folia::sphere {

// Calls are collective. Points that are each other's images under the run's symmetry are
// interpolated once.
Slice grid_slice(const Host& host, const Moment& moment);

// The radius of the largest sphere about a point that fits the grid; negative outside it.
double room_around(const Host& host, const Vector& point);

}  // namespace folia::sphere
