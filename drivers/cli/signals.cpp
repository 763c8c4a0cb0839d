#include "drivers/cli/signals.hpp"

#include <atomic>
#include <csignal>

namespace cttk {
namespace {

// A signal handler can reach nothing but a global.
std::atomic<bool> save_requested{false};
std::atomic<bool> stop_requested{false};

void note_signal(int signal) { (signal == SIGTERM ? stop_requested : save_requested) = true; }

}  // namespace

std::function<Request()> watch_signals() {
  struct sigaction action {};
  action.sa_handler = note_signal;
  action.sa_flags = SA_RESTART;
  sigaction(SIGTERM, &action, nullptr);
  sigaction(SIGUSR1, &action, nullptr);
  return [] {
    if (stop_requested) return Request::save_and_stop;
    return save_requested.exchange(false) ? Request::save : Request::none;
  };
}

}  // namespace cttk
