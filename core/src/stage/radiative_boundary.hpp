// The Sommerfeld condition, which evolves the layers beyond the outer boundary.
#pragma once

#include "stage/tile_server.hpp"

namespace folia::core {

// Sets the rates of all evolved components for the cells of `row`, which lie on one side of
// `interior` along x or within its range. Writes whole Packs, from cell 0 of `rates` on.
void radiative_rates(const Physics& physics, const TileSetting& setting, const Box& interior,
                     const Box& row, const View& rates);

}  // namespace folia::core
