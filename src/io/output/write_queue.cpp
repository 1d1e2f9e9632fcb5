#include "write_queue.hpp"

#include <algorithm>
#include <utility>

#include "ekeland/core/runtime.hpp"
#include "file.hpp"

namespace ekeland {
namespace {

constexpr std::size_t most_waiting_bytes = std::size_t{1} << 27;

}  // namespace

WriteQueue::~WriteQueue() {
  {
    std::lock_guard const lock(mutex_);
    is_closing_ = true;
  }
  changed_.notify_all();
  for (auto& thread : threads_) thread.join();
}

// A new thread may use the cores of the one that starts it, and OpenMP may have pinned that to one.
void WriteQueue::start(int threads) {
  threads_.resize(threads);
  spread_over_host_threads(threads,
                           [this](int i) { threads_[i] = std::thread([this] { work(); }); });
}

void WriteQueue::add_frame(std::filesystem::path path, std::function<std::string()> encode,
                           std::size_t bytes) {
  add({std::move(path), std::move(encode), bytes, false});
}

void WriteQueue::add_in_order(std::filesystem::path path, std::string text) {
  std::size_t const bytes = text.size();
  add({std::move(path), [text = std::move(text)]() mutable { return std::move(text); }, bytes,
       true});
}

void WriteQueue::add(Job job) {
  if (threads_.empty()) return replace_file(job.path, job.encode());
  {
    std::unique_lock lock(mutex_);
    jobs_.remove_if([&](Job const& other) { return !other.has_begun && other.path == job.path; });
    changed_.wait(lock, [&] {
      std::size_t bytes = job.bytes;
      for (Job const& other : jobs_) bytes += other.bytes;
      return jobs_.empty() || bytes <= most_waiting_bytes;
    });
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
    jobs_.push_back(std::move(job));
  }
  changed_.notify_all();
}

void WriteQueue::throw_if_failed() {
  std::lock_guard const lock(mutex_);
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void WriteQueue::finish() {
  if (auto const failure = wait()) std::rethrow_exception(failure);
}

std::exception_ptr WriteQueue::wait() {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return jobs_.empty(); });
  return std::exchange(failure_, nullptr);
}

std::list<WriteQueue::Job>::iterator WriteQueue::next_job() {
  return std::find_if(jobs_.begin(), jobs_.end(), [&](Job const& job) {
    return !job.has_begun && (!job.is_in_order || &job == &jobs_.front());
  });
}

void WriteQueue::work() {
  std::unique_lock lock(mutex_);
  while (true) {
    changed_.wait(lock,
                  [&] { return next_job() != jobs_.end() || (is_closing_ && jobs_.empty()); });
    if (jobs_.empty()) return;
    auto const job = next_job();
    job->has_begun = true;
    lock.unlock();
    std::exception_ptr failure;
    try {
      replace_file(job->path, std::exchange(job->encode, nullptr)());
    } catch (std::exception const&) {
      failure = std::current_exception();
    }
    lock.lock();
    jobs_.erase(job);
    if (failure) jobs_.remove_if([](Job const& other) { return !other.has_begun; });
    if (!failure_) failure_ = failure;
    changed_.notify_all();
  }
}

}  // namespace ekeland
