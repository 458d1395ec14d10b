#include "properties/z3_turn.hpp"

#include <condition_variable>
#include <mutex>

namespace imp {
namespace {

struct Turns {
  std::mutex mutex;
  std::condition_variable is_free;
  Z3Runs current = Z3Runs::in_this_process;
  std::size_t holders = 0;
};

Turns& z3_turns() {
  static Turns turns;
  return turns;
}

}  // namespace

Z3Turn::Z3Turn(Z3Runs where) {
  Turns& turns = z3_turns();
  std::unique_lock lock(turns.mutex);
  turns.is_free.wait(lock, [&] { return turns.holders == 0 || turns.current == where; });
  turns.current = where;
  ++turns.holders;
}

Z3Turn::~Z3Turn() {
  Turns& turns = z3_turns();
  const std::scoped_lock lock(turns.mutex);
  if (--turns.holders == 0) turns.is_free.notify_all();
}

}  // namespace imp
