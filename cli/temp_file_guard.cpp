#include "cli/temp_file_guard.hpp"

#include <csignal>
#include <cstdio>
#include <thread>

#include <pthread.h>

namespace phic {
namespace {

struct TempFileList {
  std::mutex mutex;
  std::deque<std::filesystem::path> paths;  // newest first, so that a folder is empty when its turn comes
};

// Runs in a thread of its own, which unlike a signal handler may take a lock.
void remove_files_on_signal(TempFileList* list, sigset_t signals) {
  int signal = 0;
  if (sigwait(&signals, &signal) != 0) return;
  const std::lock_guard lock(list->mutex);
  for (const std::filesystem::path& path : list->paths) std::remove(path.c_str());
  pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
  std::raise(signal);
}

TempFileList* start_watching_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) {
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    if (action.sa_handler != SIG_IGN) sigaddset(&signals, signal);  // as under nohup
  }
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  auto* list = new TempFileList;  // never freed, since the thread outlives main
  std::thread(remove_files_on_signal, list, signals).detach();
  return list;
}

TempFileList& temp_file_list() {
  static TempFileList* const list = start_watching_signals();
  return *list;
}

}  // namespace

TempFileGuard::TempFileGuard() : lock_(temp_file_list().mutex), paths_(temp_file_list().paths) {}

void TempFileGuard::add(const std::filesystem::path& path) { paths_.push_front(path); }

void TempFileGuard::drop(const std::filesystem::path& path) { std::erase(paths_, path); }

}  // namespace phic
