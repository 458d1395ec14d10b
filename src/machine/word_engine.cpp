#include "src/machine/word_engine.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <utility>

#include "src/semantics/execution.hpp"

// Clang takes many minutes to instrument hundreds of handlers in one function. Under a sanitizer
// they are therefore plain calls, and only the operations that they call are instrumented.
#ifdef __clang__
#if __has_feature(address_sanitizer) || __has_feature(undefined_behavior_sanitizer) || \
    __has_feature(coverage_sanitizer) || __has_feature(thread_sanitizer)
#define IMP_OPERATION [[gnu::noinline]]
#define IMP_DISPATCH [[clang::no_sanitize("address", "undefined", "coverage", "thread")]]
#endif
#endif
#ifndef IMP_OPERATION
#define IMP_OPERATION [[gnu::always_inline]]
#define IMP_DISPATCH
#endif

namespace imp {
namespace {

/// Most operands fit 32 bits, and processors divide those much faster.
bool both_fit_32_bits(std::int64_t a, std::int64_t b) {
  return (std::uint64_t(a) | std::uint64_t(b)) >> 32U == 0;
}

/// False where the result is no word, or there is none.
template <Action kAction>
[[gnu::always_inline]] inline bool compute(std::int64_t a, std::int64_t b, Division division,
                                           std::int64_t& r) {
  if constexpr (kAction == Action::add) {
    return !__builtin_add_overflow(a, b, &r);
  } else if constexpr (kAction == Action::sub) {
    return !__builtin_sub_overflow(a, b, &r);
  } else if constexpr (kAction == Action::mul) {
    return !__builtin_mul_overflow(a, b, &r);
  } else if constexpr (kAction == Action::shift) {
    r = a >> b;
  } else if constexpr (kAction == Action::mask) {
    r = a & b;
  } else if constexpr (kAction == Action::move) {
    r = a;
  } else {
    static_assert(kAction == Action::div || kAction == Action::mod,
                  "say what this action computes");
    constexpr bool kQuotient = kAction == Action::div;
    if (b != 0 && both_fit_32_bits(a, b)) [[likely]] {
      r = kQuotient ? std::uint32_t(a) / std::uint32_t(b) : std::uint32_t(a) % std::uint32_t(b);
      return true;
    }
    if (b == 0 || a == INT64_MIN) return false;
    r = kQuotient ? word_quotient(a, b, division) : word_remainder(a, b, division);
  }
  return true;
}

constexpr std::size_t kActionCount = kActions.size();

}  // namespace

/// The model, in the form that operations use.
struct WordEngine::Limits {
  std::int64_t least;
  std::int64_t greatest;
  unsigned spare_bits;  // Of a word, above a value that wraps. 0 if values do not.
  Division division;
};

enum class WordEngine::Flow : std::uint8_t { next, jumped, paused, left };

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
    thread = {nullptr,          place(operation.a), place(operation.b), {place(operation.result)},
              operation.charge, operation.target};
    if (!is_jump(operation.action)) continue;
    if (const std::optional<std::size_t> target = code_.operation_at(operation.target)) {
      thread.target = &threads_[*target];
    } else {
      // It leads outside the code or into a segment, which is the plain machine's business.
      ++blockers_[i];
    }
  }
  for (std::size_t i = 0; i < threads_.size(); ++i) choose_handler(i);
}

void WordEngine::choose_handler(std::size_t operation) {
  const auto action = [&](std::size_t i) {
    const bool is_on = i < blockers_.size() && blockers_[i] == 0;
    return std::size_t(is_on ? code_.operations[i].action : Action::leave);
  };
  threads_[operation].handler =
      handlers_[(action(operation) * kActionCount) + action(operation + 1)];
}

bool WordEngine::can_enter(Pc pc) const {
  const std::optional<std::size_t> first = code_.operation_at(pc);
  return first && blockers_[*first] == 0;
}

void WordEngine::set(Var x, std::optional<std::int64_t> word) {
  if (word) code_.registers[index(x)] = *word;
  if (word.has_value() == holds(x)) return;
  holds_[index(x)] = word ? 1 : 0;
  for (const std::uint32_t first : code_.users[index(x)]) {
    blockers_[first] = word ? blockers_[first] - 1 : blockers_[first] + 1;
    choose_handler(first);
    if (first > 0) choose_handler(first - 1);
  }
}

