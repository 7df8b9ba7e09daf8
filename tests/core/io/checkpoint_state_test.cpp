#include "io/checkpoint_state.hpp"

#include "io/hdf5_file.hpp"
#include "tests/core/io/scratch_folder.hpp"

namespace folia::core {

using StateFile = InAFolder;

TEST_F(StateFile, ComesBackAsItWasWrittenInTheOldestFormatThatHoldsIt) {
  Records records;
  records.record("/a/series", 0.5, 1e-310);
  records.append_row({"rows.asc", ""}, "# a header", std::array{1.0, 2.0, 3.0});
  records.surfaces["horizon_1"] = {{1, 2, 3}, 2, 1, {0.5, 0.25}};
  const Box box{{-4, -2, 0}, {4, 2, 6}};
  for (const int substep : {0, 3}) {
    const int content = substep == 0 ? SavedArray::fields : SavedArray::first_flux_register;
    const CheckpointState state{
        .progress = {{7, substep}, std::int64_t{1} << 40, {{box}, {box, box.shifted(2, 6)}}},
        .time = 1.75,
        .cost = {12.5, 2, {{"stages", 11}}},
        .description = "{}",
        .components = {"u", "v_x"},
        .ghost_width = 4,
        .blocks = {{1, box, 5, 6, content}}};
    const Path file = folder / std::to_string(substep);
    write_checkpoint_state(file, state, records);
    EXPECT_EQ(Hdf5File(file, Hdf5File::Mode::read).attribute<std::int64_t>("/", "format_version"),
              substep == 0 ? 1 : 2);

    Records found;
    const CheckpointState read = read_checkpoint_state(file, found);
    const auto all_of = [](const CheckpointState& s) {
      const StoredBlock& block = s.blocks.at(0);
      return std::tie(s.progress.steps, s.progress.cell_updates, s.progress.levels, s.time,
                      s.cost.evolve_seconds, s.cost.resumes, s.cost.timers, s.description,
                      s.components, s.ghost_width, block.level, block.box, block.rank, block.number,
                      block.content);
    };
    EXPECT_TRUE(all_of(read) == all_of(state));
    EXPECT_EQ(found.published, records.published);
    EXPECT_TRUE(found.surfaces == records.surfaces);
    for (const auto& [name, table] : records.tables) {
      const Table& copy = found.tables.at(name);
      EXPECT_EQ(std::tie(copy.header, copy.columns, copy.numbers),
                std::tie(table.header, table.columns, table.numbers));
    }
  }
}

}  // namespace folia::core
