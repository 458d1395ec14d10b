#include "src/machine/word_engine.hpp"

#include <algorithm>

namespace imp {
namespace {

/// Most operands fit 32 bits, and processors divide those much faster.
bool both_fit_32_bits(std::int64_t a, std::int64_t b) {
  return (std::uint64_t(a) | std::uint64_t(b)) >> 32U == 0;
}

}  // namespace

WordEngine::WordEngine(RegisterCode code, Model model)
    : code_(std::move(code)),
      model_(model),
      holds_(code_.users.size(), 1),
      blockers_(code_.operations.size()) {
  enter(nullptr, 0, 0);
  link();
}

void WordEngine::link() {
  threads_.resize(code_.operations.size());
  const auto place = [&](Register r) { return code_.registers.data() + std::size_t(r); };
  for (std::size_t i = 0; i < threads_.size(); ++i) {
    const Operation& operation = code_.operations[i];
    Thread& thread = threads_[i];
    thread = {handlers_[std::size_t(operation.action)],
              place(operation.a),
              place(operation.b),
              {place(operation.result)},
              operation.charge,
              operation.target};
    if (operation.action < Action::jump || operation.action == Action::leave) continue;
    const auto target = std::size_t(operation.target);
    if (target < code_.entry.size() && code_.entry[target] != RegisterCode::kNoEntry) {
      thread.target = &threads_[code_.entry[target]];
    } else {
      // It leads outside the code or into a segment, which is the plain machine's business.
      thread.handler = handlers_[std::size_t(Action::leave)];
      ++blockers_[i];
    }
  }
}

bool WordEngine::can_enter(Pc pc) const {
  if (std::size_t(pc) >= code_.entry.size()) return false;
  const std::uint32_t first = code_.entry[std::size_t(pc)];
  return first != RegisterCode::kNoEntry && blockers_[first] == 0;
}

void WordEngine::set(Var x, std::optional<std::int64_t> word) {
  if (word) code_.registers[index(x)] = *word;
  if (word.has_value() == holds(x)) return;
  holds_[index(x)] = word ? 1 : 0;
  for (const std::uint32_t first : code_.users[index(x)]) {
    blockers_[first] = word ? blockers_[first] - 1 : blockers_[first] + 1;
    const Action action = blockers_[first] == 0 ? code_.operations[first].action : Action::leave;
    threads_[first].handler = handlers_[std::size_t(action)];
  }
}

// Labels as values are an extension of GCC and Clang. Each handler ends in its own indirect jump,
// which the processor predicts far better than the one jump of a `switch`.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wpedantic"

#define IMP_STORE_AND_GO                                            \
  if (kNarrow && (r < least || r > greatest)) {                     \
    if (spare_bits == 0) goto leave;                                \
    r = std::int64_t(std::uint64_t(r) << spare_bits) >> spare_bits; \
  }                                                                 \
  *at->result = r;                                                  \
  goto * (++at)->handler

#define IMP_JUMP_IF(condition)                \
  if (!(condition)) goto * (++at)->handler;   \
  allowance -= at->charge;                    \
  if (allowance <= at->target_pc) goto pause; \
  at = at->target;                            \
  goto * at->handler

template <bool kNarrow>
WordEngine::Exit WordEngine::dispatch(const Thread* at, std::int64_t steps_less_pc,
                                      std::int64_t limit) {
  if (at == nullptr) {
    static const Handlers table = {&&add,  &&sub, &&mul, &&div, &&mod, &&shift, &&mask, &&move,
                                   &&jump, &&jeq, &&jne, &&jlt, &&jle, &&jgt,   &&jge,  &&leave};
    handlers_ = table;
    return {};
  }
  const std::int64_t least = model_.least_word();
  const std::int64_t greatest = model_.greatest_word();
  const unsigned spare_bits = model_.wraps() ? 64 - model_.width() : 0;
  const Division division = model_.division;
  std::int64_t allowance = limit - steps_less_pc;
  std::int64_t r = 0;
  goto * at->handler;

add:
  if (__builtin_add_overflow(*at->a, *at->b, &r)) goto leave;
  IMP_STORE_AND_GO;
sub:
  if (__builtin_sub_overflow(*at->a, *at->b, &r)) goto leave;
  IMP_STORE_AND_GO;
mul:
  if (__builtin_mul_overflow(*at->a, *at->b, &r)) goto leave;
  IMP_STORE_AND_GO;
div:
  if (*at->b == 0 || *at->a == INT64_MIN) goto leave;
  r = both_fit_32_bits(*at->a, *at->b) ? std::uint32_t(*at->a) / std::uint32_t(*at->b)
                                       : word_quotient(*at->a, *at->b, division);
  IMP_STORE_AND_GO;
mod:
  if (*at->b == 0 || *at->a == INT64_MIN) goto leave;
  r = both_fit_32_bits(*at->a, *at->b) ? std::uint32_t(*at->a) % std::uint32_t(*at->b)
                                       : word_remainder(*at->a, *at->b, division);
  IMP_STORE_AND_GO;
shift:
  r = *at->a >> *at->b;
  IMP_STORE_AND_GO;
mask:
  r = *at->a & *at->b;
  IMP_STORE_AND_GO;
move:
  r = *at->a;
  IMP_STORE_AND_GO;
jump:
  IMP_JUMP_IF(true);
jeq:
  IMP_JUMP_IF(*at->a == *at->b);
jne:
  IMP_JUMP_IF(*at->a != *at->b);
jlt:
  IMP_JUMP_IF(*at->a < *at->b);
jle:
  IMP_JUMP_IF(*at->a <= *at->b);
jgt:
  IMP_JUMP_IF(*at->a > *at->b);
jge:
  IMP_JUMP_IF(*at->a >= *at->b);
pause:
  return {at->target_pc, std::uint64_t(limit - allowance + at->target_pc), false};
leave:
  const Pc pc = code_.operations[std::size_t(at - threads_.data())].resume;
  return {pc, std::uint64_t(limit - allowance + pc), true};
}

#undef IMP_JUMP_IF
#undef IMP_STORE_AND_GO
#pragma GCC diagnostic pop

WordEngine::Exit WordEngine::enter(const Thread* at, std::int64_t steps_less_pc,
                                   std::int64_t limit) {
  const bool is_narrow = model_.least_word() != INT64_MIN;
  return is_narrow ? dispatch<true>(at, steps_less_pc, limit)
                   : dispatch<false>(at, steps_less_pc, limit);
}

WordEngine::Exit WordEngine::run(Pc pc, std::uint64_t steps, std::uint64_t limit) {
  const auto bounded_limit = std::int64_t(std::min<std::uint64_t>(limit, INT64_MAX / 2));
  return enter(&threads_[code_.entry[std::size_t(pc)]], std::int64_t(steps) - pc, bounded_limit);
}

}  // namespace imp
