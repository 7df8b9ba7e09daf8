// One thread's FoliaTile: it computes on demand what a plugin asks of its tile.
#pragma once

#include <optional>

#include "mesh/level.hpp"
#include "plugins/physics.hpp"

namespace folia::core {

// Where and when a tile is.
struct TileSetting {
  int level = 0;
  double spacing = 0, time = 0, time_step = 0;
  Cells stored{};
  Cells initial{};  // while initialising: the ADM components, then the initial ones
};

inline TileSetting tile_setting(const Level& level, std::size_t block, double time,
                                Copy copy = Copy::state) {
  return {level.number(), level.spacing, time, level.time_step, level.cells(copy)[block]};
}

class TileServer {
 public:
  explicit TileServer(const Physics& physics);

  // Moves to a box. Views handed out before, but for the stress-energy's, are no longer valid.
  void move_to(const TileSetting& setting, const Box& box);
  // These two move to a part of that box, and keep the ADM variables that it has already. The
  // second is given the part's stress-energy.
  void narrow_to(const Box& part);
  void narrow_to(const Box& part, const View& stress_energy);

  const FoliaTile* tile_for(const Instance& plugin);
  View stored() const { return setting_.stored.view(box_.lo); }
  View adm(int reach);
  View stress_energy();
  // The plugin's derived components, which are computed once for each box.
  View derived(const Instance& plugin);

 private:
  class NestedCall;
  struct Derived {
    Buffer memory;
    View view;
    std::int64_t box_number = -1;  // on which the view holds
    bool under_way = false;
  };

  View field(const char* name);
  View on_box(Buffer& buffer, int components) const;

  const Physics* physics_;
  const Instance* formulation_;
  TileSetting setting_;
  Box whole_, box_;
  FoliaTile tile_{};
  Box converted_;  // to ADM variables
  std::optional<View> stress_energy_;
  Buffer adm_buffer_, stress_buffer_, summand_buffer_;
  std::int64_t box_number_ = 0;
  std::vector<Derived> derived_;  // for each of Physics::instances
  const Instance* caller_ = nullptr;
  bool summing_stress_energy_ = false;
  // Of the calls that plugins' requests lead to. Each depth has scratch memory of its own.
  std::size_t depth_ = 0;
  std::vector<Buffer> scratch_;
};

}  // namespace folia::core
