// The angular momentum of a horizon.
#pragma once

#include "sphere/horizon_record.hpp"

namespace folia::horizons {

// The magnitude, from approximate Killing vectors, does not depend on the coordinates.
sphere::Vector angular_momentum(const sphere::Slice& slice, const sphere::Horizon& horizon);

double christodoulou_mass(const sphere::Horizon& horizon, double angular_momentum);

}  // namespace folia::horizons
