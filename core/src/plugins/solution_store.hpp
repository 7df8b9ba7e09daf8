#pragma once

#include <optional>
#include <string>

namespace folia::core {

// Where the result of a solve is looked for first, and kept. Only the first rank calls it.
class SolutionStore {
 public:
  virtual ~SolutionStore() = default;

  virtual std::optional<std::string> find() = 0;
  // Follows a `find` that failed, once all ranks have adopted the solution. It may be empty.
  virtual void keep(std::string bytes) = 0;
};

}  // namespace folia::core
