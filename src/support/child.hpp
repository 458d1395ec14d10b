#pragma once

#include <functional>
#include <string>

namespace imp {

/// The copy of this process that `lines_from_child` makes, as the work inside it sees it.
struct Child {
  /// Ends it after this much more processor time, which a busy machine does not use up.
  void end_after(int seconds) const;
  /// Ends it if the parent no longer listens.
  void send(const std::string& line) const;

  int pipe;
};

/// Does `work` in a copy of this process, and gives the whole lines that it sent before it ended,
/// however it did. Throws Exhausted.
std::string lines_from_child(const std::function<void(const Child&)>& work);

}  // namespace imp
