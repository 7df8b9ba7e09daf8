#include "io/field_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "io/first_rank.hpp"
#include "io/hdf5_file.hpp"
#include "io/layout.hpp"
#include "io/level_sampler.hpp"
#include "io/xdmf.hpp"

namespace folia::core {
namespace {

constexpr std::int64_t field_format = 1;
constexpr std::int64_t numbers_in_a_slab = std::int64_t{1} << 20;
// In the order of Symmetry.
constexpr std::array written_symmetry_names{"none", "bitant", "octant", "bitant_pi"};

std::optional<int> normal_of(FieldShape shape) {
  if (shape == FieldShape::volume) return std::nullopt;
  return shape == FieldShape::xy ? 2 : shape == FieldShape::xz ? 1 : 0;
}

// The cells just above the plane whose neighbours below it are on the level too, or in its image.
Boxes slice_of(const Boxes& level, int normal, const std::vector<Signs>& group) {
  Boxes parts;
  for (const Signs& signs : group)
    for (const Box& box : level) {
      const Box image = Image{signs}.of(box), below = image & image.with(normal, -1, 0);
      if (below.empty()) continue;
      for (const Box& part : intersect(below.shifted(normal, 1), level)) parts.push_back(part);
    }
  return unite(parts);
}

// From the two layers about the plane to their mean.
std::vector<double> mean_across(const std::vector<double>& layers, const Box& slice, int normal) {
  std::size_t stride = 1;
  for (int axis = 0; axis < normal; ++axis) stride *= slice.size(axis);
  std::vector<double> means(layers.size() / 2);
  for (std::size_t n = 0; n < means.size(); ++n) {
    const std::size_t below = n + n / stride * stride;
    means[n] = 0.5 * (layers[below] + layers[below + stride]);
  }
  return means;
}

std::vector<std::uint8_t> covered_cells(const Box& box, const Boxes& finer) {
  std::vector<std::uint8_t> covered(box.cells());
  for (const Box& fine : finer) {
    const Box under = fine.coarsened() & box;
    if (under.empty()) continue;
    for (std::int64_t k = under.lo[2] - box.lo[2]; k < under.hi[2] - box.lo[2]; ++k)
      for (int j = under.lo[1] - box.lo[1]; j < under.hi[1] - box.lo[1]; ++j)
        std::fill_n(&covered[(k * box.size(1) + j) * box.size(0) + under.lo[0] - box.lo[0]],
                    under.size(0), 1);
  }
  return covered;
}

Hdf5File::Shape shape_of_cells(const Box& box) {
  return {std::size_t(box.size(2)), std::size_t(box.size(1)), std::size_t(box.size(0))};
}

class FieldFile {
 public:
  FieldFile(const Simulation& simulation, const GridSpec& grid, FieldShape shape,
            const std::vector<Component>& components)
      : simulation_(simulation), grid_(grid), shape_(shape), components_(components) {}

  // Returns the boxes that it wrote.
  std::vector<WrittenBox> write(const Path& path) {
    on_first_rank([&] { create(path); });
    std::vector<Boxes> levels = simulation_.progress().levels;
    if (const auto normal = normal_of(shape_))
      for (Boxes& boxes : levels) boxes = slice_of(boxes, *normal, grid_.symmetry_group());
    levels.emplace_back();
    std::vector<WrittenBox> written;
    for (int level = 0; level + 1 < std::ssize(levels); ++level) {
      const LevelSampler sampler(simulation_, level, grid_.symmetry_group(), components_);
      for (std::size_t n = 0; n < levels[level].size(); ++n) {
        written.push_back(describe(level, n, levels[level][n]));
        on_first_rank([&] { declare(written.back(), level); });
        fill(written.back(), sampler, levels[level + 1]);
      }
    }
    on_first_rank([&] { file_->close(); });
    return written;
  }

