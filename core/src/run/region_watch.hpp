// Warns during a run when its refinement does not do what it is for. It only writes to the log, so
// checkpoints keep nothing of it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "description/description.hpp"
#include "driver/simulation.hpp"
#include "grid/domain.hpp"

namespace folia::core {

class RegionWatch {
 public:
  RegionWatch(const RunDescription& description, const Physics& physics,
              const PublishedValues& published);

  // Call this after each observation. Collective.
  void look(const Simulation& simulation, bool finished);

 private:
  // Anything that a plugin provides, in case it turns out to be a point.
  struct Body {
    std::string name;
    int finest_level = 0;  // that has held it
    bool reported = false;
    std::optional<Position> last_seen{};
  };

  // The first conserved field, which shows where matter is even if no plugin tracks it.
  struct Matter {
    std::string name;
    int component = 0;
    int finest_level = 0;  // whose boxes have held all that is dense
    double peak = 0;       // when they first did
  };

  void check_matter(Matter& matter, const Simulation& simulation);
  void check_body(Body& body, const Simulation& simulation) const;
  void report_points_never_published() const;

  const RunDescription& description_;
  const PublishedValues& published_;
  Domain domain_;
  std::vector<Body> bodies_;
  std::optional<Matter> matter_;  // until it is reported
};

}  // namespace folia::core
