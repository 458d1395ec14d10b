#pragma once

#include <array>
#include <stdexcept>

#include <poll.h>
#include <unistd.h>

namespace imp {

/// A pipe that every process started after it holds open, and so tells when they have all ended.
class Lifeline {
 public:
  Lifeline() {
    if (pipe(ends_.data()) != 0) throw std::runtime_error("no pipe");
  }
  ~Lifeline() { close(ends_[0]); }
  Lifeline(const Lifeline&) = delete;
  Lifeline& operator=(const Lifeline&) = delete;

  /// To be called once. Only a failing test waits long.
  bool is_let_go() {
    close(ends_[1]);
    pollfd end{ends_[0], POLLIN, 0};
    return poll(&end, 1, 30'000) == 1;
  }

 private:
  std::array<int, 2> ends_{};
};

}  // namespace imp
