/* The plugin boundary. Plain C; <folia/plugin.hpp> wraps it for C++.
 *
 * Rules that hold in every release:
 * - A struct that starts with `size` only grows at its end. Its writer sets `size` to sizeof, and
 *   its reader takes a member beyond that size for zero. Other structs never change.
 * - A function that returns FoliaError gives NULL, or a message that stays valid until the same
 *   thread's next call.
 * - Functions that take a tile or a batch run on many threads at once. The rest run on one.
 * - A cell's result must not depend on the tile or batch it falls in, nor on its place there. */
#ifndef FOLIA_ABI_H
#define FOLIA_ABI_H

/* NOLINTBEGIN(modernize-*) */
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define FOLIA_ABI_VERSION 1

/* Every row can be read, and every output row written, up to the next multiple of this length.
 * Results in that padding are ignored. For `complete` it repeats the last cell; elsewhere it
 * holds arbitrary values. */
#define FOLIA_ROW_PADDING 8

typedef const char* FoliaError;

/* ---- Options ---- */

enum {
  FOLIA_NUMBER,
  FOLIA_INTEGER,
  FOLIA_BOOLEAN,
  FOLIA_TEXT,
  FOLIA_CHOICE,
  FOLIA_PATH,   /* delivered absolute */
  FOLIA_VECTOR, /* three numbers */
  FOLIA_OBJECT
};

enum {
  FOLIA_REQUIRED = 1,
  FOLIA_LIST = 2, /* a list of values of the type */
  FOLIA_AT_LEAST = 4,
  FOLIA_ABOVE = 8,
  FOLIA_AT_MOST = 16,
  FOLIA_BELOW = 32,
  FOLIA_ONE_FOR_ALL = 64, /* a vector that may be written as one number */
  /* The plugin's fields and published values stay valid when this option changes, so it may change
   * on resuming. Of an object or a list of objects, this says only that one may be added. */
  FOLIA_ADJUSTABLE = 128
};

typedef struct FoliaOption {
  size_t size;
  const char* name;
  const char* help;
  int32_t type;
  uint32_t flags;
  const char* unit;         /* length, time, mass, density, pressure, rate; or NULL */
  const char* default_json; /* NULL: required or absent, as the flags say */
  double minimum, maximum;
  const char* const* choices;               /* ends with NULL */
  const struct FoliaOption* const* members; /* ends with NULL */
  /* The value that held before the option existed, if that is not the default; or NULL. A run that
   * is older than the option keeps this value when it is resumed. */
  const char* former_json;
} FoliaOption;

typedef struct FoliaValue {
  double number;    /* numbers in code units, integers, and booleans as 0 or 1 */
  const char* text; /* text, choices and paths; lives as long as the host */
  size_t count;     /* length of a list or a vector */
} FoliaValue;

/* ---- Fields ---- */

enum {
  FOLIA_SMOOTH,    /* evolved; high-order transfers between levels; radiative boundary */
  FOLIA_CONSERVED, /* evolved from fluxes and sources; conservative transfers; refluxed */
  FOLIA_AUXILIARY, /* stored; `complete` sets it from the evolved fields */
  FOLIA_DERIVED,   /* not stored; `derive` computes it on demand */
  FOLIA_INITIAL    /* given by initial data, for matter to start from */
};

/* Components take the suffixes _x _y _z, or _xx _xy _xz _yy _yz _zz, in this order. Under a
 * reflection, the last two have one more change of sign than a vector and a scalar. */
enum {
  FOLIA_SCALAR_FIELD,
  FOLIA_VECTOR_FIELD,
  FOLIA_SYMMETRIC_FIELD,
  FOLIA_AXIAL_VECTOR_FIELD,
  FOLIA_PSEUDOSCALAR_FIELD
};

