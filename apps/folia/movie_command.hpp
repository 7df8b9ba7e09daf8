#pragma once

#include <optional>
#include <string>

namespace folia::app {

struct MovieArguments {
  std::string folder, field, plane, output;  // all but the folder are chosen if they are empty
  std::optional<double> half_width;
  int frames_per_second = 10;
};

int movie_command(const MovieArguments& arguments);

}  // namespace folia::app
