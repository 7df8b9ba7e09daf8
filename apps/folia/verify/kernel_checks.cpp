// The rules of abi.h that hold for every function that works on cells.
#include <cmath>

#include "checks.hpp"

namespace folia::verify {
namespace {

// The first component in which `part` differs from `whole` on its own cells, or nothing.
std::string first_difference(const Outputs& part, const Outputs& whole) {
  std::string name;
  for (std::size_t n = 0; n < part.size(); ++n)
    for_each_value(part[n], [&](const auto& component, int c, const Index& cell, double value) {
      if (name.empty() && value != whole[n].values(c, cell)) name = component.name;
    });
  return name;
}

void require_within_padding(const Output& output) {
  const Box& box = output.box;
  const Box allowed = box.with(0, box.lo[0], box.lo[0] + padded(box.size(0)));
  for (int c = 0; c < output.values.components(); ++c)
    for_each_cell(output.values.room(), [&](const Index& cell) {
      require(allowed.contains(cell) || same_bits(output.values(c, cell), Block::unset),
              "it writes outside its cells and their padding");
    });
}

void require_mirrored(const Output& output, const Output& image, const Index& signs) {
  std::vector<double> scale(output.components.size());
  for_each_value(output, [&](const auto&, int c, const Index&, double value) {
    scale[c] = std::max(scale[c], std::abs(value));
  });
  for_each_value(output, [&](const auto& component, int c, Index cell, double value) {
    int sign = 1;
    std::string axes;
    for (int axis = 0; axis < 3; ++axis) {
      if (signs[axis] > 0) continue;
      sign *= component.parity[axis];
      cell[axis] = axis == output.face_axis ? -cell[axis] : -1 - cell[axis];
      axes += fmt::format("{}{}", axes.empty() ? "" : " and ", "xyz"[axis]);
    }
    const double mirrored = image.values(c, cell);
    require(sign == 0 || std::abs(mirrored - sign * value) <= 1e-8 * scale[c] + 1e-14,
            "{} should be {} under reflection in {}, but goes from {:.6g} to {:.6g}; look for a "
            "wrong index, a one-sided stencil, or a field declared as the wrong tensor",
            component.name, sign > 0 ? "even" : "odd", axes, value, mirrored);
  });
}

}  // namespace

void check_results(const Kernel& kernel, const Probe& probe) {
  for (const Output& output : kernel.call(probe)) {
    for_each_value(output, [](const auto& component, int, const Index&, double value) {
      require(!same_bits(value, Block::unset),
              "it does not set {} in every cell, or computes it from values that are not set",
              component.name);
      require(std::isfinite(value), "it gives {} for {}", value, component.name);
    });
    require_within_padding(output);
  }
}

void check_reach(const Kernel& kernel, const Probe& probe) {
  const Outputs reference = kernel.call(probe);
  // Results that differ from call to call are a fault of another kind.
  if (!first_difference(kernel.call(probe), reference).empty()) return;
  for (int slack = probe.slack - 1; slack >= 0; --slack) {
    const std::string name =
        first_difference(kernel.call({probe.subject, probe.state, probe.box, slack}), reference);
    require(name.empty(),
            "for {} it reads {} cell{} beyond its declared reach of {}, or beyond what it asked of "
            "tile.adm",
            name, slack + 1, slack == 0 ? "" : "s", probe.subject.reach);
  }
}

void check_tiling(const Kernel& kernel, const Probe& probe) {
  const Outputs whole = kernel.call(probe);
  const std::string changed = first_difference(kernel.call(probe), whole);
  require(changed.empty(), "{} changes when the same call is repeated", changed);
  const Box& box = probe.box;
  const Box last_row = box.with(1, box.hi[1] - 1, box.hi[1]).with(2, box.hi[2] - 1, box.hi[2]);
  for (const Box& part :
       {box.with(0, box.lo[0] + 3, box.hi[0]), last_row.with(0, box.lo[0] + 1, box.lo[0] + 4)}) {
    const std::string name =
        first_difference(kernel.call({probe.subject, probe.state, part}), whole);
    require(name.empty(),
            "a cell's {} depends on its place in the tile, so results would change with the ranks "
            "and threads",
            name);
  }
}

void check_parities(const Kernel& kernel, const Probe& probe) {
  const Outputs outputs = kernel.call(probe);
  for (const Index& signs : probe.subject.description.grid.symmetry_group()) {
    Box mirrored = probe.box;
    for (int axis = 0; axis < 3; ++axis)
      if (signs[axis] < 0) mirrored = mirrored.with(axis, -mirrored.hi[axis], -mirrored.lo[axis]);
    if (mirrored == probe.box) continue;
    const Outputs images = kernel.call({probe.subject, probe.state, mirrored});
    for (std::size_t n = 0; n < outputs.size(); ++n) require_mirrored(outputs[n], images[n], signs);
  }
}

}  // namespace folia::verify
