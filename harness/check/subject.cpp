#include "harness/check/subject.hpp"

#include <algorithm>

#include "src/support/text.hpp"

namespace imp {

std::optional<std::size_t> Batch::first_failure() const {
  const auto found = std::ranges::find_if(
      verdicts, [](const std::optional<Verdict>& v) { return v && v->failed(); });
  return found == verdicts.end() ? std::nullopt
                                 : std::optional(std::size_t(found - verdicts.begin()));
}

Reproducer listing_of(std::span<const Case> cases) {
  std::string text;
  for (const Case& c : cases.size() > 1 ? cases : std::span<const Case>())
    text += c.text ? as_literal(c.text->bytes) + "\n"
                   : "// from " + show(c.store, c.names()) + "\n" + to_line(c.program) + "\n";
  return {text};
}

Batch Connection::check_batch(const Property& property, std::span<const Case> cases,
                              Timeout timeout) {
  Batch batch;
  for (const Case& c : cases) {
    if (batch.verdicts.emplace_back(check(property, c, timeout))->failed()) break;
  }
  return batch;
}

}  // namespace imp
