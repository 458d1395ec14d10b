#pragma once

// Seeds for a fuzzer that knows nothing of IMP.

#include <filesystem>
#include <string>
#include <string_view>

#include "generators/text/dialect.hpp"

namespace imp {

/// A directory of texts. Each is named by its content, so none that is there is overwritten.
class SeedCorpus {
 public:
  /// Creates the directory. Throws InputError, as do the rest.
  explicit SeedCorpus(std::filesystem::path directory);

  void add(std::uint64_t number, std::string_view text) const;
  /// The tokens of the syntax, in the format of libFuzzer and AFL++. Gives its path.
  [[nodiscard]] std::filesystem::path add_dictionary(const Dialect& dialect) const;

 private:
  std::filesystem::path directory_;
};

}  // namespace imp
