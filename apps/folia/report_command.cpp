#include "report_command.hpp"

#include <fmt/core.h>

#include "python_tools.hpp"

namespace folia::app {

int report_command(const ReportArguments& arguments) {
  PythonTools("report", {"h5py", "matplotlib", "scipy"})
      .execute({arguments.folder, fmt::format("{}", arguments.cutoff)});
}

}  // namespace folia::app
