#include "waveform_command.hpp"

#include <fmt/format.h>

#include "python_tools.hpp"

namespace folia::app {

int waveform_command(const WaveformArguments& arguments) {
  const auto list = [](const std::vector<double>& x) { return fmt::to_string(fmt::join(x, " ")); };
  PythonTools("waveform", {"h5py", "scipy"})
      .execute({arguments.folder, arguments.format, optional_word(arguments.cutoff),
                list(arguments.radii), optional_word(arguments.order),
                optional_word(arguments.adm_mass), list(arguments.masses)});
}

}  // namespace folia::app
