#include "properties/corpus.hpp"

#include <algorithm>
#include <filesystem>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "generators/rng.hpp"
#include "properties/property.hpp"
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
                                       std::error_code error,
                                       Regression (*read)(const Source&) = read_regression) {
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
      cases.push_back(read(read_source(path)));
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

std::vector<Regression> read_corpus(const std::filesystem::path& directory) {
  std::error_code error;
  std::filesystem::create_directories(directory, error);
  return read_directory(directory, error, [](const Source& source) {
    return Regression{source.name, read_saved_case(source)};
  });
}

void SavedCases::use_corpus(const std::filesystem::path& directory) {
  std::error_code error;
  std::filesystem::create_directories(directory, error);
  std::ranges::move(read_directory(directory, error), std::back_inserter(regressions));
  corpus = directory;
}

void SavedCases::use_known(const std::filesystem::path& directory) {
  known = read_directory(directory, {});
  known_directory = directory;
  // A case that is in both directories is known.
  std::erase_if(regressions, [&](const Regression& saved) {
    return !only_replays && std::ranges::any_of(known, [&](const Regression& other) {
      return to_text(other.saved) == to_text(saved.saved);
    });
  });
}

std::string save_case(const std::filesystem::path& directory, std::string_view stem,
                      const std::string& text, std::string_view extension) {
  for (Rng names = Rng::for_case(0, text, 0);;) {
    std::string path = directory / fmt::format("{}-{:08x}{}", stem, names.next() >> 32U, extension);
    if (create_file(path, text) || read_bytes(path) == text) return path;
  }
}

}  // namespace imp