template <Action kAction, bool kNarrow>
IMP_OPERATION inline WordEngine::Flow WordEngine::perform(const Thread*& at,
                                                          std::int64_t& allowance,
                                                          const Limits& limits) {
  if constexpr (kAction == Action::leave) {
    return Flow::left;
  } else if constexpr (is_jump(kAction)) {
    if (kAction == Action::jump || compare(op_of(kAction), *at->a, *at->b)) {
      allowance -= at->charge;
      if (allowance <= at->target_pc) [[unlikely]]
        return Flow::paused;
      at = at->target;
      return Flow::jumped;
    }
  } else {
    std::int64_t r = 0;
    if (!compute<kAction>(*at->a, *at->b, limits.division, r)) [[unlikely]]
      return Flow::left;
    if (kNarrow && (r < limits.least || r > limits.greatest)) [[unlikely]] {
      if (limits.spare_bits == 0) return Flow::left;
      r = std::int64_t(std::uint64_t(r) << limits.spare_bits) >> limits.spare_bits;
    }
    *at->result = r;
  }
  ++at;
  return Flow::next;
}

// Labels as values are an extension of GCC and Clang. Each handler ends in its own indirect jump,
// which the processor predicts far better than the one jump of a `switch`. Only the preprocessor
// can make labels, and a macro cannot use itself, so the actions are listed twice.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wpedantic"
// clang-format off
#define IMP_PAIRS_AFTER(M, a) \
  M(a, add) M(a, sub) M(a, mul) M(a, div) M(a, mod) M(a, shift) M(a, mask) M(a, move) \
  M(a, jump) M(a, jeq) M(a, jne) M(a, jlt) M(a, jle) M(a, jgt) M(a, jge) M(a, leave)
#define IMP_ADDRESS(a, b) &&a##_##b,
#define IMP_HANDLER(a, b) \
  a##_##b: \
  flow = perform<Action::a, kNarrow>(at, allowance, limits); \
  if (flow == Flow::jumped) goto *at->handler; \
  if (flow != Flow::next) goto out; \
  flow = perform<Action::b, kNarrow>(at, allowance, limits); \
  if (flow == Flow::jumped) goto *at->handler; \
  if (flow != Flow::next) goto out; \
  goto *at->handler;
// clang-format on

template <bool kNarrow>
// NOLINTNEXTLINE(readability-function-size): one handler, repeated for each pair
IMP_DISPATCH WordEngine::Exit WordEngine::dispatch(const Thread* at, std::int64_t steps_less_pc,
                                                   std::int64_t limit) {
  if (at == nullptr) {
    static const std::array<const void*, kActionCount * kActionCount> table = {
        IMP_EACH_ACTION(IMP_PAIRS_AFTER, IMP_ADDRESS)};
    handlers_ = table.data();
    return {};
  }
  const Limits limits{model_.least_word(), model_.greatest_word(),
                      model_.wraps() ? 64 - model_.width() : 0, model_.division};
  std::int64_t allowance = limit - steps_less_pc;
  Flow flow = Flow::next;
  goto * at->handler;
  IMP_EACH_ACTION(IMP_PAIRS_AFTER, IMP_HANDLER)
out:
  const bool has_left = flow == Flow::left;
  const Pc pc =
      has_left ? code_.operations[std::size_t(at - threads_.data())].resume : at->target_pc;
  const std::int64_t steps = limit - allowance + pc;
  if (!has_left && steps < sought_.until && (pc != sought_.pc || *sought_.place != sought_.word)) {
    at = at->target;
    goto * at->handler;
  }
  return {pc, std::uint64_t(steps), has_left};
}

#undef IMP_DISPATCH
#undef IMP_OPERATION
#undef IMP_HANDLER
#undef IMP_ADDRESS
#undef IMP_PAIRS_AFTER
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

WordEngine::Exit WordEngine::run_seeking(Pc pc, std::uint64_t steps, std::uint64_t limit, Pc sought,
                                         Var x, std::int64_t word) {
  sought_ = {std::int64_t(limit), sought, &code_.registers[index(x)], word};
  const Exit exit = run(pc, steps, 0);
  sought_ = {};
  return exit;
}

}  // namespace imp
