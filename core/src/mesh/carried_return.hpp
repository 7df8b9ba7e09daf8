// Refluxing can take a carried Y out of its range, since the coarse cell has already passed on some
// of an inflow that the fine level then denies. The excess goes back through the face that it came
// by, to the fine cells there, so that the integral stays as it is.
#pragma once

#include "mesh/completion.hpp"
#include "mesh/refluxing.hpp"

namespace folia::core {

class CarriedReturn {
 public:
  CarriedReturn(const Domain& domain, const StoredComponents& components, const Level& coarse,
                const Level& fine, const Refluxing& refluxing);

  // Before refluxing. Needs the ghosts that the coarse level itself holds.
  void note_ranges();
  // Collective, after refluxing. Completes the fine cells that it changes.
  void run(const Completion& completion, ThreadErrors& errors);

 private:
  // Components of a request, for each scalar: every Y in the covered cell is to move this share of
  // the way to the target.
  enum : int { share, target, request_size };
  // Components of what is noted of a coarse cell, for each scalar.
  enum : int { carrier, lowest, highest, coarse_outflow, note_size };

  // Calls body(register's number, cell, scalar's number) in the order of the registers.
  template <class Body>
  void for_each_coarse(const Body& body) const;
  template <class Body>
  void for_each_fine(const Body& body) const;
  void make_requests();
  void find_changes();

  const StoredComponents& components_;
  const Level &coarse_, &fine_;
  const Refluxing& refluxing_;
  std::vector<Array> notes_, requests_;   // for each coarse register
  std::vector<Array> arrived_, changes_;  // for each fine one
  std::vector<Cells> all_requests_, all_arrived_;
  Transfer deliver_;
};

}  // namespace folia::core
