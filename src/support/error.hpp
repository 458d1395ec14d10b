#pragma once

#include <stdexcept>

namespace imp {

/// Bad input or usage. The message names the cause and the place, and is shown as it is.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Thrown where a process cannot be started. That is bad input, and no verdict on any case.
class CannotStart : public InputError {
 public:
  using InputError::InputError;
};

/// The machine has run out of memory, threads or processes. That is no verdict on any case.
class Exhausted : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Thrown through whatever is waiting when the user has asked the whole command to stop.
struct Interrupted {};

/// Thrown through whatever is waiting when the time of the whole command has run out.
struct OutOfTime {};

}  // namespace imp