 private:
  void create(const Path& path) {
    make_folder(path.parent_path());
    file_ = std::make_unique<Hdf5File>(path, Hdf5File::Mode::create);
    file_->annotate("/", "format_version", field_format);
    file_->annotate("/", "time", simulation_.time());
    file_->annotate("/", "iteration", simulation_.progress().steps.iteration);
    file_->annotate("/", "shape", field_shape_names.at(static_cast<int>(shape_)));
    file_->annotate("/", "symmetry", written_symmetry_names.at(static_cast<int>(grid_.symmetry)));
  }

  WrittenBox describe(int level, std::size_t number, const Box& box) const {
    WrittenBox written{.group = fmt::format("level_{}/box_{}", level, number),
                       .cells = box,
                       .spacing = std::ldexp(grid_.spacing, -level),
                       .normal = normal_of(shape_)};
    for (int axis = 0; axis < 3; ++axis)
      written.origin[axis] = axis == written.normal ? 0 : (box.lo[axis] + 0.5) * written.spacing;
    return written;
  }

  void declare(const WrittenBox& box, std::int64_t level) {
    file_->declare(box.dataset(covered_dataset), Hdf5File::Type::byte, shape_of_cells(box.cells));
    file_->annotate(box.group, "level", level);
    file_->annotate(box.group, "spacing", box.spacing);
    file_->annotate(box.group, "origin", box.origin.data(), {3});
    for (const Component& component : components_) {
      const std::vector<std::int64_t> parity(component.parity.begin(), component.parity.end());
      file_->declare(box.dataset(component.name), Hdf5File::Type::real, shape_of_cells(box.cells));
      file_->annotate(box.dataset(component.name), "parity", parity.data(), {3});
    }
  }

  void fill(const WrittenBox& box, const LevelSampler& sampler, const Boxes& finer) {
    const Box& cells = box.cells;
    const std::int64_t in_a_plane = cells.with(2, 0, 1).cells() * std::ssize(components_);
    const int planes = static_cast<int>(std::max<std::int64_t>(1, numbers_in_a_slab / in_a_plane));
    for (int z = cells.lo[2]; z < cells.hi[2]; z += planes) {
      const Box slab = cells & cells.with(2, z, z + planes);
      std::vector<double> values =
          sampler.gather(box.normal ? slab.with(*box.normal, -1, 1) : slab);
      if (box.normal) values = mean_across(values, slab, *box.normal);
      on_first_rank([&] {
        const Hdf5File::Shape start{std::size_t(z - cells.lo[2]), 0, 0};
        file_->write_part(box.dataset(covered_dataset), start, shape_of_cells(slab),
                          covered_cells(slab, finer).data());
        for (std::size_t c = 0; c < components_.size(); ++c)
          file_->write_part(box.dataset(components_[c].name), start, shape_of_cells(slab),
                            &values[c * slab.cells()]);
      });
    }
  }

  const Simulation& simulation_;
  const GridSpec& grid_;
  FieldShape shape_;
  const std::vector<Component>& components_;
  std::unique_ptr<Hdf5File> file_;  // on the first rank
};

}  // namespace

void write_field_file(const Path& output, const Simulation& simulation, const GridSpec& grid,
                      FieldShape shape, const std::vector<Component>& components) {
  const std::int64_t iteration = simulation.progress().steps.iteration;
  const Path data =
      output / field_folder_name /
      field_file_name(field_shape_names.at(static_cast<int>(shape)), ".h5")(iteration);
  try {
    const auto boxes = FieldFile(simulation, grid, shape, components).write(partial_of(data));
    on_first_rank([&] {
      commit_partial(data);
      replace_text(Path(data).replace_extension(".xmf"),
                   xdmf_for_one_time(data.filename(), simulation.time(), boxes, components));
    });
  } catch (...) {
    if (std::error_code ignored; ranks::self() == 0) remove(partial_of(data), ignored);
    throw;
  }
}

}  // namespace folia::core
