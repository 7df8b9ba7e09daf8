#include "mesh/carried_return.hpp"

namespace folia::core {
namespace {

// The children of the covered cells along a fine register.
Box children_along(const FluxRegister& fine) { return fine.box.coarsened().refined(); }

template <class Body>
void for_each_scalar(const Box& box, std::size_t scalars, const Body& body) {
  for_each_row(box, [&](int j, int k) {
    for (int i = box.lo[0]; i < box.hi[0]; ++i)
      for (int s = 0; s < static_cast<int>(scalars); ++s) body(Index{i, j, k}, s);
  });
}

}  // namespace

CarriedReturn::CarriedReturn(const Domain& domain, const StoredComponents& components,
                             const Level& coarse, const Level& fine, const Refluxing& refluxing)
    : components_(components), coarse_(coarse), fine_(fine), refluxing_(refluxing) {
  const int scalars = static_cast<int>(components.carried().size());
  const auto allocate = [&](const Pieces& pieces, std::vector<Array>& mine,
                            std::vector<Cells>& all) {
    for (const auto& [box, rank] : pieces)
      all.push_back(rank == ranks::self()
                        ? mine.emplace_back(RowLayout{box, 0, request_size * scalars}).cells()
                        : Cells{});
  };
  allocate(refluxing.coarse_side().cells, requests_, all_requests_);
  allocate(refluxing.fine_side().cells, arrived_, all_arrived_);
  for (const FluxRegister& each : refluxing.coarse_registers())
    notes_.emplace_back(RowLayout{each.box, 0, note_size * scalars});
  for (const FluxRegister& each : refluxing.fine_registers())
    changes_.emplace_back(RowLayout{children_along(each), 0, scalars});
  std::vector<Channel> channels(request_size * components.carried().size());
  for (int c = 0; c < std::ssize(channels); ++c) channels[c] = {c, c, {1, 1, 1}};
  deliver_ = transfer_across(refluxing.coarse_side(), refluxing.fine_side(),
                             domain.images(coarse.number()), channels);
}

template <class Body>
void CarriedReturn::for_each_coarse(const Body& body) const {
  for (std::size_t n = 0; n < notes_.size(); ++n)
    for_each_scalar(refluxing_.coarse_registers()[n].box, components_.carried().size(),
                    [&](const Index& cell, int s) { body(n, cell, s); });
}

template <class Body>
void CarriedReturn::for_each_fine(const Body& body) const {
  for (std::size_t n = 0; n < changes_.size(); ++n)
    for_each_scalar(children_along(refluxing_.fine_registers()[n]), components_.carried().size(),
                    [&](const Index& cell, int s) { body(n, cell, s); });
}

void CarriedReturn::note_ranges() {
  for_each_coarse([&](std::size_t n, const Index& index, int s) {
    const Carried& pair = components_.carried()[s];
    const FluxRegister& own = refluxing_.coarse_registers()[n];
    const View cell = coarse_.cells()[own.block].view(index);
    CarriedRange<double> range;
    range.include_around(cell, pair);
    const View note = notes_[n].cells().view(index).from(s * note_size);
    note.set(carrier, *cell.row(pair.carrier));
    note.set(lowest, range.lowest);
    note.set(highest, range.highest);
    const View lost = own.amount.cells().view(index);
    note.set(coarse_outflow, *lost.row(refluxing_.number_of(pair.carrier)) / coarse_.spacing);
  });
}

void CarriedReturn::make_requests() {
  // A covered cell at a corner is asked through three faces.
  constexpr double largest_share = 1.0 / 3, round_off = 1e-15;
  for_each_coarse([&](std::size_t n, const Index& index, int s) {
    const Carried& pair = components_.carried()[s];
    const FluxRegister& own = refluxing_.coarse_registers()[n];
    const View cell = coarse_.cells()[own.block].view(index);
    const View note = notes_[n].cells().view(index).from(s * note_size);
    const View request = requests_[n].cells().view(index).from(s * request_size);
    request.set(share, 0.0);
    const double D = *cell.row(pair.carrier);
    double& D_Y = *cell.row(pair.scalar);
    const double wanted =
        CarriedRange<double>{*note.row(lowest), *note.row(highest)}.correction(D, D_Y);
    if (!(std::abs(wanted) > round_off * std::abs(D_Y))) return;

    const double bound = *note.row(wanted > 0 ? lowest : highest);
    const std::ptrdiff_t to_covered = own.direction * cell.stride(own.axis);
    const double D_covered = cell.row(pair.carrier)[to_covered];
    const double spare = cell.row(pair.scalar)[to_covered] - bound * D_covered;
    double moved = 0;
    if (D_covered > 0 && (wanted > 0 ? spare > 0 : spare < 0)) {
      request.set(share, std::min(wanted / spare, largest_share));
      request.set(target, bound);
      moved = *request.row(share) * spare;
    }
    // Where refluxing all but cancels what the cell held or lost, Y is a ratio of two small
    // differences, and the range comes before the integral. What flows into an empty cell is sound.
    const double D_before = *note.row(carrier);
    const bool cancelled = D_before == 0 ? std::abs(*note.row(coarse_outflow)) > 1e-3 * D
                                         : D_before < 0 || D < 0.5 * D_before;
    D_Y += cancelled ? wanted : moved;
  });
}

// All changes are found before any is made, so that those of several faces add up.
void CarriedReturn::find_changes() {
  for_each_fine([&](std::size_t n, const Index& index, int s) {
    const Carried& pair = components_.carried()[s];
    const FluxRegister& own = refluxing_.fine_registers()[n];
    Index asker{index[0] >> 1, index[1] >> 1, index[2] >> 1};
    asker[own.axis] += own.direction;
    const View request = arrived_[n].cells().view(asker).from(s * request_size);
    const View cell = fine_.cells()[own.block].view(index);
    const double asked = *request.row(share);
    changes_[n].cells().view(index).set(
        s, asked > 0
               ? asked * (*request.row(target) * *cell.row(pair.carrier) - *cell.row(pair.scalar))
               : 0.0);
  });
}

void CarriedReturn::run(const Completion& completion, ThreadErrors& errors) {
  make_requests();
  deliver_.run(all_requests_, all_arrived_);
  find_changes();
  // As one item, since registers share cells at the edges of a box.
  parallel_for(1, errors, [&](std::size_t) {
    for_each_fine([&](std::size_t n, const Index& index, int s) {
      const double change = *changes_[n].cells().view(index).row(s);
      if (change == 0) return;
      const Cells& cells = fine_.cells()[refluxing_.fine_registers()[n].block];
      *cells.view(index).row(components_.carried()[s].scalar) += change;
      completion.complete_in_place(cells, {index, {index[0] + 1, index[1] + 1, index[2] + 1}},
                                   components_.count());
    });
  });
}

}  // namespace folia::core
