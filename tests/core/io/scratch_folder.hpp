#pragma once

#include <gtest/gtest.h>
#include <unistd.h>

#include "io/files.hpp"

namespace folia::core {

// Gives each test an empty folder.
class InAFolder : public testing::Test {
 protected:
  InAFolder() { make_folder(folder); }
  ~InAFolder() override { remove_tree(folder); }

  const Path folder = testing::TempDir() + "folia_io_" + std::to_string(getpid());
};

}  // namespace folia::core
