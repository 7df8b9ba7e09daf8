// Renders the run's tables, which live in memory and in checkpoints, as files.
#pragma once

#include <map>
#include <string>

#include "io/output_folder.hpp"
#include "observe/records.hpp"

namespace folia::core {

std::size_t rows_of(const Table& table);

class TableFiles {
 public:
  // Replaces the files that have gained rows since the last call. Not collective.
  void refresh(const Records& records, OutputFolder& folder);

 private:
  std::map<std::string, std::size_t> numbers_written_;
};

}  // namespace folia::core
