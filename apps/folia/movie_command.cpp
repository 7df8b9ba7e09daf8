#include "movie_command.hpp"

#include "python_tools.hpp"

namespace folia::app {

int movie_command(const MovieArguments& arguments) {
  PythonTools("movie", {"h5py", "matplotlib"})
      .execute({arguments.folder, arguments.field, arguments.plane, arguments.output,
                optional_word(arguments.half_width), std::to_string(arguments.frames_per_second)});
}

}  // namespace folia::app
