// The calls into plugins that take a FoliaBatch.
#pragma once

#include <functional>

#include "mesh/carried.hpp"
#include "mesh/completion.hpp"
#include "plugins/physics.hpp"
#include "stage/counters.hpp"

namespace folia::core {

// Hears of a state that a plugin does not allow, by its place in the row.
using Rejection = std::function<void(int cell, const char* field, const char* reason)>;

// `stored` is a row of all stored components.
void convert_to_adm(const Instance& formulation, const View& stored, int cells, const View& adm);

// Lets the formulation, and then each matter plugin, complete a row.
class PluginCompletion final : public Completion {
 public:
  explicit PluginCompletion(const Physics& physics);

  // For interpolated cells, whose repairs are neither reported nor counted.
  void complete(const View& row, int cells) const override {
    complete_and_report(row, cells, {}, nullptr);
  }
  void complete_and_report(const View& row, int cells, const Rejection& rejection,
                           Counters* counters) const;

 private:
  // Whether the row is known to hold no matter. It is then complete without its ADM variables.
  bool clear_if_vacuum(const View& row, int cells) const;
  // Around a plugin's `complete`. Where that changes a carrier, as by a floor or by emptying the
  // cell, and leaves D Y alone, Y keeps its value. `before` has two rows for each carried scalar.
  void note_carried(const View& row, int cells, const View& before) const;
  void follow_carriers(const View& row, int cells, const View& before) const;

  int components_;
  const Instance& formulation_;
  std::vector<const Instance*> matter_;
  std::vector<int> evolved_matter_;  // components
  std::vector<Carried> carried_;
  bool zero_is_vacuum_ = true;
};

}  // namespace folia::core