typedef struct FoliaField {
  size_t size;
  const char* name;
  int32_t kind;
  int32_t tensor;
  int32_t reach;    /* cells that a stencil reads to each side */
  int32_t falloff;  /* far away, u = asymptote + f(r - speed t) / r^falloff */
  double asymptote; /* of a symmetric field: of its diagonal */
  double speed;     /* 0 freezes the field at the outer boundary */
  /* An evolved field, such as an entropy, that has another meaning under another EOS. A run that
   * branches with another EOS, or from a state that lacks the field, gives it the value that
   * `initialise` does where the initial fields are zero. `complete` must set it from there. */
  int64_t depends_on_eos;
  /* For a conserved scalar D Y: the name of the conserved density D, declared earlier; or NULL.
   * `initialise` gives Y alone, and the core makes the flux of D Y from that of D. */
  const char* carried_by;
} FoliaField;

/* Components of the ADM variables. By name they are alpha, beta_x, gamma_xx, K_xx, sqrt_gamma. */
enum {
  FOLIA_ADM_ALPHA = 0,
  FOLIA_ADM_BETA = 1,  /* index up */
  FOLIA_ADM_GAMMA = 4, /* indices down */
  FOLIA_ADM_K = 10,    /* indices down; d/dt gamma = -2 alpha K + ... */
  FOLIA_ADM_SQRT_GAMMA = 16,
  FOLIA_ADM_COMPONENTS = 17
};

/* Components of the stress-energy that the normal observer sees; indices down, not densitised. */
enum {
  FOLIA_STRESS_E = 0,
  FOLIA_STRESS_S_I = 1,
  FOLIA_STRESS_S_IJ = 4,
  FOLIA_STRESS_COMPONENTS = 10
};

/* Component c of cell (i, j, k) is data[c * component + i + j * y + k * z]. */
typedef struct FoliaView {
  double* data;
  ptrdiff_t component, y, z;
} FoliaView;

/* A box of cells with its neighbours. Cell i along an axis is centred on
 * (first + i + 0.5) * spacing. Views count from the tile's first cell. */
typedef struct FoliaTile {
  size_t size;
  int32_t cells[3];
  int32_t first[3];
  int32_t level;
  double spacing, time, time_step;
  FoliaView own; /* the plugin's evolved and auxiliary components, as declared; read only */
  /* The ADM variables, up to `reach` cells beyond the tile. Three cells are always there. */
  FoliaView (*adm)(const struct FoliaTile*, int32_t reach);
  /* On the tile alone. Its data are NULL where there is only vacuum. */
  FoliaView (*stress_energy)(const struct FoliaTile*);
  /* A stored field of any plugin, a derived one on the tile alone, or an initial field during
   * `initialise`. NULL data if there is none. */
  FoliaView (*field)(const struct FoliaTile*, const char* name);
  /* This thread's memory, aligned to 64 bytes. Each call replaces the one before. */
  void* (*scratch)(const struct FoliaTile*, size_t bytes);
  void* core;
  FoliaError error; /* set by each call above; if it failed, its result is NULL */
} FoliaTile;

/* Cells without neighbours. Their views have one row. */
typedef struct FoliaBatch {
  size_t size;
  int32_t cells;
  FoliaView own;
  FoliaView adm; /* for matter only */
  /* Reports a state that may not occur; the plugin still repairs it. The run stops unless the cell
   * is padding, a ghost or under a finer level. */
  void (*reject)(const struct FoliaBatch*, int32_t cell, const char* field, const char* reason);
  void* core;
  /* Adds to a counter each cell first_cell + n for which bit n of `cells` is set, unless that cell
   * is padding, a ghost or under a finer level. NULL but for `complete` in a stage. */
  void (*count)(const struct FoliaBatch*, int32_t counter, int32_t first_cell, uint64_t cells);
} FoliaBatch;

/* ---- Observation ---- */

enum { FOLIA_INTEGRAL, FOLIA_L2_NORM, FOLIA_MINIMUM, FOLIA_MAXIMUM };

