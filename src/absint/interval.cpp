#include "src/absint/interval.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "src/support/error.hpp"
#include "src/support/text.hpp"
#include "src/syntax/json.hpp"

namespace imp {

std::string to_text(const Interval& interval) {
  if (interval.is_empty()) return "nothing";
  const auto end = [](const Bound& b) { return b.is_finite() ? b.value().str() : ""; };
  return end(interval.low) + ".." + end(interval.high);
}

Interval read_interval(std::string_view text) {
  const auto end = [&](std::string_view digits, int sign) {
    if (digits.empty() && !text.empty()) return Bound::infinite(sign);
    const std::optional<Int> n = Int::parse(digits);
    if (!n) throw InputError(fmt::format("'{}' is not a range such as 0..10, ..5, 3.. or 7", text));
    return Bound(*n);
  };
  const std::size_t dots = text.find("..");
  Interval interval{end(text.substr(0, dots), -1),
                    end(text.substr(dots == std::string_view::npos ? 0 : dots + 2), 1)};
  if (interval.is_empty()) throw InputError(fmt::format("the range '{}' is empty", text));
  return interval;
}

std::string show(const Ranges& ranges, const Names& names) {
  std::vector<std::string> parts;
  for (const Var x : Variables{ranges.size()}) {
    if (ranges[index(x)] != Interval())
      parts.push_back(names[x] + " in " + to_text(ranges[index(x)]));
  }
  std::ranges::sort(parts);
  return "{" + joined(parts, ", ") + "}";
}

Json to_json(const Ranges& ranges, const Names& names) {
  const auto end = [](const Bound& b) { return b.is_finite() ? Json(b.value().str()) : Json(); };
  Json::object_t object;
  object.reserve(ranges.size());
  for (const Var x : Variables{ranges.size()}) {
    object.emplace_back(names[x],
                        Json::array({end(ranges[index(x)].low), end(ranges[index(x)].high)}));
  }
  return object;
}

Ranges read_ranges(const Json& object, const Names& names) {
  if (!object.is_object())
    throw InputError("expected an object of ranges, found " + excerpt(object));
  const auto end = [](const Json& b, int sign) {
    return b.is_null() ? Bound::infinite(sign) : Bound(read_int(b));
  };
  Ranges ranges(names.size());
  for (const auto& [name, pair] : object.get_ref<const Json::object_t&>()) {
    if (!pair.is_array() || pair.size() != 2)
      throw InputError("expected [low, high], found " + excerpt(pair));
    const Interval range = Interval::between(end(pair[0], -1), end(pair[1], 1));
    if (const std::optional<Var> x = names.find(name)) ranges[index(*x)] = range;
  }
  return ranges;
}

}  // namespace imp
