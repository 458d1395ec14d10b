#pragma once

// Stack code in register form, for the fast machine.
//
// A *segment* is a stretch of stack code that starts and ends with an empty stack, and whose one
// effect is its last instruction: a `setvar` or a jump. So a segment that meets anything unusual
// (an overflow, a zero divisor, a value that is no word) can be left half done, and the plain
// machine takes it from the start. Code that forms no segment is left to the plain machine too.

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "src/machine/code.hpp"
#include "src/semantics/model.hpp"

namespace imp {

/// Variables come first, then constants and temporaries.
enum class Register : std::uint32_t {};

/// `shift` and `mask` divide by a power of two, rounding down. `leave` is to the plain machine.
// clang-format off
#define IMP_EACH_ACTION(N, M) \
  N(M, add) N(M, sub) N(M, mul) N(M, div) N(M, mod) N(M, shift) N(M, mask) N(M, move) \
  N(M, jump) N(M, jeq) N(M, jne) N(M, jlt) N(M, jle) N(M, jgt) N(M, jge) N(M, leave)
// clang-format on
#define IMP_LIST(prefix, action) prefix action,
enum class Action : std::uint8_t { IMP_EACH_ACTION(IMP_LIST, ) };
inline constexpr std::array kActions = {IMP_EACH_ACTION(IMP_LIST, Action::)};

/// The operator that an action applies, or the comparison on which it jumps.
constexpr Op op_of(Action action) {
  switch (action) {
    case Action::add: return Op::add;
    case Action::sub: return Op::sub;
    case Action::mul: return Op::mul;
    case Action::div: return Op::div;
    case Action::mod: return Op::mod;
    case Action::jeq: return Op::eq;
    case Action::jne: return Op::ne;
    case Action::jlt: return Op::lt;
    case Action::jle: return Op::le;
    case Action::jgt: return Op::gt;
    case Action::jge: return Op::ge;
    case Action::shift:
    case Action::mask:
    case Action::move:
    case Action::jump:
    case Action::leave: break;
  }
  return Op::skip;
}

constexpr bool is_jump(Action action) {
  return action == Action::jump || is_comparison(op_of(action));
}

struct Operation {
  Action action;
  Register a{};
  Register b{};
  Register result{};
  Pc resume = 0;  // Where the plain machine takes over.
  Pc target = 0;  // Of a jump.
  /// What the jump adds to `steps - pc`. Between jumps that difference is constant, so no other
  /// operation has to count.
  std::int64_t charge = 0;
};

struct RegisterCode {
  static constexpr std::uint32_t kNoEntry = UINT32_MAX;

  std::vector<Operation> operations;
  std::vector<std::uint32_t> entry;  // By pc: the first operation of a segment that starts there.
  std::vector<std::int64_t> registers;  // Their first values.
  /// The segments that read or write each variable, by their first operations.
  std::vector<std::vector<std::uint32_t>> users;

  [[nodiscard]] bool is_variable(Register r) const { return std::size_t(r) < users.size(); }
  /// The first operation of the segment that starts at `pc`, if one does.
  [[nodiscard]] std::optional<std::size_t> operation_at(Pc pc) const {
    if (std::size_t(pc) >= entry.size() || entry[std::size_t(pc)] == kNoEntry) return std::nullopt;
    return entry[std::size_t(pc)];
  }
};

class Translator {
 public:
  virtual ~Translator() = default;

  [[nodiscard]] RegisterCode translate(const Code& code, std::size_t variables, Model model) const;

  /// The word that `const n` pushes, if it is one.
  [[nodiscard]] virtual std::optional<std::int64_t> constant(const Int& n, Model model) const;
  /// Whether dividing by `divisor` is a shift.
  [[nodiscard]] virtual bool divides_by_shift(std::int64_t divisor, Model model) const;
  /// The jump that goes straight back into a loop's body, given the one that leaves the loop.
  [[nodiscard]] virtual Op reentry_test(Op exit_test) const { return negated(exit_test); }
};

}  // namespace imp
