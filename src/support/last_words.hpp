#pragma once

// Saying what a thread was doing when other people's code takes the process down.

#include <string>

namespace imp {

/// While one lives, a fatal signal, a sanitizer's report or a call of `exit` first prints the
/// thread's last words and its case in hand. Whatever handlers there were then take over, except
/// that `exit` gives status 1.
class DeathWatch {
 public:
  DeathWatch();
  ~DeathWatch();
  DeathWatch(const DeathWatch&) = delete;
  DeathWatch& operator=(const DeathWatch&) = delete;
};

class LastWords {
 public:
  /// `text` must outlive this object.
  explicit LastWords(const std::string& text);
  ~LastWords();
  LastWords(const LastWords&) = delete;
  LastWords& operator=(const LastWords&) = delete;
};

}  // namespace imp
