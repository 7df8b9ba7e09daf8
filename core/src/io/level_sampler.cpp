#include "io/level_sampler.hpp"

#include <map>
#include <utility>

#include "base/gather_lists.hpp"

namespace folia::core {

LevelSampler::LevelSampler(const Simulation& simulation, int level, std::vector<Signs> group,
                           std::vector<Component> components)
    : simulation_(simulation),
      level_(level),
      group_(std::move(group)),
      components_(std::move(components)) {
  for (const Box& interior : simulation.blocks(level)) blocks_.push_back({interior, ranks::self()});
  blocks_ = gather_lists(blocks_);
}

std::vector<double> LevelSampler::gather(const Box& box) const {
  std::map<int, std::vector<Piece>> pieces;  // by rank
  for (const Signs& signs : group_)
    for (const Block& block : blocks_)
      if (const Box source = Image{signs}.of(box) & block.interior; !source.empty())
        pieces[block.rank].push_back({source, Image{signs}});

  std::vector<std::string> names;
  names.reserve(components_.size());
  for (const Component& component : components_) names.push_back(component.name);
  std::vector<ranks::Message> own{{0, {}}}, others;
  ranks::together([&] {
    for (const Piece& piece : pieces[ranks::self()]) {
      const std::vector<double> numbers = simulation_.sample(level_, piece.source, names);
      own[0].numbers.insert(own[0].numbers.end(), numbers.begin(), numbers.end());
    }
  });
  if (ranks::self() != 0) {
    if (!own[0].numbers.empty()) ranks::exchange(own, others, [] {});
    return {};
  }

  for (const auto& [rank, list] : pieces) {
    std::size_t cells = 0;
    for (const Piece& piece : list) cells += piece.source.cells();
    if (rank != 0) others.push_back({rank, std::vector<double>(cells * names.size())});
  }
  ranks::exchange({}, others, [] {});
  others.push_back(std::move(own[0]));
  std::vector<double> values(box.cells() * names.size());
  for (const ranks::Message& message : others) {
    const double* numbers = message.numbers.data();
    for (const Piece& piece : pieces[message.rank]) numbers = place(piece, numbers, box, values);
  }
  return values;
}

const double* LevelSampler::place(const Piece& piece, const double* numbers, const Box& box,
                                  std::vector<double>& values) const {
  const auto offset = [&](int axis, int cell) -> std::size_t {
    // A reflection is its own inverse.
    return piece.image.source(axis, cell) - box.lo[axis];
  };
  for (std::size_t c = 0; c < components_.size(); ++c) {
    const double sign = sign_under(piece.image.signs, components_[c].parity);
    for (int k = piece.source.lo[2]; k < piece.source.hi[2]; ++k)
      for (int j = piece.source.lo[1]; j < piece.source.hi[1]; ++j) {
        double* row =
            &values[((c * box.size(2) + offset(2, k)) * box.size(1) + offset(1, j)) * box.size(0)];
        for (int i = piece.source.lo[0]; i < piece.source.hi[0]; ++i)
          row[offset(0, i)] = sign * *numbers++;
      }
  }
  return numbers;
}

}  // namespace folia::core
