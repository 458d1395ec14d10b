#include "tests/language/samples.hpp"

#include <optional>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace imp {

Int integer(std::string_view digits) {
  const std::optional<Int> n = Int::parse(digits);
  if (!n) throw InputError("not an integer: " + std::string(digits));
  return *n;
}

Store store_of(const Values& values, Names& names, Unset unset) {
  for (const auto& [name, value] : values) names.intern(name);
  Store store(names.size(), unset);
  for (const auto& [name, value] : values) store.set(names.intern(name), value);
  return store;
}

std::string result_of(const Run& run, const Names& names) {
  return run.terminates() ? show(run.store, names) : std::string(name(run.stop));
}

std::string result_of(Engine engine, std::string_view text, const Setting& setting,
                      const Values& start) {
  Program program = parse(text);
  const Store store = store_of(start, program.names, setting.model.unset);
  return result_of(Toolchain().run(engine, setting, program.body(), store), program.names);
}

std::string reading_of(std::string_view text) {
  try {
    return to_line(parse(text));
  } catch (const InputError& error) {
    const std::string message = error.what();
    return message.substr(0, message.find('\n'));
  }
}

std::string repeated(std::string_view text, std::size_t times) {
  std::string result;
  for (std::size_t i = 0; i < times; ++i) result += text;
  return result;
}

void expect_readings(Table table) {
  for (const auto& [text, canonical] : table) EXPECT_EQ(reading_of(text), canonical) << text;
}

void expect_refusals(Table table) {
  for (const auto& [text, cause] : table) {
    EXPECT_THAT(reading_of(text), testing::ContainsRegex("error: .*" + std::string(cause))) << text;
  }
}

}  // namespace imp
