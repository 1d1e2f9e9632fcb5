#pragma once

#include <condition_variable>
#include <cstddef>
#include <exception>
#include <filesystem>
#include <functional>
#include <list>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

namespace ekeland {

// Replaces files: at once, or beside the solve after start(). The first failure drops what is
// waiting, and the next call throws it.
class WriteQueue {
 public:
  WriteQueue() = default;
  WriteQueue(WriteQueue const&) = delete;
  WriteQueue& operator=(WriteQueue const&) = delete;
  // Finishes its files.
  ~WriteQueue();

  // Kokkos must be running.
  void start(int threads);

  // Several of these are encoded and written at a time. `bytes` is the memory that `encode` holds;
  // the call waits while too much is held.
  void add_frame(std::filesystem::path path, std::function<std::string()> encode,
                 std::size_t bytes);
  // Only after all earlier files, to which it may refer. It takes the place of a waiting version.
  void add_in_order(std::filesystem::path path, std::string text);

  void throw_if_failed();
  // Both wait until all is written. The first throws a failure, and the second returns it.
  void finish();
  std::exception_ptr wait();

 private:
  struct Job {
    std::filesystem::path path;
    std::function<std::string()> encode;
    std::size_t bytes;
    bool is_in_order;
    bool has_begun = false;
  };

  void add(Job job);
  void work();
  std::list<Job>::iterator next_job();

  std::mutex mutex_;
  std::condition_variable changed_;
  // A job stays here until it is done.
  std::list<Job> jobs_;
  std::exception_ptr failure_;
  bool is_closing_ = false;
  std::vector<std::thread> threads_;
};

}  // namespace ekeland