/* Over the whole space, from the finest data at each place, with the coordinate volume. */
typedef struct FoliaReduction {
  const char* component;
  int32_t operation;
  int32_t outside_surfaces;
} FoliaReduction;

/* A reduction of the component times a weight, over the places where all the conditions hold. Each
 * image under the symmetries counts at its own position, with its own signs. */
typedef struct FoliaWeightedReduction {
  size_t size;
  FoliaReduction reduction;
  const char* weight; /* a component, such as sqrt_gamma; NULL for 1 */
  int64_t powers[3];  /* the weight is also multiplied by x, y and z to these powers */
  const char* mask;   /* only where this component exceeds `above`; NULL for everywhere */
  double above;
  /* Only where normal . x > offset. A place with normal . x = offset counts half in an integral,
   * unless the normal is zero, which sets no condition. */
  double normal[3], offset;
  double centre[3], radius; /* only within this ball; a radius of 0 sets no condition */
} FoliaWeightedReduction;

/* A surface r(theta, phi) about a centre: radii[t * n_phi + p] is at theta = pi t / (n_theta - 1)
 * and phi = 2 pi p / n_phi. */
typedef struct FoliaSurface {
  double centre[3];
  int32_t n_theta, n_phi;
  const double* radii;
} FoliaSurface;

/* A table in the output folder: a dataset of an HDF5 file, or a text file under a header. */
typedef struct FoliaTable {
  const char* file;
  const char* dataset; /* NULL for text */
  const char* header;  /* text only; may be NULL */
} FoliaTable;

/* An instant at which `level` and all finer levels agree in time. All ranks observe it, must make
 * the same calls with the same arguments, and get the same results. */
typedef struct FoliaMoment {
  size_t size;
  double time;
  int64_t iteration;  /* whole steps of level 0 */
  int32_t level;      /* 0 at t = 0 and after each step of level 0 */
  int32_t series_due; /* implies level 0 */
  /* The finest level at each point (x, y, z), or -1 outside the grid. */
  FoliaError (*levels_at)(const struct FoliaMoment*, size_t points, const double* xyz,
                          int32_t* levels);
  /* Stored, ADM and derived components at any points of the whole space, to sixth order. With 0, 1
   * or 2 `derivatives` there are 1, 4 or 10 terms: value, x, y, z, xx, xy, xz, yy, yz, zz. The
   * result is [point][component][term], and NaN where the finest level is coarser than `level`. */
  FoliaError (*interpolate)(const struct FoliaMoment*, size_t points, const double* xyz,
                            size_t components, const char* const* names, int32_t derivatives,
                            double* result);
  /* Stored, ADM and derived components. A level coarser than `level` gives its values at the end of
   * the step that it is in. The integral of a conserved field is conserved all the same. */
  FoliaError (*reduce)(const struct FoliaMoment*, size_t count, const FoliaReduction*,
                       double* result);
  /* Adds a row to a series such as "/hydro/rho_max", and publishes the value under that name. */
  FoliaError (*record)(const struct FoliaMoment*, const char* series, double value);
  FoliaError (*append_row)(const struct FoliaMoment*, const FoliaTable*, size_t columns,
                           const double* row);
  /* Published numbers are seen by all plugins and kept in checkpoints, so they also hold whatever a
   * plugin must remember. Three numbers are a point that refinement can follow. A count of 0
   * withdraws the name. */
  FoliaError (*publish)(const struct FoliaMoment*, const char* name, size_t count, const double*);
  /* Returns the count, 0 if there is none. The numbers are valid until the next publication. */
  size_t (*lookup)(const struct FoliaMoment*, const char* name, const double** values);
  /* Sets a surface whose interior reductions can leave out. NULL withdraws it. */
  FoliaError (*publish_surface)(const struct FoliaMoment*, const char* name, const FoliaSurface*);
  void* core;
  /* A row of the series is due: as series_due, but also at finer levels if the run asks for that.
   */
  int64_t row_due;
  /* As `reduce`. Takes pointers to the reductions, since their struct may grow. */
  FoliaError (*reduce_weighted)(const struct FoliaMoment*, size_t count,
                                const FoliaWeightedReduction* const*, double* result);
  /* As `interpolate` without derivatives, but within the range of the eight nearest cells. */
  FoliaError (*interpolate_bounded)(const struct FoliaMoment*, size_t points, const double* xyz,
                                    size_t components, const char* const* names, double* result);
} FoliaMoment;

