#pragma once

// What is known of an enumerator is stated in a `switch`, which cannot forget one. These turn such
// a function into lists and tables, so that nothing depends on the order of an enumeration.

#include <array>
#include <cstddef>
#include <cstdlib>
#include <string>
#include <string_view>
#include <vector>

#include "src/support/error.hpp"
#include "src/support/text.hpp"

namespace imp {

/// Follows a `switch` whose every case returns.
[[noreturn]] inline void no_such_case() { std::abort(); }

/// The enumerators: the values from 0 up that `kIsKnown` accepts.
template <class Enum, auto kIsKnown>
constexpr auto every() {
  constexpr std::size_t kCount = [] {
    std::size_t count = 0;
    while (kIsKnown(Enum(count))) ++count;
    return count;
  }();
  std::array<Enum, kCount> all{};
  for (std::size_t i = 0; i < kCount; ++i) all[i] = Enum(i);
  return all;
}

/// Those of an enumeration that has a function `name`, which is empty for any other value.
template <class Enum>
inline constexpr auto kEvery = every<Enum, [](Enum e) { return !name(e).empty(); }>();

template <class Enum>
std::vector<std::string> all_names() {
  std::vector<std::string> names;
  names.reserve(kEvery<Enum>.size());
  for (const Enum e : kEvery<Enum>) names.emplace_back(name(e));
  return names;
}

/// Throws InputError.
template <class Enum>
Enum read_name(std::string_view wanted) {
  for (const Enum e : kEvery<Enum>) {
    if (name(e) == wanted) return e;
  }
  throw InputError("'" + abbreviated(wanted, 60) + "' is not one of " +
                   joined(all_names<Enum>(), ", "));
}

/// A value for each enumerator.
template <class Enum, class Value, std::size_t kCount>
struct EnumMap {
  std::array<Value, kCount> values{};
  constexpr Value& operator[](Enum e) { return values[std::size_t(e)]; }
  constexpr const Value& operator[](Enum e) const { return values[std::size_t(e)]; }
};

template <auto kKeys, auto kFunction>
constexpr auto tabulate() {
  EnumMap<typename decltype(kKeys)::value_type, decltype(kFunction(kKeys[0])), kKeys.size()> map;
  for (const auto key : kKeys) map[key] = kFunction(key);
  return map;
}

}  // namespace imp
