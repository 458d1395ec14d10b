#include "harness/check/corpus.hpp"

#include <algorithm>
#include <filesystem>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "src/support/files.hpp"
#include "src/support/text.hpp"

namespace imp {

Regression read_regression(const Source& source) {
  Regression regression{source.name, read_saved_case(source)};
  const std::string& id = regression.saved.property;
  if (find_property(id) == nullptr)
    throw SyntaxError(source, source.text.find("// property:"),
                      fmt::format("there is no property '{}'", abbreviated(id, 60)));
  return regression;
}

namespace {

std::vector<Regression> read_directory(const std::filesystem::path& directory,
                                       std::error_code error) {
  std::vector<Regression> cases;
  std::set<std::string> paths;
  if (!error) {
    for (const auto& entry : std::filesystem::directory_iterator(directory, error)) {
      if (entry.path().extension() == ".imp") paths.insert(entry.path());
    }
  }
  if (error)
    throw InputError(
        fmt::format("cannot use {} for saved cases: {}", directory.string(), error.message()));
  std::string damage;
  for (const std::string& path : paths) {
    try {
      cases.push_back(read_regression(read_source(path)));
    } catch (const InputError& cause) {
      damage += std::string("\n") + cause.what();
    }
  }
  if (!damage.empty())
    throw InputError("mend or remove these damaged saved cases; they are left as they are:" +
                     damage);
  return cases;
}

}  // namespace

void use_corpus(Plan& plan, const std::filesystem::path& directory) {
  std::error_code error;
  std::filesystem::create_directories(directory, error);
  std::ranges::move(read_directory(directory, error), std::back_inserter(plan.regressions));
  plan.corpus = directory;
}

void use_known(Plan& plan, const std::filesystem::path& directory) {
  plan.known = read_directory(directory, {});
  plan.known_directory = directory;
  // A case that is in both directories is known.
  std::erase_if(plan.regressions, [&](const Regression& saved) {
    return !plan.only_replays && std::ranges::any_of(plan.known, [&](const Regression& known) {
      return to_text(known.saved) == to_text(saved.saved);
    });
  });
}

std::string save_case(const std::filesystem::path& directory, std::string_view property,
                      const std::string& text) {
  for (Rng names = Rng::for_case(0, text, 0);;) {
    std::string path = directory / fmt::format("{}-{:08x}.imp", property, names.next() >> 32U);
    if (create_file(path, text) || read_bytes(path) == text) return path;
  }
}

}  // namespace imp
