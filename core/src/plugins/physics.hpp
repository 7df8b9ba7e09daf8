// The plugins of a run, created and checked, as the grid and the time loop see them.
#pragma once

#include <array>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "folia/abi.h"

namespace folia::core {

// One component of a declared field.
struct Component {
  std::string name;  // such as "gamma_tilde_xy"
  int kind = FOLIA_SMOOTH;
  std::array<int, 3> parity{1, 1, 1};  // its sign under the reflection of each axis
  int falloff = 1;
  double asymptote = 0, speed = 1;
  bool depends_on_eos = false;
  int carrier = -1;  // the stored component whose flux carries this one

  bool evolved() const { return kind == FOLIA_SMOOTH || kind == FOLIA_CONSERVED; }
};

// The components of a field, with their suffixes, parities and asymptotes.
std::vector<Component> components_of(const FoliaField& field);
// In the order of FOLIA_ADM_*.
const std::vector<Component>& adm_components();

using InitialValues = std::map<std::string, std::vector<double>, std::less<>>;

struct Instance {
  std::string name, file;
  // Its deleter destroys the instance, then frees the host and the library.
  std::shared_ptr<void> self{};
  // The interfaces that it offers, or null.
  const FoliaFormulation* formulation = nullptr;
  const FoliaMatter* matter = nullptr;
  const FoliaInitialData* initial_data = nullptr;
  const FoliaPerturbation* perturbation = nullptr;
  const FoliaBoundary* boundary = nullptr;
  const FoliaSource* source = nullptr;
  const FoliaDeriver* deriver = nullptr;
  const FoliaObserver* observer = nullptr;
  // Its evolved and auxiliary components within Physics::stored.
  int first_stored = 0, stored_count = 0;
  std::vector<Component> derived{};
  int first_initial = 0, initial_count = 0;  // within Physics::initial
  // Set if its initial data must be solved for. Collective, and works only the first time. Throws
  // BadSetting.
  std::function<void()> solve{};
  const InitialValues* initial_values = nullptr;
  std::string key{};  // in the run description, such as "analysis.1"
  std::set<std::string> provided{};
  // The files that it reads, by the key of the option that leads to them.
  std::map<std::string, std::set<std::string>> inputs{};

  bool gives_initial_data() const { return initial_data != nullptr || perturbation != nullptr; }
  // Throws an error that this plugin returned, with its name and file.
  void check(FoliaError error) const;
};

// What plugins say of their results and their cost, for the checks before a run.
struct Forecast {
  std::map<std::string, std::array<double, 2>> ranges;  // the lowest and highest value, by name
  double bytes = 0, bytes_per_step = 0;                 // on each rank
};

// Of a derived field.
struct DerivedPlace {
  std::size_t instance = 0;  // within Physics::instances
  int first = 0;             // within its Instance::derived
};

// Has exactly one formulation and one source of initial data.
struct Physics {
  std::vector<Instance> instances;  // in order of creation
  std::vector<Component> stored;
  // From a field's name to its first component, in `stored` or in `initial`.
  std::map<std::string, int, std::less<>> stored_fields, initial_fields;
  std::set<std::string> provided;
  Forecast forecast{};
  std::vector<std::string> counters;  // the series of each, by its number
  int ghost_width = 3;                // the widest reach declared; interpolation needs three
  std::vector<Component> initial{};   // of the initial data, then of each perturbation
  std::map<std::string, DerivedPlace, std::less<>> derived_fields{};

  const Instance& formulation() const;
  const Instance& initial_data() const;
  // What the plugins have published for t = 0 so far.
  InitialValues initial_values() const;
};

}  // namespace folia::core
