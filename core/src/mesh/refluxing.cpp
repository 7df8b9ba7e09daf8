#include "mesh/refluxing.hpp"

namespace folia::core {
namespace {

// A cell at a concave corner is corrected through several sides, always in this order.
constexpr std::array<Side, 6> all_sides{{{0, -1}, {0, 1}, {1, -1}, {1, 1}, {2, -1}, {2, 1}}};

// The layer just beyond a side of the box, less the cells that are `held`.
Boxes exposed_beyond(const Box& box, const Side& side, const Boxes& held) {
  const int layer = side.direction > 0 ? box.hi[side.axis] : box.lo[side.axis] - 1;
  return subtract(box.with(side.axis, layer, layer + 1), held);
}

Array zeros_on(const Box& box, int components) {
  Array array({box, 0, components});
  array.fill(0);
  return array;
}

}  // namespace

void FluxRegister::add(const Box& tile, const View& fluxes, int conserved, double duration) const {
  const Box common = box & tile;
  const std::ptrdiff_t to_face = direction > 0 ? fluxes.stride(axis) : 0;
  for_each_row(common, [&](int j, int k) {
    const double* flux =
        fluxes.at(common.lo[0] - tile.lo[0], j - tile.lo[1], k - tile.lo[2]).data + to_face;
    double* sum = amount.cells().view({common.lo[0], j, k}).row(conserved);
    for (int i = 0; i < common.size(0); ++i) sum[i] += direction * duration * flux[i];
  });
}

Transfer transfer_across(const EdgeCells& from, const EdgeCells& to,
                         const std::vector<Image>& images, const std::vector<Channel>& channels) {
  const auto through_same_side = [&](const Overlap& overlap) {
    const Side &source = from.sides[overlap.source], &target = to.sides[overlap.target];
    return source.axis == target.axis &&
           source.direction * overlap.image.signs[target.axis] == target.direction;
  };
  return {from.cells, to.cells, images, channels, through_same_side};
}

Refluxing::Refluxing(const Domain& domain, const StoredComponents& components, const Level& coarse,
                     const Level& fine)
    : coarse_(coarse) {
  std::vector<Channel> channels = components.channels({FOLIA_CONSERVED});
  int count = 0;
  for (Channel& channel : channels) {
    conserved_.push_back(channel.from);
    channel.from = channel.to = count++;
  }
  if (count == 0) return;
  const Boxes refined = domain.unfolded(fine.number(), fine.layout.boxes);
  Boxes covered;
  for (const Box& box : refined) covered.push_back(box.coarsened());

  for (const Side& side : all_sides) {
    for (std::size_t block = 0; const auto& [interior, rank] : fine.layout.interiors) {
      for (const Box& beyond : exposed_beyond(interior, side, refined)) {
        fine_side_.cells.push_back({beyond.coarsened(), rank});
        fine_side_.sides.push_back(side);
        all_averaged_.emplace_back();
        if (rank != ranks::self()) continue;
        const Box layer = beyond.shifted(side.axis, -side.direction);
        fine_registers_.push_back(
            {block, layer, side.axis, side.direction, zeros_on(layer, count)});
        averaged_.push_back(zeros_on(beyond.coarsened(), count));
        all_averaged_.back() = averaged_.back().cells();
      }
      ++block;
    }
    Boxes beside;
    for (const Box& box : covered)
      for (const Box& layer : exposed_beyond(box, side, covered)) beside.push_back(layer);
    for (std::size_t block = 0; const auto& [interior, rank] : coarse.layout.interiors) {
      for (const Box& layer : intersect(interior, beside)) {
        coarse_side_.cells.push_back({layer, rank});
        coarse_side_.sides.push_back(side);
        all_arrived_.emplace_back();
        if (rank != ranks::self()) continue;
        coarse_registers_.push_back(
            {block, layer, side.axis, -side.direction, zeros_on(layer, count)});
        arrived_.push_back(zeros_on(layer, count));
        all_arrived_.back() = arrived_.back().cells();
      }
      ++block;
    }
  }
  deliver_ = transfer_across(fine_side_, coarse_side_, domain.images(coarse.number()), channels);
}

void Refluxing::average_fine(std::size_t number) {
  FluxRegister& fine = fine_registers_[number];
  const Cells &from = fine.amount.cells(), &to = averaged_[number].cells();
  const std::array strides{from.x, from.y, from.z};
  const std::ptrdiff_t a = strides[(fine.axis + 1) % 3], b = strides[(fine.axis + 2) % 3];
  const Box box = fine.box.shifted(fine.axis, fine.direction).coarsened();
  for_each_row(box, [&](int j, int k) {
    for (int i = box.lo[0]; i < box.hi[0]; ++i) {
      Index child{2 * i, 2 * j, 2 * k};
      child[fine.axis] = fine.box.lo[fine.axis];
      for (int n = 0; n < std::ssize(conserved_); ++n) {
        const double* u = from.at(child) + n * from.component;
        to.at(i, j, k)[n * to.component] = 0.25 * ((u[0] + u[a]) + (u[b] + u[a + b]));
      }
    }
  });
  fine.amount.fill(0);
}

// The coarse cell takes back what it thought it lost, and gets what the fine cells did lose.
void Refluxing::correct_coarse(std::size_t number) {
  FluxRegister& own = coarse_registers_[number];
  for_each_row(own.box, [&](int j, int k) {
    const Index first{own.box.lo[0], j, k};
    const View state = coarse_.cells()[own.block].view(first);
    const View lost = own.amount.cells().view(first), gained = arrived_[number].cells().view(first);
    for (int n = 0; n < std::ssize(conserved_); ++n)
      for (int i = 0; i < own.box.size(0); ++i)
        state.row(conserved_[n])[i] += (lost.row(n)[i] + gained.row(n)[i]) / coarse_.spacing;
  });
  own.amount.fill(0);
}

int Refluxing::number_of(int component) const {
  return static_cast<int>(std::ranges::find(conserved_, component) - conserved_.begin());
}

void Refluxing::for_each_pending(int component, const std::function<void(double)>& add) const {
  const int conserved = number_of(component);
  const auto add_side = [&](const std::vector<FluxRegister>& registers, double face_area) {
    for (const FluxRegister& each : registers)
      for_each_row(each.box, [&](int j, int k) {
        const double* amount = each.amount.cells().view({each.box.lo[0], j, k}).row(conserved);
        for (int i = 0; i < each.box.size(0); ++i) add(face_area * amount[i] / coarse_.spacing);
      });
  };
  add_side(coarse_registers_, 1);
  add_side(fine_registers_, 0.25);
}

void Refluxing::append_registers(std::vector<SavedArray>& arrays) const {
  int first = SavedArray::first_flux_register;
  for (const std::vector<FluxRegister>* registers : {&coarse_registers_, &fine_registers_}) {
    for (const FluxRegister& each : *registers)
      arrays.push_back({coarse_.number() + 1, first + 2 * each.axis + (each.direction > 0 ? 1 : 0),
                        each.box, static_cast<int>(conserved_.size()),
                        each.amount.cells().view(each.box.lo)});
    first += all_sides.size();
  }
}

void Refluxing::run() {
  parallel_for(fine_registers_.size(), [&](std::size_t n) { average_fine(n); });
  deliver_.run(all_averaged_, all_arrived_);
  for (std::size_t n = 0; n < coarse_registers_.size(); ++n) correct_coarse(n);
}

}  // namespace folia::core
