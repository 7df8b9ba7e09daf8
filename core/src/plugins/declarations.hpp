// Checks of what a library says about itself. All throw BadInput with the cause alone.
#pragma once

#include <optional>
#include <string>

#include "folia/options.hpp"

namespace folia::core {

// Checks the ABI version first; then the size, the name and the kind.
FoliaPlugin import_plugin(const FoliaPlugin* declared, const std::string& file_stem);

// Copies of the tables that a plugin offers.
struct Interfaces {
  std::optional<FoliaFormulation> formulation;
  std::optional<FoliaMatter> matter;
  std::optional<FoliaDamping> damping;
  std::optional<FoliaEos> eos;
  std::optional<FoliaInitialData> initial_data;
  std::optional<FoliaDeriver> deriver;
  std::optional<FoliaObserver> observer;
  std::optional<FoliaSolver> solver;
  std::optional<FoliaGauge> gauge;
  std::optional<FoliaPerturbation> perturbation;
  std::optional<FoliaBoundary> boundary;
  std::optional<FoliaSource> source;
  std::optional<FoliaHotEos> hot_eos;
};

// Checks them against the plugin's kind.
Interfaces import_interfaces(const FoliaPlugin& plugin);

Options import_options(const FoliaOption* const* declared);

}  // namespace folia::core
