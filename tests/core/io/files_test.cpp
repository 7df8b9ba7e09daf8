#include "io/checksums.hpp"
#include "io/layout.hpp"
#include "tests/core/io/scratch_folder.hpp"

namespace folia::core {

using Files = InAFolder;

TEST_F(Files, AFailedReplacementLeavesTheOldFileAndNothingElse) {
  replace_text(folder / "table", "old");
  const auto fail = [](const Path& partial) {
    write_text(partial, "half");
    throw std::runtime_error("the disk is full");
  };
  EXPECT_THROW(replace_file(folder / "table", fail), std::runtime_error);
  EXPECT_EQ(read_text(folder / "table"), "old");
  EXPECT_EQ(names_in(folder), std::vector<std::string>{"table"});
}

TEST_F(Files, ChecksumsNoticeAChangedByteAndAShortenedList) {
  write_text(folder / "part", "123456789");
  write_text(folder / checkpoint_state_name, "state");
  // The check value of CRC-32.
  EXPECT_EQ(seal(folder / "part"), "cbf43926 9 part\n");
  write_text(folder / checksum_list_name, seal(folder / "part"));
  EXPECT_EQ(find_damage(folder), "checksums.txt is incomplete");
  write_text(folder / checksum_list_name,
             seal(folder / "part") + seal(folder / checkpoint_state_name));
  EXPECT_EQ(find_damage(folder), std::nullopt);
  write_text(folder / "part", "123456780");
  EXPECT_EQ(find_damage(folder), "part does not match its checksum");
}

TEST_F(Files, CheckpointsAreOrderedByTimeAndOtherNamesAreTheUsers) {
  const std::vector<Path> ordered{
      checkpoint_path(folder, {9, 0, 4}), checkpoint_path(folder, {9, 2, 4}),
      checkpoint_path(folder, {9, 10, 4}), checkpoint_path(folder, {99'999'999, 0, 4}),
      checkpoint_path(folder, {100'000'000, 0, 4})};
  for (const Path& path : ordered) make_folder(path);
  const Path all = folder / checkpoint_folder_name;
  for (const char* name :
       {"step_9", "step_00000009+000000", "step_00000009+2", "step_00000009+000003.partial"})
    make_folder(all / name);
  EXPECT_EQ(checkpoints_in(folder), ordered);
  EXPECT_EQ(partials_in(folder), std::vector{all / "step_00000009+000003.partial"});
  prune_checkpoints(folder, 3);
  EXPECT_EQ(checkpoints_in(folder), std::vector(ordered.begin() + 2, ordered.end()));
  EXPECT_EQ(names_in(all).size(), 7);
}

}  // namespace folia::core
