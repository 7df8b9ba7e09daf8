// The matter plugins' share of a stage, on one thread's box.
#pragma once

#include <span>
#include <vector>

#include "mesh/refluxing.hpp"
#include "stage/tile_server.hpp"

namespace folia::core {

class MatterRates {
 public:
  explicit MatterRates(const Physics& physics);

  bool empty() const { return parts_.empty(); }
  // For the box that the server is on.
  void compute(TileServer& server, const Box& box);
  void add_to(const FluxRegister& flux_register, double duration) const;
  // Sources less the divergence of the fluxes, for row (j, k) of the box.
  void write_row(int j, int k, double spacing, const View& rates) const;

 private:
  struct Part {
    const Instance* plugin;
    Buffer memory{};
    FoliaMatterRates result{};
    int32_t written = 0;
  };

  const Physics* physics_;
  std::vector<Part> parts_;
  Box box_;
};

}  // namespace folia::core
