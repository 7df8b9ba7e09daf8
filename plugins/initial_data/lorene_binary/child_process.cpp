#include "child_process.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <sstream>
#include <system_error>

namespace folia::lorene {
namespace {

// The child's exit status tells whether its answer is a result or an error's message.
constexpr int gave_result = 70, gave_error = 71;
constexpr rlim_t most_cpu_seconds = 300;

int answer_descriptor = -1;  // set in the child only

class MemoryFile {
 public:
  MemoryFile() : descriptor_(memfd_create("lorene_binary", MFD_CLOEXEC)) {
    if (descriptor_ < 0) throw std::system_error(errno, std::generic_category(), "memfd_create");
  }
  ~MemoryFile() { close(descriptor_); }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;

  int descriptor() const { return descriptor_; }
  std::string contents() const {
    std::string bytes;
    std::array<char, 1 << 16> block{};
    for (ssize_t count = 0;
         (count = pread(descriptor_, block.data(), block.size(), bytes.size())) > 0;)
      bytes.append(block.data(), count);
    return bytes;
  }

 private:
  int descriptor_;
};

// Skips the exit handlers, which belong to the parent and its MPI.
[[noreturn]] void answer(const std::string& bytes, int status) {
  FILE* file = fdopen(answer_descriptor, "w");
  const bool whole = file != nullptr &&
                     std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size() &&
                     std::fflush(file) == 0;
  _exit(whole ? status : 1);
}

void isolate(int log) {
  dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
  dup2(log, STDOUT_FILENO);
  dup2(log, STDERR_FILENO);
  for (const int signal : {SIGABRT, SIGBUS, SIGFPE, SIGSEGV}) std::signal(signal, SIG_DFL);
  const rlimit no_core{0, 0}, cpu{most_cpu_seconds, most_cpu_seconds};
  setrlimit(RLIMIT_CORE, &no_core);
  setrlimit(RLIMIT_CPU, &cpu);
}

std::string last_words(const std::string& log) {
  constexpr std::size_t most = 240;
  std::istringstream words(log.substr(log.size() - std::min(log.size(), most)));
  std::string text;
  for (std::string word; words >> word;) text += (text.empty() ? "" : " ") + word;
  for (char& letter : text)
    if (letter < ' ' || letter > '~') letter = '?';
  return text;
}

}  // namespace

void fail_in_child(const std::string& message) { answer(message, gave_error); }

std::string run_in_child(const std::function<std::string()>& work) {
  const MemoryFile reply, log;
  std::fflush(nullptr);
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "fork");
  if (child == 0) {
    answer_descriptor = reply.descriptor();
    isolate(log.descriptor());
    try {
      answer(work(), gave_result);
    } catch (const std::runtime_error& error) {
      fail_in_child(error.what());
    } catch (...) {
      _exit(1);
    }
  }

  int status = 0;
  while (waitpid(child, &status, 0) < 0)
    if (errno != EINTR) throw std::system_error(errno, std::generic_category(), "waitpid");
  if (WIFEXITED(status) && WEXITSTATUS(status) == gave_result) return reply.contents();
  if (WIFEXITED(status) && WEXITSTATUS(status) == gave_error)
    throw std::runtime_error(reply.contents());
  throw ChildDied(last_words(log.contents()));
}

}  // namespace folia::lorene
