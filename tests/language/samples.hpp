#pragma once

// Programs and stores from text, for the tests in this folder.

#include <array>
#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "properties/toolchain.hpp"

namespace imp {

using Values = std::map<std::string, Int>;

inline constexpr std::array kAllEngines = {
    Engine::big_step, Engine::small_step, Engine::fuel,  Engine::denotational,
    Engine::vm,       Engine::fast_vm,    Engine::native};

Int integer(std::string_view digits);
/// `names` gains the variables that it lacks.
Store store_of(const Values& values, Names& names, Unset unset = Unset::zero);
/// The final store as `{x = 1}`, or else why the run stopped.
std::string result_of(const Run& run, const Names& names);
std::string result_of(Engine engine, std::string_view text, const Setting& setting = {},
                      const Values& start = {});
/// The canonical line for `text`, or else the first line of the error.
std::string reading_of(std::string_view text);
std::string repeated(std::string_view text, std::size_t times);

using Table = std::initializer_list<std::pair<std::string_view, std::string_view>>;
/// Each text is read as the canonical one beside it.
void expect_readings(Table table);
/// Each text is refused, with an error that matches the pattern beside it.
void expect_refusals(Table table);

}  // namespace imp
