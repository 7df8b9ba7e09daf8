// One thread's side of the calls into plugins: it backs FoliaTile and FoliaBatch.
#pragma once

#include <functional>
#include <optional>

#include "evolve/counters.hpp"
#include "grid/array.hpp"
#include "plugins/physics.hpp"

namespace folia::core {

// Where and when a tile is.
struct TileSetting {
  int level = 0;
  double spacing = 0, time = 0, time_step = 0;
  Cells stored{};
  Cells initial{};  // while initialising: the ADM components, then the initial ones
};

class Workspace {
 public:
  // Hears of a state that a plugin does not allow, by its place in the row.
  using Rejection = std::function<void(int cell, const char* field, const char* reason)>;

  explicit Workspace(const Physics& physics);

  // Moves to a box. Views handed out before, but for the stress-energy's, are no longer valid.
  void move_to(const TileSetting& setting, const Box& box);
  // Moves to a row of the current box, keeping its stress-energy.
  void narrow_to(const Box& row, const View& stress_energy);

  const FoliaTile* tile_for(const Instance& plugin);
  View stored() const { return setting_.stored.view(box_.lo); }
  View adm(int reach);
  View stress_energy();
  // The plugin's derived components, valid until its next call.
  View derived(const Instance& plugin);

  // Room for a row of all stored components, from a padding before cell 0 to two after the last.
  View row_buffer(int cells);
  // Enforces constraints and sets the auxiliary components of a row buffer.
  void complete(const View& row, int cells, const Rejection& rejection = {},
                Counters* counters = nullptr);
  // The same in place, for rows that have no padding to spare.
  void complete(const Cells& stored, const Box& box);

  // Memory for the core's own kernels.
  Buffer temporary;

 private:
  View field(const char* name) const;
  View on_box(Buffer& buffer, int components) const;

  const Physics* physics_;
  const Instance* formulation_;
  bool has_matter_ = false;
  TileSetting setting_;
  Box box_;
  FoliaTile tile_{};
  int adm_reach_ = -1;
  std::optional<View> stress_energy_;
  Buffer adm_buffer_, stress_buffer_, summand_buffer_, scratch_, nested_scratch_, row_, adm_row_;
  std::vector<Buffer> derived_buffers_;
};

}  // namespace folia::core