/* ---- Interfaces, found by id ---- */

#define FOLIA_FORMULATION_1 "folia.formulation.1"
typedef struct FoliaFormulation {
  size_t size;
  /* Sets the evolved components from the tile's ADM variables. `own` is not valid yet. */
  FoliaError (*initialise)(const void* self, const FoliaTile*, const FoliaView* own);
  FoliaError (*rates)(const void* self, const FoliaTile*, const FoliaView* rates);
  /* Enforces algebraic constraints and sets auxiliary components, in place. */
  FoliaError (*complete)(const void* self, const FoliaBatch*);
  FoliaError (*to_adm)(const void* self, const FoliaBatch*, const FoliaView* adm);
} FoliaFormulation;

/* Both views number components as `own` does. d/dt u = rates - div fluxes for a conserved component
 * and rates for a smooth one. fluxes[a] holds each cell's lower face along axis a, and has one more
 * cell along that axis. */
typedef struct FoliaMatterRates {
  size_t size;
  FoliaView rates;
  FoliaView fluxes[3];
} FoliaMatterRates;

#define FOLIA_MATTER_1 "folia.matter.1"
typedef struct FoliaMatter {
  size_t size;
  FoliaError (*initialise)(const void* self, const FoliaTile*, const FoliaView* own);
  /* These two may write nothing and set *written to 0 where every result would be zero. */
  FoliaError (*rates)(const void* self, const FoliaTile*, const FoliaMatterRates*,
                      int32_t* written);
  FoliaError (*stress_energy)(const void* self, const FoliaTile*, const FoliaView* stress_energy,
                              int32_t* written);
  /* Auxiliary components hold nothing on entry. */
  FoliaError (*complete)(const void* self, const FoliaBatch*);
  /* Nonzero if `complete` gives all zeros where all evolved components are zero. The core then does
   * not call it there. */
  int64_t zero_is_vacuum;
} FoliaMatter;

/* Rows of `cells` values, padded like a tile's. */
typedef struct FoliaDampingRow {
  size_t size;
  int32_t cells;
  const double *alpha, *x;
  double y, z, time;
  double *alpha_kappa1, *kappa2; /* the results */
} FoliaDampingRow;

#define FOLIA_DAMPING_1 "folia.damping.1"
typedef struct FoliaDamping {
  size_t size;
  FoliaError (*damping)(const void* self, const FoliaDampingRow*);
} FoliaDamping;

/* Components of the state that a gauge reads. The conformal metric is phi^2 gamma_ij. */
enum {
  FOLIA_GAUGE_POSITION = 0,
  FOLIA_GAUGE_ALPHA = 3,
  FOLIA_GAUGE_PHI = 4,
  FOLIA_GAUGE_K_HAT = 5, /* K - 2 Theta */
  FOLIA_GAUGE_BETA = 6,
  FOLIA_GAUGE_B = 9,
  FOLIA_GAUGE_GAMMA_HAT = 12,
  FOLIA_GAUGE_D_ALPHA = 15,
  FOLIA_GAUGE_D_PHI = 18,
  FOLIA_GAUGE_GAMMA_TILDE_UU = 21,
  FOLIA_GAUGE_STATE_COMPONENTS = 27
};

