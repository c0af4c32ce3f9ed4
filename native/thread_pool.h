#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace mwx {

// Threads that claim the items of one job after another. The calling thread takes part, as thread
// 0.
class ThreadPool {
 public:
  using Job = std::function<void(int item, int thread)>;

  explicit ThreadPool(int threads);
  ~ThreadPool() { stop(); }

  // Returns when all items are done. The job must not throw.
  void run(int items, const Job& job);
  // Later jobs run on the calling thread alone.
  void stop();
  int size() const { return static_cast<int>(workers_.size()) + 1; }

 private:
  void serve(int thread);
  void takeItems(int thread);
  template <class Condition>
  void waitUntil(Condition holds);
  void wakeAll();

  // A thread reads these only while it holds an unfinished item.
  const Job* job_ = nullptr;
  int items_ = 0;

  alignas(64) std::atomic<int> unclaimed_{0};
  alignas(64) std::atomic<int> unfinished_{0};
  std::atomic<bool> stopping_{false};
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<std::thread> workers_;
};

}  // namespace mwx
