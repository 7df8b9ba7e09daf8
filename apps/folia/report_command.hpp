#pragma once

#include <string>

namespace folia::app {

struct ReportArguments {
  std::string folder;
  double cutoff = 0;  // in hertz; 0 to choose it from the data
};

int report_command(const ReportArguments& arguments);

}  // namespace folia::app
