#include "run/run.hpp"

#include <memory>
#include <utility>

#include "base/log.hpp"
#include "base/processor.hpp"
#include "io/first_rank.hpp"
#include "io/layout.hpp"
#include "io/log_file.hpp"
#include "run/branch.hpp"
#include "run/history.hpp"
#include "run/machine.hpp"
#include "run/resume_check.hpp"
#include "run/time_loop.hpp"

namespace folia::core {
namespace {

void log_resources(const RunDescription& description, const Survey& survey, const Path& output) {
  const auto counted = [](std::int64_t count, const char* noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
  };
  std::int64_t cells = 0;
  for (const LevelSurvey& level : survey.levels) cells += level.cells;
  log::info("Folia {} runs {} on {} with {}, using {}", FOLIA_VERSION, description.name,
            counted(ranks::count(), "rank"), counted(thread_count(), "thread"), instruction_set());
  log::info("{} on {}, about {:.0f} MB; output in {}", counted(cells, "cell"),
            counted(std::ssize(survey.levels), "level"), survey.bytes / 1e6, output.string());
}

// --resume found no sound checkpoint. Results that it cannot continue are kept.
void clear_for_want_of_checkpoint(OutputFolder& folder, const Path& output, bool any_damaged) {
  if (any_damaged || reports_good_evolution(output / summary_file_name))
    log::warning("{} has no sound checkpoint, so the run starts afresh; its output is kept in {}",
                 output.string(), folder.set_aside_run().string());
  else
    log::info("there is no checkpoint to resume from, so the run starts afresh");
  folder.clear(true);
}

// --resume must not turn a branch into a run from t = 0, nor take such a run for a branch.
void require_same_origin(const CheckpointSearch& search, const Path& output, const Path& source) {
  on_first_rank([&] {
    if (search.sound && !source.empty()) {
      const std::string origin = branch_origin(search.sound->state.history);
      if (origin.empty())
        throw BadInput(fmt::format(
            "{} holds a run that is no branch; leave out --from, or choose another --output",
            output.string()));
      log::info("--from is not read, since this branch of {} has a checkpoint of its own", origin);
    } else if (const Path history = output / history_file_name;
               !search.sound && source.empty() && exists(history)) {
      if (const std::string origin = branch_origin(read_text(history)); !origin.empty())
        throw BadInput(fmt::format(
            "{} holds a branch of {}, with no sound checkpoint of its own; add --from to start it "
            "again, or use --overwrite to start from the initial data",
            output.string(), origin));
    }
  });
}

// Collective.
bool holds_checkpoints(const Path& output) {
  std::int64_t count = 0;
  on_first_rank([&] { count = std::ssize(checkpoints_in(output)); });
  ranks::sum(std::span(&count, 1));
  return count > 0;
}

}  // namespace

RunStatus run(const RunDescription& given, const Path& output, IfOccupied policy,
              const Path& source) {
  choose_threads();
  if (!source.empty()) require_separate_output(source, output);
  std::unique_ptr<OutputFolder> folder;
  Records records;
  CheckpointSearch search;
  const auto open_folder = [&] {
    on_first_rank([&] { folder = std::make_unique<OutputFolder>(output, policy); });
  };
  // A checkpoint has a say in the options. Without one, bad input must not leave a new folder.
  const bool resuming = policy == IfOccupied::resume && holds_checkpoints(output);
  if (resuming) {
    open_folder();
    search = find_checkpoint(output, records);
  }
  if (policy == IfOccupied::resume) require_same_origin(search, output, source);
  const bool branching = !search.sound && !source.empty();
  const std::optional<Checkpoint> start =
      branching ? find_branch_point(source, records) : search.sound;
  const RunDescription description = start ? description_to_resume(*start, given) : given;
  const PreparedRun prepared = prepare_run(description, ranks::count());
  require_memory(description, prepared.survey);
  warn_of_long_tables(description, prepared);
  const InputChecksums inputs = input_checksums(description, prepared.physics);
  on_first_rank([&] { prepared.kept_solve->open(description, prepared.physics, inputs, output); });
  // Before the folder is touched, so that a solve that fails leaves earlier results alone.
  if (!start) prepare_initial_data(description, prepared);
  std::optional<Continuation> continuation;
  if (start) continuation = plan_continuation(*start, branching, description, prepared, records);
  std::string history = continuation ? continuation->history : new_history(description, inputs);
  if (!resuming) open_folder();
  // Another run may have come and gone while this one was being prepared.
  if (!resuming && policy == IfOccupied::resume && holds_checkpoints(output))
    throw BadInput(output.string() + " has gained a checkpoint meanwhile; repeat the command");
  prepared.kept_solve->allow_writing();
  log_resources(description, prepared.survey, output);

  TimeLoop loop(description, prepared, records, output, folder.get(), std::move(history));
  if (continuation) loop.restore(*continuation);
  on_first_rank([&] {
    if (search.sound) {
      if (!search.damaged.empty())
        log::info("what is damaged is kept in {}", folder->set_aside(search.damaged).string());
      folder->rewind(search.sound->state.progress.steps, records);
    } else if (policy == IfOccupied::resume) {
      clear_for_want_of_checkpoint(*folder, output, !search.damaged.empty());
    } else {
      folder->clear();
    }
    keep_log_in(folder->claim(log_file_name));
  });
  return loop.run();
}

}  // namespace folia::core