/* Components of the terms that a gauge sets. With D_t = d/dt - beta^k d_k:
 *   D_t alpha = -alpha^2 f K_hat + lapse_source
 *   D_t beta^i = mu B^i + shift_source^i
 *   D_t B^i = D_t Gamma_hat^i - eta B^i */
enum {
  FOLIA_GAUGE_ALPHA_SQUARED_F = 0,
  FOLIA_GAUGE_LAPSE_SOURCE = 1,
  FOLIA_GAUGE_MU = 2,
  FOLIA_GAUGE_ETA = 3,
  FOLIA_GAUGE_SHIFT_SOURCE = 4,
  FOLIA_GAUGE_TERM_COMPONENTS = 7
};

/* One row, padded like a tile's. The terms arrive as the formulation's options and the earlier
 * gauges have set them, so a gauge changes only its own. */
typedef struct FoliaGaugeRow {
  size_t size;
  int32_t cells;
  double time, time_step;
  FoliaView state, terms;
} FoliaGaugeRow;

/* The host's find_interface gives one that applies all the run's gauges in turn. */
#define FOLIA_GAUGE_1 "folia.gauge.1"
typedef struct FoliaGauge {
  size_t size;
  FoliaError (*gauge)(const void* self, const FoliaGaugeRow*);
} FoliaGauge;

/* The cells of a block that the equations evolve: lo <= first + i < hi along each axis. */
typedef struct FoliaInterior {
  int32_t lo[3], hi[3];
} FoliaInterior;

/* In the next two, the tile's `own` and `rates` hold all stored components of the run, as
 * FoliaHost::stored_field numbers them. */
#define FOLIA_BOUNDARY_1 "folia.boundary.1"
typedef struct FoliaBoundary {
  size_t size;
  /* Sets the rates of all evolved components on a tile in the layers beyond the outer boundary.
   * Along an axis, the tile is wholly inside or wholly outside the interior, and outside it only
   * the neighbours towards the interior are sure to exist. */
  FoliaError (*boundary)(const void* self, const FoliaTile*, const FoliaInterior*,
                         const FoliaView* rates);
} FoliaBoundary;

#define FOLIA_SOURCE_1 "folia.source.1"
typedef struct FoliaSource {
  size_t size;
  /* Adds to the rates of any evolved components, after their own plugins have set them. */
  FoliaError (*add_sources)(const void* self, const FoliaTile*, const FoliaView* rates);
} FoliaSource;

/* Rows of `cells` values, padded like a batch's. The EOS first moves eps into its range at that
 * density, so eps = -infinity asks for cold matter. Densities lie in the EOS's range. */
typedef struct FoliaEosRow {
  size_t size;
  int32_t cells;
  const double* rho;
  double* eps;
  double* press;
  double* sound_speed_squared; /* NULL if not wanted */
} FoliaEosRow;

#define FOLIA_EOS_1 "folia.eos.1"
typedef struct FoliaEos {
  size_t size;
  FoliaError (*density_range)(const void* self, double* lowest, double* highest);
  FoliaError (*evaluate)(const void* self, const FoliaEosRow*);
} FoliaEos;

/* Which row fixes the thermal state, beside rho and Y_e. */
enum { FOLIA_GIVEN_EPS, FOLIA_GIVEN_TEMPERATURE, FOLIA_GIVEN_ENTROPY, FOLIA_GIVEN_PRESSURE };

/* As FoliaEosRow. The EOS moves the given row into its range, and sets the others. rho and Y_e lie
 * in its ranges. Unless it is given, the temperature arrives as a guess, or as zero for none. */
typedef struct FoliaHotEosRow {
  size_t size;
  int32_t cells;
  int32_t given;
  const double *rho, *Y_e;
  double* temperature; /* in MeV */
  double *eps, *press;
  double* sound_speed_squared; /* NULL if not wanted */
  double* entropy;             /* in k_B for each baryon; NULL if not wanted */
} FoliaHotEosRow;

