#include "harness/check/workbench.hpp"

#include <utility>

#include "src/support/error.hpp"

namespace imp {

std::optional<Verdict> Workbench::judge(const Property& property, Case& c, Patience patience) const
    try {
  std::optional<Verdict> verdict =
      batcher && patience != Patience::alone ? batcher->verdict(c) : std::nullopt;
  if (verdict && verdict->store) c.store = *std::exchange(verdict->store, std::nullopt);
  if (!verdict || (verdict->failed() && patience != Patience::brief))
    verdict = property.judge(tools, c);
  if (!verdict->failed()) return verdict;
  if (batcher) batcher->note_failure();
  if (!verdict->store) return verdict;
  c.store = std::move(*verdict->store);
  return patience == Patience::brief ? verdict : property.judge(tools, c);
} catch (const Interrupted&) {
  return std::nullopt;
}

}  // namespace imp
