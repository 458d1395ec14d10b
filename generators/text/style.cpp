#include "generators/text/style.hpp"

#include <algorithm>
#include <array>

namespace imp {

TextStyle::TextStyle(const Dialect& dialect, std::uint32_t choice) : seed(choice) {
  constexpr std::array<std::size_t, 8> kRates = {0, 0, 0, 0, 8, 25, 60, 100};
  if (choice == 0) return;
  Rng rng = rng_for("style");
  for (const Variation variation : kEvery<Variation>) {
    const std::size_t rate = rng.pick(kRates);
    percent[variation] = dialect.variations.has(variation) ? rate : 0;
  }
  remark = rng.below(kRemarks);
  depth = rng.percent(30) ? rng.long_tailed(2, dialect.max_depth) : 0;
}

bool TextStyle::uses(Variation variation, Spot spot, std::string_view context) {
  constexpr std::size_t kAtTheEnds = 75;
  std::size_t rate = percent[variation];
  if (rate == 0) return false;
  if (context == kStartOfText || context == kEndOfText) rate = std::max(rate, kAtTheEnds);
  if (!rng_for(context, std::uint64_t(variation)).percent(rate) ||
      undone.contains({variation, spot}))
    return false;
  used.emplace(variation, spot);
  return true;
}

}  // namespace imp