/* The lowest and highest values. */
typedef struct FoliaHotEosRanges {
  double rho[2], temperature[2], Y_e[2];
} FoliaHotEosRanges;

/* An EOS with a temperature and a composition. It offers folia.eos.1 too, in beta-equilibrium. */
#define FOLIA_EOS_2 "folia.eos.2"
typedef struct FoliaHotEos {
  size_t size;
  FoliaError (*ranges)(const void* self, FoliaHotEosRanges*);
  FoliaError (*evaluate_hot)(const void* self, const FoliaHotEosRow*);
  /* The composition of cold matter in beta-equilibrium, for rows as above. */
  FoliaError (*beta_equilibrium)(const void* self, int32_t cells, const double* rho, double* Y_e);
} FoliaHotEos;

/* One row of points. `adm` arrives as flat space and `own`, the plugin's initial components, as
 * zero. The core computes sqrt_gamma. A fluid starts from rho, eps and the vector vel (v^i). */
typedef struct FoliaInitialRow {
  size_t size;
  int32_t cells;
  const double* x;
  double y, z;
  FoliaView adm, own;
  /* For a perturbation: an initial field of a plugin before it. NULL data if there is none. */
  FoliaView (*field)(const struct FoliaInitialRow*, const char* name);
  void* core;
} FoliaInitialRow;

#define FOLIA_INITIAL_DATA_1 "folia.initial_data.1"
typedef struct FoliaInitialData {
  size_t size;
  FoliaError (*initial_data)(const void* self, const FoliaInitialRow*);
} FoliaInitialData;

/* Adds to initial data. `adm` and the fields arrive as the plugins before it have left them. */
#define FOLIA_PERTURBATION_1 "folia.perturbation.1"
typedef struct FoliaPerturbation {
  size_t size;
  FoliaError (*perturb)(const void* self, const FoliaInitialRow*);
} FoliaPerturbation;

/* A plugin of any kind may also offer the next two. */
#define FOLIA_DERIVER_1 "folia.deriver.1"
typedef struct FoliaDeriver {
  size_t size;
  FoliaError (*derive)(const void* self, const FoliaTile*, const FoliaView* derived);
} FoliaDeriver;

#define FOLIA_OBSERVER_1 "folia.observer.1"
typedef struct FoliaObserver {
  size_t size;
  FoliaError (*observe)(void* self, const FoliaMoment*);
} FoliaObserver;

/* ---- Start-up ---- */

enum { FOLIA_LOG_INFO, FOLIA_LOG_WARNING };

/* Lives as long as the plugin's instance. Declarations are taken during `create` only. Instances
 * are created, and observe, in the order eos, damping, gauge, formulation, initial_data,
 * perturbation, hydro, matter, boundary, source, analysis. */
