#include "harness/check/case_source.hpp"

#include <utility>

#include <fmt/format.h>

#include "src/support/text.hpp"

namespace imp {

CaseSource::CaseSource(const Property& of, CaseGenerator from, std::uint64_t with_seed,
                       const std::string& command, Constructs rare, Triggers avoided)
    : property(of),
      generator(std::move(from)),
      seed(with_seed),
      rare_(rare),
      avoided_(std::move(avoided)),
      usual_(generator),
      repeat_(command) {
  const std::size_t hole = command.rfind('\a');
  crash_message = fmt::format(
      "\nimpcheck: crashed in {}, on case \a or while shrinking it.\nTo repeat: {}\a{}\n", of.id,
      printable(command.substr(0, hole)), printable(command.substr(hole + 1)));
  if (rare.empty() || !generator.is_guided()) return;
  if (CaseGenerator narrow = generator.without(rare); !narrow.skip_reason())
    usual_ = std::move(narrow);
}

Case CaseSource::draw(std::uint64_t number) const {
  const CaseGenerator& from = number % 4 == 3 ? generator : usual_;
  Rng rng = Rng::for_case(~seed, property.id, number);
  std::optional<Case> child = brood_ ? brood_->draw(rng, from, number) : std::nullopt;
  Case c = child ? std::move(*child) : case_of(from, property, seed, number);
  if (!generator.is_guided() || !any_occurs(avoided_, c)) return c;
  return without(avoided_, c, from.allowed()).value_or(c);
}

CaseSource CaseSource::avoiding(const Triggers& more) const {
  CaseSource narrower = *this;
  narrower.avoided_.insert(narrower.avoided_.end(), more.begin(), more.end());
  return narrower;
}

CaseSource CaseSource::with_brood(std::shared_ptr<const Brood> brood) const {
  CaseSource next = *this;
  next.brood_ = std::move(brood);
  return next;
}

std::string CaseSource::repeat(std::uint64_t number) const {
  return std::string(repeat_).replace(repeat_.rfind('\a'), 1, std::to_string(number));
}

}  // namespace imp
