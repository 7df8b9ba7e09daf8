// The matter plugins' share of a stage, on one thread's box.
#pragma once

#include <span>
#include <vector>

#include "mesh/refluxing.hpp"
#include "stage/carried_fluxes.hpp"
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
  // Keeps each carried Y in `next`, a row of the box after a stage's update, within the range about
  // its cell. The fluxes alone do so in a simple Euler step, but not in a stage that adds them to
  // another state, nor in a cell that they all but drain.
  void bound_carried(const Level& level, std::size_t block, int stage, const Box& row,
                     const View& next) const {
    if (!carried_.empty() && box_.contains(row)) bound_row(level, block, stage, row, next);
  }

 private:
  struct Part {
    const Instance* plugin;
    Buffer memory{};
    FoliaMatterRates result{};
    int32_t written = 0;
    std::size_t doubles = 0;  // that the result takes
  };

  Part& part_of(int component);
  void add_carried(TileServer& server);
  void bound_row(const Level& level, std::size_t block, int stage, const Box& row,
                 const View& next) const;

  // A carried scalar, and where its rates are while its carrier has any.
  struct Transport {
    Carried pair;
    bool moving = false;
    ComponentRates carrier{}, scalar{};
  };

  const Physics* physics_;
  std::vector<Transport> carried_;
  std::vector<Part> parts_;
  Box box_;
};

}  // namespace folia::core
