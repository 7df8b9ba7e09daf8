// Lines of numbers, as Fortran programs and text editors write them.
#pragma once

#include <stdexcept>
#include <string>
#include <vector>

namespace folia::eos {

struct TextLine {
  std::string place;            // the file and line, for messages
  std::vector<double> numbers;  // those that begin the line
  std::string stray;            // the first word that is no finite number, if there is one

  [[noreturn]] void refuse(const std::string& reason) const {
    throw std::runtime_error(place + ": " + reason);
  }
};

// Leaves out blank lines, and whatever follows a #.
std::vector<TextLine> read_lines(const std::string& file);

}  // namespace folia::eos
