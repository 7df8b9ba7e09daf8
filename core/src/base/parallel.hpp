// Threads, and errors raised on them.
#pragma once

#include <omp.h>

#include <cstddef>
#include <exception>
#include <mutex>
#include <string>
#include <vector>

namespace folia::core {

// Keeps the first error of any thread until all ranks can stop together.
class ThreadErrors {
 public:
  void note(const std::string& message);
  // Collective. Throws on every rank if any rank has noted an error.
  void raise();

 private:
  std::mutex mutex_;
  std::string first_;
};

// Treats denormal numbers as zero for its lifetime. The tail of a wave or of a star is full of
// them, and each costs a hundred cycles.
class NoDenormals {
 public:
  NoDenormals();
  ~NoDenormals();
  NoDenormals(const NoDenormals&) = delete;
  NoDenormals& operator=(const NoDenormals&) = delete;

 private:
  unsigned saved_ = 0;
};

// Calls body(n) for each n below `count`, on all threads.
template <class Body>
void parallel_for(std::size_t count, const Body& body) {
  if (count == 0) return;
#pragma omp parallel if (count > 1)
  {
    const NoDenormals scope;
#pragma omp for schedule(dynamic) nowait
    for (std::size_t n = 0; n < count; ++n) body(n);
  }
}

// The same for a body that may throw.
template <class Body>
void parallel_for(std::size_t count, ThreadErrors& errors, const Body& body) {
  parallel_for(count, [&](std::size_t n) {
    try {
      body(n);
    } catch (const std::exception& error) {
      errors.note(error.what());
    }
  });
}

template <class T>
class PerThread {
 public:
  template <class... Arguments>
  explicit PerThread(const Arguments&... arguments) {
    const int threads = omp_get_max_threads();
    slots_.reserve(threads);
    for (int thread = 0; thread < threads; ++thread) slots_.push_back({T(arguments...)});
  }

  T& mine() { return slots_[omp_get_thread_num()].value; }
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (const Slot& slot : slots_) visit(slot.value);
  }
  template <class Visit>
  void for_each(const Visit& visit) {
    for (Slot& slot : slots_) visit(slot.value);
  }

 private:
  struct alignas(128) Slot {  // threads do not share cache lines
    T value;
  };
  std::vector<Slot> slots_;
};

}  // namespace folia::core
