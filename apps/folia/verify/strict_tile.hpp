// A FoliaTile that holds NaN wherever the plugin has no right to read.
#pragma once

#include "state.hpp"

namespace folia::verify {

// Where a plugin's function is called.
struct Probe {
  const Subject& subject;
  const State& state;
  Box box = trial_tile;
  int slack = most_slack;  // cells with values beyond those that the plugin is entitled to
};

class StrictTile {
 public:
  StrictTile(const Probe& probe, const core::Instance& plugin, bool initialising = false);
  StrictTile(const StrictTile&) = delete;
  StrictTile& operator=(const StrictTile&) = delete;

  const FoliaTile* get() const { return &tile_; }
  // Throws if the plugin has written to the fields.
  void require_unchanged() const;

 private:
  static StrictTile& serving(const FoliaTile* tile);
  Block excerpt(const Block& source, int reach) const;
  FoliaView adm(int reach);
  FoliaView field(const char* name);
  FoliaView derived_field(const char* name);

  Probe probe_;
  bool initialising_;
  int reach_, adm_reach_;  // what the plugin may read, and may ask of `adm`
  Block stored_, initial_, adm_, stress_energy_;
  std::map<std::size_t, Block> derived_;  // by the number of the plugin that derives them
  std::size_t depth_ = 0;                 // of plugins that wait for this one's derived fields
  std::vector<double> scratch_;
  FoliaTile tile_{};
};

}  // namespace folia::verify