typedef struct FoliaHost {
  size_t size;
  double extent[3];          /* half-widths of the whole space */
  double spacing, time_step; /* of level 0; each level halves both */
  int32_t levels;            /* the most that the run can have */
  int32_t periodic;
  /* The symmetry group, identity first: each element is three signs, one for each axis. */
  int32_t symmetry_count;
  const int32_t* symmetry_signs;
  /* Reads a validated option such as "holes.0.position.2". Returns 0 if it is absent. */
  int32_t (*option)(const struct FoliaHost*, const char* path, FoliaValue*);
  /* Names the option that an error from `create` or from a FoliaSolver is about. */
  void (*blame)(const struct FoliaHost*, const char* path);
  FoliaError (*declare_field)(const struct FoliaHost*, const FoliaField*);
  /* A name that the plugin records or publishes. Declared fields are provided already. */
  void (*provide)(const struct FoliaHost*, const char* name);
  /* The run is refused unless some plugin provides the name. */
  void (*need)(const struct FoliaHost*, const char* name);
  /* Whether a plugin created earlier provides the name. */
  int32_t (*is_provided)(const struct FoliaHost*, const char* name);
  /* The interface of a plugin created earlier, with its instance; NULL if there is none. */
  const void* (*find_interface)(const struct FoliaHost*, const char* id, const void** self);
  void (*log)(const struct FoliaHost*, int32_t severity, const char* message);
  void* core;
  /* Gives the number of a counter for FoliaBatch::count. The core records the total since the start
   * of the run as the series of this name, which it also provides. */
  FoliaError (*declare_counter)(const struct FoliaHost*, const char* series, int32_t* counter);
  /* Whether regions follow their points within a step of level 0, so that trackers should too. */
  int64_t events_by_level;
  /* Publishes numbers that hold at t = 0, before the first grid is laid out, so that regions can
   * follow them from the start. A name such as "/initial_data/adm_mass" takes one number, which
   * also is the first row of that series. During `create` and `adopt_solution` only. */
  FoliaError (*publish_initial)(const struct FoliaHost*, const char* name, size_t count,
                                const double*);
  /* What the latest plugin created earlier has published so. Returns the count, 0 if none has. */
  size_t (*lookup_initial)(const struct FoliaHost*, const char* name, const double** values);
  /* Calls body(argument, n) for each n below `count`, on all threads of this rank, and returns an
   * error that one of them gave. For `create`, `solve` and `adopt_solution`. */
  FoliaError (*parallel_for)(const struct FoliaHost*, size_t count,
                             FoliaError (*body)(const void* argument, size_t n),
                             const void* argument);
  /* Names a file that the plugin reads because of a path option. Once any is named, these files
   * stand for that option when a resumed run compares its input by content. During `create`. */
  void (*note_input)(const struct FoliaHost*, const char* path, const char* file);
  /* The finest level at a point (x, y, z) at the start, with each region at its stated centre. */
  int32_t (*initial_level)(const struct FoliaHost*, const double* xyz);
  /* An initial component, such as "rho", at any points. It is zero if no plugin created earlier
   * gives it. */
  FoliaError (*initial_values)(const struct FoliaHost*, const char* component, size_t points,
                               const double* xyz, double* values);
  /* The bounds of a number that the plugin records or publishes, for checking conditions on it. */
  void (*declare_range)(const struct FoliaHost*, const char* name, double lowest, double highest);
  /* Adds to the estimate of each rank's memory: buffers, and table rows in a step of level 0. */
  void (*declare_memory)(const struct FoliaHost*, double bytes, double bytes_per_step);
  /* Describes the n-th stored field of the plugins created earlier, as far as the struct's `size`
   * allows, and returns the number of its first component among all stored ones; or -1. */
  int32_t (*stored_field)(const struct FoliaHost*, int32_t n, FoliaField*);
} FoliaHost;

/* Initial data that are costly to find may also offer this. Before the first row is asked for, one
 * rank calls `solve`, and then all ranks call `adopt_solution` with its numbers. Neither is called
 * by `folia check`, or by a run that resumes after t = 0. An error is bad input. */
#define FOLIA_SOLVER_1 "folia.solver.1"
typedef struct FoliaSolver {
  size_t size;
  /* The numbers stay valid until the same thread's next call. */
  FoliaError (*solve)(const void* self, const FoliaHost*, size_t* count, const double** solution);
  FoliaError (*adopt_solution)(void* self, const FoliaHost*, size_t count, const double* solution);
} FoliaSolver;

typedef struct FoliaPlugin {
  uint32_t abi_version;
  size_t size;
  const char* name;
  const char* kind; /* one of those that FoliaHost lists */
  const char* help;
  const FoliaOption* const* options; /* ends with NULL */
  FoliaError (*create)(const FoliaHost*, void** self);
  void (*destroy)(void* self);
  const void* (*find_interface)(const char* id);
} FoliaPlugin;

/* The one symbol that the library NAME.so exports. */
__attribute__((visibility("default"))) const FoliaPlugin* folia_plugin(void);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */

#endif
