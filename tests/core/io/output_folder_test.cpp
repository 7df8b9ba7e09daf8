#include "io/output_folder.hpp"

#include "base/errors.hpp"
#include "io/layout.hpp"
#include "io/table_files.hpp"
#include "tests/core/io/scratch_folder.hpp"

namespace folia::core {

using Output = InAFolder;
using Names = std::vector<std::string>;

TEST_F(Output, TextTablesHaveFullPrecisionAndClearingSparesTheUsersFiles) {
  OutputFolder output(folder, IfOccupied::refuse);
  EXPECT_THROW(OutputFolder(folder, IfOccupied::overwrite), BadInput);
  write_text(folder / "notes.asc", "mine");
  Records records;
  records.append_row({"rows.asc", ""}, "# x y", std::array{0.1 + 0.2, -2.0});
  TableFiles().refresh(records, output);
  EXPECT_EQ(read_text(folder / "rows.asc"), "# x y\n0.30000000000000004 -2\n");
  output.clear();
  EXPECT_EQ(names_in(folder), (Names{".folia", "notes.asc"}));
}

TEST_F(Output, RewindingWithdrawsTheFieldsThatTheRunWillWriteAgain) {
  OutputFolder output(folder, IfOccupied::resume);
  const Path fields = folder / field_folder_name;
  make_folder(fields);
  for (const int iteration : {1, 2, 3})
    write_text(fields / field_file_name("xy", ".h5")(iteration), "");
  output.rewind({2, 1, 1}, {});
  EXPECT_EQ(names_in(fields), (Names{"xy_00000001.h5", "xy_00000002.h5"}));
  output.rewind({2, 0, 1}, {});
  EXPECT_EQ(names_in(fields), Names{"xy_00000001.h5"});
}

}  // namespace folia::core
