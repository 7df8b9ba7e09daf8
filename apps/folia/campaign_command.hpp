#pragma once

#include <string>

namespace folia::app {

struct CampaignArguments {
  std::string file;
  std::string output;  // empty for runs/NAME
  int jobs = 0;        // 0 for as many as fit
  bool dry_run = false, slurm = false;
};

int campaign_command(const CampaignArguments& arguments);

}  // namespace folia::app
