/* Constant damping, in plain C. */
#include <folia/abi.h>
#include <stdlib.h>
#include <string.h>

static FoliaError create(const FoliaHost* host, void** self) {
  FoliaValue kappa1;
  host->option(host, "kappa1", &kappa1);
  *self = malloc(sizeof(double));
  if (*self == NULL) return "out of memory";
  *(double*)*self = kappa1.number;
  return NULL;
}

static FoliaError damping(const void* self, const FoliaDampingRow* row) {
  for (int i = 0; i < row->cells; ++i) {
    row->alpha_kappa1[i] = *(const double*)self * row->alpha[i];
    row->kappa2[i] = 0;
  }
  return NULL;
}

static const void* find_interface(const char* id) {
  static const FoliaDamping calls = {sizeof calls, damping};
  return strcmp(id, FOLIA_DAMPING_1) == 0 ? &calls : NULL;
}

const FoliaPlugin* folia_plugin(void) {
  static const FoliaOption kappa1 = {.size = sizeof kappa1,
                                     .name = "kappa1",
                                     .help = "Damping rate.",
                                     .type = FOLIA_NUMBER,
                                     .flags = FOLIA_AT_LEAST,
                                     .unit = "rate",
                                     .default_json = "0.02",
                                     .minimum = 0};
  static const FoliaOption* const options[] = {&kappa1, NULL};
  static const FoliaPlugin plugin = {.abi_version = FOLIA_ABI_VERSION,
                                     .size = sizeof plugin,
                                     .name = "c_damping",
                                     .kind = "damping",
                                     .help = "Constant kappa1.",
                                     .options = options,
                                     .create = create,
                                     .destroy = free,
                                     .find_interface = find_interface};
  return &plugin;
}
