// grid.auto, which stands for settings of the grid's other keys. No resolved description holds it.
#pragma once

#include "description/description.hpp"

namespace folia::core {

// The overrides that replace grid.auto. Throws BadSetting.
std::vector<Override> automatic_grid(const Provenance& provenance,
                                     const std::vector<ChosenPlugin>& plugins,
                                     const std::shared_ptr<const OptionValues>& values);

// The keys that grid.auto has set.
std::vector<std::string> laid_out_keys(const RunDescription& description);

// The description with the stored run's values for those keys, so that neither other rules of
// layout nor other analysis move the grid of a run that goes on. Collective. Throws BadInput if
// grid.auto.finest is not that run's.
RunDescription keep_stored_grid(const RunDescription& description, const Json& stored);

}  // namespace folia::core
